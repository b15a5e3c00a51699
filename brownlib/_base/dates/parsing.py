"""From a column of cells to dates, with one format for the whole column."""

import calendar
import datetime
import math
import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from brownlib._base.dates.grid import YEARS, find_grid, label_text
from brownlib._base.dates.spellings import Clock, Spelling, spelling, split_clock
from brownlib._base.messages import CellError, Fix, Messages, bad_time, either, quoted

ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}

_EPOCH = datetime.date(1970, 1, 1).toordinal()


class AmbiguousDates(CellError):
    """The cells are dates, but day and month could be either way round."""


def parse_dates(cells: list[str], order: str | None, messages: Messages) -> pd.Index:
    """Days and times as a DatetimeIndex; months and quarters as a PeriodIndex."""
    texts, clocks = zip(*map(split_clock, cells), strict=True)
    known = {text: spelling(text) for text in set(texts)}
    dates: list[Spelling] = []
    for at, text in enumerate(texts):
        date = known[text]
        if date is None:
            raise bad_time(at, cells[at], "date")
        if dates and date.unit != dates[0].unit:
            raise CellError(
                at,
                f"{quoted(cells[at])} is a {date.unit}, but {quoted(cells[0])} is a "
                f"{dates[0].unit}. Write all dates alike.",
            )
        dates.append(date)

    _reject_days_without_a_year(texts, dates)
    open_at = next((at for at, date in enumerate(dates) if not date.order), None)
    if order is None and open_at is not None:
        order, index = _best_reading(cells, dates, clocks, open_at)
        messages.append(
            f"read the dates as {ORDERS[order]}: {quoted(cells[-1])} is {label_text(index[-1])}. "
            "If not, pass --date-order."
        )
        return index
    if dates[0].unit == "week" and (sundays := _epidemiological_weeks(dates)) is not None:
        messages.warn(
            "the weeks do not fit the ISO calendar, and are read as epidemiological (MMWR) weeks, "
            f"which start on Sunday: {quoted(cells[-1])} is {label_text(sundays[-1])}."
        )
        return sundays
    index = _index(cells, dates, clocks, order or "")
    if max(dates[-1].numbers) < 100 or dates[-1].unit == "half-year":
        messages.append(f"read {quoted(cells[-1])} as {label_text(index[-1])}.")
    return index


def _reject_days_without_a_year(texts: tuple[str, ...], dates: list[Spelling]) -> None:
    """Excel's "Jan 28" is January 2028, but not if "Jan 29" and "Jan 30" follow it."""
    if not all(re.fullmatch(r"[^\W\d]+\.? \d\d", text) for text in texts):
        return
    within_a_month = sum(
        before.numbers[0] == after.numbers[0] and before != after
        for before, after in pairwise(dates)
    )
    if 2 * within_a_month >= len(dates):
        raise CellError(
            0,
            f"{quoted(texts[0])} may be a day without its year, or a month. Write the years in "
            "full.",
            [Fix({"evenly_spaced": True}, "If the rows are in order, pass {}.", conditional=True)],
        )


def _best_reading(
    cells: list[str], dates: list[Spelling], clocks: tuple[Clock | None, ...], example: int
) -> tuple[str, pd.Index]:
    """The order in which every date exists and, of those, the one that leaves out fewest steps."""
    text = split_clock(cells[example])[0]
    readings: dict[str, pd.Index] = {}
    faults = []
    for order in ORDERS:
        # A short year comes first only in dates with dashes, or when nothing else works.
        if order == "ymd" and readings and "-" not in text:
            continue
        try:
            readings[order] = _index(cells, dates, clocks, order)
        except CellError as fault:
            faults.append(fault)
    if not readings:
        raise max(faults, key=lambda fault: fault.position)
    missing = {order: steps_left_out(index) for order, index in readings.items()}
    fewest = min(missing.values())
    best = [order for order in readings if missing[order] == fewest]
    # Those who write dates with points put the day first.
    if "." in text and "dmy" in readings and (missing["dmy"] < math.inf or fewest):
        best = ["dmy"]
    first = readings[best[0]]
    for alternative in best[1:]:
        differs = readings[alternative] != first
        if differs.any():
            at = int(differs.argmax())
            one, other = label_text(first[at]), label_text(readings[alternative][at])
            advice = {
                best[0]: f"Pass {{}} if it is {one}.",
                alternative: f"Pass {{}} if it is {other}.",
            }
            raise AmbiguousDates(
                at, f"the date {quoted(cells[at])} is ambiguous.", either("date_order", advice)
            )
    return best[0], first


