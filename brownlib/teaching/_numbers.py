"""Reading one number from whatever a student hands to `check`."""

import math
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from brownlib._base.errors import InputError

_NO_COMMAS = "Write decimals with a point, as in 0.5, and thousands with nothing between."
_ONE_NUMBER = "Give one number, such as `0.5` or `1 / 2`, with no quotes and no unit."
# A minus copied from a formula, and the dashes that word processors put in its place.
_MINUS_SIGNS = str.maketrans("−–—", "---")


class NotANumberError(InputError):
    """An answer is not one finite number. `what` says what it is, and `advice` what to do."""

    def __init__(self, what: str, advice: str) -> None:
        super().__init__(what, advice)
        self.what, self.advice = what, advice


def one_number(answer: Any) -> float:
    """The value of a number, of an array that holds just one, or of text such as "−9/8"."""
    try:
        value = _from_text(answer) if isinstance(answer, str) else _from_object(answer)
    except OverflowError:
        value = math.inf
    if math.isnan(value):
        raise NotANumberError(
            "NaN, which stands for “not a number”",
            "Look for a missing value, 0 / 0, or the root or logarithm of a negative number.",
        )
    if math.isinf(value):
        raise NotANumberError("an infinite value", "Look for a division by zero.")
    return value


def _from_text(text: str) -> float:
    if "," in text:
        raise NotANumberError("text with a comma", _NO_COMMAS)
    above, slash, below = text.translate(_MINUS_SIGNS).partition("/")
    try:
        return float(above) / float(below) if slash else float(above)
    except (ValueError, ZeroDivisionError):
        raise NotANumberError("text that does not spell a number", _ONE_NUMBER) from None


def _from_object(answer: Any) -> float:
    items = np.asarray(answer, dtype=object).ravel().tolist()
    if len(items) > 1 and isinstance(answer, tuple):
        what = f"{len(items)} values, since Python starts a new one at each comma"
        raise NotANumberError(what, f"Give one. {_NO_COMMAS}")
    if len(items) != 1:
        raise NotANumberError(f"{len(items)} values", "Pick out the one that is asked for.")
    [item] = items
    if isinstance(item, complex):
        raise NotANumberError("a complex number", "Look for the root of a negative number.")
    if isinstance(item, bool) or not isinstance(item, Real | Decimal):
        raise NotANumberError(f"a value of the type `{type(item).__name__}`", _ONE_NUMBER)
    return float(item)
