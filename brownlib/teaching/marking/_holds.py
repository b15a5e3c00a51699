"""A grade goes into a file for import only when it is complete and not in doubt."""

import math
from collections import Counter
from dataclasses import replace

from brownlib._base.errors import InputError
from brownlib._base.messages import quoted
from brownlib.teaching.marking._earlier_runs import ROUNDING
from brownlib.teaching.marking._grades import Grade
from brownlib.teaching.marking._marked_class import MarkedClass
from brownlib.teaching.marking._origin import MOODLE
from brownlib.teaching.marking._submission import Submission
from brownlib.teaching.marking._written import ELSEWHERE
from brownlib.teaching.marking._written_marks import NUMBERS, WrittenScore

# The reasons to hold a grade back, each with what releases it.
SENDER = (
    "Somebody else handed in their worksheet. If the work is theirs, unpack the submissions, leave "
    "one copy of it, at the top and named after them, and mark that folder."
)
VERSIONS = (
    "Their worksheets differ, and nothing shows which is the last. Unpack the submissions, delete "
    "those that do not count, and mark that folder."
)
PARTICIPANT = (
    "Their submission has another participant number than the key. Download this assignment's "
    "grading worksheet, give it to `assign` as the roster, and mark again. If the number is "
    "somebody else's, move the file to the top of the unpacked submissions, named after them."
)
DOUBT = (
    "Their numbers are in doubt. Score them yourself from the worksheet. In written.csv, enter the "
    'total as the points of their last row "numbers", and mark again.'
)
WRITTEN = (
    "A written answer has no points. Give them in written.csv, where a late or changed answer has "
    "a new row, and mark again."
)
CHANGED_IN_MOODLE = (
    "Their grade in Moodle is none that was exported from this folder, as after an appeal or a "
    "rescaling. To replace it, empty it in a fresh download of the grading worksheet, give that to "
    "`assign` as the roster, and mark again. Otherwise it stays."
)
NO_ID = "They have no {}. Give `assign` a roster that has it, and mark again."


def complete_or_hold(outcome: MarkedClass) -> None:
    """Add the lecturer's points to each grade, and the reasons to hold it back."""
    counted = [task for task in outcome.written_worth if outcome.written.counts(task)]
    addresses = Counter(cell for row in outcome.grading_worksheet for cell in row if "@" in cell)
    for grade in outcome.grades:
        grade.written = {task: _row(outcome, grade, task) for task in outcome.written_worth}
        if grade.worksheet:
            _check_sender(grade, grade.worksheet)
            _check_other_versions(grade, grade.worksheet)
            _check_id(outcome, grade, grade.worksheet, addresses)
            _check_doubts(outcome, grade)
            _check_written(outcome, grade, grade.worksheet, counted)
            _check_moodle(outcome, grade)


def _row(outcome: MarkedClass, grade: Grade, task: str) -> WrittenScore:
    return outcome.written.row_for(outcome.written_key(grade, task)) or WrittenScore()


def _check_sender(grade: Grade, best: Submission) -> None:
    own = [best, *grade.other_versions]
    numbers = {file.origin.number for file in own if file.origin and not file.is_from_another}
    if best.senders:
        grade.hold(SENDER, f"The worksheet came under the name of {best.senders[0].label}.")
    elif best.stranger:
        grade.hold(SENDER, f"The worksheet came from {best.stranger}, who is not on the roster.")
    elif len(numbers) > 1:
        grade.hold(SENDER, f"Their worksheet came from {len(numbers)} different people.")


def _check_other_versions(grade: Grade, best: Submission) -> None:
    for file in grade.other_versions:
        if file.is_from_another:
            grade.notes.append(f"Their worksheet also came as {file.path}, under another name.")
        elif file.answered and not file.is_checkpoint and _work(file) != _work(best):
            total = sum(replace(s, answer=file.answers[s.question]).points for s in grade.scores)
            grade.notes.append(
                f"{file.path} has other answers. Its numbers alone would earn {round(total, 2):g}, "
                f"and those of the marked file earn {round(grade.points_as_read, 2):g}."
            )
            if not best.is_known_later_than(file) and not grade.holds:
                grade.holds.append(VERSIONS)


def _work(file: Submission) -> list[float | str]:
    """What must be the same in two copies of a worksheet: the answers and the written work."""
    answers = [each.doubt if each.value is None else each.value for each in file.answers.values()]
    return [*answers, file.version]


def _check_id(outcome: MarkedClass, grade: Grade, file: Submission, rows: Counter[str]) -> None:
    """`rows` counts each address in the grading worksheets, of which the key may have several."""
    table, number = outcome.import_name, outcome.directory.participant(grade.student)
    if not outcome.is_known_to(table, grade):
        needed = {"canvas.csv": "Canvas id", "moodle.csv": "row in the grading worksheet"}
        lacking = needed.get(table) or quoted(outcome.id_heading or "")
        grade.holds.append(NO_ID.format(lacking))
    elif number and file.origin and file.origin.system == MOODLE:
        if file.origin.number != number and SENDER not in grade.holds:
            note = f"It came from participant {file.origin.number}, not {number}."
            grade.hold(PARTICIPANT, note)
    elif number and any(rows[cell] > 1 for cell in grade.student.details.values()):
        grade.doubts.append(
            f"Moodle lists them under several numbers, and the grade would go to {number}. If that "
            "is wrong, first give `assign` the right grading worksheet."
        )


def _check_doubts(outcome: MarkedClass, grade: Grade) -> None:
    if not grade.doubts:
        return
    grade.override, most = _row(outcome, grade, NUMBERS), sum(outcome.assignment.points.values())
    if grade.override.points is None:
        grade.holds.append(DOUBT)
    elif grade.override.points > most + ROUNDING:
        raise InputError(
            f'the row "{NUMBERS}" of {quoted(grade.student.label)} in written.csv has more than '
            f"the {most:g} points that the numbers are worth. Leave the written answers out of it."
        )
    else:
        grade.notes.append(f"You gave {grade.override.points:g} for the numbers.")


def _check_written(outcome: MarkedClass, grade: Grade, file: Submission, tasks: list[str]) -> None:
    """An empty place earns nothing, unless the answer may be elsewhere, or was there before."""
    has_text = any(piece.kind in ("text", "picture") for piece in file.written.get(ELSEWHERE, []))
    may_be_elsewhere = has_text or any(other.error for other in grade.other_files)

    def needs_points(task: str) -> bool:
        is_answered = outcome.written_tasks[task] in file.written
        return is_answered or may_be_elsewhere or (grade.student, task) in outcome.written.marked

    if waiting := [t for t in tasks if grade.written[t].points is None and needs_points(t)]:
        grade.hold(WRITTEN, f"No points yet for the written answer to {', '.join(waiting)}.")


def _check_moodle(outcome: MarkedClass, grade: Grade) -> None:
    """A grade that was given there, as on appeal or by rescaling, is not replaced."""
    theirs = outcome.grade_in_moodle(grade)
    exports = outcome.exports_after_this(grade)
    is_ours = any(abs(each.points - theirs) < ROUNDING for each in exports)
    if not (math.isnan(theirs) or is_ours or grade.holds):
        grade.hold(CHANGED_IN_MOODLE, f"Their grade in Moodle is {theirs:g}.")
