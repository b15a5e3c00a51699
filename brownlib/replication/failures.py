"""The failure of a notebook. It stands alone, so that catching it loads no Jupyter code."""

from collections.abc import Iterator
from contextlib import contextmanager

from brownlib._base.errors import InputError, RunError


class ReplicationMovedError(AssertionError):
    """A verdict or a right value is no longer the recorded one."""


class NotebookError(RunError):
    """A cell raised an exception of the class named `kind`, with the text `reason`."""

    def __init__(self, name: str, cell: int, source: str, kind: str, reason: str) -> None:
        opening = "\n".join(f"    {line}" for line in source.splitlines()[:6])
        super().__init__(f"{name} failed in cell {cell}: {kind}: {reason}\nThe cell:\n{opening}")
        self.place, self.kind, self.reason = f"{name}, cell {cell}", kind, reason


class KernelError(NotebookError):
    """The kernel for a notebook did not start, so no cell ran."""

    def __init__(self, name: str, reason: str) -> None:
        Exception.__init__(self, f"the Python kernel for {name} did not start: {reason}")
        self.place, self.kind, self.reason = name, "KernelError", reason


class NoClaimsError(NotebookError):
    """A paper's notebook ran to its end, but gave no verdicts."""

    def __init__(self, name: str, reason: str = "") -> None:
        reason = reason or (
            "it must be of the ledger's edition, keep the paper's own parameters, and end with "
            "paper.summary()."
        )
        Exception.__init__(self, f"{name} gave no verdicts: {reason}")
        self.place, self.kind, self.reason = name, "NoClaimsError", reason


@contextmanager
def on_users_input(with_place: bool = True) -> Iterator[None]:
    """Turn a notebook's failure into an `InputError`, unless the replication moved.

    A command then exits with 1 only for that. An `InputError` in a cell is shown without its code.
    """
    try:
        yield
    except NotebookError as error:
        if error.kind == ReplicationMovedError.__name__:
            raise
        if error.kind != "InputError":
            raise InputError(str(error)) from None
        place = f" ({error.place})" if with_place else ""
        raise InputError(error.reason + place) from None
