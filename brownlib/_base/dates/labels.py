"""The times in a pandas index or among a DataFrame's columns, read as a file's cells would be."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from brownlib._base.dates import grid, roles
from brownlib._base.dates.parsing import parse_iso
from brownlib._base.dates.times import parse_times
from brownlib._base.dates.words import DIGITS
from brownlib._base.errors import InputError
from brownlib._base.messages import Messages
from brownlib._base.text import folded, sample

_DATED = ("date", "year")
_PARTS = (*roles.RANGES, "clock")
_FIRST_LABELS = 50


@dataclass(frozen=True)
class Times:
    """The time of each label. It is `certain` unless their spelling had to be guessed."""

    index: pd.Index
    certain: bool


def is_time(labels: pd.Index) -> bool:
    """Whether the labels are dates or years, also as text."""
    return _role_in_index(labels) in _DATED


def times_of(index: pd.Index) -> Times | None:
    """The times of the labels of one series, or None if they are mere names.

    Raises `InputError` if they look like dates but cannot be read.
    """
    if isinstance(index, pd.MultiIndex):
        return _times_of_levels(index)
    if isinstance(index, pd.RangeIndex) and index.step > 0:
        return None
    if (dates := _dates_known_to_pandas(index)) is not None:
        return Times(dates, certain=True)
    role = _role_in_index(index)
    if role == "year" and index.dtype.kind in "iu":
        return Times(index, certain=True)
    if role == "text" and _count_down(index):
        raise InputError("their spelling is unknown, and they seem to run newest first")
    if role in ("text", "value", "row", "clock"):
        return None
    if role in _DATED:
        return _parsed({role: index}, certain=False)
    # Steps, or months without their year, can be put in order only if they count evenly.
    with suppress(InputError):
        counts = _parsed({role: index}, certain=False)
        if counts and grid.is_even(counts.index):
            return counts
    if role in ("month", "quarter") and index.inferred_type == "string":
        raise InputError(f"they have no year, and the {role}s do not follow one another")
    return None


def _count_down(labels: pd.Index) -> bool:
    """Whether the numbers in labels such as "Week 6 2023" mostly fall from one to the next."""
    texts = _texts(labels[:_FIRST_LABELS])
    if len(texts) < 3 or len({DIGITS.sub("0", text) for text in texts}) > 1:
        return False
    numbers = [tuple(map(int, DIGITS.findall(text))) for text in texts]
    falls = sum(later < earlier for earlier, later in pairwise(numbers))
    return falls >= 0.75 * (len(numbers) - 1)


def id_levels(index: pd.Index) -> list[Any]:
    """The levels of a MultiIndex that say which series a value belongs to."""
    if not isinstance(index, pd.MultiIndex):
        return []
    levels = [index.unique(at) for at in range(index.nlevels)]
    found = [_role_in_index(level) for level in levels]
    time = next((found.index(role) for role in _DATED if role in found), len(levels) - 1)
    before = [at for at in range(time) if not _is_named_as_part(levels[at])]
    after = [at for at in range(time + 1, len(levels)) if not _divides(levels[at], levels[time])]
    return before + after


def time_columns(frame: pd.DataFrame) -> list[Hashable]:
    """The columns that together give the time: by their content, or else by their names."""
    by_content: dict[str, Hashable] = {}
    by_name: dict[str, Hashable] = {}
    leading = True
    for name, column in frame.items():
        named = roles.role_by_name(str(name))
        if named:
            by_name.setdefault(named, name)
        if named or leading or column.dtype.kind not in "iuf":
            role = _role(pd.Index(column), leading)
            by_content.setdefault(role, name)
            leading = leading and role in ("row", "text")
    for columns, enough in ((by_content, _DATED), (by_name, (*_DATED, "step"))):
        together = roles.time_roles(columns)
        if together and together[0] in enough:
            return [columns[role] for role in together]
    return []


def _role(labels: pd.Index, leading: bool) -> str:
    if isinstance(labels, pd.CategoricalIndex):
        labels = pd.Index(np.asarray(labels), name=labels.name)
    if labels.inferred_type in ("datetime64", "datetime", "date", "period"):
        return "date"
    known = labels.dropna()
    texts = _texts(known[sample(range(len(known)))])
    numbers = texts if all(map(roles.NUMBER.fullmatch, texts)) else []
    return roles.role_of(_name(labels), texts, numbers, leading)


def _role_in_index(labels: pd.Index) -> str:
    """An index holds no values, so whole numbers that can be years are years, in any order."""
    known = labels.dropna()
    ends = [known.min(), known.max()] if labels.dtype.kind in "iu" and len(known) else []
    if ends and all(int(end) in grid.YEARS for end in ends):
        return "year"
    return _role(labels, leading=True)


def _name(labels: pd.Index) -> str:
    return "" if labels.name is None else str(labels.name)


def _texts(labels: pd.Index) -> list[str]:
    return [grid.label_text(label).strip() for label in labels]


def _dates_known_to_pandas(index: pd.Index) -> pd.Index | None:
    """Dates that leave no doubt: pandas' own, Python's, decimal years, and text like 2024-01-31."""
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return index
    if index.dtype.kind == "f":
        periods = grid.from_decimal_years(index.to_numpy(float, na_value=np.nan))
        return None if periods is None else periods.rename(index.name)
    looks_iso = index.inferred_type == "string" and index.str.match(r"\d{4}-\d\d").all()
    is_iso = looks_iso and _role_in_index(index) == "date"
    if is_iso or index.inferred_type in ("date", "datetime"):
        # pandas rejects mixed time zones, and weeks such as 2024-13.
        with suppress(ValueError):
            return parse_iso(index) if is_iso else pd.DatetimeIndex(index)
    return None


def _parsed(by_role: dict[str, pd.Index], certain: bool) -> Times | None:
    cells = {role: _texts(labels) for role, labels in by_role.items()}
    first, *others = by_role.values()
    times = parse_times(cells, _name(first), None, Messages())
    if times is None:
        return None
    return Times(times if others else times.rename(first.name), certain)


def _times_of_levels(index: pd.MultiIndex) -> Times | None:
    """The times that levels such as (year, month) or (date, hour) spell together."""
    levels = [index.get_level_values(at) for at in range(index.nlevels)]
    levels.sort(key=lambda level: not is_time(level))
    by_role: dict[str, pd.Index] = {}
    role = ""
    for level in levels:
        role = _role_of_level(level, role, levels[0])
        by_role[role] = level
    together = roles.time_roles(by_role)
    if len(together) < len(levels):
        return None
    by_calendar = set(together) <= {"year", "quarter", "month", "day"} and together[1] != "day"
    return _parsed({role: by_role[role] for role in together}, certain=by_calendar)


def _role_of_level(level: pd.Index, role_before: str, first: pd.Index) -> str:
    role = _role_in_index(level)
    if role in (*_DATED, *_PARTS) or level.dtype.kind not in "iu":
        return role
    part = roles.unnamed_part(role_before, set(level.dropna()))
    # Within a single year, 1 to 4 may as well be its first months.
    if part is None or (part == "quarter" and first.nunique() == 1):
        return role
    return part


def _is_named_as_part(labels: pd.Index) -> bool:
    name = folded(_name(labels))
    if name in (*_PARTS, "minute"):
        return True
    # In another language the labels must agree too: "Tag" is a day, but also a tag.
    named = roles.role_by_name(name)
    return named in _PARTS and named == _role_in_index(labels)


def _divides(labels: pd.Index, whole: pd.Index) -> bool:
    """Whether the labels are the months, hours or the like of the times in `whole`."""
    if _is_named_as_part(labels) or _role_in_index(labels) in _PARTS:
        return True
    if labels.dtype.kind not in "iu":
        return False
    # Grouping by the date and the hour of one column gives both levels its name.
    of_one_column = labels.name is not None and labels.name == whole.name
    beside_years = whole.dtype.kind in "iu" and not folded(_name(labels)).endswith("id")
    return of_one_column or beside_years
