"""The cells of a text file: which character separates them, and where."""

import csv
import io
import re
from itertools import compress, islice, pairwise

from brownlib._base.dates.grid import YEARS
from brownlib._base.messages import Messages, PlaceError, TableError, either, quoted
from brownlib._base.text import sample
from brownlib.reading._parsing.cells import TOP_ROWS, Kind, Rows, clean, kind
from brownlib.reading._parsing.limits import check_size
from brownlib.reading._parsing.numbers import is_number

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}
# Decoded text never holds this character, so it splits nothing.
_ONE_COLUMN = "\0"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.I)


def text_rows(
    text: str, separator: str | None, decimal: str | None, wanted: range | None, messages: Messages
) -> tuple[Rows, str]:
    """The rows of `text`, numbered as a spreadsheet would show them, and their separator.

    Only the `wanted` rows tell the separator, and none is read after them.
    """
    check_size(text.count("\n"), 0)
    if hint := _EXCEL_HINT.match(text):
        text, separator = text[hint.end() :], separator or hint[1]
    part = "\n".join(text.split("\n")[wanted.start : wanted.stop]) if wanted else text
    separator = separator or _find_separator(part, decimal, messages)
    if separator == " ":
        text = re.sub("[ \t]+", " ", text).replace(" \n", "\n")
    check_size(0, text.count(separator))
    rows: Rows = []
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for row in islice(reader, wanted.stop if wanted else None):
            if reader.line_num > len(rows) + 1 and _holds_other_rows(row, separator):
                raise csv.Error
            rows.append(row)
    except csv.Error:
        fault = 'a cell runs on and on. Look for a quotation mark (") that is not closed.'
        raise PlaceError(f"row {len(rows) + 1}", fault) from None
    if separator == " ":
        # NumPy writes its header as a comment.
        rows = [row[1:] if row[:1] == ["#"] else row for row in rows]
    return rows, separator


def _holds_other_rows(row: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds rows of the table, as after a stray quote."""
    for cell in row:
        for line in cell.split("\n")[1:]:
            kinds = {kind(part) for part in line.split(separator)[:50]}
            if Kind.NUMBER in kinds and (separator in line or len(row) == 1):
                return True
    return False


def _find_separator(text: str, decimal: str | None, messages: Messages) -> str:
    """The separator that splits off a number in most lines. A tab, ; or | beats , and space."""
    filled = (line.strip(" \n") for line in io.StringIO(text) if line.strip())
    lines = [line[:5000] for line in islice(filled, TOP_ROWS)]
    scores = {sep: sum(_sets_apart(line, sep) for line in lines) for sep in "\t;|, "}
    scores[_ONE_COLUMN] = sum(_is_one_number(line, decimal) for line in lines)
    plausible = [sep for sep, score in scores.items() if 2 * score > max(scores.values())]
    if not plausible:
        return max("\t;,", key="".join(lines).count)
    best = plausible[0]
    if best in ", " and _ONE_COLUMN in plausible and _is_one_column(lines, best, decimal, messages):
        return _ONE_COLUMN
    return best


def _split(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _sets_apart(line: str, separator: str) -> bool:
    cells = _split(line, separator)
    return len(cells) > 1 and any(is_number(clean(cell)) for cell in sample(cells))


def _is_one_number(line: str, decimal: str | None) -> bool:
    return is_number(clean(line.strip('"')), decimal)


def _is_one_column(lines: list[str], sep: str, decimal: str | None, messages: Messages) -> bool:
    """Whether lines such as "15,08" or "1 250" are one number each, or two cells."""
    whole = [_is_one_number(line, decimal) for line in lines]
    at = next((at for at, line in enumerate(lines) if whole[at] and sep in line), None)
    if at is None or decimal == sep:
        return True
    first = max((above + 1 for above in range(at) if not whole[above]), default=0)
    header = _split(lines[first - 1], sep) if first else []
    parts = [_split(line, sep) for line in compress(lines[first:], whole[first:])]
    # Lines such as "2,15.5" can only be two cells.
    others = [line for line, one in zip(lines, whole, strict=True) if not one and line[0].isdigit()]
    if sum(all(map(is_number, _split(line, sep))) for line in others) > len(parts) / 10:
        return False
    # "Sales, tonnes" is one name, and "year,sales" two.
    if len(header) > 1 and sep == "," and ", " not in lines[first - 1]:
        return False
    return _are_single_numbers(parts, len(header), lines[at], sep, decimal, messages)


def _first_parts_count(parts: Rows) -> tuple[bool, bool]:
    """Whether the first parts of the lines count years, and whether they count from 0 or 1."""
    if len(parts) < 3 or not all(part[0].isdecimal() for part in parts):
        return False, False
    counts = [int(part[0]) for part in parts]
    steps = [abs(after - before) for before, after in pairwise(counts)]
    counting = steps.count(1) >= len(steps) / 2
    return counting and min(counts) in YEARS, counting and min(counts) <= 1 and 0 not in steps


def _are_single_numbers(
    parts: Rows, names: int, example: str, sep: str, decimal: str | None, messages: Messages
) -> bool:
    """The same by the `parts` of each line, under a header that `sep` cuts into so many names."""
    years, from_one = _first_parts_count(parts)
    if names > 1 and (years or from_one):
        return False
    # No cell of its own is written "08", and no row of two cells has only one.
    if any(len(part) == 1 or re.match(r"0\d", part[1]) for part in parts):
        return True
    if years:
        messages.append(
            f'read {quoted(example)} as a year and a value. If not, pass --decimal ",".'
        )
        return False
    is_doubtful = (sep == "," and names > 1) or (from_one and not names)
    if is_doubtful and not decimal:
        as_one = {
            ",": "If it is one number with a decimal comma, pass {}.",
            ".": "If it is one number, grouped in thousands, pass {}.",
        }
        fixes = either("decimal", as_one) + either("separator", {sep: "If it is two, pass {}."})
        raise TableError(f"{quoted(example)} may be one number or two columns.", fixes)
    if not names:
        messages.append(
            f'read {quoted(example)} as one number. For two columns, pass --separator "{sep}".'
        )
    return True
