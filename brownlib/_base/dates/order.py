"""Make sure that a dated series is what the models assume: oldest first, with no date missing."""

import warnings

import pandas as pd

from brownlib._base.dates import grid
from brownlib._base.dates.labels import id_levels, is_time, times_of
from brownlib._base.errors import InputError
from brownlib._base.messages import CellError

__all__ = ["id_levels", "in_time_order", "is_time"]

_SORTED = "The values were sorted by date, oldest first."
_WEEKS = 52


def in_time_order(y: pd.Series) -> tuple[pd.Series, tuple[str, ...]]:
    """The series sorted by its times, if it has any, and a note if that changed it.

    Where the labels can be read in two ways, a warning names both.
    """
    if isinstance(y.index, pd.MultiIndex):
        y = y.set_axis(_without_ids(y.index))
    try:
        times = times_of(y.index)
    except InputError as error:
        cause = str(error).split(". ")[0]
        place = f" (value {error.position + 1})" if isinstance(error, CellError) else ""
        _warn(f"The labels look like dates, but {cause}{place}. The values keep their order.")
        return y, ()
    if times is None:
        return y, ()
    if not times.certain and not grid.is_even(times.index) and not _lacks_a_period(times.index):
        return _by_uneven_times(y, times.index)

    is_count = times.index.dtype.kind in "iu" and not is_time(times.index)
    if not is_count:
        y = y.set_axis(times.index)
        _reject_unknown_or_repeated(y.index)
    notes: tuple[str, ...] = ()
    if not times.index.is_monotonic_increasing:
        y, notes = y.iloc[times.index.argsort()], (_SORTED,)
    if (missing := grid.first_missing(y.index)) is not None:
        raise InputError(
            f"the series has no value for {grid.label_text(missing)}. Fill the gap, or pass "
            "y.to_numpy() to take the values as evenly spaced."
        )
    if notes and times.certain and y.index.dtype.kind in "iu" and y.index.name is None:
        _warn(
            f"The labels {y.index[0]} to {y.index[-1]} were taken for years, and the values sorted "
            'by them. If they are years, y.rename_axis("year") says so.'
        )
    return y, notes


def _warn(doubt: str) -> None:
    fix = "To take the values as they stand, as with row numbers, pass y.to_numpy()."
    warnings.warn(f"{doubt} {fix}", stacklevel=4)


def _lacks_a_period(times: pd.Index) -> bool:
    """Whether a month, a quarter or a week is left out. Unlike a day, it cannot be a holiday."""
    steps = grid.find_grid(times.sort_values())
    return steps is not None and (isinstance(times, pd.PeriodIndex) or steps.period == _WEEKS)


def _by_uneven_times(y: pd.Series, times: pd.Index) -> tuple[pd.Series, tuple[str, ...]]:
    """Warn of uneven dates, and reverse falling ones. Gaps may be holidays, so are no error."""
    uneven = (
        "The labels look like dates, but are not evenly spaced, so they give no season. Each value "
        "counts as one step"
    )
    if times.is_unique and times.is_monotonic_decreasing:
        _warn(f"{uneven}, oldest first.")
        return y.iloc[::-1], (f"{uneven}.", _SORTED)
    if times.is_monotonic_increasing:
        _warn(f"{uneven}.")
        return y, (f"{uneven}.",)
    _warn(f"{uneven}, in the order given, which is not that of the dates.")
    return y, ()


def _reject_unknown_or_repeated(times: pd.Index) -> None:
    if times.hasnans:
        raise InputError(f"value {times.isna().argmax() + 1} has no date. Fill it in.")
    if times.has_duplicates:
        at = int(times.duplicated().argmax())
        date = grid.label_text(times[at])
        raise InputError(f"value {at + 1} repeats the date {date}. Keep one value a date.")


def _without_ids(index: pd.MultiIndex) -> pd.Index:
    """The index without its id levels. Raises if those name more than one series."""
    ids = id_levels(index)
    # Levels of bare numbers, such as (cycle, phase), may well belong to one series.
    dated = any(is_time(index.unique(level)) for level in range(index.nlevels))
    for level in ids:
        labels = index.unique(level)
        named = labels.dtype.kind not in "iu" or str(labels.name).lower().endswith("id")
        if len(labels) > 1 and (dated or named):
            what = f"level {level}" if labels.name is None else repr(labels.name)
            raise InputError(
                f"this Series holds several series, told apart by {what} of its index. Use "
                "fit_many, or pass one of them. If it is one series, pass y.to_numpy()."
            )
    return index.droplevel(ids) if ids and dated else index
