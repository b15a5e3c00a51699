"""Brown's polynomial models in their textbook form, with exponential means (Boyko 2023, III.A–C).

Order p uses p + 1 means. This form divides by α and by β = 1 − α, so it serves to follow the
paper; `brownlib.fit` runs the equivalent error-correction form, which divides by neither.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from brownlib._base import checks
from brownlib._base.checks import Floats
from brownlib._base.errors import InputError
from brownlib.models.smoothers import Number, Simple


def exponential_means(y: ArrayLike, alpha: float, start: ArrayLike) -> Floats:
    """S, S⁽²⁾, …: each mean smooths the one before it, and the first smooths `y`.

    `start` has the means before the first value. Row t of the result has them after value t, so
    row 0 is `start`.
    """
    means = [Simple(alpha, level) for level in np.atleast_1d(start).tolist()]
    rows = [[mean.level for mean in means]]
    for value in checks.series(y).tolist():
        for mean in means:
            mean.update(value)
            value = mean.level
        rows.append([mean.level for mean in means])
    return np.array(rows, dtype=float)


def means_of_trend(alpha: float, coefficients: Sequence[Number] | Floats) -> Floats:
    """The means of a series that has always followed a₁ + a₂t + a₃t², at t = 0.

    S⁽ᵏ⁾ = a₁ − (kβ/α) a₂ + (kβ(1 + kβ)/α²) a₃. There are as many means as `coefficients`. The
    paper's formulas are for ½a₃t², so their a₃ is twice this one.
    """
    if alpha == 0 and len(coefficients) > 1:
        raise InputError("at α = 0 the means lag a trend without limit. Use α > 0.")
    if len(coefficients) == 1:
        return np.array(coefficients, dtype=float)
    level, trend, curvature = [*coefficients, 0.0][:3]
    lags = [k * (1 - alpha) / alpha for k in range(1, len(coefficients) + 1)]
    return np.array([level - lag * trend + lag * (lag + 1 / alpha) * curvature for lag in lags])


def forecast_from_means(means: ArrayLike, alpha: float, lead: int = 1) -> Number:
    """The forecast for the lead τ, from one, two or three means (the last axis of `means`).

    Order 1 is (2 + ατ/β) S − (1 + ατ/β) S⁽²⁾; order 2 is Boyko's formula with its middle
    coefficient, which the text available to us cuts off, in full.
    """
    means = np.atleast_1d(np.asarray(means, dtype=float))
    order = checks.count(means.shape[-1], "the number of means", 1, 3) - 1
    beta, reach = 1 - alpha, alpha * lead
    if order == 0:
        return means @ np.ones(1)
    if beta == 0:
        raise InputError("at α = 1 all the means are equal and hold no trend. Use brownlib.fit.")
    if order == 1:
        return means @ np.array([2 + reach / beta, -(1 + reach / beta)])
    factors = [
        6 * beta**2 + (6 - 5 * alpha) * reach + reach**2,
        -(6 * beta**2 + 2 * (5 - 4 * alpha) * reach + 2 * reach**2),
        2 * beta**2 + (4 - 3 * alpha) * reach + reach**2,
    ]
    return means @ np.array(factors) / (2 * beta**2)
