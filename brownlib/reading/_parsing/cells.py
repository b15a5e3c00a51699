"""What a cell looks like, before anything is known about its column."""

import re
from enum import Enum
from functools import lru_cache

from brownlib._base.dates.spellings import is_date, month_or_quarter
from brownlib.reading._parsing.numbers import StoredNumber, is_missing, is_number

Rows = list[list[str]]

# So many rows at the top of a file tell its separator and its layout.
TOP_ROWS = 300

_INVISIBLE = " \t\n\xa0\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"
_TYPO = re.compile(
    r"[-+<>~≈]?\s?\d[\d\s.,/:-]*+([^\d\s]{1,2}[\d.,/:-]*+)?|[-+]?(inf|infinity|∞)|#\S+[!?]"
    r"|Err:\d+|=(?!=).*",
    re.I,
)


class Kind(Enum):
    EMPTY = "empty"
    NUMBER = "number"
    DATE = "date"
    # "n/a", "12x" or "2024-13-01": meant as data, so never a header.
    FAULTY = "faulty"
    TEXT = "text"


# The kinds of the cells in the first filled rows, by position of the row.
Kinds = dict[int, list[Kind]]


# The first rows are looked at for the separator, the table and the columns in turn.
@lru_cache(maxsize=2048)
def kind(cell: str) -> Kind:
    cell = clean(cell)
    if not cell:
        return Kind.EMPTY
    if is_number(cell):
        return Kind.NUMBER
    if is_date(cell) or month_or_quarter(cell):
        return Kind.DATE
    if len(cell) > 2 and not cell.strip("*-"):
        # It marks a missing value, but may as well be a line under the header.
        return Kind.TEXT
    return Kind.FAULTY if is_missing(cell) or _TYPO.fullmatch(cell) else Kind.TEXT


def clean(cell: str) -> str:
    """`cell` without padding, and without the wrappers that keep text from Excel: ="7" and '7'."""
    if isinstance(cell, StoredNumber):
        return cell
    cell = cell.strip(_INVISIBLE)
    if cell[:1] not in "='":
        return cell
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'") if cell.startswith("'") else cell


def cell_at(row: list[str], column: int) -> str:
    return clean(row[column]) if column < len(row) else ""


def is_blank(row: list[str]) -> bool:
    return not any(map(clean, row))
