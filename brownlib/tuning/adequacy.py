"""The adequacy region: every α whose latest errors stay within given bounds.

The method is that of Romanenkov, Pronchakov and Zieiniiev 2020, section 6.
"""

from __future__ import annotations

from functools import reduce
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from brownlib._base import checks
from brownlib.tuning.retrospective import error_polynomial

Region = list[tuple[float, float]]

# Ends that are one point in exact arithmetic can differ by this much as computed.
_SAME_POINT = 1e-12


def adequate_set(y: ArrayLike, tolerance: float) -> Region:
    """The closed intervals of α in [0, 2] on which |e(α)| ≤ `tolerance` for the newest value."""
    tolerance = checks.number(tolerance, "a tolerance", 0)
    over, under = error_polynomial(y, tolerance), error_polynomial(y, -tolerance)
    on_bound = {*over.roots(), *under.roots()}
    parts = [(b, b) for b in on_bound]
    for low, high in pairwise(sorted({-1.0, *on_bound, 1.0})):
        middle = (low + high) / 2
        if over.sign(middle) <= 0 <= under.sign(middle):
            parts.append((low, high))
    return union([(1 - high, 1 - low) for low, high in parts])


def adequacy_region(y: ArrayLike, tolerances: ArrayLike) -> Region:
    """The α in [0, 2] with |e(t−i)| ≤ ξ(t−i) for each of the latest values.

    This is eq. 7 of Romanenkov, Pronchakov and Zieiniiev 2020, where e is the error of Brown's
    forecast from all earlier values.

    Parameters
    ----------
    y
        The series, oldest first.
    tolerances
        Bounds ξ in the units of the series. The first bounds the error on the newest value.

    Returns
    -------
    list of (low, high)
        Closed intervals in rising order; none if the region is empty. Where the bounds are met at
        one point alone, as with a tolerance of zero, low equals high.

    Examples
    --------
    From 10, the forecast is 10α, which is within 1 of 15 from 1.4 to 1.6.

    >>> [(round(low, 6), round(high, 6)) for low, high in adequacy_region([10, 15], [1])]
    [(1.4, 1.6)]
    """
    listed = [tolerances] if np.isscalar(tolerances) else tolerances
    bounds = checks.series(listed, 1, "an adequacy region", "the list of tolerances").tolist()  # type: ignore[arg-type]
    y = checks.series(y, len(bounds) + 1, f"a region with {len(bounds)} tolerances")
    sets = (adequate_set(y[: len(y) - age], bound) for age, bound in enumerate(bounds))
    return intersection(*sets)


def intersection(first: Region, *others: Region) -> Region:
    """The α that lie in every one of the regions, as in the adequacy paper's eq. 11.

    Parameters
    ----------
    first, *others
        Lists of closed intervals (start, end), as `find_intervals` gives them.

    Returns
    -------
    list of (start, end)
        Closed intervals in rising order; none if the regions have nothing in common.

    Examples
    --------
    >>> intersection([(0, 1), (1.5, 2)], [(0.5, 1.8)])
    [(0.5, 1), (1.5, 1.8)]
    """
    return reduce(_intersection, others, first)


def region_share(region: Region, alpha_range: tuple[float, float] = (0, 2)) -> float:
    """The fraction of `alpha_range` that the region covers."""
    low, high = checks.alpha_range(alpha_range)
    return sum(end - start for start, end in _intersection(region, [(low, high)])) / (high - low)


def union(parts: Region) -> Region:
    """The intervals in rising order, with those that meet joined."""
    joined: Region = []
    for low, high in sorted(parts):
        if joined and low <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(high, joined[-1][1]))
        else:
            joined.append((low, high))
    return joined


def _intersection(first: Region, second: Region) -> Region:
    overlaps = [(max(a, c), min(b, d)) for a, b in first for c, d in second]
    return union([(min(low, high), high) for low, high in overlaps if low <= high + _SAME_POINT])
