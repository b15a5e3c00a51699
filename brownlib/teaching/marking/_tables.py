"""The marks as CSV: for the gradebook, for Canvas, and by question."""

from collections import Counter
from dataclasses import dataclass

from brownlib._base import files
from brownlib.teaching.assignments.answer_key import to_csv
from brownlib.teaching.assignments.assignment import Assignment
from brownlib.teaching.assignments.rosters import is_from_canvas
from brownlib.teaching.marking._grades import Grade

VERDICTS = ("right", "wrong", "blank", "unread")
# Canvas takes a table only if it starts with these, in this order.
_CANVAS = ("ID", "SIS User ID", "SIS Login ID", "Section")


@dataclass(frozen=True)
class Tally:
    """How the class did on one question. `slips` has the commonest first, each with its count."""

    question: str
    worth: float
    verdicts: Counter[str]
    slips: list[tuple[str, int]]

    @property
    def percent_right(self) -> int:
        return round(100 * self.verdicts["right"] / max(self.verdicts.total(), 1))


def points_text(points: float | None) -> str:
    """No points are an empty cell, which a gradebook does not take for a zero."""
    return "" if points is None else f"{round(points, 2):g}"


def tallies(assignment: Assignment, grades: list[Grade]) -> list[Tally]:
    found = []
    for question, worth in assignment.questions.items():
        marks = [mark for grade in grades for mark in grade.marks if mark.question == question]
        slips = Counter(mark.slip for mark in marks if mark.slip).most_common()
        found.append(Tally(question, worth, Counter(mark.verdict for mark in marks), slips))
    return found


def grades_csv(assignment: Assignment, grades: list[Grade]) -> bytes:
    details = list(dict.fromkeys(heading for g in grades for heading in g.student.details))
    # A roster's own column "student", of numbers, must not hide ours.
    headings = [f"{each} id" if each == "student" else each for each in details]
    questions, most = list(assignment.questions), points_text(sum(assignment.points.values()))
    rows = [["student", *headings, "points", "max_points", "status", *questions, "file", "notes"]]
    for grade in grades:
        earned = {m.question: points_text(m.points) for m in grade.marks if m.verdict != "unread"}
        rows.append(
            [
                grade.student.name,
                *(grade.student.details.get(heading, "") for heading in details),
                *(points_text(grade.points), most, grade.status),
                *(earned.get(question, "") for question in questions),
                grade.worksheet.path if grade.worksheet else "",
                " ".join(grade.notes),
            ]
        )
    return _as_text(rows)


def canvas_csv(assignment: Assignment, grades: list[Grade]) -> bytes:
    rows = [["Student", *_CANVAS, "Exponential smoothing"]]
    rows.append(["Points Possible", "", "", "", "", points_text(sum(assignment.points.values()))])
    for grade in grades:
        if is_from_canvas(grade.student.details):
            details = [grade.student.details.get(heading, "") for heading in _CANVAS]
            rows.append([grade.student.name, *details, points_text(grade.points)])
    return _as_text(rows)


def questions_csv(found: list[Tally]) -> bytes:
    rows = [["question", "points", *VERDICTS, "percent_right", "usual_slip", "made_by"]]
    for tally in found:
        slip, count = tally.slips[0] if tally.slips else ("", 0)
        counts = [*(tally.verdicts[verdict] for verdict in VERDICTS), tally.percent_right]
        rows.append([tally.question, points_text(tally.worth), *map(str, counts), slip, str(count)])
    return _as_text(rows)


def _as_text(rows: list[list[str]]) -> bytes:
    """No cell starts a formula, or holds a line break or another control character."""
    flat = [["".join(c if c >= " " else " " for c in cell) for cell in row] for row in rows]
    return to_csv([[files.spreadsheet_text(cell) for cell in row] for row in flat])
