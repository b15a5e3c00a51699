"""An assignment and its class, and how a roster joins them."""

import hashlib
import itertools
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

from brownlib.teaching.assignments import _draw, task_list
from brownlib.teaching.assignments._roster_columns import ADDRESS, is_drawn_id
from brownlib.teaching.assignments.problem import Problem
from brownlib.teaching.assignments.rosters import Entry
from brownlib.teaching.assignments.sealed_data import plain_id


@dataclass(eq=False)
class Student:
    """A member of the class, with `details` from the roster.

    `label` is the name, or the name and an id. The data are drawn from it, and `stem`, which names
    the student's files. Both are unique.
    """

    name: str
    label: str
    stem: str
    problem: Problem
    details: dict[str, str] = field(default_factory=dict)

    def has_stem(self, text: str) -> bool:
        """Whether `text` ends in the stem's digest or number. An encoding may garble the rest."""
        return text.rpartition("-")[2] == self.stem.rpartition("-")[2]


@dataclass
class Assignment:
    """Edition 1 is the twelve fixed questions of the first release; edition 2 is the current."""

    edition: int
    points: task_list.Points
    students: list[Student] = field(default_factory=list)

    @property
    def questions(self) -> dict[str, float]:
        """The points of each numeric question."""
        return task_list.by_question(self.points)

    def enrol(self, roster: list[Entry], seed: int, numbered: bool) -> list[Student]:
        """Add those on the roster who have no worksheet yet, and return them. No one is removed."""
        unknown, unclaimed = list(roster), list(self.students)
        for evidence in ("name and id", "name", "ids"):
            unknown = _pair(unknown, unclaimed, evidence)
        labels, added = {student.label for student in self.students}, []
        for entry in unknown:
            label = next(text for text in self._labels(entry) if text not in labels)
            stem = f"student-{int(label.split()[-1]):02}" if numbered else _stem(label)
            labels.add(label)
            problem = _draw.draw(self.edition, seed, label)
            added.append(Student(entry.name, label, stem, problem, dict(entry.details)))
        self.students += added
        self._gather_addresses()
        return added

    def was_drawn_from(self, seed: int) -> bool:
        """Whether the seed gives the first student's data."""
        return all(
            student.problem == _draw.draw(self.edition, seed, student.label)
            for student in self.students[:1]
        )

    def _gather_addresses(self) -> None:
        """An import goes by one column, so a later roster's addresses join the first one's."""
        cells = (pair for student in self.students for pair in student.details.items())
        heading = next((heading for heading, cell in cells if ADDRESS.fullmatch(cell)), None)
        for student in self.students:
            address = next(filter(ADDRESS.fullmatch, student.details.values()), None)
            if heading and address and not student.details.get(heading):
                student.details[heading] = address

    def _labels(self, entry: Entry) -> Iterable[str]:
        """What a student's series and file name may be drawn from, the first choice first."""
        drawn = [cell for heading, cell in entry.ids.items() if is_drawn_id(heading)]
        ids = [*drawn, *(cell for cell in entry.ids.values() if cell not in drawn)]
        if self.edition == 1 or not drawn:
            yield entry.name
        for count in range(1, len(ids) + 1):
            yield f"{entry.name} ({', '.join(ids[:count])})"
        for number in itertools.count(2):
            yield f"{entry.name} ({number})"


def _pair(entries: list[Entry], unclaimed: list[Student], evidence: str) -> list[Entry]:
    """Pair entries with students, who take over the entries' details. Returns the unpaired."""
    unpaired = []
    for entry in entries:
        student = next((each for each in unclaimed if _is_same(entry, each, evidence)), None)
        if student is None:
            unpaired.append(entry)
            continue
        unclaimed.remove(student)
        for heading, cell in entry.details.items():
            known = student.details.get(heading, "")
            has_lost_zeros = plain_id(cell) == plain_id(known) and known.startswith("0")
            student.details[heading] = known if has_lost_zeros or not cell else cell
    return unpaired


def _is_same(entry: Entry, student: Student, evidence: str) -> bool:
    """Whether the "name and id", the "name" or the "ids" show that the entry is this student."""
    if evidence != "ids" and not _is_same_name(entry, student):
        return False
    comparable = [heading for heading in entry.ids if student.details.get(heading)]
    shared = [h for h in comparable if plain_id(entry.ids[h]) == plain_id(student.details[h])]
    if evidence == "name and id":
        return bool(shared)
    if shared != comparable:
        return False
    # Without the name, one number proves nothing, since two groups may be numbered alike.
    return evidence == "name" or len(shared) > 1 or any("@" in entry.ids[h] for h in shared)


def _is_same_name(entry: Entry, student: Student) -> bool:
    """A key may have a name twice over, from a roster with both the whole name and its parts."""
    if _first_name_first(entry.name) == _first_name_first(student.name):
        return True
    if len(student.name) <= len(entry.name) or not student.name.startswith(entry.name):
        return False
    return set(student.name.replace(",", "").split()) == set(entry.name.replace(",", "").split())


def _first_name_first(name: str) -> str:
    """Canvas writes "Lee, Ann" for Ann Lee."""
    last, comma, first = name.partition(", ")
    return f"{first} {last}" if comma else name


def _stem(label: str) -> str:
    """The letters of the label, and a digest that keeps similar names apart on any file system."""
    letters = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in label)
    digest = hashlib.sha256(label.encode()).hexdigest()[:8]
    return "-".join([*letters[:50].split(), digest])
