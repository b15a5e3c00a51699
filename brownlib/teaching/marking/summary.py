"""What `brownlib mark` tells the lecturer: who needs a look, and what to do next."""

from collections.abc import Iterator
from pathlib import Path

from brownlib._base.messages import counted, listed, printable, quoted
from brownlib.teaching import spreadsheets
from brownlib.teaching.assignments import grading_worksheet
from brownlib.teaching.marking._grades import Grade
from brownlib.teaching.marking._marked_class import MarkedClass
from brownlib.teaching.marking._tables import points_text


def summary(marked: MarkedClass, out: Path, written: Path | None) -> Iterator[str]:
    yield from _the_class(marked)
    if not any(grade.worksheet and not grade.worksheet.doubt for grade in marked.grades):
        yield "No worksheet has a series of this key. Is it the key of this assignment?"
    yield f"Open {out / 'index.html'} for what to look at, and the written answers."
    yield from _the_written_answers(marked, out / "written.csv", written)
    yield from _the_way_back(marked, out)


def _names(grades: list[Grade]) -> str:
    return listed([quoted(grade.student.label) for grade in grades], most=5)


def _the_class(marked: MarkedClass) -> Iterator[str]:
    counts = ", ".join(f"{count:,} {status}" for status, count in marked.statuses.items())
    yield f"{len(marked.grades):,} in the class: {counts}."
    for status in ("check", "unreadable", "missing"):
        if grades := [grade for grade in marked.grades if grade.status == status]:
            yield f"  {status}: {_names(grades)}"
    if marked.strays:
        paths = [printable(file.path) for file in marked.strays]
        yield f"  files of no known student: {listed(paths, most=5)}"
    table = marked.import_name
    if held := [grade for grade in marked.grades if grade.is_held]:
        yield f"  left out of {table}, as somebody else handed in their worksheet: {_names(held)}"
    if outdated := [grade for grade in marked.grades if grade.outdated]:
        reason = "until you mark their late or changed answers, in new rows of written.csv"
        yield f"  left out of {table}, {reason}: {_names(outdated)}"
    if higher := [grade for grade in marked.grades if marked.is_higher_in_moodle(grade)]:
        reason = "as their grade in Moodle is higher; to lower it, change it there"
        yield f"  left out of {table}, {reason}: {_names(higher)}"
    if marked.without_id:
        needed = {"canvas.csv": "Canvas id", "moodle.csv": "row in the grading worksheet"}
        lacking = needed.get(table) or quoted(marked.id_heading or "")
        yield f"  left out of {table}, with no {lacking}: {_names(marked.without_id)}"
    if marked.unaddressed:
        reason = f"with no submission of their own in {marked.system}"
        yield f"  left out of feedback.zip, {reason}: {_names(marked.unaddressed)}"


def _the_written_answers(marked: MarkedClass, own: Path, given: Path | None) -> Iterator[str]:
    if not marked.written_tasks:
        return
    if not marked.written_worth:
        if given:
            yield f"{given} has no points and no comments. Was it saved?"
        yield f"To count written answers, fill in {own}, and run this again with --written {own}."
        return
    total = points_text(marked.max_points)
    yield f"The points, out of {total}, include those for the written answers in {given or own}."
    if guessed := [task for task in marked.written_worth if task not in marked.written.stated]:
        worth = ", ".join(f"{task}={marked.written_worth[task]:g}" for task in guessed)
        yield f"  with no max_points, a task is worth the most that anyone got: {worth}"
    waiting = [
        grade
        for grade in marked.grades
        for task, mark in grade.written.items()
        if grade.worksheet and mark.points is None
        if marked.written_tasks[task] in grade.worksheet.written
    ]
    if waiting:
        once = list({grade.student: grade for grade in waiting}.values())
        yield f"  no points yet for {counted(len(waiting), 'written answer')}: {_names(once)}"
    absent = [
        g for g in marked.grades if not g.worksheet and any(m.points for m in g.written.values())
    ]
    if absent:
        yield f"  written points, but no worksheet here, and so no grade: {_names(absent)}"


def _the_way_back(marked: MarkedClass, out: Path) -> Iterator[str]:
    table, how = marked.import_name, ""
    if table == "import.csv" and marked.id_heading:
        how = f", by its column {quoted(marked.id_heading)}"
    if table == "moodle.csv":
        how = " as Moodle's grading worksheet"
        theirs = grading_worksheet.maximum(marked.grading_worksheet)
        if theirs and abs(spreadsheets.number(theirs) - marked.max_points) > 0.005:
            yield (
                f"The grading worksheet has a maximum grade of {theirs}. Set it to "
                f"{points_text(marked.max_points)} in Moodle first, which skips a grade above it."
            )
        imported = marked.imported_by(table)
        if raised := [g for g in imported if marked.grade_in_moodle(g) < (g.points or 0) - 0.005]:
            yield f"It replaces a lower grade that is in Moodle now, for {_names(raised)}."
    if marked.lower_than_before:
        yield (
            f"Warning: the points are lower than in the last run into {out}, for "
            f"{_names(marked.lower_than_before)}. Did that run have other --tasks or --written?"
        )
    elif marked.max_points < marked.earlier_max_points - 0.005:
        yield (
            f"Warning: the points are out of {points_text(marked.max_points)}, but were out of "
            f"{points_text(marked.earlier_max_points)} in the last run into {out}. Did that run "
            "have other --tasks or --written?"
        )
    yield f"Import {out / table}{how}."
    if marked.system:
        students = counted(len(marked.addressed), "student")
        yield f"Upload {out / 'feedback.zip'} to {marked.system}: it has feedback for {students}."
    else:
        yield f"Hand back {out / 'feedback'}: the files were not named by Moodle or Canvas."
