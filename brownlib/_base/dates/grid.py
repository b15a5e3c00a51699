"""The even steps behind an index: its next labels, its season and its missing dates."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from brownlib._base.errors import InputError
from brownlib._base.text import label_text

Integers = NDArray[np.int64]

YEARS = range(1500, 2500)

_PERIODS = {("month", 1): 12, ("month", 3): 4, ("month", 6): 2, ("day", 1): 7, ("day", 7): 52}
_DAY = np.timedelta64(1, "D")
_MONDAY_TO_FRIDAY = np.arange(7) < 5


class RecordedDays(pd.offsets.CustomBusinessDay):
    """The days on which a series has a value, such as trading days. Holidays are no gaps."""


@dataclass(frozen=True)
class Grid:
    """Even steps on which the labels of an index lie, perhaps with some steps left out."""

    # The number of steps from the first label to each label.
    ticks: Integers
    # The labels at any numbers of steps from the first.
    labels: Callable[[Integers], pd.Index]
    period: int | None

    @property
    def gaps(self) -> Integers:
        """The positions of the labels that follow a left-out step."""
        return np.flatnonzero(np.diff(self.ticks) > 1) + 1

    def missing_before(self, position: int) -> Any:
        """The first label that is left out between `position` and the one before it."""
        return self.labels(self.ticks[[position - 1]] + 1)[0]


def future_index(index: pd.Index, horizon: int) -> pd.Index:
    """The `horizon` labels after `index`, or positions n + 1, n + 2, … if it has no even step."""
    grid = find_grid(index)
    if grid is None:
        return pd.RangeIndex(len(index) + 1, len(index) + 1 + horizon)
    try:
        return grid.labels(grid.ticks[-1] + np.arange(1, horizon + 1)).rename(index.name)
    except (OverflowError, pd.errors.OutOfBoundsDatetime):
        raise InputError(
            f"{horizon:,} steps after {label_text(index[-1])} is past the last date that "
            "pandas can hold. Choose a shorter horizon."
        ) from None


def infer_period(index: pd.Index) -> int | None:
    """Steps in a season: 12 months, 4 quarters, 2 halves, 52 weeks, 7 days, or the 24 hours,
    96 quarter-hours or other steps of a day.

    Daily data that always skip the same days of the week get the number of days kept.
    """
    grid = find_grid(index)
    return grid.period if grid else None


def first_missing(index: pd.Index) -> Any:
    """The first date or year that an otherwise even `index` leaves out, or None."""
    grid = find_grid(index)
    if grid is None or not grid.gaps.size:
        return None
    # Other whole numbers are often the row labels of a filtered table, and mean nothing.
    if index.dtype.kind in "iu" and not (int(index[0]) in YEARS and int(index[-1]) in YEARS):
        return None
    return grid.missing_before(grid.gaps[0])


def is_even(times: pd.Index) -> bool:
    """Whether the times, once sorted, are evenly spaced, with none repeated and none left out."""
    grid = find_grid(times.sort_values())
    return grid is not None and not grid.gaps.size


def as_even_steps(index: pd.Index) -> pd.Index | None:
    """Rising dates or years as an index with no gap: days that are skipped become holidays."""
    grid = find_grid(index)
    if grid is None or (index.dtype.kind == "i" and int(index[0]) not in YEARS):
        return None
    if not grid.gaps.size:
        return index
    if not isinstance(index, pd.DatetimeIndex) or (index - index.normalize()).nunique() > 1:
        return None
    days = pd.DatetimeIndex(grid.labels(np.arange(grid.ticks[-1] + 8, dtype=np.int64)))
    holidays = days[days < index[-1]].difference(index).tz_localize(None)
    week = " ".join(days.day_name().str[:3].unique())
    try:
        return pd.DatetimeIndex(index, freq=RecordedDays(weekmask=week, holidays=list(holidays)))
    except ValueError:
        # The steps are months or fortnights, not days of the week.
        return None


def from_decimal_years(years: NDArray[np.float64]) -> pd.PeriodIndex | None:
    """The months or quarters of times such as R's 1949.083, or 1949.125 for mid-February."""
    distinct = np.unique(years)
    if len(distinct) < 2 or not YEARS.start <= distinct[0] <= distinct[-1] < YEARS.stop:
        return None
    for frequency, per_year in (("M", 12), ("Q", 4)):
        steps = (distinct - distinct[0]) * per_year
        whole = np.abs(steps - np.rint(steps)).max() < 0.15
        if whole and np.median(np.diff(np.rint(steps))) == 1:
            # The quarter of a step allows for rounding, of a period's start or of its middle.
            ordinals = np.floor((years - 1970) * per_year + 0.25).astype(np.int64)
            return pd.PeriodIndex.from_ordinals(ordinals, freq=frequency)
    return None


