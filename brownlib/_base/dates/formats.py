"""A guess at the codes of `strptime` in which a column of times is written."""

import re
from collections import Counter
from functools import lru_cache

from brownlib._base.dates.parsing import (
    YEAR_CODES,
    codes_in,
    formatted_index,
    parse_formatted,
    steps_left_out,
)
from brownlib._base.dates.roles import NUMBER, role_by_name
from brownlib._base.dates.words import FILLERS, MONTHS, WORD
from brownlib._base.messages import Messages

_FULL_YEAR = set("YG")
_TOKEN = re.compile(r"\d+|[^\W\d_]+|.", re.S)

# The orders of fields that a guess tries. A time of day may follow those that end with a day.
_DATE_ORDERS = ("Ymd", "dmY", "mdY", "Ym", "mY", "Yj", "Y", "md", "dm")
_WEEK_ORDERS = ("GV", "VG")
_CLOCK_ORDERS = ("", "H", "HM", "HMS")
_WIDTHS = {"Y": 4, "G": 4, "j": 3}
_LIKELY_YEARS = range(1800, 2200)
_CELLS_SEEN = 1000


def guess_format(cells: list[str], name: str = "") -> str | None:
    """The codes that fit most of the cells and leave out fewest steps, unless two readings tie."""
    cells = [cell for cell in dict.fromkeys(cells[: 20 * _CELLS_SEEN]) if 0 < len(cell) < 80]
    cells = cells[:_CELLS_SEEN]
    if len(cells) < 3:
        return None
    shapes = [re.sub(r"\d", "0", WORD.sub("a", cell)) for cell in cells]
    example = cells[shapes.index(Counter(shapes).most_common(1)[0][0])]
    # Another word may change what the numbers mean, as in "FY21 Apr", "2023K4" or "2021-P13".
    if not all(map(_is_harmless, WORD.findall(example.lower()))):
        return None
    if example.isdecimal():
        example = example.zfill(max(len(cell) for cell in cells if cell.isdecimal()))
    pattern, skipped = _best_fit(tuple(cells), _candidates(example, name))
    if pattern is None:
        return None
    counts_steps = skipped < len(cells) / 4
    # Short numbers fit some codes by chance, unless they show a year and count the steps too.
    if NUMBER.fullmatch(example) and len(example) < 8:
        return (
            pattern
            if counts_steps and len(example) > 4 and codes_in(pattern) & YEAR_CODES
            else None
        )
    # So do pairs of small numbers.
    return pattern if counts_steps or codes_in(pattern) & _FULL_YEAR else None


def _candidates(example: str, name: str) -> tuple[str, ...]:
    """The patterns that `example` may be written in."""
    words = WORD.findall(f"{example} {name}".lower())
    of_weeks = any(word in ("w", "kw") or role_by_name(word) == "week" for word in words)
    orders = [
        date.replace("Y", year) + clock
        for date in (*_WEEK_ORDERS * of_weeks, *_DATE_ORDERS)
        for year in ("Y" if "j" in date else "Yy")
        for clock in (_CLOCK_ORDERS if "d" in date else [""])
        if "d" in date or "V" in date or not of_weeks
    ]
    return tuple(dict.fromkeys(filter(None, (_spelled(example, order) for order in orders))))


# Each fix that is tried on a file asks again about the same cells.
@lru_cache(maxsize=8)
def _best_fit(cells: tuple[str, ...], patterns: tuple[str, ...]) -> tuple[str | None, float]:
    """The best of the patterns, unless another ties with it, and how many steps its times skip."""
    readings, scores = {}, {}
    for pattern in patterns:
        times = [
            time for time in parse_formatted(cells, pattern) if time and time.year in _LIKELY_YEARS
        ]
        if 2 * len(times) > len(cells):
            index = readings[pattern] = formatted_index(times, pattern, Messages())
            # Four digits that can be a year are hardly two other fields.
            scores[pattern] = -len(times), not codes_in(pattern) & _FULL_YEAR, steps_left_out(index)
    best = [pattern for pattern in scores if scores[pattern] == min(scores.values())]
    if not best or any(not readings[best[0]].equals(readings[other]) for other in best[1:]):
        return None, 0
    return best[0], scores[best[0]][-1]


def _is_harmless(word: str) -> bool:
    is_a_unit = word in ("t", "h", "w", "kw", "年", "月", "日")
    names_a_unit = role_by_name(word) in ("year", "month", "week", "day", "hour")
    return is_a_unit or names_a_unit or word in MONTHS or word in FILLERS


def _spelled(example: str, order: str) -> str | None:
    """The pattern of `example` if its numbers and its month's name are the fields in `order`."""
    pattern, fields = "", list(order)
    for token in _TOKEN.findall(example):
        if token.isdecimal():
            taken, width = "", 0
            while fields and width < len(token):
                width += _WIDTHS.get(fields[0], 2)
                taken += f"%{fields.pop(0)}"
            unpadded = len(token) == 1 and taken in ("%d", "%m", "%H", "%V")
            if width != len(token) and not unpadded:
                return None
            pattern += taken
        elif token.lower() in MONTHS and fields[:1] == ["m"]:
            pattern, fields = f"{pattern}%b", fields[1:]
        else:
            pattern += token.replace("%", "%%")
    return None if fields else pattern
