"""The time of each observation: by the calendar, or in the format that the user gives."""

import operator
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import accumulate, pairwise, permutations
from typing import Any

import pandas as pd

from brownlib._base.dates.formats import as_index, guess_format, moments
from brownlib._base.dates.grid import is_even
from brownlib._base.dates.parsing import AmbiguousDates
from brownlib._base.dates.spellings import YEAR_IN_TEXT
from brownlib._base.dates.times import parse_times
from brownlib._base.errors import InputError
from brownlib._base.messages import (
    CellError,
    Cure,
    Notices,
    Refusal,
    and_more,
    argument,
    quoted,
)
from brownlib.reading._frequencies import one_frequency
from brownlib.reading._numbers import is_number
from brownlib.reading._observations import Observations, Unread
from brownlib.reading.choices import Choices

_DIGITS = re.compile(r"\d{1,18}")
_CELLS_SEEN, _MOST_FIELDS = 1000, 5


def with_times(
    found: Observations, choices: Choices, notices: Notices
) -> tuple[Observations, pd.Index | None]:
    """The observations that belong to the series, and their times, if they have any."""
    if choices.time_format and found.rows:
        return _by_format(found, choices.time_format, bool(choices.total), notices)
    if found.unread:
        _check_order(found.unread, choices, notices)
    found = one_frequency(found, notices)
    try:
        return found, _by_calendar(found, choices, notices)
    except CellError as error:
        raise found.located(error) from None


def times_if_readable(observe: Callable[[], Observations], choices: Choices) -> pd.Index | None:
    with suppress(InputError):
        return with_times(observe(), choices, Notices())[1]
    return None


def format_cures(cells: list[str], name: str) -> list[Cure]:
    """--time-format, if it reads the times otherwise, or leaves out rows that stand among them."""
    pattern = guess_format(cells, name)
    if pattern is None:
        return []
    fits = [time is not None for time in moments(cells, pattern)]
    if all(fits):
        advice = "To say how the times are written, pass {}."
    elif all(fits[fits.index(True) : len(fits) - fits[::-1].index(True)]):
        # At an end, no gap would show that a mistyped time had cost a value.
        return []
    else:
        advice = "To leave out the rows whose times are not written like the others, pass {}."
    return [Cure({"time_format": pattern}, advice, rereads=True, alone=True)]


def _by_format(
    found: Observations, pattern: str, summing: bool, notices: Notices
) -> tuple[Observations, pd.Index]:
    cells = found.time_cells()
    times = moments(cells, pattern)
    unfit = [at for at, time in enumerate(times) if time is None]
    # In a sum, no gap would show that a row is lost.
    lost = [at for at in unfit if is_number(found.values[at])] if summing else []
    if lost or 2 * len(unfit) > len(cells):
        at = (lost or unfit)[0]
        guess = guess_format(cells, found.time_name)
        cures = [Cure({"time_format": guess})] if guess not in (None, pattern) else []
        fault = (
            f"{quoted(cells[at])} does not fit the format {quoted(pattern)}. Correct one of them."
        )
        raise found.located(CellError(at, fault, cures))
    if unfit:
        notices.change(
            f"left out {found.place(unfit[0])}{and_more(len(unfit))}, where the time does not fit "
            f"{quoted(pattern)}: {quoted(cells[unfit[0]])}."
        )
        found = found.only([at for at, time in enumerate(times) if time])
    return found, as_index(list(filter(None, times)), pattern, notices)


def _by_calendar(found: Observations, choices: Choices, notices: Notices) -> pd.Index | None:
    """With --evenly-spaced, unreadable times leave the rows in their order."""
    if not found.times:
        return None
    try:
        times = parse_times(found.times, found.time_name, choices.date_order, notices)
    except CellError as error:
        if not choices.evenly_spaced or isinstance(error, AmbiguousDates):
            raise
        cell = next(iter(found.times.values()))[error.position]
        place = found.place(error.position)
        notices.change(f"{quoted(cell)} in {place} is not a date, so the rows keep their order.")
        return None
    if choices.evenly_spaced and times is not None and times.dtype.kind == "i":
        return times if times.is_unique else None
    return times


def _check_order(column: Unread, choices: Choices, notices: Notices) -> None:
    """Times that cannot be read leave the rows in their order, unless that is plainly wrong."""
    cells = list(filter(None, column.cells))
    example = f"{column.title} may hold times, such as {quoted(next(iter(cells), ''))}"
    pattern = guess_format(cells, column.title)
    if pattern:
        times = as_index(list(filter(None, moments(cells, pattern))), pattern, Notices())
        in_order = _rise(times.tolist())
    else:
        in_order = _may_rise(cells)
    if not (in_order or choices.evenly_spaced):
        cures = [Cure({"time_format": pattern}, "To read them, pass {}.")] if pattern else []
        raise Refusal(
            f"{example}, and the rows do not follow one another in time.",
            cures,
            otherwise="Sort the rows, or write the times as 2024-01-31 or 2024-01.",
        )
    how = "--time and --time-format say how to read them"
    if pattern and is_even(times):
        how = f"To read them, pass --time-format {argument(pattern)}"
    notices.change(
        f"{example}, in a spelling that is not known. So the rows keep their order, and give no "
        f"season. {how}."
    )


def _may_rise(cells: list[str]) -> bool:
    """Whether times in an unknown spelling can be in order, by the numbers in them."""
    years = [year[0] for year in map(YEAR_IN_TEXT.search, cells) if year]
    seen = cells[:_CELLS_SEEN]
    shapes = [_DIGITS.sub("0", cell) for cell in seen]
    [(usual, count)] = Counter(shapes).most_common(1) or [("", 0)]
    seen = [cell for cell, shape in zip(seen, shapes, strict=True) if shape == usual]
    numbers = [tuple(map(int, _DIGITS.findall(cell))) for cell in seen]
    differ_only_in_numbers = 2 * count > len(shapes)
    if not differ_only_in_numbers or len(numbers[0]) > _MOST_FIELDS:
        return _rise(years)
    if not years:
        # Without a year, times come round again.
        return 2 * sum(later < earlier for earlier, later in pairwise(numbers)) < len(numbers)
    fields = list(zip(*numbers, strict=True))
    return any(_rise(list(zip(*order, strict=True))) for order in permutations(fields))


def _rise(times: list[Any]) -> bool:
    """Whether the times are in order, but for one slip among many."""
    too_early = sum(map(operator.lt, times, accumulate(times, max)))
    too_late = sum(map(operator.gt, times[::-1], accumulate(times[::-1], min)))
    return min(too_early, too_late) <= (1 if len(times) > 10 else 0)
