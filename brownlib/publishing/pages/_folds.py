"""Which cells of a notebook a page folds, by their tags."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from nbformat import NotebookNode

_CODE_LABELS = {
    "parameters": "Parameters",
    "setup": "Set-up code",
    "audit": "Audit code",
    "drawing": "Drawing code",
}
_HEADING = re.compile(r"\s*(#{1,6}) .*")


@dataclass
class Run:
    """Cells in a row. `fold` is "solution", "detail", or empty for those that are always shown."""

    fold: str
    heading: str = ""
    cells: list[NotebookNode] = field(default_factory=list)


def tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", []))


def code_label(cell: NotebookNode) -> str:
    """What a cell's folded code is called. Empty if the code is shown."""
    return next((_CODE_LABELS[tag] for tag in tags(cell) if tag in _CODE_LABELS), "")


def runs(cells: list[NotebookNode], folds: Sequence[str] = ("detail", "solution")) -> list[Run]:
    """Group consecutive cells by the tag that folds them.

    A "detail" group is titled by its first heading, and ends at the next of that level or above.
    To find the solutions inside one, call this again on its cells.
    """
    found: list[Run] = []
    for cell in cells:
        fold = next((tag for tag in folds if tag in tags(cell)), "")
        heading = ""
        if fold == "detail" and cell.cell_type == "markdown":
            match = _HEADING.match(cell.source)
            heading = match[0] if match else ""
        if not found or found[-1].fold != fold or _outranks(heading, found[-1].heading):
            found.append(Run(fold, heading))
            cell = NotebookNode(cell, source=cell.source.removeprefix(heading))
        _append(found[-1].cells, cell)
    return found


def _outranks(heading: str, earlier: str) -> bool:
    if not heading or not earlier:
        return bool(heading)
    return len(heading.split()[0]) <= len(earlier.split()[0])


def _append(cells: list[NotebookNode], cell: NotebookNode) -> None:
    """Folded code without output merges with the next of its label, so one click opens both."""
    label = code_label(cell) if cell.cell_type == "code" else ""
    if label and cells and code_label(cells[-1]) == label and cells[-1].get("outputs") == []:
        cell = NotebookNode(cell, source=f"{cells.pop().source}\n\n{cell.source}")
    cells.append(cell)
