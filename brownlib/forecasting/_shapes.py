"""Tell one series from many, in the shapes that pandas gives them."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import pandas as pd
from pandas.api.typing import DataFrameGroupBy, SeriesGroupBy

from brownlib._base.dates.order import id_levels, is_time

_TIME_NAMES = {"ds", "date", "time", "timestamp", "t"}
_PARTS_OF_A_YEAR = {"quarter", "month", "week", "day"}
_EVERY_GROUP: dict[str, Any] = {"sort": False, "dropna": False, "observed": True}


def one_series(y: Any) -> Any:
    """`y` as it is, or the only column of a DataFrame."""
    if not isinstance(y, pd.DataFrame):
        return y
    if y.shape[1] != 1:
        raise ValueError(
            f"fit takes one column of numbers, and this DataFrame has {y.shape[1]}. Pass one of "
            "them, or use fit_many."
        )
    return y.iloc[:, 0]


def many_series(series: Any) -> tuple[list[Hashable] | None, Iterable[Any]]:
    """The labels, if there are any, and the series of whatever `fit_many` was given."""
    if isinstance(series, pd.Series | pd.DataFrame) and id_levels(series.index):
        series = _by_index(series)
    elif isinstance(series, pd.DataFrame) and (ids := _id_columns(series)):
        values = _as_series(series.drop(columns=ids))
        series = values.groupby([series[name].to_numpy() for name in ids], **_EVERY_GROUP)
    if isinstance(series, DataFrameGroupBy | SeriesGroupBy):
        keys: Any = series.keys
        series = {_label(key): _group_series(group, keys) for key, group in series}
    if isinstance(series, Mapping | pd.DataFrame):
        return list(series.keys()), [y for _, y in series.items()]
    if isinstance(series, str) or not isinstance(series, Iterable):
        raise ValueError(f"fit_many takes a list of series, not {series!r}.")
    return None, series


def _by_index(data: pd.Series | pd.DataFrame) -> dict[Hashable, pd.Series]:
    levels = id_levels(data.index)
    values = _as_series(data) if isinstance(data, pd.DataFrame) else data
    groups = values.groupby(level=levels if len(levels) > 1 else levels[0], **_EVERY_GROUP)
    return {key: group.droplevel(levels) for key, group in groups}


def _id_columns(frame: pd.DataFrame) -> list[str]:
    """The columns that name the series of a long frame; none if each column is a series."""
    if "unique_id" in frame:
        return ["unique_id"]
    time = _time_columns(frame)
    others = [name for name in frame.columns.unique() if name not in time]
    texts = [name for name in others if name not in frame.select_dtypes(["number", "bool"])]
    named = [name for name in others if str(name).lower().rpartition("_")[2] == "id"]
    ids = [name for name in others if name in texts or name in named]
    if not time and not is_time(frame.index):
        one_value = len(others) == len(ids) + 1
        return ids if ids and one_value and frame.duplicated(ids).any() else []
    times = frame.set_index(time).index if time else frame.index
    if times.has_duplicates and not ids and len(others) > 1:
        raise ValueError(
            "the dates of this DataFrame repeat, but no column plainly names its series. Pass "
            "frame.set_index(DATE).groupby(ID)[VALUE]."
        )
    # Series that follow one another repeat no date, but each has a run of rows.
    in_runs = bool(ids) and len(others) == len(ids) + 1 and _in_runs(frame[ids[0]])
    return ids if times.has_duplicates or in_runs else []


def _in_runs(labels: pd.Series) -> bool:
    return len(labels) / 2 >= (labels != labels.shift()).sum() == labels.nunique()


def _time_columns(frame: pd.DataFrame) -> list[Any]:
    """The column of times, or that of years with those of their parts."""
    for name, column in frame.items():
        dated = column.dtype.kind not in "iuf" and is_time(pd.Index(column.unique()))
        if dated or str(name).lower() in _TIME_NAMES:
            return [name]
        if str(name).lower() == "year":
            return [name, *(part for part in frame if str(part).lower() in _PARTS_OF_A_YEAR)]
    return []


def _as_series(frame: pd.DataFrame) -> pd.Series:
    """The one column of values, indexed by the column of times if there is one."""
    if time := _time_columns(frame):
        frame = frame.set_index(time)
    numbers = frame.select_dtypes("number")
    if "y" in frame:
        return frame["y"]
    if frame.shape[1] == 1 or numbers.shape[1] == 1:
        return (frame if frame.shape[1] == 1 else numbers).iloc[:, 0]
    raise ValueError(
        f"which of the columns {', '.join(map(str, frame.columns))} holds the values? Name it y, "
        "or pass frame.set_index(DATE).groupby(ID)[VALUE]."
    )


def _group_series(group: pd.Series | pd.DataFrame, keys: Any) -> Any:
    if isinstance(group, pd.DataFrame):
        names = [
            key for key in (keys if isinstance(keys, list) else [keys]) if isinstance(key, Hashable)
        ]
        group = _as_series(group.drop(columns=names, errors="ignore"))
    if group.index.dtype.kind not in "iu":
        return group
    # Row numbers of the whole frame are no times, though some of them look like years.
    return group.to_numpy() if group.index.name is None else group.sort_index(kind="stable")


def _label(key: Any) -> Hashable:
    return key[0] if isinstance(key, tuple) and len(key) == 1 else key
