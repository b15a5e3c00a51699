"""A worksheet for each student, with series of their own, and the key.

Worksheets import the names below, in a browser too.
"""

from brownlib.teaching.assignments.answers import Answers, show_answers
from brownlib.teaching.assignments.sealed_data import own_data

__all__ = ["Answers", "own_data", "show_answers"]
