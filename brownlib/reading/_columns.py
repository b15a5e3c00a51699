"""What each column is for, and which one holds the values."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from brownlib.reading._cells import Kind, folded, kind, sample
from brownlib.reading._messages import PlaceError, listed, quoted
from brownlib.reading._numbers import is_missing
from brownlib.reading._spellings import fiscal_year, is_date, month_or_quarter, split_clock
from brownlib.reading._table import Table
from brownlib.reading._words import ROMAN, TIME_NAMES, TOTAL
from brownlib.timeline import YEARS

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


@dataclass
class Column:
    """A column's role is "value", "text", "clock", or one of the keys of `TIME_NAMES`."""

    position: int
    # Counted from the table's first filled column, as --column counts.
    number: int
    names: list[str]
    role: str
    numeric: bool

    @property
    def name(self) -> str:
        return next(filter(None, self.names), "")

    @property
    def title(self) -> str:
        return quoted(self.name) if self.name else f"column {self.number}"


def find_columns(table: Table) -> list[Column]:
    width = max(map(len, [*table.rows, *table.headers]))
    if width > _MAX_COLUMNS:
        raise ValueError(
            f"it has {width:,} columns; the limit is {_MAX_COLUMNS:,}. "
            "Copy the dates and the values to a file of their own."
        )
    rows = sample(table.rows)
    columns: list[Column] = []
    for position in range(width):
        names = table.names(position)
        cells = [cell for cell in table.cells(position, rows) if not is_missing(cell)]
        if cells or any(names):
            kinds = Counter(map(kind, cells))
            numeric = bool(cells) and 2 * kinds[Kind.NUMBER] >= len(cells) - kinds[Kind.FAULTY] / 2
            numeric &= kinds[Kind.NUMBER] > 0
            name = next(filter(None, names), "")
            leading = not any(column.role != "row" and column.role != "text" for column in columns)
            role = _numeric_role(name, cells, leading) if numeric else _other_role(name, cells)
            columns.append(Column(position, len(columns) + 1, names, role, numeric))
    return columns


def value_column(table: Table, columns: list[Column], wanted: str | int | None) -> Column:
    """The column that is asked for, or the only one that can hold the series."""
    if wanted is not None:
        return _named(columns, wanted)
    values = [column for column in columns if column.role == "value"]
    # Beside dates, "index" or "time" may well be what was measured.
    values = values or [column for column in columns if column.numeric][-1:]
    by_season = any(column.role in ("month", "quarter") for column in columns)
    if len(values) > 1 and by_season and all(re.fullmatch(_YEAR, c.name) for c in values):
        raise ValueError(
            "it is a grid of years by months or quarters. Put the values in one column, beside "
            "their dates; or take one year with --column."
        )
    if len(values) > 1:
        raise ValueError(
            f"it has several columns of numbers: {listed([c.title for c in values])}. Choose one "
            f"with --column, by name or by number (--column {values[-1].number})."
        )
    last = columns[-1]
    if values and (values[0].role == "value" or values[0] is last or last.role != "text"):
        return values[0]
    # Only the years are numbers: the faults of the column beside them are the thing to report.
    return last


def refuse_totals(table: Table, columns: list[Column]) -> None:
    """A total among the rows would be smoothed as if it were one more value."""
    for column in columns[:2]:
        if column.role == "text" and any(other.numeric for other in columns[: column.number]):
            continue
        cells = table.cells(column.position)
        totals = [at for at, cell in enumerate(cells) if cell[:1].isalpha() and TOTAL.match(cell)]
        # "Total" in every row names the series; beside a date it is a note.
        dated = column is not columns[0] and columns[0].role == "date"
        if totals and len(totals) < len(cells) and not dated:
            raise PlaceError(
                table.place(totals[0]),
                f"{quoted(cells[totals[0]])} is a summary, not a value of the series. Delete it.",
            )


def _named(columns: list[Column], wanted: str | int) -> Column:
    text = str(wanted)
    by_name = (
        [column for column in columns if column.name == text]
        or [column for column in columns if folded(column.name) == folded(text)]
        or [column for column in columns if folded(text) in map(folded, column.names)]
    )
    by_number = [column for column in columns if str(column.number) == text]
    matches = by_name or by_number
    if len(matches) > 1:
        raise ValueError(
            f"several columns are named {quoted(text)}. Choose one by number: "
            f"{listed([f'--column {column.number}' for column in matches])}."
        )
    if not matches:
        raise ValueError(
            f"it has no column {quoted(text)}. Choose one with --column, by name or by number: "
            f"{listed([column.title for column in columns])}."
        )
    return matches[0]


def _role_by_name(name: str) -> str | None:
    text = folded(name)
    if re.fullmatch(r"unnamed: \d+|№ ?[пз]/п|row (id|no|number)\.?", text):
        return "row"
    # "Fiscal year", "Week no." and "Year (AD)" say when; "Sales per year" does not.
    text = re.sub(r"^(fiscal|calendar|iso|номер) | (no|number|num|id|index|\(.*\))\.?$", "", text)
    return next((role for role, names in TIME_NAMES.items() if text.rstrip(".") in names), None)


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
    return "quarter" if roman and _role_by_name(name) == "quarter" else "text"


def _numeric_role(name: str, cells: list[str], leading: bool) -> str:
    """Numbers say when only if they look the part, and their name or place agrees."""
    named = _role_by_name(name)
    cells = [cell for cell in cells if kind(cell) is Kind.NUMBER]
    if all(map(_DATE_IN_DIGITS.fullmatch, cells)) and (named or (leading and len(cells) > 2)):
        return "date"
    if not all(re.fullmatch(r"-?\d{1,18}(\.0*)?", cell) for cell in cells):
        return "step" if named in ("year", "date", "step") and leading else "value"
    counts = [int(cell.partition(".")[0]) for cell in cells]
    steps = [after - before for before, after in pairwise(counts[:100])]
    in_order = all(step > 0 for step in steps) or all(step < 0 for step in steps)
    counting = len(steps) > 0 and 2 * max(steps.count(1), steps.count(-1)) >= len(steps)
    years = min(counts) in YEARS and max(counts) in YEARS
    if years and (named == "year" or (leading and (named or (counting and len(steps) > 1)))):
        return "year"
    if named in _RANGES and all(count in _RANGES[named] for count in counts):
        return named
    if named == "date" and min(counts) > 10_000:
        return "date"
    if named == "row":
        return "row" if counting or (leading and in_order and folded(name) != "x") else "value"
    if named:
        return "step" if leading or counting else "value"
    return "row" if not name and leading and counting and min(counts) <= 1 else "value"
