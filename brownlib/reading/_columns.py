"""What each column is for, and which one holds the values."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from brownlib._base.dates.grid import YEARS, from_decimal_years
from brownlib._base.dates.roles import role_by_name
from brownlib._base.dates.spellings import (
    fiscal_year,
    is_date,
    month_or_quarter,
    split_clock,
    time_unit,
    unmarked,
)
from brownlib._base.dates.words import ROMAN
from brownlib._base.errors import InputError
from brownlib._base.messages import argument, listed, quoted
from brownlib._base.text import folded
from brownlib.reading._cells import Kind, kind
from brownlib.reading._numbers import is_missing, is_number
from brownlib.reading._table import Table

_MAX_COLUMNS = 16_384
_YEAR, _MONTH = r"(?:19|20)\d\d", r"(?:0[1-9]|1[0-2])"
# 202401, 20240131, 01.2024 and 2024.01 are numbers too.
_DATE_IN_DIGITS = re.compile(rf"{_YEAR}{_MONTH}([0-3]\d)?|{_MONTH}\.{_YEAR}|{_YEAR}\.{_MONTH}")
_RANGES = {
    "quarter": range(1, 5),
    "month": range(1, 13),
    "week": range(1, 54),
    "day": range(1, 32),
    "hour": range(25),
}
# The roles that together give a time, the fullest first.
_TIMES = [
    "date clock", "date hour", "date",
    "year month day clock", "year month day hour", "year month day",
    "year month", "year quarter", "year week", "year day hour", "year day", "year",
    "step", "day", "week", "month", "quarter", "hour", "row",
]  # fmt: skip


@dataclass
class Column:
    """A column's role is "value", "text", "clock", or one of the keys of `TIME_NAMES`."""

    position: int
    # Counted from the table's first filled column, as --column counts.
    number: int
    names: list[str]
    role: str
    numeric: bool
    # Whether --where or --by uses it to tell series apart.
    selects: bool = False
    # Whether a column to its right says when.
    before_times: bool = False

    @property
    def name(self) -> str:
        return next(filter(None, self.names), "")

    @property
    def title(self) -> str:
        return quoted(self.name) if self.name else f"column {self.number}"

    @property
    def handle(self) -> str:
        """What a flag can call it."""
        return self.name or str(self.number)


def find_columns(table: Table) -> list[Column]:
    """The columns of a table; if its times run across, only those beside the values."""
    width = max(map(len, [*table.rows, *table.headers]))
    positions = range(table.spread[0] if table.spread else width)
    if table.spread and not positions:
        positions = range(table.spread[-1] + 1, width)
    if len(positions) > _MAX_COLUMNS:
        raise InputError(
            f"it has {width:,} columns; the limit is {_MAX_COLUMNS:,}. "
            "Copy the dates and the values to a file of their own."
        )
    columns: list[Column] = []
    leading = True
    for position in positions:
        names = table.names(position)
        cells = [cell for cell in table.sampled(position) if not is_missing(cell)]
        if cells or any(names):
            name = next(filter(None, names), "")
            role = role_of(name, cells, leading)
            # "mm" may as well be millimetres, so only the numbers can tell.
            nameless = name.lower() in ("", "mm", "dd")
            if role == "value" and nameless and columns and position < width - 1:
                role = _finer_part(table, columns[-1], position) or role
            if role == "value" and table.spread[:1] == [0]:
                # Numbers after the last month are sums.
                continue
            numeric = role != "text" and _is_numeric(cells)
            columns.append(Column(position, len(columns) + 1, names, role, numeric))
            # The date of the download, the same in every row, does not make the next column second.
            leading &= role in ("row", "text") or (
                role == "date" and len(set(cells)) == 1 < len(cells)
            )
    for column, following in reversed(list(pairwise(columns))):
        column.before_times = following.before_times or following.role not in ("text", "value")
    return columns


