"""Constants by least squares on the one-step errors: SSE(α), its minima, and the best fit."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from brownlib._base import checks
from brownlib._base.checks import Floats
from brownlib._base.errors import InputError
from brownlib.models.catalogue import MODELS, Model, States
from brownlib.models.smoothers import Number, Smoother
from brownlib.tuning import _search

DEFAULT_DEPTH = 3
# Errors below this fraction of the largest value are rounding error.
RESOLUTION = 1e-14
# Sums of squares that differ by less than this fraction are equal.
_TIE = 1e-10
# What the search can leave of a minimum that is exactly zero.
_EXACT = 1e-14
_BLOCK = 128
# Wade's model has a pole at α = 2.
_BEFORE_POLE = 2 - 1e-9
_ALPHA_ONLY = [name for name, model in MODELS.items() if model.constants == ("alpha",)]

Bounds = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Estimate:
    """Fitted constants, and the names of those that the errors do not depend on."""

    constants: dict[str, float]
    unidentified: tuple[str, ...] = ()
    # Whether other constants, well away from these, fit equally well.
    tied: bool = False


def neutral_value(name: str, bounds: tuple[float, float]) -> float:
    """The value given to a constant that makes no difference: 0.5 for α, and else its least."""
    return min(max(0.5 if name == "alpha" else 0.0, bounds[0]), bounds[1])


def error_count(model: Model, n: int, depth: int | None) -> int:
    """How many of the latest one-step errors are summed."""
    available = n - 1 if model.finite_sum else n
    if depth is None:
        return min(DEFAULT_DEPTH, available) if model.finite_sum else available
    depth = checks.count(depth, "depth", 1, checks.MAX_VALUES)
    if depth > available:
        raise InputError(
            f"{model.name} at depth {depth} needs at least {depth + n - available} values; "
            f"the series has {n}."
        )
    return depth


def alpha_bounds(model: Model, alpha_range: Any) -> tuple[float, float]:
    """The range in which α is sought."""
    low, high = model.alpha_range if alpha_range is None else checks.alpha_range(alpha_range)
    return (low, min(high, _BEFORE_POLE)) if model.name == "wade" else (low, high)


class SumOfSquares:
    """The SSE of a model on a series, as a function of arrays of trial constants.

    It is computed on the series shifted and scaled to a span of one, so that neither the units nor
    a high level affect a search. Multiply by `unit` for the series' own units.
    """

    def __init__(self, model: Model, y: Floats, start: States, depth: int) -> None:
        origin = 0.0 if model.multiplicative else float(y[-1])
        scale = float(np.abs(y - origin).max() or abs(origin) or 1)
        self.model, self.depth, self.unit = model, depth, scale**2
        self.origin, self.scale = origin, scale
        self.y = (y - origin) / scale
        self.floor = depth * (RESOLUTION * float(np.abs(y).max()) / scale) ** 2
        self.start = {
            name: (state - origin * (name == "level")) / scale for name, state in start.items()
        }
        if model.multiplicative:
            self.start["seasonal"] = start["seasonal"]

    def __call__(self, constants: dict[str, Number]) -> Floats:
        return self.from_start(constants, self.start)

    def from_start(self, constants: dict[str, Number], start: States) -> Floats:
        """The SSE from another start on this scale, which may differ from trial to trial."""
        smoother = self.model.build(constants, start)
        shape = np.broadcast(*constants.values()).shape
        total, first = np.zeros(shape), len(self.y) - self.depth
        with np.errstate(all="ignore"):
            for value in self.y[:first].tolist():
                smoother.update(value)
            for errors in error_blocks(smoother, self.y[first:], shape):
                total += np.einsum("tk,tk->k", errors, errors)
        return np.where(smoother.sound & (total < np.inf), total, np.inf)


def error_blocks(smoother: Smoother, y: Floats, shape: tuple[int, ...]) -> Iterator[Floats]:
    """Forecast minus value, a row a value, in blocks that share their memory.

    `shape` is that of the runs that the smoother makes side by side.
    """
    forecasts = np.empty((min(len(y), _BLOCK), *shape))
    for at in range(0, len(y), _BLOCK):
        block = y[at : at + _BLOCK]
        for row, value in enumerate(block.tolist()):
            forecasts[row] = smoother.update(value)
        errors = forecasts[: len(block)]
        np.subtract(errors.T, block, out=errors.T)
        yield errors


def best_constants(sse: SumOfSquares, given: dict[str, float], free: Bounds) -> Estimate:
    """The `free` constants with the least SSE, while the `given` ones are kept."""
    points, values = _minima(sse, given, free)
    if len(values) == 0:
        raise InputError(
            f"no {', '.join(free)} keep the level of {sse.model.name} positive and finite on this "
            "series. Give fewer constants or start values, or use theil-wage."
        )
    # Of equally good minima the one with the smallest constants is taken, in any units.
    as_good = values.min() * (1 + _TIE) + 100 * sse.floor
    # With no more errors than constants, several minima can be exact zeros.
    equal = points[values <= as_good + _EXACT * (sse.depth <= len(free))]
    best = equal[np.lexsort(equal.round(4).T[::-1])[0]]
    constants = dict(zip(free, best.tolist(), strict=True))

    # One more pass: does each constant, moved alone across its range, change the SSE?
    trials = np.tile(best, (len(free), 4, 1))
    for axis, (low, high) in enumerate(free.values()):
        trials[axis, :, axis] = np.linspace(low, high, 4)
    moved = sse(given | dict(zip(free, trials.reshape(-1, len(free)).T, strict=True)))
    flat = moved.reshape(-1, 4).max(axis=1) <= as_good
    unidentified = tuple(name for name, is_flat in zip(free, flat, strict=True) if is_flat)
    constants |= {name: neutral_value(name, free[name]) for name in unidentified}
    tied = np.abs(equal - best)[:, ~flat].max(initial=0) > 0.01
    return Estimate(constants, unidentified, bool(tied))


def sse_curve(y: ArrayLike, model: str, alphas: ArrayLike, depth: int | None = None) -> Number:
    """SSE(α) of a model with one constant, from its default start (the adequacy paper, eq. 6).

    The last `depth` errors count: by default 3 for `brown` and `wade`, and all for the rest. At
    Wade's pole the result is infinite.
    """
    sse, alphas = _of_alpha(y, model, depth), np.asarray(alphas, dtype=float)
    return (sse({"alpha": alphas.ravel()}) * sse.unit).reshape(alphas.shape)[()]


def local_minima(
    y: ArrayLike,
    model: str,
    depth: int | None = None,
    alpha_range: tuple[float, float] | None = None,
) -> list[tuple[float, float]]:
    """The local minima (α, SSE) of `sse_curve`, the global one first.

    An end of the range counts if the curve rises from it. A flat curve has no minimum to list.
    """
    sse = _of_alpha(y, model, depth)
    bounds = alpha_bounds(sse.model, alpha_range)
    curve = sse({"alpha": np.linspace(*bounds, 8)})
    if curve.max() <= curve.min() * (1 + _TIE) + sse.floor:
        return []
    points, values = _minima(sse, {}, {"alpha": bounds})
    found: list[tuple[float, float]] = []
    for value, alpha in sorted(zip(values.tolist(), points[:, 0].tolist(), strict=True)):
        if all(abs(alpha - other) > 1e-6 for other, _ in found):
            found.append((alpha, value * sse.unit))
    return found


def _of_alpha(y: ArrayLike, name: str, depth: int | None) -> SumOfSquares:
    model = MODELS[checks.choice(name, "model with one constant", _ALPHA_ONLY)]
    y = checks.series(y, max(2, len(model.states)), f"the SSE of {name}")
    return SumOfSquares(model, y, model.default_start(y), error_count(model, len(y), depth))


def _minima(sse: SumOfSquares, given: dict[str, float], free: Bounds) -> tuple[Floats, Floats]:
    bounds = np.array(list(free.values()))
    points, values = _search.minima(
        lambda trials: sse(given | dict(zip(free, trials, strict=True))), bounds, sse.floor
    )
    for end in bounds.T:
        points = np.where(np.abs(points - end) < 1e-10, end, points)
    return points, values
