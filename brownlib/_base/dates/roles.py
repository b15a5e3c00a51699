"""Whether labels are times, and which part of a time they give.

That is their *role*: "date", "year", "quarter", "month", "week", "day", "hour" or "clock"; "step"
or "row" for a plain count; and "value" or "text" for what says nothing about time.
"""

import re
from collections.abc import Collection, Iterable
from itertools import pairwise

import numpy as np

from brownlib._base.dates.grid import YEARS, from_decimal_years
from brownlib._base.dates.spellings import (
    fiscal_year,
    is_date,
    month_or_quarter,
    split_clock,
    time_unit,
    without_footnote_numbers,
)
from brownlib._base.dates.words import ROMAN, TIME_NAMES, WORD
from brownlib._base.text import folded

RANGES = {
    "quarter": range(1, 5),
    "month": range(1, 13),
    "week": range(1, 54),
    "day": range(1, 32),
    "hour": range(25),
}
NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")

_YEAR, _MONTH = r"(?:19|20)\d\d", r"(?:0[1-9]|1[0-2])"
# 202401, 20240131, 01.2024 and 2024.01 are numbers too.
_DATE_IN_DIGITS = re.compile(rf"{_YEAR}{_MONTH}([0-3]\d)?|{_MONTH}\.{_YEAR}|{_YEAR}\.{_MONTH}")
_WHOLE_NUMBER = re.compile(r"-?\d{1,18}(\.0*)?")
# Excel's counts of days, and Unix times, are above this.
_LEAST_SERIAL_DATE = 10_000
# The roles that together give a time, the fullest first.
_TIMES = [
    "date clock", "date hour", "date",
    "year month day clock", "year month day hour", "year month day",
    "year month", "year quarter", "year week", "year day hour", "year day", "year",
    "step", "day", "week", "month", "quarter", "hour", "row",
]  # fmt: skip


def role_of(name: str, labels: list[str], numbers: list[str], leading: bool) -> str:
    """The role of a column of `labels`. If it is one of numbers, `numbers` lists those.

    The column is `leading` if only names and row numbers stand before it.
    """
    if _stacks_years_and_dates(labels):
        return "date"
    if numbers:
        return _role_of_numbers(name, numbers, leading)
    return _role_of_text(name, labels)


def time_roles(roles: Collection[str]) -> list[str]:
    """Those of `roles` that together give the time. Empty if only the order of the rows does."""
    return next((wanted.split() for wanted in _TIMES if set(wanted.split()) <= set(roles)), [])


def unnamed_part(role_before: str, numbers: Collection[int]) -> str | None:
    """What nameless numbers are if they divide the time before them, as 1 to 12 do a year."""
    if not numbers or min(numbers) < 1:
        return None
    if role_before == "year":
        return {12: "month", 4: "quarter"}.get(max(numbers))
    if role_before == "month" and max(numbers) in RANGES["day"]:
        return "day"
    return None


def role_by_name(name: str) -> str | None:
    """The key of `TIME_NAMES` that a column's name falls under, if any."""
    text = folded(name)
    if re.fullmatch(r"unnamed: \d+|№ ?[пз]/п|row (id|no|number)\.?", text):
        return "row"
    # "Fiscal year", "Week no." and "Year (AD)" name times; "Sales per year" does not.
    text = re.sub(
        r"^(fiscal|calendar|iso|mmwr|epi|номер) | (no|number|num|id|index|of year|\(.*\))\.?$",
        "",
        text,
    )
    return next((role for role, names in TIME_NAMES.items() if text.rstrip(".") in names), None)


def has_word_of_time(name: str) -> bool:
    """As in "Date + hour" or "Week ending"."""
    words = WORD.findall(name)
    return any(role_by_name(word) not in (None, "row") for word in words) or folded(name) == "when"


def _most(matches: Iterable[object]) -> bool:
    truths = [bool(match) for match in matches]
    return 2 * sum(truths) > len(truths)


def _stacks_years_and_dates(labels: list[str]) -> bool:
    """Whether years stand in one column with their quarters or months."""
    years = sum(time_unit(label) == "year" for label in labels if len(label) == 4)
    if not years:
        return False
    words = [label for label in labels if not NUMBER.fullmatch(label)]
    dates = sum(is_date(word) and not fiscal_year(word) for word in words)
    return dates > 1 and 2 * (dates + years) > len(labels)


