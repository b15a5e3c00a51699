"""Make sure that a dated series is what the models assume: oldest first, with no date missing."""

import pandas as pd

from brownlib import timeline


def in_time_order(y: pd.Series) -> tuple[pd.Series, tuple[str, ...]]:
    """The series sorted by its dates or years, if it has any, and a note if that changed it."""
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


def _is_dated(index: pd.Index) -> bool:
    if index.dtype.kind in "iu" and len(index) and not isinstance(index, pd.RangeIndex):
        return int(index.min()) in timeline.YEARS and int(index.max()) in timeline.YEARS
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)


def default_horizon(index: pd.Index, period: int | None = None) -> int:
    """One season, whose period comes from the dates unless it is given; without a season, 6."""
    period = period or timeline.infer_period(index) or 1
    return period if period > 1 else 6
