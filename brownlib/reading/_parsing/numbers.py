"""From a column of cells to numbers, with one decimal separator for the whole column."""

import re
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from brownlib._base.checks import MAX_MAGNITUDE, Floats
from brownlib._base.messages import CellError, Fix, Messages, and_more, counted, either, quoted

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#н/д", "н/д"}
_MISSING |= {"nan", "<na>", "null", "none", "missing"}
_MISSING |= {"-", "--", "---", "–", "—", ".", "..", "...", "…", "?", "***", "****", "*****"}
_MISSING |= {"(na)", "[x]", "[z]", "[c]", "[u]", ":", ": c", ": u", ": z", ": m", ": b", ": bu"}

_UNIT = r"[%$€£¥₴₽₹]|(?:usd|eur|gbp|chf|uah|rub|pln|zł|kč|kr|грн|руб|р|us\$|r\$)\.?"
# What statistical offices put after a value: "p" is provisional, "e" estimated, "b" a break.
_FLAG = r" (?=[a-z])b?c?d?e?f?p?r?s?u?| ?\([a-z]\)| ?\[[a-z]\]"
_SIDE = re.compile(r"(?<= )[DC][Rr]?$")
_FOOTNOTE_SIGNS = "*†‡§~≈¹²³⁴⁵⁶⁷⁸⁹ "
_NUMBER_WITH_UNITS = re.compile(
    rf"([-+]?) ?({_UNIT})? ?([-+]?)([\d.,](?:[\d.,' ]*[\d.,])?(?:e[-+]?\d+)?) ?({_UNIT})?(-?)"
    rf"({_FLAG})?"
)
_LOOK_ALIKES = str.maketrans("−–\xa0\u2009\u202f’．，", "--   '.,")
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
    digits = _strip_units(cell)[0]
    return any(_SPELLINGS[point].fullmatch(digits) for point in decimal or ".,")


def parse_numbers(
    cells: list[str],
    decimal: str | None,
    elsewhere: str | None,
    separator: str,
    codes: dict[str, float],
    messages: Messages,
) -> Floats:
    """The cells as floats; those that stand for a missing value become NaN.

    The decimal separator is `decimal`, or that of the cells, or the one shown `elsewhere`.
    """
    values = np.full(len(cells), np.nan)
    written: dict[int, str] = {}
    units: dict[str, int] = {}
    flagged: dict[int, str] = {}
    for at, cell in enumerate(cells):
        if cell in codes:
            continue
        if isinstance(cell, StoredNumber):
            values[at] = float(cell)
        elif not is_missing(cell):
            written[at], unit, flag = _strip_units(cell)
            units.setdefault(unit, at)
            if flag:
                flagged[at] = cell
    point = decimal or _first_decimal(written.values()) or elsewhere
    if not point:
        point = _likelier_decimal(written, separator, messages)
    for at, digits in written.items():
        if not _SPELLINGS[point].fullmatch(digits):
            raise CellError(at, *_fault(cells[at], point))
        values[at] = float(digits.translate(_TO_PYTHON[point]))
    _check_units(cells, units, messages)
    if flagged:
        _reject_debits_and_credits(flagged, len(written))
        example = quoted(next(iter(flagged.values())))
        messages.warn(f"left out the flag after {example}{and_more(len(flagged))}.")
    _decode(cells, values, codes, messages)
    too_large = np.abs(values) > MAX_MAGNITUDE
    if too_large.any():
        at = int(too_large.argmax())
        raise CellError(at, f"{quoted(cells[at])} is beyond ±{MAX_MAGNITUDE:g}. Correct it.")
    return values


def shown_decimal(cells: list[str]) -> str | None:
    """The decimal separator of cells that are written as text, if one of them leaves no doubt."""
    return _first_decimal(
        _strip_units(cell)[0] for cell in cells if not isinstance(cell, StoredNumber)
    )


def _decode(cells: list[str], values: Floats, codes: dict[str, float], messages: Messages) -> None:
    """Put what each code stands for in its place. The code -999 is also "-999.0"."""
    for code, meaning in codes.items():
        found = np.array([cell == code for cell in cells])
        with suppress(ValueError):
            found |= values == float(code.replace(",", "."))
        values[found] = meaning
        if found.any():
            what = "missing" if np.isnan(meaning) else f"{meaning:g}"
            messages.append(f"read {quoted(code)} as {what} in {counted(found.sum(), 'cell')}.")


def _strip_units(cell: str) -> tuple[str, str, str]:
    """The signed digits, the unit and the flag of "−5 %", "$1,200", "(300)" or "7.1 p"."""
    if _PLAIN.fullmatch(cell):
        return cell, "", ""
    text = cell.translate(_LOOK_ALIKES).lower()
    if bracketed := re.fullmatch(r"([$€£]?) ?\((.*)\)", text):
        text = f"-{bracketed[1]}{bracketed[2]}"
    match = _NUMBER_WITH_UNITS.fullmatch(text) if len(text) < 400 else None
    if not match:
        return "", "", ""
    sign, before, inner_sign, digits, after, last_sign, flag = match.groups("")
    return (sign + inner_sign + last_sign).removeprefix("+") + digits, before + after, flag


