"""One student's series, drawn from the seed and the name alone, and its answers."""

import random
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from brownlib import criteria, tuning
from brownlib.forecasting import Fit, fit

_LENGTH, _PERIOD = 8, 4


@dataclass(frozen=True)
class Problem:
    """The inputs of the worksheet, `notebooks/course/assignment.ipynb`, named as it names them."""

    series: list[float]
    alpha: float
    tolerances: list[float]

    @classmethod
    def draw(cls, seed: int, student: str) -> "Problem":
        """A well-posed problem. The class list plays no part, so it may change freely."""
        # Python keeps the sequence of a seeded `random()` the same in every version.
        uniform = random.Random(f"{seed} {student}").uniform
        while True:
            level, trend = uniform(30, 80), uniform(-1, 1)
            season = [uniform(-3, 3) for _ in range(_PERIOD)]
            series = [
                round(level + trend * t + season[t % _PERIOD] + uniform(-1.5, 1.5), 1)
                for t in range(_LENGTH)
            ]
            problem = cls(series, round(uniform(0.15, 0.45), 1), [1.5, 3.0])
            if problem._is_well_posed():
                return problem

    def statement(self) -> str:
        values, bounds = (", ".join(map(str, each)) for each in (self.series, self.tolerances))
        return f"The series is {values}; α = {self.alpha}; the tolerances are {bounds}."

    def _is_well_posed(self) -> bool:
        """Roots to choose from, all clear on a plot; one winner; and a region that is no sliver."""
        spacing = np.diff([0, *self.choice.roots, 2])
        return (
            self.choice.outcome == "agree"
            and spacing.min() > 0.05
            and self.series[-1] != self.series[-2]
            and min((high - low for low, high in self.region), default=0) > 0.05
        )

    @cached_property
    def choice(self) -> tuning.Choice:
        return tuning.choose_alpha(self.series)

    @cached_property
    def region(self) -> list[tuple[float, float]]:
        return tuning.adequacy_region(self.series, self.tolerances)

    @cached_property
    def fits(self) -> dict[str, Fit]:
        y, alpha = self.series, self.alpha
        return {
            "brown": fit(y[:4], "brown", alpha=alpha),
            "wade": fit(y[:4], "wade", alpha=alpha),
            "holt": fit(y, "holt", alpha=alpha, beta=0.5),
            "theil-wage": fit(y, "theil-wage", alpha=alpha, beta=0.5, gamma=0.5, period=_PERIOD),
        }

    def answers(self) -> dict[str, float]:
        """The answers, under the names that the worksheet asks for."""
        y, fits = self.series, self.fits
        return {
            "brown_forecast": fits["brown"].forecast(1)[0],
            "wade_forecast": fits["wade"].forecast(1)[0],
            "smallest_root": self.choice.roots[0],
            "largest_root": self.choice.roots[-1],
            "most_robust_root": self.choice.roots[self.choice.robustness.argmax()],
            "region_low": self.region[0][0],
            "region_high": self.region[-1][1],
            "region_share": tuning.region_share(self.region),
            "holt_forecast": fits["holt"].fitted[4],
            "theil_wage_forecast": fits["theil-wage"].forecast(1)[0],
            "holt_mae": criteria.mad(y[4:], fits["holt"].fitted[4:]),
            "naive_mae": criteria.mad(y[4:], y[3:-1]),
        }
