"""From the submissions and the key to the folder of results."""

import json
from dataclasses import replace
from pathlib import Path

from brownlib._base import files
from brownlib._base.errors import InputError
from brownlib._base.messages import listed, quoted
from brownlib.teaching import spreadsheets
from brownlib.teaching.assignments import answer_key, grading_worksheet, task_list
from brownlib.teaching.assignments.assignment import Assignment, Student
from brownlib.teaching.marking import _delivery, _earlier_runs, _grades, _holds, _tables, _written
from brownlib.teaching.marking import _written_marks as written_table
from brownlib.teaching.marking._marked_class import MarkedClass
from brownlib.teaching.marking._owner import Directory
from brownlib.teaching.marking._pages import pages
from brownlib.teaching.marking._submission import blank_worksheet, read_all
from brownlib.teaching.marking._written_marks import WrittenScore, WrittenScores


def mark(
    source: Path, key: Path, tasks: str | None, out: Path, written: Path | None = None
) -> MarkedClass:
    """Mark the submissions in the folder or zip `source`, and write the results into `out`.

    The points for the written answers are those in `written`, and else in the table in `out`.
    """
    folder = files.ResultFolder(out)
    if source.resolve() == folder.path:
        raise InputError(f"{out} holds the submissions. Name another folder for the results.")
    key, handed_out = _read_key(key)
    counted = handed_out
    if tasks is not None:
        counted = replace(handed_out, points=task_list.chosen(tasks, handed_out.points))
    right = answer_key.read_answers(key, counted)
    flags, warnings = _earlier_runs.flags(folder, tasks, written, out / written_table.NAME)
    scores = own = _read_own_table(folder, handed_out.students)
    if written:
        # The rows for late and changed answers are added to the folder's own table alone.
        scores = written_table.read(written, handed_out.students).completed_by(own)
    # A table that nobody has edited holds only copies of earlier points.
    if not folder.is_untouched(written_table.NAME) and (students := scores.disagreeing_with(own)):
        names = listed([quoted(student.label) for student in students], len(students))
        warnings.append(
            f"{out / written_table.NAME} has other points than {written} for {names}. Those in "
            f"{written} count. If they are not the right ones, correct them there, and mark again."
        )

    moodle_rows = grading_worksheet.read_kept(key)
    identifier = (moodle_rows or [grading_worksheet.ENGLISH_HEADER])[0][0]
    directory = Directory(handed_out.students, identifier)
    delivered = _delivery.files_in(source, skipped=[folder.path, key.resolve()])
    submissions = read_all(delivered, handed_out, list(counted.questions), directory)
    if not submissions:
        raise InputError(f"{source} holds no files. Name the folder or zip of submissions.")
    unmatched = [each for each in submissions if not each.owner and not each.senders]
    grades = _grades.grade_class(counted, right, submissions)

    blank = blank_worksheet(handed_out, handed_out.students[0])
    titles = _written.written_tasks(counted, blank)
    exported = _earlier_runs.exports(folder, handed_out.students)
    outcome = MarkedClass(
        counted, grades, unmatched, directory, titles, scores, moodle_rows, exported, warnings
    )
    _holds.complete_or_hold(outcome)

    results = _tables.tables(outcome) | pages(outcome, _written.tasks_of(blank))
    advice = "Move it away, or choose another --out"
    if scores.is_filled_in:
        advice += f" and add --written {written or out / written_table.NAME}"
    results[written_table.NAME] = _written_csv(outcome, folder, own)
    exports = {grade.student.stem: outcome.exports_after_this(grade) for grade in grades}
    results[_earlier_runs.EXPORTS] = json.dumps(exported | exports).encode()
    results[_earlier_runs.FLAGS] = flags
    replaced = ["feedback/", "canvas.csv", "moodle.csv"]
    folder.write(results, replaced, extending=[written_table.NAME], advice=f"{advice}.")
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


def _read_own_table(folder: files.ResultFolder, students: list[Student]) -> WrittenScores:
    """The written.csv among the results. Its points keep counting if --written is left out."""
    own = folder.path / written_table.NAME
    if not own.is_file():
        return WrittenScores()
    if folder.is_untouched(written_table.NAME):
        rows = spreadsheets.read(own.read_bytes(), ["points"]).records().values()
        if not any(row["points"] or row["max_points"] or row["comment"] for row in rows):
            return WrittenScores()
    return written_table.read(own, students)


def _written_csv(outcome: MarkedClass, folder: files.ResultFolder, there: WrittenScores) -> bytes:
    """A new table, unless that would lose an edit or earlier points. Then rows are only added."""
    path, records = folder.path / written_table.NAME, _tables.written_records(outcome)
    marked = [key for key, score in there.scores.items() if score != WrittenScore()]
    is_carried_over = folder.is_untouched(written_table.NAME) and all(k in records for k in marked)
    if not path.is_file() or is_carried_over:
        data, lacking = spreadsheets.to_csv([written_table.COLUMNS]), list(records.values())
    else:
        data, listed = path.read_bytes(), {key[:2] for key in there.scores}
        lacking = [
            record
            for key, record in records.items()
            if key[:2] not in listed or (key.version and not there.row_for(key))
        ]
    return spreadsheets.extended(data, spreadsheets.read(data, ["task"]), lacking)
