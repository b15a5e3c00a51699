"""From rows to an even series: their order, their spacing and their gaps."""

import numpy as np
import pandas as pd

from brownlib.checks import MAX_VALUES, Floats
from brownlib.reading._messages import CellError, Notices, listed, quoted
from brownlib.reading._table import Table
from brownlib.timeline import Grid, Integers, find_grid, label_text

_EVENLY = "pass --evenly-spaced to take each row as one step"


def oldest_first(table: Table, times: pd.Index, notices: Notices) -> Integers:
    """The positions of the rows in order of time."""
    for at in np.flatnonzero(times.duplicated())[:1]:
        twin = table.place(int(np.argmax(times == times[at])))
        raise CellError(
            at,
            f"{label_text(times[at])} is a duplicate: it is also in {twin}. "
            "Keep one value for each date, and one series in a file.",
        )
    if not times.is_monotonic_increasing:
        was = "ran newest first" if times.is_monotonic_decreasing else "were out of order"
        notices.change(f"the dates {was}; they are now sorted, oldest first.")
    return times.argsort().astype(np.int64)


def even_steps(times: pd.Index, order: Integers, fill: bool) -> Grid:
    """The grid of the sorted `times`, which may leave steps out only if they will be filled."""
    grid = find_grid(times)
    if grid is None:
        at = _first_uneven(times)
        raise CellError(
            order[at],
            f"the dates are not evenly spaced: {label_text(times[at])} follows "
            f"{label_text(times[at - 1])}. Correct them, or {_EVENLY}.",
        )
    if grid.gaps.size and not fill:
        at = grid.gaps[0]
        others = int(grid.ticks[-1]) - len(times)
        raise CellError(
            order[at],
            f"{label_text(grid.missing_before(at))} is missing before {label_text(times[at])}"
            f"{f', and {others:,} more after it' * (others > 0)}. Add the row, pass --gaps "
            f"interpolate or, if nothing was to be recorded (a holiday), {_EVENLY}.",
        )
    if grid.ticks[-1] >= MAX_VALUES:
        at = int(np.argmax(np.diff(grid.ticks))) + 1
        raise CellError(
            order[at],
            f"filling the gap before {label_text(times[at])} would pass the limit of "
            f"{MAX_VALUES:,} values. Check that date.",
        )
    return grid


def _first_uneven(times: pd.Index) -> int:
    """The first label whose distance from the one before is not about the usual one."""
    distances = np.diff(times.astype("int64").to_numpy())
    usual = np.quantile(distances, 0.5, method="lower")
    odd = np.abs(distances / usual - 1) > 0.11
    return int(np.argmax(odd if odd.any() else distances != usual)) + 1


def check_missing(values: Floats, cells: list[str], order: Integers, fill: bool) -> None:
    """Refuse a missing value, unless it is to be filled and has a neighbour on each side."""
    missing = np.isnan(values[order])
    at_an_end = missing[0] or missing[-1]
    if not (at_an_end if fill else missing.any()):
        return
    known = np.flatnonzero(~missing)
    first = int(np.argmax(missing))
    if fill and not missing[0]:
        first = known[-1] + 1
    cell = cells[order[first]]
    fault = f"{quoted(cell)} is not a number" if cell else "the value is missing"
    if known.size and known[0] < first < known[-1]:
        raise CellError(order[first], f"{fault}. Fill it in, or pass --gaps interpolate.")
    raise CellError(
        order[first],
        f"{fault}. Fill it in, or delete the row: --gaps interpolate fills only between values.",
    )


def interpolated(values: Floats, ticks: Integers, index: pd.Index, notices: Notices) -> Floats:
    """A value for each label of `index`: a gap lies on the line between its neighbours."""
    known = ~np.isnan(values)
    every = np.arange(len(index))
    filled = np.setdiff1d(every, ticks[known], assume_unique=True)
    if not filled.size:
        return values
    where = listed([label_text(label) for label in index[filled[:5]]]) + ", …" * (filled.size > 5)
    notices.change(
        f"filled {filled.size:,} gap{'s' * (filled.size > 1)} by linear interpolation, at {where}."
    )
    return np.interp(every, ticks[known], values[known])
