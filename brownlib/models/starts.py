"""Ways to estimate the states before the first value. The first value is at t = 1."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from brownlib._base import checks
from brownlib._base.checks import Floats


def opening_mean(y: Floats) -> float:
    """The mean of the first five values (Boyko 2023, III.A), or of as many as there are."""
    opening = y[:5].tolist()
    return math.fsum(opening) / len(opening)


def trend_polynomial(y: ArrayLike, order: int) -> Floats:
    """The coefficients a₁, a₂, … of the least-squares trend a₁ + a₂t + …"""
    y = checks.series(y, order + 1, f"a trend of order {order}")
    n = len(y)
    # Time in (0, 1] and values about the first one keep long or lofty series well conditioned.
    design = polynomial.polyvander(np.arange(1, n + 1) / n, order)
    coefficients = np.linalg.lstsq(design, y - y[0])[0] / float(n) ** np.arange(order + 1)
    coefficients[0] += y[0]
    return coefficients


def slope(y: Floats) -> float:
    """The slope of the least-squares line, in closed form."""
    time = np.arange(len(y)) - (len(y) - 1) / 2
    return float(time @ (y - y[0]) / (time @ time)) if len(y) > 1 else 0.0


def seasonal_start(
    y: ArrayLike, line: Sequence[float] | Floats, period: int, multiplicative: bool
) -> Floats:
    """The mean, by phase, of the ratios to (or deviations from) the line `(level, trend)`."""
    y = checks.series(y, period, f"a season of period {period}")
    level, trend = line
    base = level + trend * np.arange(1, len(y) + 1)
    phase = np.arange(len(y)) % period
    return np.bincount(phase, y / base if multiplicative else y - base) / np.bincount(phase)


def cycle_start(y: ArrayLike, period: int, multiplicative: bool) -> tuple[float, float, Floats]:
    """Level, trend and seasonal indices from whole cycles (Boyko 2023, Procedure 3).

    The trend is the change a step between the means of the first two cycles. An index is the mean
    deviation of its phase from (or ratio to) the mean of each whole cycle. The paper's level at
    the first value is that value, so the level before it is one step of trend less.
    """
    y = checks.series(y, 2 * period, f"a start from two cycles of period {period}")
    cycles = y[: len(y) // period * period].reshape(-1, period)
    means = cycles.mean(axis=1, keepdims=True)
    trend = float(means[1, 0] - means[0, 0]) / period
    seasonal = (cycles / means if multiplicative else cycles - means).mean(axis=0)
    return float(y[0]) - trend, trend, seasonal
