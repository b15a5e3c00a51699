"""Roots, intervals and minima of any function of α, so of any criterion for any model.

Each solver looks at a fine grid, and then more closely wherever something may lie between two of
its points. It can miss a feature that leaves no trace on the grid; more `points` help then. For
Brown's model, `retrospective_roots` and `adequacy_region` are exact, and miss none.

A function that takes an array of α is much faster, but one that takes a number will do. Where it
is not finite, or raises `InputError`, it counts as undefined.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from brownlib._base import checks
from brownlib._base.checks import Floats
from brownlib._base.errors import InputError
from brownlib.tuning import _search
from brownlib.tuning._refining import TIE, breaks, crossings, lowest_within, valleys_of
from brownlib.tuning.adequacy import Region, union
from brownlib.tuning.sampling import POINTS, Function, Sampled, grid

_OPEN = (-math.inf, math.inf)


def find_roots(
    function: Function, between: tuple[float, float] = (0, 2), points: int = POINTS
) -> Floats:
    """Every α with f(α) = 0, as in the retrospective equation (Romanenkov 2015, eq. 9).

    Parameters
    ----------
    function
        f, of one number or of an array of them.
    between
        The range to search, ends included.
    points
        The size of the first grid.

    Returns
    -------
    numpy.ndarray
        The roots in rising order, also those at which f only touches zero. A stretch on which f is
        zero counts as one root, at its middle. A function that is zero everywhere has none listed.

    Examples
    --------
    >>> find_roots(lambda alpha: (alpha - 0.5) * (alpha - 1.5) ** 2).round(6)
    array([0.5, 1.5])
    """
    return crossings(Sampled(function, grid(between, points)), 0.0)


def find_intervals(
    function: Function,
    low: float = -math.inf,
    high: float = math.inf,
    between: tuple[float, float] = (0, 2),
    points: int = POINTS,
) -> Region:
    """Every α with low ≤ f(α) ≤ high, as in the adequacy paper's inequalities (eq. 7).

    Parameters
    ----------
    function, between, points
        As for `find_roots`.
    low, high
        The bounds on f. Either may be left out.

    Returns
    -------
    list of (start, end)
        Closed intervals in rising order. Where f only touches a bound, start equals end.

    Examples
    --------
    >>> region = find_intervals(lambda alpha: 10 * (alpha - 1), low=-2, high=5)
    >>> [(round(start, 6), round(end, 6)) for start, end in region]
    [(0.8, 1.5)]
    """
    bounds = [checks.number(bound, "a bound") for bound in (low, high) if bound not in _OPEN]
    if low > high:
        raise InputError(f"the lower bound, {low:g}, is above the upper one, {high:g}.")
    f = Sampled(function, grid(between, points))
    on_a_bound = [x for bound in set(bounds) for x in crossings(f, bound).tolist()]
    edges = np.unique([f.x[0], f.x[-1], *on_a_bound, *breaks(f, low, high, on_a_bound)])
    at_middles = f((edges[:-1] + edges[1:]) / 2)
    stretches = zip(pairwise(edges.tolist()), at_middles, strict=True)
    within = [stretch for stretch, value in stretches if low <= value <= high]
    return union(within + [(x, x) for x in on_a_bound])


def find_minima(
    function: Function, between: tuple[float, float] = (0, 2), points: int = POINTS
) -> list[tuple[float, float]]:
    """Every local minimum of f, as of the squared error in the adequacy paper's eq. 6.

    Parameters
    ----------
    function, between, points
        As for `find_roots`.

    Returns
    -------
    list of (α, f(α))
        The lowest first, and of equally low ones that with the smallest α. An end of the range
        counts if f rises from it. A constant function has none.

    Examples
    --------
    Tune Holt's α by the largest error, in place of the sum of squares:

    >>> import brownlib as bl
    >>> y = [10, 12, 15, 15, 18, 22, 23, 23]
    >>> def largest_error(alpha):
    ...     return abs(bl.fit(y, "holt", alpha=alpha, beta=0.2).errors).max()
    >>> alpha, error = find_minima(largest_error, between=(0, 1), points=51)[0]
    >>> bool(error <= min(largest_error(a / 100) for a in range(101)))
    True
    """
    f = Sampled(function, grid(between, points))
    defined = np.flatnonzero(~np.isnan(f.values))
    # A criterion is often a square, whose rounding error is the square of that of its terms.
    floor = 1e-24 * f.size
    valleys = valleys_of(f.values, floor)
    if not valleys:
        return []
    # Toward a point where f is undefined, its values are mostly rounding error.
    left = [at - 1 if at - 1 in defined else at for at in valleys]
    right = [at + 1 if at + 1 in defined else at for at in valleys]
    x, values = lowest_within(f, f.x[left], f.x[right], lambda values: values)
    as_low = values.min() + TIE * abs(values.min()) + 1e-12 * np.nanmedian(np.abs(f.values))
    order = np.lexsort([x, np.maximum(values, as_low)])
    return list(zip(x[order].tolist(), values[order].tolist(), strict=True))


def find_best(
    function: Callable[..., Floats], ranges: Sequence[tuple[float, float]]
) -> tuple[list[float], float]:
    """The lowest point of a function of up to four constants, by Newton's method from a grid.

    Parameters
    ----------
    function
        A smooth function with an argument for each constant. It must take arrays.
    ranges
        The (low, high) of each constant.

    Returns
    -------
    (constants, value)
        The lowest of the minima that were found. A constant that makes no difference there is
        given as the low end of its range.

    Examples
    --------
    >>> constants, _ = find_best(lambda a, b: (a - 0.3) ** 2 + (b - 2) ** 2, [(0, 1), (0, 1)])
    >>> [round(constant, 4) for constant in constants]
    [0.3, 1.0]
    """
    checks.count(len(ranges), "the number of ranges", 1, 4)
    bounds = np.array([grid(between, 3)[[0, -1]] for between in ranges])

    def objective(trials: Floats) -> Floats:
        with np.errstate(all="ignore"):
            values = np.broadcast_to(function(*trials), trials.shape[1:])
        return np.where(np.isfinite(values), values, np.inf)

    constants, values = _search.minima(objective, bounds, floor=0.0)
    if len(values) == 0:
        raise InputError("the function has no finite value within these ranges.")
    best, lowest = constants[values.argmin()], float(values.min())
    for place, (low, _) in enumerate(bounds):
        at_low = best.copy()
        at_low[place] = low
        if objective(at_low[:, None])[0] <= lowest + TIE * abs(lowest):
            best = at_low
    return best.tolist(), lowest


def multiplied_out(function: Function) -> Floats:
    """The coefficients of a polynomial in powers of α, as in the adequacy paper's Table 3.

    Parameters
    ----------
    function
        A function of α that only adds, subtracts, multiplies, and takes whole powers.

    Returns
    -------
    numpy.ndarray
        The coefficients, from the highest power down. Empty if the function is not a polynomial.

    Examples
    --------
    >>> multiplied_out(lambda alpha: 3 * (1 - alpha) ** 2)
    array([ 3., -6.,  3.])
    """
    alpha = np.polynomial.Polynomial([0, 1])
    try:
        return (0 * alpha + function(alpha)).coef[::-1]
    except (TypeError, ValueError):
        # NumPy refuses to divide by a polynomial, or to take its root. A fault would show on 1 too.
        function(np.float64(1))
        return np.empty(0)
