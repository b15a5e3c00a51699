"""Checks of what users pass in. Each returns the clean value or raises `InputError`."""

import math
import warnings
from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from brownlib._base.errors import InputError
from brownlib._base.messages import counted

Floats = NDArray[np.float64]

MAX_VALUES = 1_000_000
MAX_HORIZON = 100_000
MAX_PERIOD = 10_000
# Sums of squares of larger values overflow.
MAX_MAGNITUDE = 1e150


def series(y: ArrayLike, least: int = 1, purpose: str = "this", name: str = "the series") -> Floats:
    """`y` as a new array of finite floats, with the `least` values that `purpose` needs.

    A Series with dates is put in their order, and must leave none out.
    """
    if isinstance(y, pd.Series) and not _is_numbered(y.index):
        from brownlib._base.dates.order import in_time_order

        y, notes = in_time_order(y)
        for note in notes:
            warnings.warn(note, stacklevel=2)
    return floats(y, least, purpose, name)


def _is_numbered(index: pd.Index) -> bool:
    """Whether the labels count up, and so need no calendar to be put in order."""
    return isinstance(index, pd.RangeIndex) and index.step == 1


def floats(y: ArrayLike, least: int, purpose: str, name: str = "the series") -> Floats:
    """As `series`, for values that are in order already."""
    values = _floats(y, name)
    if values.ndim != 1:
        raise InputError(
            f"{name} must be one list or column of numbers, not of shape {values.shape}."
        )
    if len(values) < least:
        raise InputError(
            f"{purpose} needs at least {counted(least, 'value')}; {name} has {len(values)}."
        )
    if len(values) > MAX_VALUES:
        raise InputError(f"{name} has {len(values):,} values; the limit is {MAX_VALUES:,}.")
    usable = np.abs(values) <= MAX_MAGNITUDE
    if not usable.all():
        at = int(np.argmin(usable))
        place = f"value {at + 1} of {name}"
        if isinstance(y, pd.Series) and not isinstance(y.index, pd.RangeIndex):
            place += f" ({y.index[at]})"
        if np.isnan(values[at]):
            raise InputError(f"{place} is missing. Fill it in, or interpolate the gap first.")
        if np.isinf(values[at]):
            raise InputError(f"{place} is infinite. Correct it.")
        raise InputError(f"{place} is beyond ±{MAX_MAGNITUDE:g}. Use larger units.")
    return values


def _floats(y: Any, name: str) -> Floats:
    try:
        raw = np.asarray(y)
    except ValueError:
        raise InputError(f"{name} must be one list or column of numbers.") from None
    if raw.dtype.kind in "fiub" or raw.ndim != 1:
        values = raw.astype(float) if raw.ndim == 1 else np.empty(raw.shape)
        if isinstance(y, np.ma.MaskedArray):
            values[np.ma.getmaskarray(y)] = np.nan
        return values
    values = np.empty(len(raw))
    for at, item in enumerate(y):
        try:
            if isinstance(item, str | bytes | complex | np.datetime64 | np.timedelta64):
                raise TypeError
            values[at] = np.nan if item is None or item is pd.NA else float(item)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"value {at + 1} of {name}, {item!r}, is not a number.") from None
    return values


def number(value: Any, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    """`value` as a finite float from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    if not low <= float(value) <= high:
        raise InputError(f"{name} must be from {low:g} to {high:g}, not {float(value):g}.")
    return float(value)


def count(value: Any, name: str, low: int, high: int) -> int:
    """`value` as a whole number from `low` to `high`."""
    whole = isinstance(value, Real) and not isinstance(value, bool) and value % 1 == 0
    if not whole or not low <= value <= high:
        raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {value!r}.")
    return int(value)


def choice(value: Any, name: str, choices: Iterable[str]) -> str:
    """`value`, which must be one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {name} {value!r}. Choose from: {', '.join(choices)}.")
    return value


def alpha_range(value: Any) -> tuple[float, float]:
    """`value` as a range (low, high) within [0, 2]."""
    return span(value, "alpha_range", 0, 2)


def span(value: Any, name: str, *limits: float) -> tuple[float, float]:
    """`value` as a range (low, high) within any `limits`."""
    try:
        low, high = value
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a pair (low, high), not {value!r}.") from None
    low, high = (number(end, f"each end of {name}", *limits) for end in (low, high))
    if low >= high:
        raise InputError(f"{name} must have low < high, not {value!r}.")
    return low, high
