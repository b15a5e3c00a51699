"""One handed-in file: whose it is, its answers and its written work, or why it cannot be read."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from datetime import datetime, timedelta
from itertools import chain

from brownlib._base.errors import InputError
from brownlib.teaching.assignments import class_file, worksheets
from brownlib.teaching.assignments.answers import OVERWRITTEN
from brownlib.teaching.assignments.assignment import Assignment, Student
from brownlib.teaching.marking import _code, _notebook
from brownlib.teaching.marking._answers import Answer, read_answers
from brownlib.teaching.marking._delivery import File
from brownlib.teaching.marking._notebook import ERROR, Cell
from brownlib.teaching.marking._origin import Origin, origin_of
from brownlib.teaching.marking._owner import Directory
from brownlib.teaching.marking._written import Piece, written_work
from brownlib.teaching.marking._written_marks import version_of

# Downloading or unpacking may give files its own time, which moves on as it works.
_SAME_TIME = timedelta(seconds=30)


@dataclass(eq=False)
class Submission:
    """A worksheet with an `owner`, or a file with an `error`, which may have one too.

    `senders` are those whom the path names, other than the owner. `doubt` is about the owner.
    `changed` names the given data that are no longer as they were handed out, and `overwritten`
    those that the student's code assigns to. `stranger` is a sender who is not on the roster.
    """

    path: str
    saved: datetime | None
    owner: Student | None = None
    senders: list[Student] = field(default_factory=list)
    error: str = ""
    doubt: str = ""
    first_error: str = ""
    origin: Origin | None = None
    stranger: str = ""
    # Whether the path names the owner.
    is_named: bool = False
    changed: list[str] = field(default_factory=list)
    overwritten: list[str] = field(default_factory=list)
    answers: dict[str, Answer] = field(default_factory=dict)
    written: dict[str, list[Piece]] = field(default_factory=dict)
    # A digest of `written`. It stays when `written` is emptied to save memory.
    version: str = ""

    @property
    def is_checkpoint(self) -> bool:
        """Whether this is the copy of an earlier state that Jupyter keeps."""
        return ".ipynb_checkpoints" in self.path.split("/")

    @property
    def is_from_another(self) -> bool:
        return bool(self.senders or self.stranger)

    @property
    def is_traced(self) -> bool:
        """Whether it came through Moodle or Canvas or names its owner, and names no classmate."""
        return bool(self.origin or self.is_named) and not self.senders

    @property
    def answered(self) -> int:
        return sum(answer != Answer() for answer in self.answers.values())

    @property
    def attachment(self) -> int:
        return self.origin.attachment if self.origin else 0

    def rank(self) -> tuple[object, ...]:
        """Of several worksheets, the one that ranks highest is marked. Its name breaks a tie."""
        sound = not self.is_from_another, not self.doubt, self.answered > 0, not self.is_checkpoint
        recency = self.attachment or math.inf, self.saved or datetime.min
        return (*sound, *recency, self.answered, len(self.path), self.path)

    def is_known_later_than(self, other: "Submission") -> bool:
        if self.attachment and other.attachment and self.attachment != other.attachment:
            return self.attachment > other.attachment
        # The times within a student's zip are not those of the upload.
        on_one_clock = (".zip/" in self.path.lower()) == (".zip/" in other.path.lower())
        if on_one_clock and self.saved and other.saved:
            return self.saved - other.saved > _SAME_TIME
        return False


def read_all(
    files: Iterable[File], assignment: Assignment, questions: list[str], directory: Directory
) -> list[Submission]:
    """Only the worksheets that may be marked keep their written work, which can be large."""
    submissions, best = [], dict[tuple[Student | None, str, bool], Submission]()
    for file in files:
        submission = _read(file, assignment, questions, directory)
        submissions.append(submission)
        number = submission.origin.number if submission.origin else ""
        if submission.written:
            key = submission.owner, number, submission.is_named
            if key in best:
                lesser, submission = sorted([best[key], submission], key=Submission.rank)
                lesser.written = {}
            best[key] = submission
    _note_strangers(submissions, directory)
    return submissions


def _read(
    file: File, assignment: Assignment, questions: list[str], directory: Directory
) -> Submission:
    submission, cells = Submission(file.path, file.saved, error=file.error), []
    if not file.error:
        try:
            cells = _notebook.read_cells(file.content)
        except InputError as error:
            submission.error = str(error)
    submission.origin = origin = origin_of(file.path)
    sender = directory.sender_of(origin) if origin else []
    mentions = [sender] if sender else directory.named_in(file.path)
    if submission.error:
        holders = directory.with_series_in(file.content.decode(errors="replace"))
        submission.owner = holders[0] if holders else None
    else:
        try:
            submission.owner, submission.doubt = directory.owner_of(cells, mentions)
        except InputError as error:
            submission.error = str(error)
    owner = submission.owner
    others = [student for meant in mentions if owner not in meant for student in meant]
    submission.is_named = any(owner in meant for meant in mentions)
    submission.senders = list(dict.fromkeys(others))
    if owner and not submission.error:
        submission.answers = read_answers(cells, questions)
        errors = (each[ERROR] for cell in cells for each in cell.outputs if ERROR in each)
        submission.first_error = next(errors, "")[:200]
        submission.changed = _code.changed(cells, asdict(owner.problem))
        submission.overwritten = _overwritten(cells, asdict(owner.problem))
        submission.written = written_work(cells, blank_worksheet(assignment, owner))
        submission.version = version_of(list(chain(*submission.written.values())))
    return submission


def _note_strangers(submissions: list[Submission], directory: Directory) -> None:
    """If most senders in Moodle or Canvas are on the roster, name those who are not."""
    delivered = [(each, each.origin) for each in submissions if each.origin]
    unknown = [(each, origin) for each, origin in delivered if not directory.sender_of(origin)]
    if 2 * len(unknown) < len(delivered):
        for submission, origin in unknown:
            submission.stranger = f"{origin.name} ({origin.system}'s number {origin.number})"


def _overwritten(cells: list[Cell], given: dict[str, object]) -> list[str]:
    """The given data that the code assigns to, or that a run has warned of."""
    # A warning under the cell of data comes from a corrected id.
    own = [cell for cell in cells if not cell.source.startswith(class_file.DATA_CELL)]
    said = "".join(each.get("text/markdown", "") for cell in own for each in cell.outputs)
    by_code = _code.overwritten(cells, given)
    return [name for name in given if name in by_code or f"`{name}` {OVERWRITTEN}" in said]


def blank_worksheet(assignment: Assignment, student: Student) -> list[Cell]:
    return [_notebook.as_cell(cell) for cell in worksheets.cells(assignment, student)]
