"""Constants from one pass over a fixed grid of trials, for the members of `combined`.

The result is not the best trial, but the mean of all, each weighted by its likelihood SSE^(−n/2).
A short series cannot tell the trials apart, and then gets constants from the middle of the grid
instead of an accidental extreme. And no second pass is needed to refine them.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from brownlib._base.checks import Floats
from brownlib.models.catalogue import Model, States
from brownlib.tuning.least_squares import error_blocks

# The longest series for which each trial gets its own best start.
SHORT = 400
# A sum of squares below this fraction of the one that it was taken from is rounding error.
_RESOLUTION = 1e-13


@dataclass(frozen=True, eq=False)
class Grid:
    """A model, and values of each of its constants, to be tried in every combination."""

    model: Model
    axes: dict[str, list[float]]

    def constants_from(self, start: States, y: Floats) -> dict[str, float] | None:
        """The likely constants for a given start, or None if no trial stays sound.

        Under a multiplicative season, errors are taken in proportion to the forecast.
        """
        smoother, unit = self.model.build(self._trials, start), np.abs(y).max() or 1
        sse, log_size = np.zeros((2, self._count))
        done = 0
        with np.errstate(all="ignore"):
            for errors in error_blocks(smoother, y, (self._count,)):
                if self.model.multiplicative:
                    forecasts = errors + y[done : done + len(errors), None]
                    done += len(errors)
                    log_size += np.log(forecasts / unit).sum(axis=0)
                    errors /= forecasts
                else:
                    errors /= unit
                sse += np.einsum("tk,tk->k", errors, errors)
            # Without this term of the likelihood, high forecasts would seem to err less.
            sse *= np.exp(2 * log_size / len(y))
        usable = smoother.sound & (sse < np.inf)
        if not usable.any():
            return None
        return self._mean_constants(_likelihoods(np.where(usable, sse, np.inf), len(y)))

    def constants_and_start(self, y: Floats) -> tuple[dict[str, float], States]:
        """The likely constants and start of a linear model with no season, on a `SHORT` series.

        Its errors are a sum of what each value and each state of the start would cause alone. Those
        responses are known beforehand, so one product of matrices runs all the trials, and one
        small solve each gives their best starts. Every trial must be stable.
        """
        n, unit = len(y), np.abs(y - y[0]).max() or 1
        to_value, to_start, products = self._responses
        errors = _lagged((y - y[0]) / unit) @ to_value[:n]
        overlaps = np.einsum("stk,tk->ks", to_start[:, :n], errors)
        starts = -np.linalg.solve(products[n - 1], overlaps[..., None])[..., 0]
        from_zero = np.einsum("tk,tk->k", errors, errors)
        sse = np.maximum(from_zero + np.vecdot(starts, overlaps), _RESOLUTION * from_zero)

        weights = _likelihoods(sse, n - len(self.model.states))
        start = dict(zip(self.model.states, (unit * weights @ starts).tolist(), strict=True))
        start["level"] += float(y[0])
        return self._mean_constants(weights), start

    @cached_property
    def _trials(self) -> dict[str, Floats]:
        columns = (axis.ravel() for axis in np.meshgrid(*self.axes.values()))
        return dict(zip(self.axes, columns, strict=True))

    @property
    def _count(self) -> int:
        return len(self._trials["alpha"])

    def _mean_constants(self, weights: Floats) -> dict[str, float]:
        return {name: float(weights @ values) for name, values in self._trials.items()}

    @cached_property
    def _responses(self) -> tuple[Floats, Floats, Floats]:
        """Each trial's errors after a lone value of one, and after a start of one in each state.

        The third array has the latter's sums of products up to each step: the normal matrices.
        """
        at_rest = dict.fromkeys(self.model.states, 0.0)

        def errors(start: States, first_value: float) -> Floats:
            y = np.pad([first_value], (0, SHORT - 1))
            blocks = error_blocks(self.model.build(self._trials, start), y, (self._count,))
            # Products that underflow are slow, and change nothing.
            return np.vstack([np.where(np.abs(block) < 1e-50, 0, block) for block in blocks])

        to_start = np.array([errors(at_rest | {name: 1.0}, 0.0) for name in at_rest])
        products = np.einsum("itk,jtk->tkij", to_start, to_start).cumsum(axis=0)
        return errors(at_rest, 1.0), to_start, products


def _likelihoods(sse: Floats, n: int) -> Floats:
    """Weights in proportion to SSE^(−n/2), which sum to one. Exact fits count alike."""
    sse = sse + 1e-28
    weights = (sse.min() / sse) ** (n / 2)
    return weights / weights.sum()


def _lagged(y: Floats) -> Floats:
    """The matrix whose row t is y[t], y[t − 1], …, y[0], and then zeros."""
    return np.append(y, 0).take(_lags()[: len(y), : len(y)])


@cache
def _lags() -> NDArray[np.intp]:
    time = np.arange(SHORT)
    return np.maximum(time[:, None] - time, -1)
