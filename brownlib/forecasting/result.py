"""The result of a fit."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from brownlib import checks, timeline
from brownlib.checks import Floats
from brownlib.forecasting import _intervals, _summary
from brownlib.models.catalogue import MODELS, States
from brownlib.models.means import means_of_trend
from brownlib.models.smoothers import Simple, Smoother

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """A model fitted to a series, as `brownlib.fit` returns it.

    Series come back as pandas Series if the input was one, and as arrays otherwise.

    Attributes
    ----------
    model
        The model's name; for "auto", that of the model it chose.
    params
        The constants by name: "alpha", and "beta" and "gamma" where the model has them.
    initial
        The states before the first value: "level", "trend", "curvature", "seasonal".
    sse, depth
        The sum of the squares of the last `depth` one-step errors.
    at_bound, not_identified
        The names of fitted constants at an end of their range, and of those that change no error.
    notes
        Sentences on anything that a reader of the result should know.
    comparison
        For "auto", a row a model, best first: its rolling-origin `mae` and `rmse`, the MAE over
        the naive forecast's (`vs_naive`), and in `note` why a model does not apply. Else None.
    """

    model: str
    params: dict[str, float]
    initial: States
    sse: float
    depth: int
    at_bound: tuple[str, ...]
    not_identified: tuple[str, ...]
    notes: tuple[str, ...]
    _y: Floats
    # The recursion's own forecasts and final state: of the logarithms, if `_log`.
    _forecasts: Floats
    _smoother: Smoother
    _unknowns: int
    _log: bool
    _index: pd.Index | None = None
    _name: Hashable = None
    comparison: pd.DataFrame | None = None

    @property
    def y(self) -> Any:
        """The series, oldest first."""
        return self._labelled(self._y.copy(), self._index)

    @property
    def period(self) -> int | None:
        """The length of the seasonal cycle, or None if the model has no season."""
        return len(self.initial["seasonal"]) if "seasonal" in self.initial else None

    @property
    def fitted(self) -> Any:
        """The forecast of each value, made one step before. `brown` and `wade` begin with NaN."""
        return self._labelled(self._in_units(self._one_step()), self._index)

    @property
    def errors(self) -> Any:
        """Each value minus its forecast."""
        return self._labelled(self._y - self._in_units(self._one_step()), self._index)

    def forecast(self, h: int = 1) -> Any:
        """The next `h` values; for a pandas Series, labelled with the next dates."""
        values = self._in_units(self._ahead(h))
        return self._labelled(values, None if self._index is None else self._future(len(values)))

    def interval(self, h: int = 1, level: float = 95) -> pd.DataFrame:
        """The next `h` values with a prediction interval: columns `value`, `lower` and `upper`.

        `level` is in percent. The interval is simulated, with a fixed seed, for `winters`, and in
        closed form for the rest. It takes the model and its constants as known.
        """
        coverage = checks.number(level, "level (in percent)", 1, 99.9) / 100
        ahead, model = self._ahead(h), MODELS[self.model]
        errors, forecasts = self._modelled() - self._forecasts, self._forecasts
        if model.finite_sum:
            # Early errors show the missing weights, and the few tuned ones flatter the fit.
            errors = errors[-max(len(errors) // 2, self.depth) :]
        if model.multiplicative:
            noise = _intervals.Noise.of(errors / forecasts, self._unknowns)
            lower, upper = _intervals.simulated_bounds(
                self._smoother, noise, len(ahead), coverage
            ).T
        else:
            noise = _intervals.Noise.of(errors, self._unknowns)
            margin = _intervals.closed_form_margin(self._at_rest(), noise, len(ahead), coverage)
            lower, upper = ahead - margin, ahead + margin
        columns = {"value": ahead, "lower": lower, "upper": upper}
        return pd.DataFrame(
            {name: self._in_units(column) for name, column in columns.items()},
            index=self._future(len(ahead)),
        )

    @cached_property
    def steps(self) -> pd.DataFrame:
        """A row a value: `value`, its `forecast` and `error`, and the states after it.

        `season` is the new index of that value's phase. Brown's polynomial models also have their
        exponential means `mean1`, `mean2`, `mean3`, which are NaN at α = 0.
        """
        values, forecasts = self._modelled(), self._one_step()
        table = pd.DataFrame({"value": values, "forecast": forecasts, "error": values - forecasts})
        smoother = MODELS[self.model].build(self.params, self.initial)
        trend = [name for name in ("level", "trend", "curvature") if hasattr(smoother, name)]
        season = getattr(smoother, "seasonal", None)
        rows = []
        for value in values.tolist():
            smoother.update(value)
            rows.append([getattr(smoother, name) for name in trend])
            if season:
                rows[-1].append(season[-1])
        table[trend + ["season"] * bool(season)] = rows
        if self.model in ("simple", "linear", "quadratic"):
            means = [f"mean{order + 1}" for order in range(len(trend))]
            alpha, states = self.params["alpha"], table[trend].to_numpy().T
            defined = alpha > 0 or self.model == "simple"
            table[means] = means_of_trend(alpha, states).T if defined else np.nan
        return table.set_index(self._past())

    def plot(self, h: int | None = None, level: float = 95, ax: "Axes | None" = None) -> "Axes":
        """Draw the series, the one-step forecasts, and `h` values ahead with their interval."""
        # The mathematics must load without matplotlib.
        from brownlib.plots.forecast import draw_forecast

        return draw_forecast(self, (self.period or 6) if h is None else h, level, ax)

    def __repr__(self) -> str:
        return _summary.as_text(self)

    def _repr_html_(self) -> str:
        return _summary.as_html(self)

    def _modelled(self) -> Floats:
        return np.log(self._y) if self._log else self._y

    def _in_units(self, values: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.exp(values) if self._log else values

    def _one_step(self) -> Floats:
        forecasts = self._forecasts.copy()
        if MODELS[self.model].finite_sum:
            forecasts[0] = np.nan
        return forecasts

    def _ahead(self, h: int) -> Floats:
        h = checks.count(h, "the horizon", 1, checks.MAX_HORIZON)
        return np.array([self._smoother.predict(lead) for lead in range(1, h + 1)])

    def _at_rest(self) -> Smoother:
        """The model with zero states. Past their first values the finite sums act as `simple`."""
        model = MODELS[self.model]
        if model.finite_sum:
            return Simple(self.params["alpha"])
        return model.build(self.params, {name: 0 * state for name, state in self.initial.items()})

    def _past(self) -> pd.Index:
        return pd.RangeIndex(1, len(self._y) + 1, name="t") if self._index is None else self._index

    def _future(self, h: int) -> pd.Index:
        return timeline.future_index(self._past(), h)

    def _labelled(self, values: Floats, index: pd.Index | None) -> Any:
        return values if index is None else pd.Series(values, index=index, name=self._name)
