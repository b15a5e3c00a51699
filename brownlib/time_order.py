"""Make sure that a dated series is what the models assume: oldest first, with no date missing."""

from contextlib import suppress

import pandas as pd

from brownlib import timeline


def in_time_order(y: pd.Series) -> tuple[pd.Series, tuple[str, ...]]:
    """The series sorted by its dates or years, if it has any, and a note if that changed it."""
    if y.index.dtype.kind == "O" and not isinstance(y.index, pd.PeriodIndex):
        y = y.set_axis(_as_dates(y.index))
    if not _is_dated(y.index):
        return y, ()
    if y.index.hasnans:
        raise ValueError(f"value {y.index.isna().argmax() + 1} has no date. Fill it in.")
    if y.index.has_duplicates:
        at = int(y.index.duplicated().argmax())
        date = timeline.label_text(y.index[at])
        raise ValueError(f"value {at + 1} repeats the date {date}. Keep one value a date.")
    notes: tuple[str, ...] = ()
    if not y.index.is_monotonic_increasing:
        y, notes = y.sort_index(), ("The values were sorted by date, oldest first.",)
    if (missing := timeline.first_missing(y.index)) is not None:
        raise ValueError(
            f"the series has no value for {timeline.label_text(missing)}. Fill the gap, or pass "
            "y.to_numpy() to take the values as evenly spaced."
        )
    return y, notes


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
    if index.dtype.kind in "iu" and len(index):
        return int(index.min()) in timeline.YEARS and int(index.max()) in timeline.YEARS
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
