"""From the submissions and the key to the folder of results."""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from brownlib._base import files, templates
from brownlib._base.errors import InputError
from brownlib.display import number
from brownlib.teaching.assignments import answer_key, rosters, task_list
from brownlib.teaching.assignments.assignment import Assignment
from brownlib.teaching.marking import _delivery, _grades, _submission, _tables, _written
from brownlib.teaching.marking._grades import Grade
from brownlib.teaching.marking._notebook import Cell
from brownlib.teaching.marking._owner import Directory
from brownlib.teaching.marking._submission import Submission


@dataclass(frozen=True)
class MarkedClass:
    """`strays` are the files that belong to no student."""

    assignment: Assignment
    grades: list[Grade]
    strays: list[Submission]

    @property
    def statuses(self) -> dict[str, int]:
        counts = Counter(grade.status for grade in self.grades)
        return {status: counts[status] for status in _grades.STATUSES}

    @property
    def is_for_canvas(self) -> bool:
        return any(rosters.is_from_canvas(grade.student.details) for grade in self.grades)

    @property
    def not_in_canvas(self) -> list[Grade]:
        """Those whom canvas.csv leaves out, since their roster was not Canvas's."""
        if not self.is_for_canvas:
            return []
        return [grade for grade in self.grades if not rosters.is_from_canvas(grade.student.details)]


def mark(source: Path, key: Path, tasks: str | None, out: Path) -> MarkedClass:
    """Mark the submissions in the folder or zip `source`, and write the results into `out`."""
    folder = files.ResultFolder(out)
    if source.resolve() == folder.path:
        raise InputError(f"{out} holds the submissions. Name another folder for the results.")
    key, handed_out = _read_key(key)
    counted = handed_out
    if tasks is not None:
        counted = replace(handed_out, points=task_list.chosen(tasks, handed_out.points))
    right = answer_key.read_answers(key, counted)

    directory = Directory(handed_out.students)
    delivered = _delivery.files_in(source, skipped=[folder.path, key.resolve()])
    submissions = [_submission.read(file, handed_out, directory) for file in delivered]
    if not submissions:
        raise InputError(f"{source} holds no files. Name the folder or zip of submissions.")
    for submission in submissions:
        submission.answers = {q: a for q, a in submission.answers.items() if q in counted.questions}
    strays = [each for each in submissions if not each.owner and not each.senders]
    outcome = MarkedClass(counted, _grades.grade_class(counted, right, submissions), strays)

    blank = _submission.blank_worksheet(handed_out, handed_out.students[0])
    folder.write(_files(outcome, blank), replacing=["feedback/", "canvas.csv"])
    return outcome


def _read_key(given: Path) -> tuple[Path, Assignment]:
    """The key's folder, which may be named by its parent or by a file in it."""
    candidates = [given.parent] if given.is_file() else [given, given / "key"]
    for key in candidates:
        if (key / answer_key.ANSWERS).is_file() and (assignment := answer_key.read(key)):
            if not assignment.students:
                raise InputError(f"{key / answer_key.ANSWERS} lists no student.")
            return key, assignment
    raise InputError(
        f"{given} is no key: it lacks {answer_key.ANSWERS}. "
        "Name the folder key that `assign` wrote."
    )


def _files(outcome: MarkedClass, blank: list[Cell]) -> dict[str, bytes]:
    assignment, grades = outcome.assignment, outcome.grades
    pages = templates.environment("brownlib.teaching.marking")
    pages.filters |= {"number": number, "points": _tables.points_text}
    pages.globals |= {"most": sum(assignment.points.values()), "tolerance": task_list.TOLERANCE}

    def page(template: str, **context: Any) -> bytes:
        return pages.get_template(template).render(**context).encode(errors="replace")

    tallies = _tables.tallies(assignment, grades)
    # On import, Moodle and Canvas take an empty grade for a change, and clear the one they have.
    with_points = [grade for grade in grades if grade.points is not None]
    results = {
        "grades.csv": _tables.grades_csv(assignment, grades),
        "import.csv": _tables.grades_csv(assignment, with_points),
        "questions.csv": _tables.questions_csv(tallies),
        "index.html": page(
            "index.html", outcome=outcome, tallies=tallies, meanings=_grades.STATUSES
        ),
        "written.html": page("written.html", grades=grades, tasks=_written.tasks_of(blank)),
    }
    if outcome.is_for_canvas:
        results["canvas.csv"] = _tables.canvas_csv(assignment, with_points)
    for grade in grades:
        results[f"feedback/{grade.student.stem}.html"] = page("feedback.html", grade=grade)
    return results
