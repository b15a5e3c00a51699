"""A user's function on an interval: its values on a grid, and a closer look between two points."""

from collections.abc import Callable
from typing import Any

import numpy as np

from brownlib._base import checks
from brownlib._base.checks import Floats
from brownlib._base.errors import InputError

Function = Callable[[Any], Any]

POINTS = 2001
# Rounding error, as a fraction of a function's usual size.
_NOISE = 1e-14


def grid(between: tuple[float, float] = (0, 2), points: int = POINTS) -> Floats:
    """Points that crowd toward both ends, where a long series makes every curve change fastest."""
    low, high = checks.span(between, "between")
    angles = np.linspace(-1, 1, checks.count(points, "points", 3, 10_000_000)) * np.pi / 2
    inner = (low + high) / 2 + (high - low) / 2 * np.sin(angles[1:-1])
    return np.concatenate([[low], inner, [high]])


class Sampled:
    """A function with its `values` at the points `x`. Where it is undefined, the value is NaN."""

    def __init__(self, function: Function, x: Floats) -> None:
        if not callable(function):
            raise InputError(f"pass a function of α, not a {type(function).__name__}.")
        self._function, self.x = function, x
        self._error: InputError | None = None
        values = self._on_array(x)
        self.takes_arrays = values is not None
        self.values = self(x) if values is None else values
        if np.isnan(self.values).all():
            raise self._error or InputError(
                f"the function has no finite value from {x[0]:g} to {x[-1]:g}."
            )

    def __call__(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            if self.takes_arrays:
                values = self._function(x.ravel())
            else:
                values = [self._on_number(point) for point in x.ravel()]
        return _finite(values).reshape(x.shape)

    @property
    def size(self) -> float:
        """How large the values usually are. The end that is larger may be a pole."""
        sizes = np.abs(self.values[~np.isnan(self.values)])
        return float(max(np.median(sizes), min(sizes[0], sizes[-1])))

    @property
    def noise(self) -> float:
        return _NOISE * self.size

    def zoom(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """Even points across each interval, a row each, and the values there.

        One call on a long array costs little more than one on a short array. A function that takes
        one number at a time gets few points, and more rounds.
        """
        x = np.linspace(low, high, 65 if self.takes_arrays else 5, axis=1)
        return x, self(x)

    def _on_array(self, x: Floats) -> Floats | None:
        """The values, or None if the function takes only one number at a time."""
        try:
            with np.errstate(all="ignore"):
                values = _finite(self._function(x))
        except (TypeError, ValueError):
            # If this was a fault in the function, the call on one number raises it again.
            return None
        return values if values.shape == x.shape else None

    def _on_number(self, x: np.float64) -> float:
        try:
            value = self._function(x)
        except InputError as error:
            self._error = error
            return np.nan
        if value is None or np.size(value) != 1:
            raise InputError(f"the function must return one number, and at {x:g} gave {value!r}.")
        return float(np.ravel(value)[0])


def _finite(values: Any) -> Floats:
    values = np.asarray(values, dtype=float)
    return np.where(np.isfinite(values), values, np.nan)
