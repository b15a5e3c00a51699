"""From a table to a series."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from brownlib.checks import MAX_VALUES, Floats
from brownlib.reading import _gaps
from brownlib.reading._cells import is_blank
from brownlib.reading._columns import Column, find_columns, refuse_totals, value_column
from brownlib.reading._dates import AmbiguousDates
from brownlib.reading._messages import CellError, Notices, PlaceError, quoted
from brownlib.reading._numbers import parse_numbers
from brownlib.reading._table import Table
from brownlib.reading._times import row_times, time_columns
from brownlib.timeline import YEARS


@dataclass(frozen=True)
class Choices:
    """What the user has settled about the table; see `read_series`."""

    column: str | int | None
    decimal: str | None
    date_order: str | None
    fill: bool
    evenly_spaced: bool


def table_series(table: Table, separator: str, choices: Choices, notices: Notices) -> pd.Series:
    columns = find_columns(table)
    chosen = value_column(table, columns, choices.column)
    refuse_totals(table, columns)
    others = [column for column in columns if column is not chosen]
    when = time_columns(table, others)
    if when:
        # The times show whether a blank row hides a gap. Without them, it is one.
        kept = [at for at, row in enumerate(table.rows) if not is_blank(row)]
        rows, origins = [table.rows[at] for at in kept], [table.origins[at] for at in kept]
        table = replace(table, rows=rows, origins=origins)
    elif others and others[0].position < chosen.position and others[0].role != "value":
        notices.append(f"{others[0].title} holds no dates, so the rows keep their order.")
    if len(table.rows) > MAX_VALUES:
        raise ValueError(
            f"it has {len(table.rows):,} values; the limit is {MAX_VALUES:,}. Keep only the newest."
        )
    try:
        series = _series(table, chosen, when, separator, choices, notices)
    except CellError as error:
        raise PlaceError(table.place(error.position), str(error)) from None
    return series.rename(chosen.name or None)


def _series(
    table: Table,
    chosen: Column,
    when: dict[str, Column],
    separator: str,
    choices: Choices,
    notices: Notices,
) -> pd.Series:
    times = _times(table, when, choices, notices)
    cells = table.cells(chosen.position)
    values = parse_numbers(cells, choices.decimal, separator, notices)
    order = ticks = np.arange(len(values))
    if times is not None:
        order = _gaps.oldest_first(table, times, notices)
    _gaps.check_missing(values, cells, order, choices.fill)
    if times is None or list(when) == ["row"]:
        _doubt_the_ends(table, values, notices)

    index: pd.Index = pd.RangeIndex(1, len(values) + 1)
    if times is not None and choices.evenly_spaced:
        notices.append(f"took each row as one step, numbered 1 to {len(values):,}.")
    elif times is not None and len(times) > 1:
        index = times[order]
        grid = _gaps.even_steps(index, order, choices.fill)
        ticks = grid.ticks
        if list(when) == ["row"]:
            index = pd.RangeIndex(1, ticks[-1] + 2)
        elif grid.gaps.size:
            # The dates of the file stay as they are, also one that a holiday has moved.
            added = np.setdiff1d(np.arange(ticks[-1]), ticks)
            index = index.append(grid.labels(added)).sort_values()
    elif times is not None:
        index = times
    if len(when) == 1 and "row" not in when and not isinstance(index, pd.RangeIndex):
        index = index.rename(next(iter(when.values())).name or None)
    return pd.Series(_gaps.interpolated(values[order], ticks, index, notices), index)


def _doubt_the_ends(table: Table, values: Floats, notices: Notices) -> None:
    """With no label beside it, a year as a heading or a total passes for a value. It may be one."""
    if len(values) < 5:
        return
    first, *middle, last = values.tolist()
    far = abs(first - np.median(middle)) > 5 * np.ptp(middle)
    if not table.headers and first in YEARS and far:
        notices.change(
            f"{first:g} in {table.place(0)} is read as a value. If it is a heading, delete it."
        )
    if np.isclose(last, first + sum(middle), atol=0) and abs(last) > 2 * np.abs(values[:-1]).max():
        place = table.place(len(values) - 1)
        notices.change(f"{place} is the sum of the values before it. If it is a total, delete it.")


def _times(
    table: Table, when: dict[str, Column], choices: Choices, notices: Notices
) -> pd.Index | None:
    """With evenly spaced rows, times only sort; where they cannot, the file's order stands."""
    if not when:
        return None
    try:
        times = row_times(table, when, choices.date_order, notices)
    except CellError as error:
        if not choices.evenly_spaced or isinstance(error, AmbiguousDates):
            raise
        cell = table.cells(next(iter(when.values())).position)[error.position]
        notices.change(f"{quoted(cell)} in {table.place(error.position)} is no date; order kept.")
        return None
    if choices.evenly_spaced and times is not None and times.dtype.kind == "i":
        return times if times.is_unique else None
    return times
