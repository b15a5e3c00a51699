"""The class list, as a lecturer types it or as Moodle and Canvas export it."""

import csv
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field

from brownlib._base.errors import InputError
from brownlib._base.messages import Notices, printable
from brownlib._base.text import folded
from brownlib.reading.source import decode, read_bytes
from brownlib.reading.workbook import is_workbook, workbook_rows

MAX_STUDENTS = 5000
_ROWS_OF_TITLE = 5
_WHOLE = {"names", "student", "students", "full name", "student name", "піб", "фио"}
_PARTS = {
    *("name", "first name", "given name", "last name", "family name", "surname"),
    *("vorname", "nachname", "ім'я", "прізвище", "имя", "фамилия"),
}
_JOINED_PARTS = {"firstname", "lastname"}
_ID = re.compile(
    r"((student|user|login|sis user|sis login|integration) ?)?id|id[ -]?(number|nummer)|identifier"
    r"|student( ?(number|no\.?))?|matriculation number|matrikeln(ummer|r\.?)|user ?name|login"
    r"|.*(mail|пошт|почт).*|.*(ідентифікаційний|индивидуальный) номер"
)


@dataclass(frozen=True)
class Entry:
    """A line of the roster.

    `details` are the cells that the grades carry along, by heading. `ids` are those of them that
    tell people apart, which a section or a mere row number does not.
    """

    name: str
    details: dict[str, str] = field(default_factory=dict)
    ids: dict[str, str] = field(default_factory=dict)


def numbered(count: int) -> dict[str, Entry]:
    """A class without names."""
    names = [f"Student {number}" for number in range(1, count + 1)]
    return {name: Entry(name) for name in names}


def read_roster(path: str) -> dict[str, Entry]:
    """The students, from a name a line, or from a table whose header marks the names.

    Each is listed under their name, and a namesake under their name and id.
    """
    try:
        return _labelled(_with_ids(_without_canvas_rows(_entries(read_bytes(path)))))
    except (InputError, csv.Error) as error:
        raise InputError(f"{printable(path)}: {error}") from None


def _entries(data: bytes) -> dict[int, Entry]:
    """The entries by line number."""
    if is_workbook(data):
        lines = ["\t".join(row) for row in workbook_rows(data, "1", Notices())]
    else:
        lines = decode(data, None, Notices()).split("\n")
    # A spreadsheet pads short rows with separators.
    filled = {at: text for at, line in enumerate(lines, 1) if (text := line.rstrip(",;\t "))}
    for top in list(filled)[:_ROWS_OF_TITLE]:
        for separator in "\t;,":
            header = _cells(filled[top], separator)
            if _name_columns(header) and separator in filled[top]:
                rows = {at: _cells(line, separator) for at, line in filled.items() if at > top}
                return {at: _entry(header, row) for at, row in rows.items()}
        if _name_columns([filled[top]]):
            filled = {at: line for at, line in filled.items() if at > top}
            break
    # A spreadsheet also puts quotes around a name with a comma, as in "Surname, Given".
    for at, line in filled.items():
        if re.search(r"[\t;]|,\S", re.sub(r'^".*"$', "", line.strip())):
            raise InputError(f'line {at} has several cells. Head the column of names with "name".')
    return {
        at: Entry(_tidy(re.sub(r'^"(.*)"$', r"\1", line.strip()))) for at, line in filled.items()
    }


def _cells(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator))


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _name_columns(header: list[str]) -> list[int]:
    """The column of the whole name, or those of its parts."""

    def among(names: set[str]) -> list[int]:
        return [at for at, cell in enumerate(header) if folded(cell) in names]

    # Beside a column "student", which may hold a number, "name" has the better claim.
    return among(_PARTS) or among(_WHOLE)[:1] or among(_JOINED_PARTS)


def _entry(header: list[str], row: list[str]) -> Entry:
    cells = [*map(_tidy, row), *[""] * len(header)]
    names = _name_columns(header)
    details = {
        _tidy(heading): cells[at]
        for at, heading in enumerate(header)
        if at not in names and (_ID.fullmatch(folded(heading)) or folded(heading) == "section")
    }
    return Entry(_tidy(" ".join(cells[at] for at in names)), details)


def is_from_canvas(details: dict[str, str]) -> bool:
    return "ID" in details and ("SIS Login ID" in details or "Section" in details)


def _without_canvas_rows(entries: dict[int, Entry]) -> dict[int, Entry]:
    """Canvas lists its posting policy, the points possible and a test student among the class."""
    if not any(
        folded(entry.name) == "points possible" or is_from_canvas(entry.details)
        for entry in entries.values()
    ):
        return entries

    def is_student(entry: Entry) -> bool:
        made_up = folded(entry.name) in ("points possible", "student, test", "test student")
        # In any language, the test student's login is a digest.
        digest = re.fullmatch(r"[0-9a-f]{40}", entry.details.get("SIS Login ID", ""))
        has_test_login = digest and not entry.details.get("SIS User ID")
        return not (made_up or has_test_login) and any([entry.name, *entry.details.values()])

    return {line: entry for line, entry in entries.items() if is_student(entry)}


def _with_ids(entries: dict[int, Entry]) -> dict[int, Entry]:
    """Row numbers move when a name is added, so they count as ids only between namesakes."""
    counting = [str(place) for place in range(1, len(entries) + 1)]
    headings = {heading for entry in entries.values() for heading in entry.details}
    row_numbers = {h for h in headings if [e.details[h] for e in entries.values()] == counting}
    bearers = Counter(entry.name for entry in entries.values())

    def ids(entry: Entry) -> dict[str, str]:
        return {
            heading: cell
            for heading, cell in entry.details.items()
            if cell and folded(heading) != "section"
            if heading not in row_numbers or bearers[entry.name] > 1
        }

    return {line: Entry(entry.name, entry.details, ids(entry)) for line, entry in entries.items()}


def _labelled(entries: dict[int, Entry]) -> dict[str, Entry]:
    if not 1 <= len(entries) <= MAX_STUDENTS:
        raise InputError(f"it has {len(entries):,} names. List 1 to {MAX_STUDENTS:,}, one a line.")
    labelled: dict[str, Entry] = {}
    lines_by_name: dict[str, list[int]] = {}
    for line, entry in entries.items():
        if not entry.name:
            raise InputError(f"line {line} has no name. Fill it in.")
        namesakes = lines_by_name.setdefault(entry.name, [])
        for earlier in namesakes:
            if not entry.ids or entry.ids == entries[earlier].ids:
                raise InputError(
                    f'lines {earlier} and {line} are both "{printable(entry.name)}". '
                    'Add a column "id" or "email" that tells them apart.'
                )
        label = f"{entry.name} ({', '.join(entry.ids.values())})" if namesakes else entry.name
        labelled[label] = entry
        namesakes.append(line)
    return labelled
