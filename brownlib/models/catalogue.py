"""The models by name: each one's recursion, defaults and default start."""

from dataclasses import dataclass
from typing import Any

from brownlib._base.checks import Floats
from brownlib.models import smoothers, starts

States = dict[str, Any]


@dataclass(frozen=True)
class Model:
    """A recursion and the way it is used by default."""

    name: str
    title: str
    smoother: type[smoothers.Smoother]
    alpha_range: tuple[float, float] = (0.0, 1.0)
    # A finite sum has no start, and so no forecast of the first value.
    finite_sum: bool = False

    @property
    def constants(self) -> tuple[str, ...]:
        return () if self.name in ("naive", "combined") else self.smoother.constants

    @property
    def dampable(self) -> bool:
        return "beta" in self.constants

    @property
    def states(self) -> tuple[str, ...]:
        """The states that a user may set."""
        return () if self.finite_sum or self.name == "naive" else self.smoother.states

    @property
    def seasonal(self) -> bool:
        return "seasonal" in self.states

    @property
    def multiplicative(self) -> bool:
        return self.smoother is smoothers.Winters

    def build(self, constants: dict[str, Any], start: States) -> smoothers.Smoother:
        """The recursion, ready for its first value."""
        if self.name == "naive":
            constants = {"alpha": 1.0}
        return self.smoother(**constants, **start)

    def default_start(self, y: Floats, period: int = 0) -> States:
        """The states before the first value, as `brownlib.fit` documents them."""
        values: list[Any]
        match self.name:
            case "wade":
                values = []
            case "brown":
                values = [0.0]
            case "naive":
                values = [float(y[0])]
            case "simple":
                values = [starts.opening_mean(y)]
            case "holt":
                trend = float(y[1] - y[0])
                values = [float(y[0]) - trend, trend]
            case "linear" | "quadratic":
                values = starts.trend_polynomial(y, len(self.states) - 1).tolist()
            case _:
                line = starts.trend_polynomial(y, 1).tolist()
                values = [*line, starts.seasonal_start(y, line, period, self.multiplicative)]
        return dict(zip(self.smoother.states, values, strict=True))


_EXTENDED = (0.0, 2.0)

# The papers' models, simplest first: this order settles ties between them.
MODELS = {
    model.name: model
    for model in [
        Model("naive", "the last value", smoothers.Simple),
        Model("simple", "simple exponential smoothing", smoothers.Simple, _EXTENDED),
        Model("brown", "Brown's finite sum", smoothers.Simple, _EXTENDED, finite_sum=True),
        Model("wade", "Wade's modification", smoothers.Wade, _EXTENDED, finite_sum=True),
        Model("linear", "Brown's polynomial model of order 1", smoothers.Linear),
        Model("quadratic", "Brown's polynomial model of order 2", smoothers.Quadratic),
        Model("holt", "Holt's level and trend", smoothers.Holt),
        Model("theil-wage", "trend and additive season", smoothers.TheilWage),
        Model("winters", "trend and multiplicative season", smoothers.Winters),
    ]
}

# These two take a season out of the series first, if they find one.
THETA = Model("theta", "simple smoothing with half the trend", smoothers.Theta, _EXTENDED)
COMBINED = Model("combined", "the mean of three smoothers", smoothers.Mean)
ALL_MODELS = MODELS | {"theta": THETA, "combined": COMBINED}
