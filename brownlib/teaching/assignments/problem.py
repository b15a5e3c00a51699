"""One student's data, and the answers that follow from them."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from brownlib import criteria, tuning
from brownlib._base.checks import Floats
from brownlib.forecasting import Fit, fit

PERIOD = 4
BETA = GAMMA = 0.5
# The interval is for this many weeks ahead, and reaches this many standard deviations each way.
LEAD, REACH = 4, 1.96


@dataclass(frozen=True)
class Problem:
    """The inputs of the worksheet, `notebooks/course/assignment.ipynb`, named as it names them.

    The first edition has no weekly series.
    """

    series: list[float]
    alpha: float
    tolerances: list[float]
    weekly: list[float] = field(default_factory=list)

    def statement(self) -> str:
        weekly = f" The weekly series is {_listed(self.weekly)}." if self.weekly else ""
        return (
            f"The series is {_listed(self.series)}; α = {self.alpha}; "
            f"the tolerances are {_listed(self.tolerances)}.{weekly}"
        )

    @cached_property
    def roots(self) -> Floats:
        return tuning.retrospective_roots(self.series)

    @cached_property
    def robustness(self) -> Floats:
        return np.array([tuning.robustness(self.series, root) for root in self.roots])

    @cached_property
    def region(self) -> list[tuple[float, float]]:
        return tuning.adequacy_region(self.series, self.tolerances)

    @cached_property
    def fits(self) -> dict[str, Fit]:
        y, alpha = self.series, self.alpha
        return {
            "brown": fit(y[:4], "brown", alpha=alpha),
            "wade": fit(y[:4], "wade", alpha=alpha),
            "holt": fit(y, "holt", alpha=alpha, beta=BETA),
            "theil-wage": fit(y, "theil-wage", alpha=alpha, beta=BETA, gamma=GAMMA, period=PERIOD),
        }

    def smoothed(self, alpha: float | None) -> Fit:
        """Simple smoothing of the weeks from ŷ₂ = y₁. With no α, the best in [0, 1] is found."""
        first, *rest = self.weekly
        if alpha is None:
            return fit(rest, "simple", initial_level=first, alpha_range=(0, 1))
        return fit(rest, "simple", initial_level=first, alpha=alpha)

    @cached_property
    def best_alpha(self) -> float:
        return self.smoothed(None).params["alpha"]

    @cached_property
    def sigma(self) -> float:
        return criteria.rmse(self.weekly[1:], self.smoothed(self.alpha).fitted)

    def margin(self, lead: int = LEAD) -> float:
        """1.96 σ √(1 + (h − 1)α²), as lesson 6 has it. `Fit.interval` uses Student's t instead."""
        return REACH * self.sigma * math.sqrt(1 + (lead - 1) * self.alpha**2)

    @cached_property
    def answers(self) -> dict[str, float]:
        """The answers, under the names that the worksheet asks for."""
        y, fits = self.series, self.fits
        answers = {
            "brown_forecast": fits["brown"].forecast(1)[0],
            "wade_forecast": fits["wade"].forecast(1)[0],
            "smallest_root": self.roots[0],
            "largest_root": self.roots[-1],
            "most_robust_root": self.roots[self.robustness.argmax()],
            "region_low": self.region[0][0],
            "region_high": self.region[-1][1],
            "region_share": tuning.region_share(self.region),
            "holt_forecast": fits["holt"].fitted[4],
            "theil_wage_forecast": fits["theil-wage"].forecast(1)[0],
            "holt_mae": criteria.mad(y[4:], fits["holt"].fitted[4:]),
            "naive_mae": criteria.mad(y[4:], y[3:-1]),
        }
        if self.weekly:
            smoothed = self.smoothed(self.alpha)
            level = smoothed.forecast(1)[0]
            answers |= {"sse": smoothed.sse, "best_alpha": self.best_alpha}
            answers["interval_low"] = level - self.margin()
            answers["interval_high"] = level + self.margin()
        return answers


def _listed(values: list[float]) -> str:
    return ", ".join(map(str, values))
