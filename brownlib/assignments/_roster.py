"""The class list, and a file name for each student."""

import csv
import hashlib
import re
import unicodedata

from brownlib.reading._cells import folded
from brownlib.reading._messages import Notices, printable
from brownlib.reading._source import decode, read_bytes
from brownlib.reading._workbook import is_workbook, workbook_rows

MAX_STUDENTS = 5000
_ROWS_OF_TITLE = 5
_WHOLE = {"names", "student", "students", "full name", "student name", "піб", "фио"}
_PARTS = {
    *("name", "first name", "given name", "last name", "family name", "surname"),
    *("vorname", "nachname", "ім'я", "прізвище", "имя", "фамилия"),
}


def numbered(count: int) -> dict[str, str]:
    """File names by student, for a class without names."""
    return {f"Student {number}": f"student-{number:02}" for number in range(1, count + 1)}


def read_roster(path: str) -> dict[str, str]:
    """File names by student, from a name a line, or from a table whose header marks the names."""
    try:
        return _file_names(_names(read_bytes(path)))
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{printable(path)}: {error}") from None


def _names(data: bytes) -> dict[int, str]:
    """The names by line number."""
    if is_workbook(data):
        lines = ["\t".join(row) for row in workbook_rows(data, "1", Notices())]
    else:
        lines = decode(data, None, Notices()).split("\n")
    # A spreadsheet pads short rows with separators.
    filled = {at: text for at, line in enumerate(lines, 1) if (text := line.rstrip(",;\t "))}
    for top in list(filled)[:_ROWS_OF_TITLE]:
        for separator in "\t;,":
            columns = _name_columns(_cells(filled[top], separator))
            if columns and separator in filled[top]:
                rows = {at: _cells(line, separator) for at, line in filled.items() if at > top}
                return {at: " ".join(r[c] for c in columns if c < len(r)) for at, r in rows.items()}
        if _name_columns([filled[top]]):
            filled = {at: line for at, line in filled.items() if at > top}
            break
    # A spreadsheet also puts quotes around a name with a comma, as in "Surname, Given".
    for at, line in filled.items():
        if re.search(r"[\t;]|,\S", re.sub(r'^".*"$', "", line.strip())):
            raise ValueError(f'line {at} has several cells. Head the column of names with "name".')
    return {at: re.sub(r'^"(.*)"$', r"\1", line.strip()) for at, line in filled.items()}


def _cells(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator))


def _name_columns(header: list[str]) -> list[int]:
    """The column of the whole name, or those of its parts."""
    headings = [folded(cell) for cell in header]
    parts = [at for at, heading in enumerate(headings) if heading in _PARTS]
    whole = [at for at, heading in enumerate(headings) if heading in _WHOLE]
    # Beside a column "student", which may hold a number, "name" has the better claim.
    return parts or whole[:1]


def _file_names(names: dict[int, str]) -> dict[str, str]:
    if not 1 <= len(names) <= MAX_STUDENTS:
        raise ValueError(f"it has {len(names):,} names. List 1 to {MAX_STUDENTS:,}, one a line.")
    lines: dict[str, int] = {}
    for line, written in names.items():
        name = unicodedata.normalize("NFC", " ".join(written.split()))
        if not name:
            raise ValueError(f"line {line} has no name. Fill it in.")
        if name in lines:
            raise ValueError(
                f'lines {lines[name]} and {line} are both "{printable(name)}". '
                "Add something that tells them apart."
            )
        lines[name] = line
    return {name: _file_name(name) for name in lines}


def _file_name(name: str) -> str:
    """The letters of the name, and a digest that keeps similar names apart on any file system."""
    letters = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in name)
    digest = hashlib.sha256(name.encode()).hexdigest()[:8]
    return "-".join([*letters[:50].split(), digest])
