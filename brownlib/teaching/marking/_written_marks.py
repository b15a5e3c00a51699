"""`written.csv`: the lecturer's points and comments for the written answers, read back."""

import hashlib
import math
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from brownlib._base import checks
from brownlib._base.errors import InputError
from brownlib._base.messages import printable, quoted
from brownlib.reading.source import read_bytes
from brownlib.teaching import spreadsheets
from brownlib.teaching.assignments.assignment import Student
from brownlib.teaching.assignments.task_list import TASKS
from brownlib.teaching.marking._written import Piece

NAME = "written.csv"
COLUMNS = ["student", "task", "points", "max_points", "comment", "answer", "worksheet", "version"]
# In place of a task, in the row where the lecturer gives the points for numbers in doubt.
NUMBERS = "numbers"
_NEEDED = ("worksheet", "task", "points")
_MOST_POINTS = 1000
# The version of every row, in a table that has no such column.
_ANY = "any"


class Key(NamedTuple):
    """Points are for the `version` of an answer that was read. It is empty with no worksheet."""

    student: Student
    task: str
    version: str


@dataclass(frozen=True)
class WrittenScore:
    """`points` is None if the lecturer has given none yet."""

    points: float | None = None
    comment: str = ""


@dataclass(frozen=True)
class WrittenScores:
    """The rows of a table, and the `max_points` that it states, by task."""

    scores: dict[Key, WrittenScore] = field(default_factory=dict)
    stated: dict[str, float] = field(default_factory=dict)

    @property
    def is_filled_in(self) -> bool:
        return bool(self.stated) or any(task != NUMBERS for _, task in self.marked)

    def completed_by(self, other: "WrittenScores") -> "WrittenScores":
        """With the rows of another table that this one lacks."""
        lacking = {key: score for key, score in other.scores.items() if not self.row_for(key)}
        return WrittenScores(self.scores | lacking, self.stated)

    def disagreeing_with(self, other: "WrittenScores") -> list[Student]:
        """The students to one of whose answers the two tables give different points."""
        students = [
            key.student
            for key, theirs in other.scores.items()
            if (ours := self.row_for(key)) and theirs.points not in (None, ours.points)
        ]
        return list(dict.fromkeys(students))

    def row_for(self, key: Key) -> WrittenScore | None:
        return self.scores.get(key) or self.scores.get(key._replace(version=_ANY))

    @cached_property
    def marked(self) -> set[tuple[Student, str]]:
        """Each student and task of which any version has points or a comment."""
        return {key[:2] for key, score in self.scores.items() if score != WrittenScore()}

    def counts(self, task: str) -> bool:
        """Whether the task is part of the grade: by its max_points, or else once it has points."""
        given = (score.points for key, score in self.scores.items() if key.task == task)
        return bool(self.stated.get(task, any(points is not None for points in given)))

    def most(self, task: str) -> float:
        """What a task is worth: as stated, or else the most that anyone got for it."""
        given = [score.points or 0 for key, score in self.scores.items() if key.task == task]
        return self.stated.get(task, max(given, default=0))


def version_of(pieces: list[Piece]) -> str:
    """A digest of the words and the code. With the letter, no spreadsheet makes it a number."""
    typed = " ".join(piece.content for piece in pieces if piece.kind in ("text", "code"))
    return "v" + hashlib.sha256(" ".join(typed.split()).encode(errors="replace")).hexdigest()[:6]


def read(path: Path, students: list[Student]) -> WrittenScores:
    """The table as any spreadsheet saved it, with its rows and columns in any order."""
    found, rows = WrittenScores(), dict[Key, int]()
    by_stem = {student.stem: student for student in students}
    names = {student.name for student in students}
    row = None
    try:
        for row, record in spreadsheets.read(read_bytes(str(path)), _NEEDED).records().items():
            if not (record["worksheet"].strip() or record["task"].strip()):
                # A sum or a remark of the lecturer's own, below the table.
                continue
            student = _student(record, by_stem, names)
            task = checks.choice(record["task"].strip().lower(), "task", [*TASKS, NUMBERS])
            key = Key(student, task, record.get("version", _ANY).strip())
            if key in rows:
                raise InputError(f"it repeats row {rows[key]}. Delete one of them.")
            rows[key] = row
            found.scores[key] = WrittenScore(_points(record, "points"), _comment(record))
            most = None if task == NUMBERS else _points(record, "max_points")
            if most is not None and found.stated.setdefault(task, most) != most:
                raise InputError(f"another row has other max_points for {task}. Give one.")
        for key, score in found.scores.items():
            if (score.points or 0) > found.stated.get(key.task, math.inf):
                row = rows[key]
                raise InputError(f"its points are above the max_points of {key.task}. Correct one.")
    except InputError as error:
        place = f", row {row}" if row else ""
        raise InputError(f"{printable(str(path))}{place}: {error}") from None
    return found


def _student(record: dict[str, str], by_stem: dict[str, Student], names: set[str]) -> Student:
    stem = record["worksheet"].strip().removesuffix(".ipynb")
    student = by_stem.get(stem) or next((s for s in by_stem.values() if s.has_stem(stem)), None)
    if student is None:
        raise InputError(
            f"{quoted(stem)} is no worksheet of this key. Put the cell back as `mark` wrote it, or "
            "give the table of this assignment."
        )
    name = record.get("student", "").strip()
    if name in names and name != student.name:
        raise InputError(
            f"it names {quoted(name)}, but the worksheet is of {quoted(student.name)}. Were some "
            "columns sorted without the others? Undo that."
        )
    return student


def _points(record: dict[str, str], column: str) -> float | None:
    cell = record.get(column, "").strip()
    if not cell:
        return None
    if not 0 <= (points := spreadsheets.number(cell)) <= _MOST_POINTS:
        raise InputError(
            f"{column} must be a number from 0 to {_MOST_POINTS:,}, or empty, not {quoted(cell)}."
        )
    return points


def _comment(record: dict[str, str]) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking "- see me" for a formula."""
    comment = record.get("comment", "").strip()
    return comment[1:] if comment.startswith(("'=", "'+", "'-", "'@")) else comment