def _first_decimal(numbers: Iterable[str]) -> str | None:
    """The decimal separator shown by the first number that can be read in only one way."""
    for digits in numbers:
        points = [point for point, spelling in _SPELLINGS.items() if spelling.fullmatch(digits)]
        if len(points) == 1:
            return points[0]
    return None


def _likelier_decimal(written: dict[int, str], separator: str, messages: Messages) -> str:
    """The decimal separator where every number, such as 1.234, can be read in both ways."""
    undecided = {at: digits for at, digits in written.items() if _UNDECIDED.fullmatch(digits)}
    if not undecided:
        return "."
    at, example = next(iter(undecided.items()))
    point, other = (",", ".") if "," in example else (".", ",")
    as_decimal, as_thousands = example.replace(",", "."), example.replace(point, "")
    whole = [abs(float(digits)) for digits in written.values() if digits.lstrip("-").isdecimal()]
    small = [abs(float(digits.replace(",", "."))) for digits in undecided.values()]
    # Beside 987, "1,012" is a thousand and twelve: 30 is halfway to 1,000 on a scale of ratios.
    far_above = bool(whole) and np.median(whole) > 30 * np.median(small)
    beside_hundreds = far_above and max(whole) < 1000
    # Files with semicolons come from countries where a point often groups thousands.
    if point == "." and separator != ";" and (separator == "," or not beside_hundreds):
        messages.append(f'read "{example}" as a decimal. Pass --decimal , if it is {as_thousands}.')
        return "."
    if beside_hundreds and (point == "," or separator == ";"):
        messages.append(
            f'read "{example}" as {as_thousands}, to match the other values. '
            f'If it is {as_decimal}, pass --decimal "{point}".'
        )
        return other
    advice = {
        point: f"Pass {{}} if it is the decimal {as_decimal}.",
        other: f"Pass {{}} if it is {as_thousands}.",
    }
    fault = f'"{example}" is ambiguous, and no other value settles it.'
    raise CellError(at, fault, either("decimal", advice))


def _fault(cell: str, point: str) -> tuple[str, list[Fix]]:
    """Why the cell is no number, and what may help."""
    if cell.lower().lstrip("+-−") in ("inf", "infinity", "∞"):
        return f"{quoted(cell)} is infinite. Correct it.", []
    if is_number(cell):
        fault = f'{quoted(cell)} does not fit the decimal separator "{point}" of this column'
        other_decimal = Fix({"decimal": "," if point == "." else "."})
        return f"{fault}. Write all numbers alike.", [other_decimal]
    if cell.startswith("="):
        fault = f"{quoted(cell)} is a formula with no stored value"
        return f"{fault}. Open the file in a spreadsheet program, and save it again.", []
    if re.fullmatch(r"[-$€£]*\d[\d.,]* ?(k|m|b|mn|bn)", cell.lower()):
        return (
            f"{quoted(cell)} is not a number. Write it in full, with no letter for its scale.",
            [],
        )
    if bound := re.fullmatch(r"< ?(\d+(?:\.\d+)?)", cell):
        half = f"{float(bound[1]) / 2:g}"
        fix = Fix({"missing": [f"{cell}={half}"]}, f"Pass {{}} to read it as {half}.")
        return f"{quoted(cell)} is not a number, only a bound.", [fix]
    digits = _strip_units(cell.strip(_FOOTNOTE_SIGNS))[0]
    if _SPELLINGS[point].fullmatch(digits):
        value = digits.translate(_TO_PYTHON[point])
        fix = Fix({"missing": [f"{cell}={value}"]}, f"Or pass {{}} to read it as {value}.")
        return f"{quoted(cell)} is not a number. Delete the footnote beside the digits.", [fix]
    fix = Fix({"missing": [cell[:60]]}, "If it marks a missing value, pass {}.", conditional=True)
    # "about 150" has a value, which would be lost. "#DIV/0!" and "Err:502" have none.
    has_a_value = re.search(r"\d", cell) and not cell.startswith(("#", "Err:"))
    return f"{quoted(cell)} is not a number. Correct it.", [] if has_a_value else [fix]


def _reject_debits_and_credits(flagged: dict[int, str], count: int) -> None:
    """Reject "5 DR" and "5 CR": only the user knows which of the two is negative."""
    sides = {at: side[0] for at, cell in flagged.items() if (side := _SIDE.search(cell))}
    has_both = len({side[0] for side in sides.values()}) > 1
    # A lone D or C beside bare numbers is rather a flag.
    marks_only_some = len(sides) < count and any(len(side) > 1 for side in sides.values())
    if has_both or marks_only_some:
        at = min(sides)
        raise CellError(
            at,
            f"{quoted(flagged[at])} seems to be marked as a debit or a credit. Delete these "
            "marks, and give a minus sign to the amounts that count against the others.",
        )


def _check_units(cells: list[str], units: dict[str, int], messages: Messages) -> None:
    """Reject mixed units. A bare 5 beside $6 is five dollars, but beside 6% it is unclear."""
    examples = [at for unit, at in units.items() if unit or "%" in units]
    if len(examples) > 1:
        first, second = (quoted(cells[at]) for at in examples[:2])
        raise CellError(examples[1], f"{second} is not in the unit of {first}. Use one unit.")
    if "%" in units:
        messages.append("the values are in percent: 5% is read as 5.")
