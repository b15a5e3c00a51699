"""The ways to spell one date."""

import re
import unicodedata
from typing import NamedTuple

from brownlib._base.dates.grid import YEARS
from brownlib._base.dates.words import FILLERS, MONTHS, QUARTER, ROMAN, WHOLE_YEAR

YEAR_IN_TEXT = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")

_ISO_DAY = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_TOKEN = re.compile(r"\d+|[^\W\d_]+|[^\s.,/'_-]")
_CLOCK = re.compile(
    r"(?:^|[\st,]+)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s?([ap]m)?\s?"
    r"(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
# What marks a time as provisional or points to a note, and the letter that R puts before a year.
_FOOTNOTE = re.compile(
    r"^[xy](?=\d{4})|(?:\s?[*†‡⁰¹²³⁴-⁹]+|(?<=\d)\s?[a-fpr]|\s\d[)/]|\s?\[[^\[\]]*\]"
    r"|\s?\((?:\w\w?|(?:est|prov|prel|rev)\w*\.?)\))$",
    re.I,
)

# Tokens by letter: Y four digits, n one or two, N a month's name, and the words H, Q, M and W.
# Each shape has its unit, and its fields: year, month (or other part of the year) and day.
_SHAPES = {
    "Ynn": ("day", "ymd"),
    "YNn": ("day", "ymd"),
    "nNY": ("day", "dmy"),
    "nNn": ("day", "dmy"),
    "NnY": ("day", "mdy"),
    "Nnn": ("day", "mdy"),
    "nnY": ("day", ""),
    "nnn": ("day", ""),
    "Yn": ("month", "ym"),
    "YN": ("month", "ym"),
    "YMn": ("month", "ym"),
    "nY": ("month", "my"),
    "NY": ("month", "my"),
    "Nn": ("month", "my"),
    "YHn": ("half-year", "ym"),
    "HnY": ("half-year", "my"),
    "YQn": ("quarter", "ym"),
    "YnQ": ("quarter", "ym"),
    "QnY": ("quarter", "my"),
    "nQY": ("quarter", "my"),
    "Qnn": ("quarter", "my"),
    "nQn": ("quarter", "my"),
    "YWn": ("week", "ym"),
}
_LETTERS = {"h": "H", "s": "H", "m": "M", "w": "W"} | dict.fromkeys(QUARTER, "Q")


class Spelling(NamedTuple):
    unit: str
    # The order of the numbers, such as "dmy"; empty where only the whole column can tell.
    order: str
    numbers: tuple[int, ...]


class Clock(NamedTuple):
    seconds: float
    # Seconds ahead of UTC, where the cell says.
    offset: float | None


_MIDNIGHT = Clock(0, None)


def is_date(cell: str) -> bool:
    return _date_in(cell) is not None


def _date_in(cell: str) -> Spelling | None:
    return spelling(split_clock(cell)[0]) if len(cell) < 80 else None


def spelling(text: str) -> Spelling | None:
    """The numbers in a date without a time of day, or None if it is no date."""
    if iso := _ISO_DAY.fullmatch(text):
        return Spelling("day", "ymd", (int(iso[1]), int(iso[2]), int(iso[3])))
    shape, numbers = _tokens(text)
    # "Jan-05" is how Excel shows a month, but "Jan 5" is a day without its year.
    if shape not in _SHAPES or (shape == "Nn" and not re.search(r"\D\d\d\D*$", text)):
        return None
    return Spelling(*_SHAPES[shape], numbers)


def month_or_quarter(cell: str) -> tuple[str, int] | None:
    """The unit and number of a month or quarter without its year: "March", "M03" or "Q1"."""
    shape, numbers = _tokens(cell) if len(cell) < 20 else ("", ())
    unit = {"N": "month", "Mn": "month", "Qn": "quarter", "nQ": "quarter"}.get(shape)
    return (unit, numbers[0]) if unit else None


def fiscal_year(cell: str) -> str | None:
    """The first year of "2010/11", "2010-2011" or "FY2010"."""
    match = re.fullmatch(r"(fy ?)?(\d{4})(?: ?[-–/] ?(\d\d|\d{4}))?", cell.lower())
    if not match:
        return None
    prefix, year, following = match.groups()
    return year if (str(int(year) + 1).endswith(following) if following else prefix) else None


def without_footnote(cell: str) -> str:
    """The time in "2023*", "Jan 2024 (p)", "2015 [YR2015]" or "X2015". Other cells stay."""
    if len(cell) > 80 or (cell[-1:].isdecimal() and cell[0] not in "XY"):
        return cell
    bare = _FOOTNOTE.sub("", cell)
    return bare if bare != cell and _unit(bare) else cell


def without_footnote_numbers(cells: list[str]) -> list[str]:
    """Beside 2004, "20058" is 2005 with a footnote's number run into it.

    That is enough to take the cells for years, and to name the one to correct.
    """
    if not any(len(cell) == 4 and _unit(cell) == "year" for cell in cells):
        return cells
    return [re.sub(r"^(\d{4}),?\d\d?$", r"\1", cell) for cell in cells]


def time_unit(cell: str) -> str | None:
    """What a cell names, with or without its year: a year, quarter, month, week or day."""
    return "year" if WHOLE_YEAR.fullmatch(cell) else _unit(without_footnote(cell))


def _unit(cell: str) -> str | None:
    if len(cell) == 4 and cell.isdecimal():
        return "year" if int(cell) in YEARS else None
    if date := _date_in(cell):
        return date.unit
    if part := month_or_quarter(cell):
        return part[0]
    return "year" if fiscal_year(cell) else None


def split_clock(cell: str) -> tuple[str, Clock]:
    """The date in a cell, and its time of day."""
    colon = cell.find(":")
    match = _CLOCK.search(cell.lower(), max(colon - 5, 0)) if colon > 0 and len(cell) < 80 else None
    if not match:
        return cell, _MIDNIGHT
    hour, minute, second, half, zone = match.groups()
    if int(hour) > (12 if half else 24) or int(minute) > 59:
        return cell, _MIDNIGHT
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    offset = 0 if zone else None
    if zone and zone[0] in "+-":
        offset = 3600 * int(zone[:3]) + 60 * int(zone[0] + (zone[3:].lstrip(":") or "0"))
    seconds = 3600 * hours + 60 * int(minute) + float(second or 0)
    return cell[: match.start()], Clock(seconds, offset)


def _tokens(text: str) -> tuple[str, tuple[int, ...]]:
    shape, numbers = "", []
    for word in _TOKEN.findall(unicodedata.normalize("NFC", text.lower())):
        token = ROMAN.get(word, word)
        if token.isdecimal() and len(token) in (1, 2, 4):
            shape += "Y" if len(token) == 4 else "n"
            numbers.append(int(token))
        elif token in MONTHS:
            shape += "N"
            numbers.append(MONTHS[token])
        elif token not in FILLERS:
            shape += _LETTERS.get(token, "?")
    return shape, tuple(numbers)
