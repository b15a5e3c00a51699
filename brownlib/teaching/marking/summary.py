"""What `brownlib mark` tells the lecturer: who needs a look, and what to do next."""

from collections.abc import Iterator
from pathlib import Path

from brownlib._base.messages import counted, listed, printable, quoted
from brownlib.teaching.assignments import grading_worksheet
from brownlib.teaching.marking._earlier_runs import ROUNDING
from brownlib.teaching.marking._grades import Grade
from brownlib.teaching.marking._marked_class import MarkedClass
from brownlib.teaching.marking._tables import points_text


def summary(marked: MarkedClass, out: Path, written: Path | None) -> Iterator[str]:
    yield from _class_overview(marked)
    if not any(grade.worksheet and not grade.worksheet.doubt for grade in marked.grades):
        yield "No worksheet has a series of this key. Is it the key of this assignment?"
    yield f"Open {out / 'index.html'} for what to look at, and the written answers."
    yield from _written_answers(marked, out / "written.csv", written)
    for reason, grades in marked.held.items():
        yield f"Held back from {marked.import_name} and feedback.zip: {_names(grades, len(grades))}"
        yield f"  {reason}"
    if marked.held and written and written.resolve() != (out / "written.csv").resolve():
        yield f"Give points in {written}. Only for rows that it lacks, use {out / 'written.csv'}."
    yield from (f"Warning: {warning}" for warning in marked.warnings)
    yield from _import_steps(marked, out)


def _names(grades: list[Grade], most: int = 5) -> str:
    return listed([quoted(grade.student.label) for grade in grades], most)


def _class_overview(marked: MarkedClass) -> Iterator[str]:
    counts = ", ".join(f"{count:,} {status}" for status, count in marked.statuses.items())
    yield f"{len(marked.grades):,} in the class: {counts}."
    for status in ("unreadable", "missing"):
        if grades := [grade for grade in marked.grades if grade.status == status]:
            yield f"  {status}: {_names(grades)}"
    if marked.statuses["unreadable"]:
        yield "  For an unreadable file, add their .ipynb file to the submissions, and mark again."
    if marked.unmatched:
        paths = [printable(file.path) for file in marked.unmatched]
        yield f"  files of no known student: {listed(paths, most=5)}"
    if marked.without_feedback:
        reason = f"with no submission of their own in {marked.system}; send them their page"
        yield f"  left out of feedback.zip, {reason}: {_names(marked.without_feedback)}"


def _written_answers(marked: MarkedClass, own: Path, given: Path | None) -> Iterator[str]:
    if not marked.written_tasks:
        return
    if not marked.written_worth:
        if given and not any(grade.override.points is not None for grade in marked.grades):
            yield f"{given} has no points and no comments. Was it saved?"
        yield "The points are for the numbers alone."
        yield f"To count written answers, fill in {own}, and mark again."
        return
    total = points_text(marked.max_points)
    yield f"The points, out of {total}, include those for the written answers in {given or own}."
    yield from _without_max_points(marked)
    absent = [
        g for g in marked.grades if not g.worksheet and any(s.points for s in g.written.values())
    ]
    if absent:
        yield f"  written points, but no worksheet here, and so no grade: {_names(absent)}"


def _without_max_points(marked: MarkedClass) -> Iterator[str]:
    unstated = [task for task in marked.written_worth if task not in marked.written.stated]
    if guessed := [task for task in unstated if marked.written.counts(task)]:
        worth = ", ".join(f"{task}={marked.written_worth[task]:g}" for task in guessed)
        yield f"  with no max_points, a task is worth the most that anyone got: {worth}"
    if uncounted := [task for task in unstated if task not in guessed]:
        yield f"  not counted, with neither points nor max_points: {', '.join(uncounted)}"


def _import_steps(marked: MarkedClass, out: Path) -> Iterator[str]:
    table, most = marked.import_name, points_text(marked.max_points)
    earlier = [each for grade in marked.grades for each in marked.earlier_exports(grade)]
    earlier_most = max((each.out_of for each in earlier), default=0)
    if marked.lower_than_before:
        yield (
            f"Warning: the points are lower than in an earlier run into {out}, for "
            f"{_names(marked.lower_than_before)}. Did that run have other --tasks or --written?"
        )
    elif marked.max_points < earlier_most - ROUNDING:
        yield (
            f"Warning: the points are out of {most}, but were out of {earlier_most:g} in an "
            f"earlier run into {out}. Did that run have other --tasks or --written?"
        )
    theirs = grading_worksheet.maximum(marked.grading_worksheet)
    was = f" (the grading worksheet has {theirs})" if theirs else ""
    yield f"First set the assignment's maximum to {most}{was}. Do not rescale existing grades."
    how = " as Moodle's grading worksheet" if table == "moodle.csv" else ""
    if table == "import.csv" and marked.id_heading:
        how = f", by its column {quoted(marked.id_heading)}"
    if table == "moodle.csv" and earlier:
        yield (
            "If grades were imported or changed since you downloaded the grading worksheet, Moodle "
            "skips them. Then download it again, give it to `assign` as the roster, and mark again."
        )
    yield f"Import {out / table}{how}."
    if marked.system:
        students = counted(len(marked.feedback_files), "student")
        yield f"Upload {out / 'feedback.zip'} to {marked.system}: it has feedback for {students}."
    else:
        yield f"Hand back the pages in {out / 'feedback.zip'}: Moodle or Canvas named no files."