def find_grid(index: pd.Index) -> Grid | None:
    """The even steps of a rising index of dates, periods or whole numbers, if it has any."""
    if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex) and index.dtype.kind not in "iu":
        return None
    if index.empty or index.hasnans or not (index.is_monotonic_increasing and index.is_unique):
        return None
    if isinstance(index, pd.PeriodIndex):
        return _period_grid(index)
    if isinstance(index, pd.DatetimeIndex):
        return _frequency_grid(index) if index.freq is not None else _date_grid(index)
    return _grid(index.to_numpy(np.int64), pd.Index)


def _grid(counts: Integers, label: Callable[[Any], pd.Index], unit: str = "") -> Grid | None:
    """The grid of rising `counts` of a unit, if all are whole steps apart and most just one."""
    distances = np.diff(counts)
    step = int(distances.min()) if distances.size else 1
    if step < 1 or (distances % step).any() or 2 * (distances == step).sum() < distances.size:
        return None
    return Grid(
        (counts - counts[0]) // step,
        lambda ticks: label(counts[0] + step * ticks),
        _PERIODS.get((unit, step)),
    )


def _period_grid(index: pd.PeriodIndex) -> Grid | None:
    ordinals, frequency = index.astype("int64").to_numpy(), index.freqstr or ""
    grid = _grid(ordinals, lambda counts: pd.PeriodIndex.from_ordinals(counts, freq=frequency))
    if grid is None:
        return None
    days = _date_grid(index.to_timestamp()) if frequency == "D" and grid.gaps.size else None
    if days:
        return Grid(
            days.ticks, lambda t: pd.DatetimeIndex(days.labels(t)).to_period("D"), days.period
        )
    return Grid(grid.ticks, grid.labels, _period_of(grid.labels))


def _frequency_grid(index: pd.DatetimeIndex) -> Grid:
    """The index's own frequency knows of holidays and opening hours, so it comes first."""
    last = len(index) - 1

    def labels(ticks: Integers) -> pd.Index:
        low, high = min(int(ticks.min()), last), int(ticks.max())
        return pd.date_range(index[low], periods=high - low + 1, freq=index.freq)[ticks - low]

    # Each holiday shifts the weekdays against the steps, so no number of steps is a week.
    period = None if isinstance(index.freq, RecordedDays) else _period_of(labels)
    return Grid(np.arange(len(index), dtype=np.int64), labels, period)


def _period_of(labels: Callable[[Integers], pd.Index]) -> int | None:
    """The period of a known frequency, told from enough of its labels to cross some weekends."""
    sample = labels(np.arange(24))
    dates = sample.to_timestamp() if isinstance(sample, pd.PeriodIndex) else sample
    grid = _date_grid(pd.DatetimeIndex(dates))
    return grid.period if grid else None