def _finer_part(table: Table, before: Column, position: int) -> str | None:
    """The numbers 1 to 12 beside years that repeat are months, and 1 to 31 beside those days."""
    part = {"year": "month", "month": "day"}.get(before.role)
    if part is None:
        return None
    wholes, cells = table.cells(before.position), table.cells(position)
    repeated = 2 * sum(a == b for a, b in pairwise(wholes)) > len(wholes)
    complete = {cell.lstrip("0") for cell in cells if cell} == set(map(str, _RANGES[part]))
    return part if repeated and complete else None


def role_of(name: str, cells: list[str], leading: bool) -> str:
    """What `cells` are for. They are `leading` if only names and row numbers stand before them."""
    cells = [unmarked(cell) for cell in cells]
    years = sum(time_unit(cell) == "year" for cell in cells if len(cell) == 4)
    words = [cell for cell in cells if not is_number(cell)] if years else []
    dates = sum(is_date(cell) and not fiscal_year(cell) for cell in words)
    if dates > 1 and 2 * (dates + years) > len(cells):
        # Years stacked with their quarters or months.
        return "date"
    return _numeric_role(name, cells, leading) if _is_numeric(cells) else _other_role(name, cells)


def _is_numeric(cells: list[str]) -> bool:
    # "<1" is nearly a number.
    kinds = Counter(kind(unmarked(cell).removeprefix("<")) for cell in cells)
    return kinds[Kind.NUMBER] > 0 and 2 * kinds[Kind.NUMBER] >= len(cells) - kinds[Kind.FAULTY] / 2


def time_roles(roles: Collection[str]) -> list[str]:
    """Those of `roles` that together give the time. Empty if only the order of the rows does."""
    return next((wanted.split() for wanted in _TIMES if set(wanted.split()) <= set(roles)), [])


def time_columns(table: Table, columns: list[Column]) -> dict[str, Column]:
    """The columns that together give the time, by role."""
    usable = [c for c in columns if not (c.selects and c.role in ("row", "step"))]
    roles = {column.role: column for column in reversed(usable)}
    dates = [column for column in usable if column.role == "date"]
    if len(dates) > 1:
        # A date of publication, or a month beside the day, repeats itself.
        roles["date"] = max(dates, key=lambda column: len(set(table.cells(column.position))))
    if dates and "year" in roles and not {"clock", "hour"} & set(roles):
        date, year = (set(table.sampled(roles[role].position)) for role in ("date", "year"))
        if len(date - {""}) == 1 < len(year):
            del roles["date"]
    return {role: roles[role] for role in time_roles(roles)}


def value_column(columns: list[Column]) -> Column:
    """The only column that can hold the series."""
    columns = [column for column in columns if not column.selects]
    if not columns:
        raise InputError("no column is left for the values. Name another in --where or --by.")
    values = [column for column in columns if column.role == "value"]
    # Beside dates, "index" or "time" may well be what was measured.
    values = values or [column for column in columns if column.numeric][-1:]
    if len(values) > 1:
        first = next((c for c in values if folded(c.name) in ("value", "obs value")), values[0])
        hint = first.handle if len(matching(columns, first.handle)) == 1 else str(first.number)
        message = (
            f"it has several columns of numbers: {listed([c.title for c in values])}. Choose one "
            f"with --column, by name or by number (--column {argument(hint)})."
        )
        if len(values) in (12, 13) and not first.name:
            message += " If they are the months of a year, add a header: Year, Jan, Feb, and so on."
        raise InputError(message)
    last = columns[-1]
    if values and (values[0].role == "value" or values[0] is last or last.role != "text"):
        return values[0]
    # Only the years are numbers: the faults of the column beside them are the thing to report.
    return last


def matching(columns: list[Column], text: str) -> list[Column]:
    """The columns that `text` names, or else the one with that number."""
    return (
        [column for column in columns if column.name == text]
        or [column for column in columns if folded(column.name) == folded(text)]
        or [column for column in columns if folded(text) in map(folded, column.names)]
        or [column for column in columns if str(column.number) == text]
    )


