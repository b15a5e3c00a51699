"""A replication as a folder of results and pages, the site, and the Makefile's tasks."""

from brownlib.publishing.results import replicate

__all__ = ["replicate"]
