"""The choice among retrospective roots by sensitivity and robustness (Romanenkov 2015)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from brownlib._base import checks
from brownlib._base.checks import Floats
from brownlib._base.errors import InputError
from brownlib.models.smoothers import Number
from brownlib.tuning._enclosures import piece_edges
from brownlib.tuning.retrospective import (
    error_polynomial,
    retrospective_error,
    retrospective_roots,
    sensitivity,
)

_GAUSS_NODES, _GAUSS_WEIGHTS = legendre.leggauss(16)
# Where a crossing is looked for. Beyond 100 % the disturbed α would leave [0, 2].
_TRIAL_SPREADS = [0.01, 0.03, 0.1, 0.3, *range(1, 101)]


@dataclass(frozen=True, eq=False)
class Choice:
    """What the seven stages find.

    Attributes
    ----------
    outcome
        "no root", "one root", or whether the two criteria "agree" or "disagree".
    roots, sensitivities, robustness
        The roots in [0, 2], and F′ (with its sign) and r of each. r is NaN if `y[-1]` is zero.
    least_sensitive, most_robust
        α* and α**, or None if there is no root.
    crossing
        If they disagree, the spread β* at which both are equally robust; None if there is none.
    """

    outcome: str
    roots: Floats
    sensitivities: Floats
    robustness: Floats
    least_sensitive: float | None = None
    most_robust: float | None = None
    crossing: float | None = None

    @property
    def alpha(self) -> float | None:
        """The choice, or None. Where the paper leaves it to the researcher, this is α**."""
        return self.most_robust

    def describe(self) -> str:
        """The outcome in words.

        Returns
        -------
        str
            A sentence or two.
        """
        if self.outcome == "no root":
            return "There is no root in [0, 2], so this way of choosing α does not apply."
        if self.outcome == "one root":
            return f"There is one root, so α = {self.alpha:.4f}."
        if self.outcome == "agree":
            return f"Both criteria choose α = {self.alpha:.4f}."
        crossing = f"a spread of {self.crossing:.1f} %" if self.crossing else "no spread"
        return (
            f"The criteria disagree: α = {self.least_sensitive:.4f} is the least sensitive, and "
            f"α = {self.most_robust:.4f} the most robust. They are equally robust at {crossing}."
        )


def relative_error(y: ArrayLike, alpha: float, percent: ArrayLike) -> Number:
    """ε_F in percent: the error on `y[-1]` when α is off by ε_α = `percent` (eqs. 11–16)."""
    disturbed = alpha + _step(alpha) * np.asarray(percent, dtype=float)
    return 100 * retrospective_error(y, disturbed) / _target(y)


def robustness(y: ArrayLike, alpha: float, spread: float = 10) -> float:
    """How little the forecast of the newest value suffers when α is a little off.

    It is r = 1 / ∫ |ε_F| dε_α over ε_α from −β to β (Romanenkov 2015, eq. 17), where ε_α is the
    error in α and ε_F that of the forecast, both in percent.

    Parameters
    ----------
    y
        The series, oldest first. Errors are relative to `y[-1]`, which must not be zero.
    alpha
        A value in [0, 2], usually a retrospective root.
    spread
        The paper's β: how far α may be off, in percent of min(α, 2 − α); above 0, at most 100.

    Returns
    -------
    float
        Larger is more robust. A root at 0 or 2 cannot be off by a percentage, and gives infinity.

    Examples
    --------
    Here ε_F = ε_α, so the area out to ±10 % is 100.

    >>> round(robustness([10, 5], alpha=0.5), 6)
    0.01
    """
    alpha = checks.number(alpha, "alpha", 0, 2)
    return _robustness(_ErrorArea(y)(alpha, _checked(spread)), _target(y))


def crossing_spread(y: ArrayLike, first: float, second: float) -> float | None:
    """The smallest spread β* at which two α change places in robustness (stage 7), or None."""
    area = _ErrorArea(y)
    first, second = (checks.number(alpha, "alpha", 0, 2) for alpha in (first, second))

    def first_leads(spread: float) -> bool:
        return area(first, spread) < area(second, spread)

    low = _TRIAL_SPREADS[0]
    at_first = first_leads(low)
    for high in _TRIAL_SPREADS[1:]:
        if first_leads(high) != at_first:
            while high - low > 1e-11:
                middle = (low + high) / 2
                low, high = (middle, high) if first_leads(middle) == at_first else (low, middle)
            return (low + high) / 2
        low = high
    return None


def choose_alpha(y: ArrayLike, spread: float = 10) -> Choice:
    """Choose among the retrospective roots, in the seven stages of Romanenkov 2015.

    α* is the root with the least |F′(α)| (eq. 10), and α** that with the largest robustness r
    (eq. 17).

    Parameters
    ----------
    y
        The series, oldest first.
    spread
        The paper's β, as for `brownlib.robustness`.

    Returns
    -------
    Choice
        The roots, both rankings, and whether they agree.

    Examples
    --------
    >>> pressure = [1011, 1019, 1029, 1033, 1030, 1033, 1023, 1021, 1022, 1017, 1008, 1007]
    >>> choose_alpha(pressure).describe()
    'Both criteria choose α = 1.1192.'
    """
    y, spread = checks.series(y), _checked(spread)
    roots = retrospective_roots(y)
    if len(roots) == 0:
        return Choice("no root", roots, roots, roots)
    slopes = sensitivity(y, roots)
    # Areas of the absolute error rank the roots as r does, and exist also when y[-1] is zero.
    area = _ErrorArea(y)
    areas = [area(root, spread) for root in roots]
    r = np.array([_robustness(size, y[-1]) if y[-1] else math.nan for size in areas])
    least_sensitive = float(roots[_first_least(slopes)])
    most_robust = float(roots[_first_least(areas)])
    if least_sensitive == most_robust:
        outcome, crossing = "one root" if len(roots) == 1 else "agree", None
    else:
        outcome, crossing = "disagree", crossing_spread(y, least_sensitive, most_robust)
    return Choice(outcome, roots, slopes, r, least_sensitive, most_robust, crossing)


class _ErrorArea:
    """∫ |e| dε_α, by Gauss's rule between the roots, on pieces where e is of low degree."""

    def __init__(self, y: ArrayLike) -> None:
        self.error = error_polynomial(y)
        self.roots = 1 - np.array(self.error.roots())
        self.cuts = np.union1d(self.roots, 1 - piece_edges(len(self.error.coefficients)))

    def __call__(self, alpha: float, spread: float) -> float:
        step = _step(alpha)
        if step == 0:
            return 0.0 if alpha in self.roots else 2 * spread * abs(float(self.error(1 - alpha)))
        cuts = (self.cuts - alpha) / step
        edges = np.concatenate([[-spread], cuts[np.abs(cuts) < spread], [spread]])
        half = np.diff(edges) / 2
        percent = (edges[:-1] + half)[:, None] + half[:, None] * _GAUSS_NODES
        return float(half @ np.abs(self.error(1 - alpha - step * percent)) @ _GAUSS_WEIGHTS)


def _first_least(values: ArrayLike) -> int:
    """The place of the value of least size. Rounding must not settle a tie, so the first wins."""
    sizes = np.abs(values)
    return int(np.argmax(sizes <= sizes.min() * (1 + 1e-9)))


def _step(alpha: float) -> float:
    """One percent of the distance from α to the nearer end of [0, 2] (eqs. 13 and 14)."""
    return min(alpha, 2 - alpha) / 100


def _robustness(area: float, target: float) -> float:
    return abs(target) / (100 * area) if area else math.inf


def _target(y: ArrayLike) -> float:
    newest = float(checks.series(y)[-1])
    if newest == 0:
        raise InputError("the newest value is zero, so an error relative to it is undefined.")
    return newest


def _checked(spread: float) -> float:
    if checks.number(spread, "spread (in percent)", 0, 100) == 0:
        raise InputError("spread (in percent) must be above 0.")
    return float(spread)
