"""What the lessons use: their series, their sliders and the checking of answers."""

from brownlib.teaching._answers import check
from brownlib.teaching._series import load
from brownlib.teaching._slider import slider

__all__ = ["check", "load", "slider"]
