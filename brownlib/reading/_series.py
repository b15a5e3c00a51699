"""From the observations of one series, as text, to numbers at even steps."""

import numpy as np
import pandas as pd

from brownlib._base.checks import MAX_VALUES, Floats
from brownlib._base.dates.grid import YEARS, Integers, as_even_steps, label_text
from brownlib._base.dates.parsing import AmbiguousDates
from brownlib._base.dates.times import parse_times
from brownlib._base.errors import InputError
from brownlib._base.messages import CellError, Notices, PlaceError, quoted
from brownlib.reading import _gaps
from brownlib.reading._frequencies import one_frequency
from brownlib.reading._numbers import parse_numbers
from brownlib.reading._tidy import Observations
from brownlib.reading.choices import Choices


def even_series(found: Observations, choices: Choices, notices: Notices) -> pd.Series:
    found = one_frequency(found, notices)
    if len(found.values) > MAX_VALUES:
        raise InputError(
            f"it has {len(found.values):,} values; the limit is {MAX_VALUES:,}. "
            "Keep only the newest."
        )
    try:
        return _series(found, choices, notices)
    except CellError as error:
        raise PlaceError(found.place(error.position), str(error)) from None


def _series(found: Observations, choices: Choices, notices: Notices) -> pd.Series:
    times = _times(found, choices, notices)
    values = parse_numbers(
        found.values, choices.decimal, found.mark, found.separator, choices.codes, notices
    )
    if not choices.trust_numbers:
        _gaps.refuse_codes(found, values)
    order = np.arange(len(values), dtype=np.int64)
    if times is not None:
        order = _gaps.oldest_first(found, times, notices)
    order = _gaps.trimmed(found, values, order, choices, notices)
    numbered = list(found.times) == ["row"]
    if times is None or numbered:
        _warn_of_heading_or_total(found, values, order, notices)

    if times is None:
        index, ticks = _numbered(len(order))
    elif choices.evenly_spaced:
        index, ticks = _one_step_a_row(times[order], notices)
    else:
        index, ticks = _on_their_grid(times[order], order, choices.fill)
        if numbered and len(order) > 1:
            index = pd.RangeIndex(1, len(index) + 1)
    if not numbered and not isinstance(index, pd.RangeIndex):
        index = index.rename(found.time_name or None)
    filled = _gaps.interpolated(values[order], ticks, index, notices)
    return pd.Series(filled, index, name=found.name or None)


def _numbered(count: int) -> tuple[pd.Index, Integers]:
    """The labels 1 to `count`, and the place of each row among them."""
    return pd.RangeIndex(1, count + 1), np.arange(count, dtype=np.int64)


def _one_step_a_row(times: pd.Index, notices: Notices) -> tuple[pd.Index, Integers]:
    numbers, ticks = _numbered(len(times))
    dates = as_even_steps(times)
    if dates is None:
        notices.append(
            f"took each row as one step, numbered 1 to {len(times):,}: the last is "
            f"{label_text(times[-1])}. No season is inferred."
        )
        return numbers, ticks
    notices.append("took each row as one step, whatever lies between them.")
    return dates, ticks


def _on_their_grid(times: pd.Index, order: Integers, fill: bool) -> tuple[pd.Index, Integers]:
    """The times with the missing ones put in, and the place of each row among them."""
    if len(times) == 1:
        return times, np.zeros(1, dtype=np.int64)
    grid = _gaps.even_steps(times, order, fill)
    if grid.gaps.size:
        # The dates of the file stay as they are, also one that a holiday has moved.
        added = np.setdiff1d(np.arange(grid.ticks[-1], dtype=np.int64), grid.ticks)
        times = times.append(grid.labels(added)).sort_values()
    return times, grid.ticks


def _warn_of_heading_or_total(
    found: Observations, values: Floats, order: Integers, notices: Notices
) -> None:
    """Warn if the first value looks like a year that heads the column, or the last like a total."""
    if len(order) < 5:
        return
    order = np.sort(order)
    first, *middle, last = values[order].tolist()
    far = abs(first - np.median(middle)) > 5 * np.ptp(middle)
    if not found.name and first in YEARS and far:
        place = found.place(order[0])
        notices.change(f"{first:g} in {place} is read as a value. If it is a heading, delete it.")
    largest = np.abs(values[order[:-1]]).max()
    if np.isclose(last, first + sum(middle), atol=0) and abs(last) > 2 * largest:
        place = found.place(order[-1])
        notices.change(f"{place} is the sum of the values before it. If it is a total, delete it.")


def _times(found: Observations, choices: Choices, notices: Notices) -> pd.Index | None:
    """The time of each row. With --evenly-spaced, unreadable times leave the rows in order."""
    if not found.times:
        return None
    try:
        times = parse_times(found.times, found.time_name, choices.date_order, notices)
    except CellError as error:
        if not choices.evenly_spaced or isinstance(error, AmbiguousDates):
            raise
        cell = next(iter(found.times.values()))[error.position]
        place = found.place(error.position)
        notices.change(f"{quoted(cell)} in {place} is not a date, so the rows keep their order.")
        return None
    if choices.evenly_spaced and times is not None and times.dtype.kind == "i":
        return times if times.is_unique else None
    return times