def _date_grid(index: pd.DatetimeIndex) -> Grid | None:
    if len(index) < 2:
        return None
    local = index.tz_localize(None)
    midnights = local.normalize()
    clock = (local - midnights).unique()
    if len(clock) > 1:
        return _clock_grid(index)
    grid = _month_grid(midnights) or _day_grid(midnights)
    if grid is None:
        return None

    def labels(ticks: Integers) -> pd.Index:
        # Days are counted on the wall clock, which summer time does not shift.
        dates = (pd.DatetimeIndex(grid.labels(ticks)) + clock[0]).as_unit(index.unit)
        summer = np.ones(len(dates), bool)
        return dates.tz_localize(index.tz, ambiguous=summer, nonexistent="shift_forward")

    return Grid(grid.ticks, labels, grid.period)


def _clock_grid(index: pd.DatetimeIndex) -> Grid | None:
    """Steps of elapsed time."""
    elapsed = (index - index[0]).to_numpy()
    grid = _grid(
        elapsed.astype(np.int64), lambda n: index[0] + pd.to_timedelta(n.astype(elapsed.dtype))
    )
    if grid is None:
        return None
    step = np.diff(elapsed).min()
    daily = np.timedelta64(1, "m") <= step < _DAY and not _DAY % step
    return Grid(grid.ticks, grid.labels, int(_DAY // step) if daily else None)


def _month_grid(dates: pd.DatetimeIndex) -> Grid | None:
    """Steps of whole months: on one day of the month, or on its first or last working day."""
    days = dates.to_numpy().astype("M8[D]")
    months = days.astype("M8[M]").astype(np.int64)
    if not np.diff(months).all():
        return None

    def on_day(day: int, month: Integers) -> Any:
        first, following = (m.astype("M8[M]").astype("M8[D]") for m in (month, month + 1))
        return np.minimum(first + (day - 1) * _DAY, following - _DAY)

    day = dates.day.to_numpy()
    rules = [
        lambda month: on_day(31, month),
        lambda month: on_day(day.max(), month),
        lambda month: np.busday_offset(on_day(1, month), 0, roll="forward"),
        lambda month: np.busday_offset(on_day(31, month), 0, roll="backward"),
    ]
    misses = [np.count_nonzero(rule(months) != days) for rule in rules]
    # A holiday moves a monthly date by a few days; every 28 days is not monthly at all.
    if min(misses) and (np.ptp(day) > 7 or np.ptp(np.diff(days).astype(np.int64)) == 0):
        return None
    best = rules[int(np.argmin(misses))]
    return _grid(months, lambda month: pd.DatetimeIndex(best(month)), "month")


def _day_grid(dates: pd.DatetimeIndex) -> Grid | None:
    """Steps of whole days, or of the days of the week on which the series is ever recorded."""
    days = dates.to_numpy().astype("M8[D]")
    counts = days.astype(np.int64)
    every_day = _grid(counts, lambda n: pd.DatetimeIndex(n.astype("M8[D]")), "day")
    in_a_row = np.diff(counts).min() == 1
    if every_day and not (in_a_row and every_day.gaps.size):
        return every_day
    week = np.isin(np.arange(7), dates.day_of_week)
    # Under three weeks, a day that never appears is more likely a gap than a closing day.
    shows_its_week = counts[-1] - counts[0] >= 19
    skips_weekends = not week[5:].any() and (np.diff(dates.day_of_week) < 0).any()
    on_its_days = _weekday_grid(days, week)
    repeats_its_week = on_its_days and not on_its_days.gaps.size and len(days) >= 3 * week.sum()
    if repeats_its_week:
        return on_its_days
    if not in_a_row:
        return None
    if shows_its_week and not week.all() and (week.sum() >= 4 or not skips_weekends):
        return on_its_days
    return _weekday_grid(days, _MONDAY_TO_FRIDAY) if skips_weekends else every_day


def _weekday_grid(days: NDArray[np.datetime64], week: NDArray[np.bool_]) -> Grid | None:
    """Steps from one to the next of the days that are true in `week`, which starts on Monday."""
    grid = _grid(
        np.busday_count(days[0], days, weekmask=week),
        lambda n: pd.DatetimeIndex(np.busday_offset(days[0], n, weekmask=week)),
    )
    return grid and Grid(grid.ticks, grid.labels, int(week.sum()))
