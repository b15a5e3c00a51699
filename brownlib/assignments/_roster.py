"""The class list, and a file name for each student."""

import csv
import hashlib
import re
import unicodedata

from brownlib.reading._messages import Notices, printable
from brownlib.reading._source import decode, read_bytes

MAX_STUDENTS = 5000
_HEADINGS = {"name", "names", "student", "students", "full name", "student name"}


def numbered(count: int) -> dict[str, str]:
    """File names by student, for a class without names."""
    return {f"Student {number}": f"student-{number:02}" for number in range(1, count + 1)}


def read_roster(path: str) -> dict[str, str]:
    """File names by student, from a name a line, or from the `name` column of a CSV file."""
    try:
        names = _names(decode(read_bytes(path), None, Notices()).split("\n"))
        return _file_names(names)
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{printable(path)}: {error}") from None


def _names(lines: list[str]) -> dict[int, str]:
    """The names by line number."""
    for separator in ",;\t":
        header, *rows = csv.reader(lines, delimiter=separator)
        columns = [at for at, cell in enumerate(header) if cell.strip().casefold() in _HEADINGS]
        if columns and len(header) > 1:
            filled = {line: row for line, row in enumerate(rows, 2) if "".join(row).strip()}
            return {line: "".join(row[columns[0] :][:1]) for line, row in filled.items()}
    names = {line: text.strip() for line, text in enumerate(lines, 1) if text.strip()}
    # A spreadsheet puts quotes around a name that has a comma in it.
    names = {line: re.sub(r'^"(.*)"$', r"\1", name) for line, name in names.items()}
    if names.get(1, "").casefold() in _HEADINGS:
        del names[1]
    return names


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
