"""From rows to an even series: their order, their spacing and their gaps."""

import numpy as np
import pandas as pd

from brownlib._base.checks import MAX_VALUES, Floats
from brownlib._base.dates.grid import Grid, Integers, as_even_steps, find_grid, label_text
from brownlib._base.messages import (
    CellError,
    Notices,
    and_more,
    argument,
    counted,
    listed,
    quoted,
)
from brownlib.reading._numbers import is_number
from brownlib.reading._tidy import Observations
from brownlib.reading.choices import Choices

# What instruments and archives write for "no value": mostly nines, as many as the field holds.
_NINES = [99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999, 9999999]
_CODES = [*_NINES, *(-code for code in _NINES), -9.99, -99, -99.999, -999.999, -8888, -32768]
_CODES += [1e20, 1e30, -1e30, 9.96921e36, -9.96921e36]
_EVENLY = "pass --evenly-spaced to take each row as one step"


def refuse_codes(found: Observations, values: Floats) -> None:
    """Refuse a usual code for a missing value, if it lies far outside the other values."""
    suspect = np.isin(values, _CODES)
    others = values[~suspect & ~np.isnan(values)]
    for code in pd.unique(values[suspect]):
        if _is_far_from(others, code):
            first, *rest = np.flatnonzero(values == code).tolist()
            also = f", here and in {listed([found.place(at) for at in rest], 5)}," if rest else ""
            flag = f"--missing={code:g}" if abs(code) > 1e15 else f"--missing {code:.10g}"
            raise CellError(
                first,
                f"{quoted(found.values[first])}{also} looks like a code for a missing value. "
                f"Pass {flag} to make it a gap, or --missing none if it is data.",
            )


def _is_far_from(values: Floats, code: float) -> bool:
    if code < 0:
        if not values.size or values.min() >= 0:
            return True
        return values.min() - code > np.ptp(values)
    # A price or a count may well be 999, so it must be farther out.
    return values.size > 2 and code - values.max() > max(3 * np.ptp(values), code / 2)


def oldest_first(found: Observations, times: pd.Index, notices: Notices) -> Integers:
    """The positions of the rows in order of time."""
    if times.has_duplicates:
        at = int(times.duplicated().argmax())
        twin = found.place(int(np.argmax(times == times[at])))
        raise CellError(
            at,
            f"{label_text(times[at])} is a duplicate: it is also in {twin}. "
            "Keep one value for each date, or choose one series with --where.",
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
        more = f", and {others:,} more after it" if others else ""
        loses_the_season = grid.period and as_even_steps(times) is None
        lost = " The latter drops the dates." if loses_the_season else ""
        raise CellError(
            order[at],
            f"{label_text(grid.missing_before(at))} is missing before {label_text(times[at])}"
            f"{more}. Add the row, pass --gaps "
            f"interpolate or, if nothing was to be recorded (a holiday), {_EVENLY}.{lost}",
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


def trimmed(
    found: Observations, values: Floats, order: Integers, choices: Choices, notices: Notices
) -> Integers:
    """`order` from the first value to the last, with none missing unless it will be filled."""
    known = np.flatnonzero(~np.isnan(values[order]))
    if not known.size:
        raise CellError(order[0], f"{_absent(found.values[order[0]])}, and no other is a number.")
    ends = {"before the first": order[: known[0]], "after the last": order[known[-1] + 1 :]}
    for side, cut in ends.items():
        if not cut.size:
            continue
        for at in cut:
            cell = found.values[at]
            # In a workbook, #N/A is a formula that has failed.
            if cell.startswith("#") and not found.separator and cell not in choices.codes:
                cure = f"Correct it, or pass --missing {argument(cell)}"
                raise CellError(at, f"{_absent(cell)}. {cure}.")
        marks = [quoted(mark) for mark in dict.fromkeys(found.values[at] for at in cut) if mark]
        spelled = f" ({listed(marks, 3)})" if marks else ""
        span = " to ".join(dict.fromkeys([found.place(cut[0]), found.place(cut[-1])]))
        notices.change(f"trimmed {counted(cut.size, 'missing value')}{spelled} {side}: {span}.")
    order = order[known[0] : known[-1] + 1]
    if len(order) > len(known) and not choices.fill:
        at = order[np.isnan(values[order])][0]
        raise CellError(at, f"{_absent(found.values[at])}. Fill it in, or pass --gaps interpolate.")
    return order


def _absent(cell: str) -> str:
    if is_number(cell):
        return f"{quoted(cell)} marks a missing value"
    return f"{quoted(cell)} is not a number" if cell else "the value is missing"


def interpolated(values: Floats, ticks: Integers, index: pd.Index, notices: Notices) -> Floats:
    """A value for each label of `index`: a gap lies on the line between its neighbours."""
    known = ~np.isnan(values)
    every = np.arange(len(index))
    filled = np.setdiff1d(every, ticks[known], assume_unique=True)
    if not filled.size:
        return values
    where = listed([label_text(label) for label in index[filled[:5]]]) + and_more(filled.size - 4)
    notices.change(f"filled {counted(filled.size, 'gap')} by linear interpolation, at {where}.")
    return np.interp(every, ticks[known], values[known])