def _role_of_text(name: str, labels: list[str]) -> str:
    # 2011-12 is a month too, so only many such years tell.
    if len(set(labels)) > 2 and _most(map(fiscal_year, labels)):
        return "year"
    if _most(map(is_date, labels)):
        return "date"
    if _most(split_clock(label)[0] == "" for label in labels):
        return "clock"
    parts = [month_or_quarter(label) for label in labels]
    for unit in ("month", "quarter"):
        if _most(part and part[0] == unit for part in parts):
            return unit
    are_roman = _most(label.lower() in ROMAN for label in labels)
    return "quarter" if are_roman and role_by_name(name) == "quarter" else "text"


def _role_of_numbers(name: str, numbers: list[str], leading: bool) -> str:
    """Numbers are times only if they look like times, and the column's name or place agrees."""
    named = role_by_name(name)
    name_or_place_agrees = named or (leading and len(numbers) > 2)
    if name_or_place_agrees and all(map(_DATE_IN_DIGITS.fullmatch, numbers)):
        return "date"
    years = without_footnote_numbers(numbers)
    if years != numbers and _role_of_numbers(name, years, leading) == "year":
        return "year"
    if not all(map(_WHOLE_NUMBER.fullmatch, numbers)):
        return "step" if _are_fractional_times(named, numbers, leading) else "value"

    counts = [int(number.partition(".")[0]) for number in numbers]
    return "year" if _are_years(name, counts, leading) else _role_of_counts(name, counts, leading)


def _role_of_counts(name: str, counts: list[int], leading: bool) -> str:
    """The role of whole numbers that are neither years nor dates in digits."""
    named = role_by_name(name)
    if named in (None, "row"):
        return "row" if _are_row_numbers(name, counts, leading) else "value"
    if named in RANGES and all(count in RANGES[named] for count in counts):
        return named
    counting = _count_by_one(counts)
    within_a_year = min(counts) >= 1 and max(counts) <= 366
    if named == "day" and within_a_year and (counting or folded(name) in ("doy", "day of year")):
        return "day"
    if named in ("date", "week") and min(counts) > _LEAST_SERIAL_DATE:
        return "date"
    return "step" if leading or counting else "value"


def _are_row_numbers(name: str, counts: list[int], leading: bool) -> bool:
    if role_by_name(name) != "row":
        return not name and leading and _count_by_one(counts) and min(counts) <= 1
    steps = _steps(counts)
    in_order = all(step > 0 for step in steps) or all(step < 0 for step in steps)
    # x is as often the name of the values.
    return _count_by_one(counts) or (leading and in_order and folded(name) != "x")


def _are_years(name: str, counts: list[int], leading: bool) -> bool:
    if min(counts) not in YEARS or max(counts) not in YEARS:
        return False
    named = role_by_name(name)
    if named in ("year", "date"):
        return True
    steps = _steps(counts)
    one_by_one = len(steps) > 1 and _count_by_one(counts)
    # In a long table, each year is there once for every series.
    distinct = list(dict.fromkeys(counts[:100]))
    come_round = len(distinct) > 2 and set(_steps(distinct)) in ({1}, {-1})
    # Beside months or days, a year lasts for many rows.
    rise_in_runs = steps.count(0) > 10 and set(steps) <= {0, 1} and counts[0] < counts[-1]
    return leading and bool(named or one_by_one or come_round or (rise_in_runs and not name))


def _steps(counts: list[int]) -> list[int]:
    """The changes between the first hundred counts."""
    return [after - before for before, after in pairwise(counts[:100])]


def _count_by_one(counts: list[int]) -> bool:
    """Whether at least half of the steps go up by one, or down by one."""
    steps = _steps(counts)
    return bool(steps) and 2 * max(steps.count(1), steps.count(-1)) >= len(steps)


def _are_fractional_times(named: str | None, numbers: list[str], leading: bool) -> bool:
    if named in ("year", "date", "step") and leading:
        return True
    if not all(re.fullmatch(r"\d{4}(\.\d*)?", number) for number in numbers):
        return False
    if named == "date":
        return True
    years = np.array(numbers[:100], float)
    return leading and len(years) > 3 and from_decimal_years(years) is not None
