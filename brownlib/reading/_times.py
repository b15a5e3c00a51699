"""The time of each row, from whichever columns say when."""

import numpy as np
import pandas as pd

from brownlib.reading._columns import Column
from brownlib.reading._dates import parse_dates
from brownlib.reading._messages import CellError, Notices, quoted
from brownlib.reading._numbers import is_number
from brownlib.reading._spellings import fiscal_year, month_or_quarter
from brownlib.reading._table import Table
from brownlib.reading._words import ROMAN

_CYCLES = {"month": 12, "quarter": 4}
_EXCEL_EPOCH = np.datetime64("1899-12-30")


def time_columns(table: Table, columns: list[Column]) -> dict[str, Column]:
    """The columns that together give the time, by role. Empty if only the order of rows does."""
    roles = {column.role: column for column in reversed(columns)}
    dates = [column for column in columns if column.role == "date"]
    if len(dates) > 1:
        # A date of publication, or a month beside the day, repeats itself.
        roles["date"] = max(dates, key=lambda column: len(set(table.cells(column.position))))
    for wanted in (
        "date clock", "date hour", "date",
        "year month day clock", "year month day hour", "year month day",
        "year month", "year quarter", "year week", "year",
        "step", "day", "week", "month", "quarter", "hour", "row",
    ):  # fmt: skip
        if all(role in roles for role in wanted.split()):
            return {role: roles[role] for role in wanted.split()}
    return {}


def row_times(
    table: Table, columns: dict[str, Column], order: str | None, notices: Notices
) -> pd.Index | None:
    """The time of each row, or None if the columns turn out to be mere labels."""
    cells = {role: table.cells(column.position) for role, column in columns.items()}
    if "date" in cells:
        dates = cells["date"]
        if columns["date"].numeric:
            dates = [_date_from_number(cell) for cell in dates]
            notices.append(f"read {quoted(cells['date'][0])} as the date {dates[0]}.")
    elif len(cells) > 1:
        dates = _joined_dates(cells)
    else:
        [(role, counts)] = cells.items()
        return _counted(role, counts)
    if "clock" in cells:
        dates = [f"{date} {clock}" for date, clock in zip(dates, cells["clock"], strict=True)]
    if "hour" in cells:
        dates = [f"{date} {hour}:00" for date, hour in zip(dates, cells["hour"], strict=True)]
    return parse_dates(dates, order, notices)


def _date_from_number(cell: str) -> str:
    """202401, 20240131, Excel's count of days, or Unix time in seconds or milliseconds."""
    if not cell.isdecimal():
        return cell
    match len(cell):
        case 5:
            return str(_EXCEL_EPOCH + np.timedelta64(int(cell), "D"))
        case 6 | 8:
            return f"{cell[:4]}-{cell[4:6]}-{cell[6:]}".rstrip("-")
        case 9 | 10:
            return str(np.datetime64(int(cell), "s"))
        case 12 | 13:
            return str(np.datetime64(int(cell), "ms"))
    return cell


def _joined_dates(cells: dict[str, list[str]]) -> list[str]:
    # A year is often written once, in a merged cell beside its months.
    years = cells["year"].copy()
    for at in range(1, len(years)):
        years[at] = years[at] or years[at - 1]
    unit = next(unit for unit in ("month", "quarter", "week") if unit in cells)
    mark = {"month": "", "quarter": "Q", "week": "W"}[unit]
    dates = [
        f"{_plain(year)}-{mark}{_plain(part)}"
        for year, part in zip(years, cells[unit], strict=True)
    ]
    if "day" in cells:
        return [f"{date}-{_plain(day)}" for date, day in zip(dates, cells["day"], strict=True)]
    return dates


def _plain(cell: str) -> str:
    """The digits of "2024.0", "2024/25", "March", "Q1" or "IV"."""
    if cell.isdecimal():
        return cell
    if year := fiscal_year(cell):
        return year
    part = month_or_quarter(cell)
    return str(part[1]) if part else ROMAN.get(cell.lower(), cell.removesuffix(".0"))


def _counted(role: str, cells: list[str]) -> pd.Index | None:
    """Years, steps or row numbers."""
    numbers = np.empty(len(cells))
    for at, cell in enumerate(cells):
        try:
            if not is_number(text := _plain(cell)):
                raise ValueError
            numbers[at] = float(text.replace(",", "."))
        except ValueError:
            what = "row number" if role == "row" else role
            fault = f"{quoted(cell)} is not a {what}" if cell else f"the {what} is missing"
            raise CellError(
                at, f"{fault}. Correct it, or delete the row if it is not data."
            ) from None
    steps = np.diff(numbers)
    if role in _CYCLES and steps.size:
        # Months without their year come round again, forwards or, newest first, backwards.
        cycle = _CYCLES[role]
        sign = -1 if np.median(steps % cycle) == cycle - 1 else 1
        return pd.Index(
            int(numbers[0]) + sign * np.r_[0, np.cumsum(sign * steps % cycle)].astype(int)
        )
    if (numbers % 1).any():
        return _evenly_numbered(numbers)
    wraps = (steps < 0) & (numbers[1:] <= 1)
    if role in ("day", "week", "hour", "step") and wraps.any() and (wraps | (steps == 1)).all():
        return None if (steps == 1).any() else pd.Index(numbers.astype(np.int64))
    return pd.Index(numbers.astype(np.int64))


def _evenly_numbered(times: np.ndarray) -> pd.Index:
    """Fractional times, such as R's 1949.083, counted in steps from the first."""
    distinct, rank = np.unique(times, return_inverse=True)
    distances = np.diff(distinct)
    steps = np.rint(distances / np.quantile(distances, 0.5, method="lower")) if rank.any() else []
    return pd.Index(np.r_[1, 1 + np.cumsum(np.maximum(steps, 1))].astype(np.int64)[rank])
