"""One handed-in file: whose it is, its answers and its written work, or why it cannot be read."""

from dataclasses import asdict, dataclass, field

from brownlib._base.errors import InputError
from brownlib.teaching.assignments import worksheets
from brownlib.teaching.assignments.assignment import Assignment, Student
from brownlib.teaching.marking import _code, _notebook
from brownlib.teaching.marking._answers import Answer, read_answers
from brownlib.teaching.marking._delivery import File
from brownlib.teaching.marking._notebook import ERROR, Cell
from brownlib.teaching.marking._owner import Directory
from brownlib.teaching.marking._written import Piece, written_work


@dataclass(eq=False)
class Submission:
    """A worksheet with an `owner`, or a file with a `fault`, which may have one too.

    `senders` are those whom the path names, other than the owner. `doubt` is about the owner.
    `changed` names the given data that are no longer as they were handed out.
    """

    path: str
    saved: tuple[int, ...]
    owner: Student | None = None
    senders: list[Student] = field(default_factory=list)
    fault: str = ""
    doubt: str = ""
    first_error: str = ""
    changed: list[str] = field(default_factory=list)
    answers: dict[str, Answer] = field(default_factory=dict)
    written: dict[str, list[Piece]] = field(default_factory=dict)

    @property
    def is_checkpoint(self) -> bool:
        """Whether this is the copy of an earlier state that Jupyter keeps."""
        return ".ipynb_checkpoints" in self.path.split("/")

    @property
    def answered(self) -> int:
        return sum(answer != Answer() for answer in self.answers.values())


def read(file: File, assignment: Assignment, directory: Directory) -> Submission:
    submission, cells = Submission(file.path, file.saved, fault=file.fault), []
    if not file.fault:
        try:
            cells = _notebook.read_cells(file.content)
        except InputError as error:
            submission.fault = str(error)
    mentions = directory.named_in(file.path)
    if submission.fault:
        holders = directory.with_series_in(file.content.decode(errors="replace"))
        submission.owner = holders[0] if holders else None
    else:
        _find_owner(submission, cells, directory, mentions)
    owner = submission.owner
    others = [student for meant in mentions if owner not in meant for student in meant]
    submission.senders = list(dict.fromkeys(others))
    if owner and not submission.fault:
        submission.answers = read_answers(cells, assignment.questions)
        errors = (each[ERROR] for cell in cells for each in cell.outputs if ERROR in each)
        submission.first_error = next(errors, "")[:200]
        found, given = _code.given_values(cells), asdict(owner.problem)
        submission.changed = [key for key in given if key in found and found[key] != given[key]]
        submission.written = written_work(cells, blank_worksheet(assignment, owner))
    return submission


def blank_worksheet(assignment: Assignment, student: Student) -> list[Cell]:
    return [_notebook.as_cell(cell) for cell in worksheets.cells(assignment, student)]


def _find_owner(
    submission: Submission, cells: list[Cell], directory: Directory, mentions: list[list[Student]]
) -> None:
    """Go by the series too: it tells namesakes apart, and is there when the name was deleted."""
    holders = directory.with_series_in("\n".join(cell.source for cell in cells))
    called = directory.called(_code.student_name(cells))
    if not holders and not called:
        called = directory.addressed_in(cell.source for cell in cells)
    in_path = [student for student in called if [student] in mentions]
    with_own_series = [student for student in called if student in holders]
    candidates = with_own_series or in_path or called
    if len(candidates) == 1:
        owner = candidates[0]
    elif holders:
        owner = holders[0]
    else:
        submission.fault = "It has no series or name that fits one student of this key."
        return
    submission.owner = owner
    if others := [student.label for student in holders if student is not owner]:
        submission.doubt = f"The worksheet holds the series of {others[0]}."
    elif not holders:
        submission.doubt = (
            "The worksheet has this name, but not this student's series. It was changed or "
            "deleted, or is of another assignment."
        )
