"""The retrospective equation: which α would have forecast the newest value exactly?

With b = 1 − α, the error of Brown's forecast of yₙ from y₁…yₙ₋₁ is

    e(b) = (yₙ₋₁ − yₙ) + b (yₙ₋₂ − yₙ₋₁) + … + bⁿ⁻² (y₁ − y₂) − bⁿ⁻¹ y₁,

which is well conditioned on [−1, 1]. The papers expand it in powers of α, a form that loses roots
from about n = 30 and is used here for display only. For an earlier equation, pass a shorter series.
"""

from __future__ import annotations

from decimal import MAX_PREC, Context, localcontext

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike, NDArray

from brownlib._base import checks
from brownlib._base.checks import Floats
from brownlib._base.errors import InputError
from brownlib.models.smoothers import Number
from brownlib.tuning._polynomial import DataPolynomial, evaluate
from brownlib.tuning._precise import exact_sum

# Near 1,030 values the binomial coefficients overflow, and all complex roots take O(n³) time.
_MAX_EXPANDED = 1000


def error_polynomial(y: ArrayLike, offset: float = 0.0) -> DataPolynomial:
    """e(b) − `offset`."""
    newest_first = checks.series(y, 2, "a retrospective equation")[::-1]
    terms = np.zeros((3, len(newest_first)))
    terms[0, :-1] = newest_first[1:]
    terms[1] = -newest_first
    terms[2, 0] = -offset
    return DataPolynomial(terms)


def retrospective_error(y: ArrayLike, alpha: ArrayLike) -> Number:
    """e(α): Brown's forecast of `y[-1]` from `y[:-1]`, minus `y[-1]`. α may be an array."""
    return error_polynomial(y)(1 - np.asarray(alpha, dtype=float))


def sensitivity(y: ArrayLike, alpha: ArrayLike) -> Number:
    """F′(α), the slope of the forecast of `y[-1]`, with its sign (Romanenkov 2015, stage 3)."""
    coefficients = error_polynomial(y).coefficients
    slope = coefficients[1:] * np.arange(1, len(coefficients))
    return -evaluate(slope, 1 - np.asarray(alpha, dtype=float))


def retrospective_roots(y: ArrayLike) -> Floats:
    """The real α in [0, 2] that forecast `y[-1]` exactly from `y[:-1]` (Romanenkov 2015, eq. 9).

    They solve Σ α(1 − α)^(i−1) y(n−i) = y(n), in as many digits as it takes to miss none.

    Parameters
    ----------
    y
        The series, oldest first. A value of up to 12 digits counts as the decimal it is written as.

    Returns
    -------
    numpy.ndarray
        The roots in rising order, each within 1e-9; a multiple root is listed once.

    Raises
    ------
    InputError
        If all values are zero, for then every α is a root.

    Examples
    --------
    From 10, the forecast is 10α, so it meets a next value of 15 at α = 1.5.

    >>> retrospective_roots([10, 15])
    array([1.5])
    """
    error = error_polynomial(y)
    if error.is_zero:
        raise InputError("all values are zero, so every α is a root. There is none to choose.")
    return np.unique(1 - np.array(error.roots()))


def retrospective_coefficients(y: ArrayLike) -> Floats:
    """The coefficients of e in powers of α, highest first, as the papers print them."""
    y = _short(y, "the expansion in powers of α")
    expanded = np.zeros(len(y), dtype=object)
    # Horner's rule in b = 1 − α, in exact decimals.
    with localcontext(Context(prec=MAX_PREC)):
        for older, newer in zip([0.0, *y[:-1].tolist()], y.tolist(), strict=True):
            expanded[1:] = expanded[1:] - expanded[:-1]
            expanded[0] += exact_sum([older, -newer])
    coefficients = expanded[::-1].astype(float)
    if not np.isfinite(coefficients).all():
        raise InputError("the expansion in powers of α overflows. Use fewer values.")
    return coefficients


def complex_roots(y: ArrayLike) -> NDArray[np.complex128]:
    """All roots α of e, real ones and those outside [0, 2] too, sorted by their real parts."""
    error = error_polynomial(_short(y, "a list of all complex roots"))
    return np.sort_complex(1 - polynomial.polyroots(error.coefficients))


def _short(y: ArrayLike, purpose: str) -> Floats:
    y = checks.series(y, 2, purpose)
    if len(y) > _MAX_EXPANDED:
        raise InputError(f"{purpose} is limited to {_MAX_EXPANDED:,} values; there are {len(y):,}.")
    return y
