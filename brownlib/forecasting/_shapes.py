"""Tell one series from many, in the shapes that pandas gives them."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.typing import DataFrameGroupBy, SeriesGroupBy

from brownlib._base.dates.grid import is_even
from brownlib._base.dates.labels import id_levels, is_time, time_columns, times_of
from brownlib._base.errors import InputError

_DATES = (pd.DatetimeIndex, pd.PeriodIndex)
_EVERY_GROUP: dict[str, Any] = {"sort": False, "dropna": False, "observed": True}


def one_series(y: Any) -> Any:
    """`y` as it is, or the only column of a DataFrame."""
    y = _in_pandas(y)
    if not isinstance(y, pd.DataFrame):
        return y
    if y.shape[1] != 1:
        raise InputError(
            f"fit takes one column of numbers, and this DataFrame has {y.shape[1]}. Pass one of "
            "them, or use fit_many."
        )
    return y.iloc[:, 0]


def many_series(series: Any) -> tuple[list[Hashable] | None, Iterable[Any]]:
    """The labels, if there are any, and the series of whatever `fit_many` was given."""
    series = _in_pandas(series)
    if isinstance(series, pd.Series | pd.DataFrame) and id_levels(series.index):
        series = _by_index(series)
    elif isinstance(series, pd.DataFrame) and (ids := _id_columns(series)):
        values = _as_series(series.drop(columns=ids))
        series = values.groupby([series[name].to_numpy() for name in ids], **_EVERY_GROUP)
    elif isinstance(series, pd.DataFrame):
        series = _indexed_by_its_times(series)
    if isinstance(series, DataFrameGroupBy | SeriesGroupBy):
        keys: Any = series.keys
        series = {_label(key): _group_series(group, keys) for key, group in series}
    if isinstance(series, Mapping | pd.DataFrame):
        return list(series.keys()), [y for _, y in series.items()]
    if isinstance(series, str) or not isinstance(series, Iterable):
        raise InputError(f"fit_many takes a list of series, not {series!r}.")
    return None, series


def _in_pandas(data: Any) -> Any:
    """Another library's table, such as a polars DataFrame, as one of pandas. The rest as it is."""
    if isinstance(data, pd.DataFrame | pd.Series | DataFrameGroupBy):
        return data
    if not hasattr(type(data), "columns"):
        return data
    names = data.column_names if hasattr(data, "column_names") else data.columns
    try:
        return pd.DataFrame({name: np.asarray(data[name]) for name in names})
    except (TypeError, ValueError):
        raise InputError(
            f"the columns of this {type(data).__name__} cannot be read. Pass a pandas DataFrame."
        ) from None


def _by_index(data: pd.Series | pd.DataFrame) -> dict[Hashable, pd.Series]:
    levels = id_levels(data.index)
    values = _as_series(data) if isinstance(data, pd.DataFrame) else data
    groups = values.groupby(level=levels if len(levels) > 1 else levels[0], **_EVERY_GROUP)
    return {key: group.droplevel(levels) for key, group in groups}


def _indexed_by_its_times(wide: pd.DataFrame) -> pd.DataFrame:
    """A frame with a column for each series, whose column of times becomes its index."""
    time = time_columns(wide)
    if not time or len(time) == wide.shape[1] or isinstance(wide.index, _DATES):
        return wide
    indexed = wide.set_index(time)
    # A column called t may be a temperature, so only its values can show that it holds times.
    counts_steps = indexed.index.dtype.kind in "iu" and is_even(indexed.index)
    is_text = indexed.index.inferred_type == "string"
    if len(time) > 1 or counts_steps or is_text or is_time(indexed.index):
        return indexed
    return indexed if times_of(indexed.index) else wide


def _id_columns(frame: pd.DataFrame) -> list[str]:
    """The columns that name the series of a long frame; none if each column is a series."""
    if "unique_id" in frame:
        return ["unique_id"]
    time = time_columns(frame)
    others = [name for name in frame.columns.unique() if name not in time]
    numeric = frame.select_dtypes(["number", "bool"]).columns
    ids = [name for name in others if name not in numeric or _is_called_id(name)]
    has_one_value_column = bool(ids) and len(others) == len(ids) + 1
    if not time and not is_time(frame.index):
        return ids if has_one_value_column and frame.duplicated(ids).any() else []

    times = frame.set_index(time).index if time else frame.index
    if times.has_duplicates:
        if not ids and len(others) > 1:
            raise InputError(
                "the dates of this DataFrame repeat, but no column plainly names its series. Pass "
                "frame.set_index(DATE).groupby(ID)[VALUE]."
            )
        return ids
    # Series that follow one another repeat no date, but each has a run of rows.
    return ids if has_one_value_column and _in_runs(frame[ids[0]]) else []


def _is_called_id(name: Hashable) -> bool:
    return str(name).lower().split("_")[-1] == "id"


def _in_runs(labels: pd.Series) -> bool:
    runs = (labels != labels.shift()).sum()
    each_label_once = runs == labels.nunique()
    runs_are_long = len(labels) >= 2 * runs
    return each_label_once and runs_are_long


def _as_series(frame: pd.DataFrame) -> pd.Series:
    """The one column of values, indexed by the column of times if there is one."""
    if time := time_columns(frame):
        frame = frame.set_index(time)
    if "y" in frame:
        return frame["y"]
    for candidates in (frame, frame.select_dtypes("number")):
        if candidates.shape[1] == 1:
            return candidates.iloc[:, 0]
    raise InputError(
        f"which of the columns {', '.join(map(str, frame.columns))} holds the values? Name it y, "
        "or pass frame.set_index(DATE).groupby(ID)[VALUE]."
    )


def _group_series(group: pd.Series | pd.DataFrame, keys: Any) -> Any:
    if isinstance(group, pd.DataFrame):
        listed = keys if isinstance(keys, list) else [keys]
        names = [key for key in listed if isinstance(key, Hashable)]
        group = _as_series(group.drop(columns=names, errors="ignore"))
    if group.index.dtype.kind not in "iu":
        return group
    # Row numbers of the whole frame are no times, though some of them look like years.
    if group.index.name is None:
        return group.to_numpy()
    # Numbers that repeat are phases of a cycle, and sorting by them would mix the cycles.
    return group.sort_index() if group.index.is_unique else group


def _label(key: Any) -> Hashable:
    return key[0] if isinstance(key, tuple) and len(key) == 1 else key