def _epidemiological_weeks(dates: list[Spelling]) -> pd.Index | None:
    """The Sundays of the weeks, if that calendar has week 53 in the same years and ISO has not."""

    def week_one(year: int, weekday: int) -> int:
        # In both calendars, it is the week of 4 January.
        fourth = datetime.date(year, 1, 4)
        return fourth.toordinal() - (fourth.weekday() - weekday) % 7

    def misfits(weekday: int) -> int:
        long = {y for y in years if week_one(y + 1, weekday) - week_one(y, weekday) > 52 * 7}
        unfinished = {max(years)} - with_53
        return len((long - unfinished) ^ with_53)

    weeks = [date.numbers for date in dates]
    if not all(year in YEARS and 1 <= week <= 53 for year, week in weeks):
        return None
    years, with_53 = {year for year, _ in weeks}, {year for year, week in weeks if week == 53}
    if misfits(calendar.SUNDAY) or not misfits(calendar.MONDAY):
        return None
    days = [week_one(year, calendar.SUNDAY) + 7 * (week - 1) - _EPOCH for year, week in weeks]
    return pd.DatetimeIndex(np.array(days, "M8[D]").astype("M8[us]"))


def steps_left_out(index: pd.Index) -> float:
    """How many steps the times skip; infinity if they lie on no even steps."""
    grid = find_grid(index.unique().sort_values())
    return grid.ticks[-1] + 1 - len(grid.ticks) if grid else math.inf


def _index(
    cells: list[str], dates: list[Spelling], clocks: tuple[Clock | None, ...], order: str
) -> pd.Index:
    days = np.empty(len(dates), np.int64)
    for at, date in enumerate(dates):
        if at and date is dates[at - 1]:
            days[at] = days[at - 1]
            continue
        try:
            days[at] = _first_day(date, date.order or order).toordinal() - _EPOCH
        except ValueError:
            how = "" if date.order else f" when read as {ORDERS[order]}, like the rest"
            raise CellError(at, f"{quoted(cells[at])} is not a date{how}. Correct it.") from None
    times = days.astype("M8[D]").astype("M8[us]")
    if not any(clocks):
        return index_of(times, dates[0].unit)
    seconds = np.array([clock.seconds if clock else 0 for clock in clocks])
    offsets = [clock.offset if clock else None for clock in clocks]
    return index_of(times + np.rint(seconds * 1e6).astype("m8[us]"), dates[0].unit, offsets)


def index_of(times: np.ndarray, unit: str, offsets: Sequence[float | None] = ()) -> pd.Index:
    """Local `times` as the labels of a series: years, periods, or dates by the last one's clock."""
    local = pd.DatetimeIndex(times)
    if unit == "year":
        return pd.Index(local.year.to_numpy(np.int64))
    if frequency := {"month": "M", "quarter": "Q", "half-year": "M"}.get(unit):
        return local.to_period(frequency)
    if not offsets or None in offsets:
        return local
    seconds, ahead = (local - local.normalize()).total_seconds().to_numpy(), np.array(offsets)
    # One value a day belongs to its local date, whatever summer time does to the offset.
    is_daily = np.ptp(seconds) == 0
    # In "09:00-10:00", what looks like an offset from UTC moves with the time, or is too large.
    are_spans = np.ptp((seconds + ahead) % (24 * 3600)) == 0 or np.abs(ahead).max() > 15 * 3600
    if is_daily or are_spans:
        return local
    utc = (local - ahead.astype("m8[s]")).tz_localize("UTC")
    return utc.tz_convert(datetime.timezone(datetime.timedelta(seconds=float(ahead[-1]))))


def full_year(short: int) -> int:
    """Two-digit years run from 1940 to 2039."""
    return short + (2000 if short < 40 else 1900)


def _first_day(date: Spelling, order: str) -> datetime.date:
    year, month = date.numbers[order.index("y")], date.numbers[order.index("m")]
    if year < 100:
        year = full_year(year)
    match date.unit:
        case "day":
            return datetime.date(year, month, date.numbers[order.index("d")])
        case "week":
            return datetime.date.fromisocalendar(year, month, 1)
        case "quarter":
            return datetime.date(year, 3 * month - 2, 1)
        case "half-year":
            return datetime.date(year, 6 * month - 5, 1)
    return datetime.date(year, month, 1)
