"""Brown's model as a finite weighted sum, its weights, and Wade's correction of it.

Equation numbers are those of Romanenkov 2015. Wherever α is an array, so is the result.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from brownlib._base import checks
from brownlib._base.checks import Floats
from brownlib.models.smoothers import Number, Simple, Smoother, Wade


def weights(alpha: ArrayLike, n: int) -> Floats:
    """The weights α(1 − α)^(i−1) of the newest value, the one before, and so on (eq. 2)."""
    column = np.asarray(alpha, dtype=float)[..., None]
    return column * (1 - column) ** np.arange(n)


def weight_sum(alpha: ArrayLike, n: ArrayLike) -> Number:
    """Sₙ = 1 − (1 − α)ⁿ, the sum of the first n weights (eq. 4)."""
    return 1 - (1 - np.asarray(alpha, dtype=float)) ** np.asarray(n)


def mirrored_weight_sum(alpha: ArrayLike, n: ArrayLike) -> Number:
    """S′ₙ = 1 − |1 − α|ⁿ: Sₙ with its branches above 1 mirrored to below 1 (eq. 5)."""
    return 1 - np.abs(1 - np.asarray(alpha, dtype=float)) ** np.asarray(n)


def closeness_bounds(n: ArrayLike, gap: float) -> tuple[Number, Number]:
    """The ends 1 ∓ gap^(1/n) of the range of α whose n weights sum to 1 ± `gap` (eq. 8).

    `gap` is a fraction: the paper's λ = 5 % is 0.05.
    """
    reach = checks.number(gap, "the gap", 0, 1) ** (1 / np.asarray(n, dtype=float))
    return 1 - reach, 1 + reach


def brown_forecast(y: ArrayLike, alpha: ArrayLike) -> Number:
    """Brown's finite sum Σ α(1 − α)^(i−1) y(t−i) over all of `y` (Romanenkov 2015, eq. 1).

    This is simple smoothing from a level of zero.

    Parameters
    ----------
    y
        The series, oldest first.
    alpha
        The smoothing constant, or an array of them.

    Returns
    -------
    float or numpy.ndarray
        The forecast of the value after `y`, for each α.

    Examples
    --------
    >>> float(brown_forecast([10, 20, 30], 0.5))
    21.25
    """
    return _next_value(Simple(np.asarray(alpha, dtype=float)), y)


def wade_forecast(y: ArrayLike, alpha: ArrayLike) -> Number:
    """Brown's forecast divided by the sum of its weights, 1 − (1 − α)ⁿ (the Wade paper, eq. 6).

    It is not finite at α = 2 when `y` has an even length.

    Parameters
    ----------
    y
        The series, oldest first.
    alpha
        The smoothing constant, or an array of them.

    Returns
    -------
    float or numpy.ndarray
        The forecast of the value after `y`, for each α.

    Examples
    --------
    >>> float(wade_forecast([100, 100, 100], 0.5))
    100.0
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        return _next_value(Wade(np.asarray(alpha, dtype=float)), y)


def _next_value(smoother: Smoother, y: ArrayLike) -> Number:
    for value in checks.series(y, 1, "a forecast").tolist():
        smoother.update(value)
    return smoother.predict()
