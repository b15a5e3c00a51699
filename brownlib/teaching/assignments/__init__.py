"""A worksheet for each student, with series of their own, and the key.

Worksheets import the two names below, in a browser too.
"""

from brownlib.teaching.assignments.answers import Answers, show_answers

__all__ = ["Answers", "show_answers"]
