"""From a column of cells to numbers, with one decimal mark for the whole column."""

import re

import numpy as np

from brownlib.checks import MAX_MAGNITUDE, Floats
from brownlib.reading._messages import CellError, Notices, quoted

_MISSING = {
    "",
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "#н/д",
    "н/д",
    "nan",
    "<na>",
    "null",
    "none",
    "missing",
}
_MISSING |= {"-", "--", "–", "—", ".", "..", "...", "…", "?", ":"}

_UNIT = r"[%$€£¥₴₽₹]|(?:usd|eur|gbp|chf|uah|rub|pln|zł|kč|kr|грн|руб|р|us\$|r\$)\.?"
_DRESSED = re.compile(
    rf"([-+]?) ?({_UNIT})? ?([-+]?)([\d.,](?:[\d.,' ]*[\d.,])?(?:e[-+]?\d+)?) ?({_UNIT})?(-?)"
)
_LOOK_ALIKES = str.maketrans("−–\xa0\u2009\u202f’", "--   '")
_UNDECIDED = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"-?\d+(?:[.,]\d+)?")


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    # Groups of two are India's lakhs and crores.
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"-?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[-+]?\d+)?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}


class StoredNumber(str):
    """A number that a workbook holds as a number, so that its point is never in doubt."""

    __slots__ = ()


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number(cell: str, decimal: str | None = None) -> bool:
    digits, _ = _undress(cell)
    return any(_SPELLINGS[mark].fullmatch(digits) for mark in decimal or ".,")


def parse_numbers(
    cells: list[str], decimal: str | None, separator: str, notices: Notices
) -> Floats:
    """The cells as floats; those that mark a missing value become NaN."""
    values = np.full(len(cells), np.nan)
    written: dict[int, str] = {}
    units: dict[str, int] = {}
    for at, cell in enumerate(cells):
        if isinstance(cell, StoredNumber):
            values[at] = float(cell)
        elif not is_missing(cell):
            written[at], unit = _undress(cell)
            units.setdefault(unit, at)
    mark = decimal or _decimal_mark(written, separator, notices)
    for at, digits in written.items():
        if not _SPELLINGS[mark].fullmatch(digits):
            raise CellError(at, _fault(cells[at], mark))
        values[at] = float(digits.translate(_TO_PYTHON[mark]))
    _check_units(cells, units, notices)
    for at in np.flatnonzero(np.abs(values) > MAX_MAGNITUDE)[:1]:
        raise CellError(at, f"{quoted(cells[at])} is beyond ±{MAX_MAGNITUDE:g}. Correct it.")
    return values


def _undress(cell: str) -> tuple[str, str]:
    """The signed digits and the unit of "−5 %", "$1,200" or an accountant's "(300)"."""
    if _PLAIN.fullmatch(cell):
        return cell, ""
    text = cell.translate(_LOOK_ALIKES).lower()
    if bracketed := re.fullmatch(r"([$€£]?) ?\((.*)\)", text):
        text = f"-{bracketed[1]}{bracketed[2]}"
    match = _DRESSED.fullmatch(text) if len(text) < 400 else None
    if not match:
        return "", ""
    sign, before, inner_sign, digits, after, last_sign = match.groups("")
    return (sign + inner_sign + last_sign).removeprefix("+") + digits, before + after


def _decimal_mark(written: dict[int, str], separator: str, notices: Notices) -> str:
    """The mark shown by the first number that can be read in only one way."""
    for digits in written.values():
        marks = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(digits)]
        if len(marks) == 1:
            return marks[0]
    undecided = {at: digits for at, digits in written.items() if _UNDECIDED.fullmatch(digits)}
    if not undecided:
        return "."
    at, example = next(iter(undecided.items()))
    mark, other = (",", ".") if "," in example else (".", ",")
    if mark == "." and separator == ",":
        return "."
    as_decimal, as_thousands = example.replace(",", "."), example.replace(mark, "")
    whole = [abs(float(digits)) for digits in written.values() if digits.lstrip("-").isdecimal()]
    small = [abs(float(digits.replace(",", "."))) for digits in undecided.values()]
    # Beside 987, "1,012" is a thousand and twelve: 30 is halfway to 1,000 on a scale of ratios.
    beside_hundreds = bool(whole) and 30 * np.median(small) < np.median(whole) <= max(whole) < 1000
    # Files with semicolons come from countries where a point often groups thousands.
    if mark == "." and separator != ";" and not beside_hundreds:
        notices.append(
            f'read "{example}" as a decimal. If it is {as_thousands}, pass --decimal ",".'
        )
        return "."
    if beside_hundreds and (mark == "," or separator == ";"):
        notices.append(
            f'read "{example}" as {as_thousands}, to match the other values. '
            f'If it is {as_decimal}, pass --decimal "{mark}".'
        )
        return other
    raise CellError(
        at,
        f'"{example}" is ambiguous, and no other value settles it. Pass --decimal "{mark}" if it '
        f'is the decimal {as_decimal}, or --decimal "{other}" if it is {as_thousands}.',
    )


def _fault(cell: str, mark: str) -> str:
    if cell.lower().lstrip("+-−") in ("inf", "infinity", "∞"):
        return f"{quoted(cell)} is infinite. Correct it."
    if is_number(cell):
        return (
            f'{quoted(cell)} does not fit the decimal mark "{mark}" of this column. '
            "Write all numbers alike, or name the mark with --decimal."
        )
    return f"{quoted(cell)} is not a number. Correct it, or clear it and pass --gaps interpolate."


def _check_units(cells: list[str], units: dict[str, int], notices: Notices) -> None:
    """A bare 5 beside $6 is five dollars, but beside 6% or €6 it could be anything."""
    rivals = [at for unit, at in units.items() if unit or "%" in units]
    if len(rivals) > 1:
        first, second = (quoted(cells[at]) for at in rivals[:2])
        raise CellError(rivals[1], f"{second} is not in the unit of {first}. Use one unit.")
    if "%" in units:
        notices.append("the values are in percent: 5% is read as 5.")
