"""Make sure that a dated series is what the models assume: oldest first, with no date missing."""

from contextlib import suppress
from typing import Any

import pandas as pd

from brownlib._base.dates import grid

# Index levels that divide the one before them, and do not name a series.
_PART_NAMES = {"quarter", "month", "week", "day", "hour", "minute"}
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]


def in_time_order(y: pd.Series) -> tuple[pd.Series, tuple[str, ...]]:
    """The series sorted by its dates or years, if it has any, and a note if that changed it."""
    if isinstance(y.index, pd.MultiIndex):
        y = y.set_axis(_times_alone(y.index))
    if y.index.dtype.kind == "f":
        periods = grid.from_decimal_years(y.index.to_numpy(float, na_value=float("nan")))
        y = y if periods is None else y.set_axis(periods.rename(y.index.name))
    elif y.index.dtype.kind == "O" and not isinstance(y.index, pd.PeriodIndex):
        y = y.set_axis(_as_dates(y.index))
    if not _is_dated(y.index):
        return y, ()
    if y.index.hasnans:
        raise ValueError(f"value {y.index.isna().argmax() + 1} has no date. Fill it in.")
    if y.index.has_duplicates:
        at = int(y.index.duplicated().argmax())
        date = grid.label_text(y.index[at])
        raise ValueError(f"value {at + 1} repeats the date {date}. Keep one value a date.")
    notes: tuple[str, ...] = ()
    if not y.index.is_monotonic_increasing:
        y, notes = y.sort_index(), ("The values were sorted by date, oldest first.",)
    if (missing := grid.first_missing(y.index)) is not None:
        raise ValueError(
            f"the series has no value for {grid.label_text(missing)}. Fill the gap, or pass "
            "y.to_numpy() to take the values as evenly spaced."
        )
    return y, notes


def id_levels(index: pd.Index) -> list[Any]:
    """The levels of a MultiIndex that say which series a value belongs to."""
    if not isinstance(index, pd.MultiIndex):
        return []
    levels = [index.unique(level) for level in range(index.nlevels)]
    time = next((at for at, level in enumerate(levels) if is_time(level)), len(levels) - 1)
    before = [at for at in range(time) if str(levels[at].name).lower() not in _PART_NAMES]
    after = [at for at in range(time + 1, len(levels)) if not _is_part(levels[at], levels[time])]
    return before + after


def is_time(labels: pd.Index) -> bool:
    """Whether the labels are dates or years, also as text."""
    if labels.dtype.kind in "iu":
        ends = (labels.min(), labels.max()) if len(labels) else (0,)
        return all(int(end) in grid.YEARS for end in ends)
    if labels.inferred_type == "string":
        return bool(labels.str.match(r"\d{4}-(?:\d\d|Q\d|W\d)|\d{4}Q\d").all())
    return labels.inferred_type in ("datetime64", "datetime", "date", "period")


def _is_part(labels: pd.Index, whole: pd.Index) -> bool:
    """Whether the labels are the months, hours or the like of the times in `whole`."""
    name = str(labels.name).lower()
    if name in _PART_NAMES or labels.inferred_type == "time":
        return True
    if labels.dtype.kind in "iu":
        # Grouping by the date and the hour of one column gives both levels its name.
        of_one_column = labels.name is not None and labels.name == whole.name
        return of_one_column or (whole.dtype.kind in "iu" and not name.endswith("id"))
    return bool(labels.astype(str).str.match(f"(?i)q[1-4]$|{'|'.join(_MONTHS)}").all())


def _times_alone(index: pd.MultiIndex) -> pd.Index:
    """The dates that the levels of one series' index spell, if they do."""
    ids = id_levels(index)
    # Levels of bare numbers, such as (cycle, phase), may well belong to one series.
    dated = any(is_time(index.unique(level)) for level in range(index.nlevels))
    for level in ids:
        labels = index.unique(level)
        named = labels.dtype.kind not in "iu" or str(labels.name).lower().endswith("id")
        if len(labels) > 1 and (dated or named):
            what = f"level {level}" if labels.name is None else repr(labels.name)
            raise ValueError(
                f"this Series holds several series, told apart by {what} of its index. Use "
                "fit_many, or pass one of them. If it is one series, pass y.to_numpy()."
            )
    times = index.droplevel(ids) if ids and dated else index
    if isinstance(times, pd.MultiIndex):
        with suppress(ValueError, TypeError):
            return _from_years_and_parts(times)
    return times


def _from_years_and_parts(index: pd.MultiIndex) -> pd.Index:
    """The dates of (year, month), (year, quarter) or (year, month, day). Other labels stay."""
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    years, parts, *days = sorted(levels, key=lambda level: not is_time(level))
    name = str(parts.name).lower()
    if years.dtype.kind not in "iu" or not is_time(years) or len(days) > 1:
        return index
    if name in _PART_NAMES - {"month", "quarter"} or (days and str(days[0].name) == "hour"):
        return index
    texts = parts.astype(str).str.lower()
    numbers = texts.map(
        lambda t: _MONTHS.index(t[:3]) + 1 if t[:3] in _MONTHS else int(t.lstrip("q"))
    )
    # Unnamed parts are told by the last of them, if a year ends within the series.
    in_a_year = {"month": 12, "quarter": 4}.get(name, numbers.max())
    if texts[0][0].isalpha():
        in_a_year = 4 if texts[0][0] == "q" else 12
    elif in_a_year == 4 and name != "quarter" and years.nunique() == 1:
        return index
    if in_a_year not in (4, 12) or not 1 <= numbers.min() <= numbers.max() <= in_a_year:
        return index
    if days:
        fields = pd.DataFrame({"year": years, "month": numbers, "day": days[0]})
        return pd.DatetimeIndex(pd.to_datetime(fields)) if in_a_year == 12 else index
    ordinals = (years.to_numpy("int64") - 1970) * in_a_year + numbers.to_numpy("int64") - 1
    return pd.PeriodIndex.from_ordinals(ordinals, freq="M" if in_a_year == 12 else "Q")


def _as_dates(index: pd.Index) -> pd.Index:
    """Python's dates, and text such as 2024-01-31, as pandas' dates. Other labels stay."""
    with suppress(ValueError):
        if index.inferred_type in ("date", "datetime"):
            return pd.DatetimeIndex(index)
        if index.inferred_type == "string" and index.str.match(r"\d{4}-\d\d").all():
            return pd.to_datetime(index, format="ISO8601")
    return index


def _is_dated(index: pd.Index) -> bool:
    if isinstance(index, pd.RangeIndex) and index.step > 0:
        return False
    if index.dtype.kind in "iu":
        return is_time(index)
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