def named(columns: list[Column], text: str, flag: str) -> Column:
    matches = matching(columns, text)
    if len(matches) > 1:
        raise InputError(
            f"several columns are named {quoted(text)}. Choose one by number: "
            f"{listed([f'{flag} {column.number}' for column in matches])}."
        )
    if not matches:
        raise InputError(
            f"it has no column {quoted(text)}. Choose one with {flag}, by name or by number: "
            f"{listed([column.title for column in columns]) or 'there is none beside the values'}."
        )
    return matches[0]


def _other_role(name: str, cells: list[str]) -> str:
    def most(matches: list[bool]) -> bool:
        return 2 * sum(matches) > len(cells)

    # 2011-12 is a month too, so only many such years tell.
    if len(set(cells)) > 2 and most([fiscal_year(cell) is not None for cell in cells]):
        return "year"
    if most([is_date(cell) for cell in cells]):
        return "date"
    if most([split_clock(cell)[0] == "" for cell in cells]):
        return "clock"
    parts = [month_or_quarter(cell) for cell in cells]
    for unit in ("month", "quarter"):
        if most([part is not None and part[0] == unit for part in parts]):
            return unit
    roman = most([cell.lower() in ROMAN for cell in cells])
    return "quarter" if roman and role_by_name(name) == "quarter" else "text"


def _numeric_role(name: str, cells: list[str], leading: bool) -> str:
    """Numbers say when only if they look the part, and their name or place agrees."""
    named = role_by_name(name)
    cells = [cell for cell in cells if kind(cell) is Kind.NUMBER]
    if all(map(_DATE_IN_DIGITS.fullmatch, cells)) and (named or (leading and len(cells) > 2)):
        return "date"
    if not all(re.fullmatch(r"-?\d{1,18}(\.0*)?", cell) for cell in cells):
        return "step" if _are_fractional_times(named, cells, leading) else "value"
    counts = [int(cell.partition(".")[0]) for cell in cells]
    steps = [after - before for before, after in pairwise(counts[:100])]
    in_order = all(step > 0 for step in steps) or all(step < 0 for step in steps)
    counting = len(steps) > 0 and 2 * max(steps.count(1), steps.count(-1)) >= len(steps)
    years = min(counts) in YEARS and max(counts) in YEARS
    # In a long table, each year is there once for every series.
    distinct = list(dict.fromkeys(counts[:100]))
    by_year = len(distinct) > 2 and {b - a for a, b in pairwise(distinct)} in ({1}, {-1})
    # Beside months or days, a year lasts for many rows.
    in_runs = not name and steps.count(0) > 10 and set(steps) <= {0, 1} and counts[0] < counts[-1]
    in_place = leading and (named or by_year or in_runs or (counting and len(steps) > 1))
    if years and (named in ("year", "date") or in_place):
        return "year"
    if named in _RANGES and all(count in _RANGES[named] for count in counts):
        return named
    of_the_year = counting or folded(name) in ("doy", "day of year")
    if named == "day" and of_the_year and 1 <= min(counts) <= max(counts) <= 366:
        return "day"
    if named in ("date", "week") and min(counts) > 10_000:
        return "date"
    if named == "row":
        return "row" if counting or (leading and in_order and folded(name) != "x") else "value"
    if named:
        return "step" if leading or counting else "value"
    return "row" if not name and leading and counting and min(counts) <= 1 else "value"


def _are_fractional_times(named: str | None, cells: list[str], leading: bool) -> bool:
    if named in ("year", "date", "step") and leading:
        return True
    if not all(re.fullmatch(r"\d{4}(\.\d*)?", cell) for cell in cells):
        return False
    years = np.array(cells[:100], float)
    return named == "date" or (leading and len(years) > 3 and from_decimal_years(years) is not None)
