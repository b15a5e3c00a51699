"""What the user has settled about a file: the keywords of `read_series`, checked."""

import math
import re
from collections.abc import Collection, Mapping
from typing import Any

from brownlib._base import checks
from brownlib._base.dates.parsing import ORDERS, check_format
from brownlib._base.errors import InputError
from brownlib._base.messages import Fix, quoted, total_fixes
from brownlib.reading._parsing.limits import MAX_ROWS
from brownlib.reading._parsing.text import SEPARATORS
from brownlib.reading.source import check_encoding

# The steps of --total, finest first, with pandas' names for them.
TOTALS = {"day": "D", "week": "W", "month": "M", "quarter": "Q", "year": "Y"}


class Choices:
    def __init__(
        self,
        column: str | int | None,
        sheet: str | int | None,
        gaps: str,
        evenly_spaced: bool,
        decimal: str | None,
        date_order: str | None,
        separator: str | None,
        encoding: str | None,
        where: Any,
        missing: Any,
        time: Any = None,
        time_format: str | None = None,
        rows: Any = None,
        total: str | None = None,
    ) -> None:
        self._given = {name: value for name, value in locals().items() if name != "self"}
        if encoding is not None:
            check_encoding(encoding)
        self.column = None if column in (None, "") else str(column)
        self.sheet = None if sheet is None else str(sheet)
        self.fill = checks.choice(gaps, "gaps", ("refuse", "interpolate")) == "interpolate"
        self.evenly_spaced = evenly_spaced
        self.decimal = _optional(decimal, "decimal separator", (".", ","))
        self.date_order = _optional(date_order, "date order", ORDERS)
        self.separator = _separator(separator)
        self.encoding = encoding
        self.where = _conditions(where)
        codes = _texts(missing)
        # What each code stands for: NaN for a gap.
        self.codes = dict(_meaning(code) for code in codes if code.lower() != "none")
        # Whether a number such as -999 is data.
        self.trust_numbers = "none" in map(str.lower, codes)
        self.time = _texts(time)
        self.time_format = None if time_format is None else check_format(time_format)
        self.rows = None if rows is None else _row_range(rows)
        self.total = _optional(total, "step to total by", TOTALS)

    @property
    def of_the_table(self) -> str:
        """The choices that tell which cells belong to a series, as one key."""
        of_the_values = ("gaps", "evenly_spaced", "date_order", "missing", "total")
        others = {name: given for name, given in self._given.items() if name not in of_the_values}
        return repr((others, bool(self.total)))

    def adding(self, options: dict[str, Any]) -> "Choices":
        """These choices with further options, as if their flags followed on the command line."""
        given = self._given | options
        for repeatable in {"where", "missing"} & set(options):
            given[repeatable] = [*_texts(self._given[repeatable]), *options[repeatable]]
        return Choices(**given)


def total_cures() -> list[Fix]:
    """The suggested fixes with --total, under the name that was released."""
    return total_fixes(TOTALS)


def _row_range(given: Any) -> range:
    """The positions, from 0, of the rows in "5:18", "5:", ":18" or (5, 18)."""
    is_pair = isinstance(given, list | tuple)
    text = ":".join("" if end is None else str(end) for end in given) if is_pair else str(given)
    ends = re.fullmatch(r" *(\d{0,9}) *: *(\d{0,9}) *", text)
    first, last = (int(ends[1] or 1), int(ends[2] or MAX_ROWS)) if ends else (0, 0)
    if not 1 <= first <= last:
        raise InputError(
            f"--rows takes FIRST:LAST, counted from 1, as in 5:18, 5: or :18, not {quoted(text)}."
        )
    return range(first - 1, last)


def _optional(given: str | None, name: str, options: Collection[str]) -> str | None:
    return None if given is None else checks.choice(given, name, options)


def _separator(given: str | None) -> str | None:
    if given is None or (isinstance(given, str) and len(given) == 1 and given not in '"\r\n'):
        return given
    return SEPARATORS[checks.choice("tab" if given == r"\t" else given, "separator", SEPARATORS)]


def _texts(given: Any) -> list[str]:
    """One item or several, as a repeated flag gives them."""
    if given is None:
        return []
    if isinstance(given, Mapping):
        return [f"{key}={value}" for key, value in given.items()]
    items = given if isinstance(given, list | tuple | set) else [given]
    return [str(item).strip() for item in items]


def _conditions(where: Any) -> list[tuple[str, str]]:
    """Pairs of a column and the value that it must have."""
    if isinstance(where, Mapping):
        return [(str(column), str(value)) for column, value in where.items()]
    conditions = []
    for text in _texts(where):
        column, equals, value = text.partition("=")
        if not (column and equals):
            raise InputError(f"--where takes COLUMN=VALUE, as in shop=north, not {quoted(text)}.")
        conditions.append((column.strip(), value.strip()))
    return conditions


def _meaning(text: str) -> tuple[str, float]:
    """The code in "-999" or "<1=0.5", and the value that it stands for."""
    code, _, value = text.rpartition("=")
    if code in ("", "<", ">"):
        return text, math.nan
    try:
        return code, checks.number(float(value), "value")
    except ValueError:
        raise InputError(f"--missing takes CODE or CODE=NUMBER, not {quoted(text)}.") from None
