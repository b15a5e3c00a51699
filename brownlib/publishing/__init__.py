"""A replication as a folder of results and pages, the site, and the Makefile's tasks."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from brownlib.publishing.results import replicate

__all__ = ["replicate"]


def __getattr__(name: str) -> Any:
    # A command should start before Jupyter's libraries are loaded.
    if name == "replicate":
        from brownlib.publishing.results import replicate

        return replicate
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
