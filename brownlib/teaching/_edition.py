"""The lessons as a folder to hand out, with or without their solutions."""

import re
from pathlib import Path

import nbformat

from brownlib import files
from brownlib.replication.locations import NOTEBOOKS

_NUMBERED = "[0-9][0-9]_*.ipynb"


def write(folder: Path, solutions: bool) -> list[str]:
    """Write the edition. Returns the names of the files that were kept because of changes."""
    target, edition = files.ResultFolder(folder), _edition(solutions)
    kept = target.changed(edition)
    target.write({name: data for name, data in edition.items() if name not in kept})
    return kept


def with_solutions(folder: Path) -> list[Path]:
    """The notebooks below `folder` that hold a solution, Jupyter's checkpoints among them."""
    tag = re.compile(rb'"tags":\s*\[[^\]]*"solution"')
    paths = sorted(path for path in folder.rglob("*.ipynb") if path.is_file())
    return [path for path in paths if tag.search(path.read_bytes())]


def _edition(solutions: bool) -> dict[str, bytes]:
    """The lessons, and below them the papers and studies, with the links between them mended."""
    lessons = sorted((NOTEBOOKS / "course").glob(_NUMBERED))
    if not lessons:
        raise ValueError(f"{NOTEBOOKS / 'course'} holds no lessons. Install brownlib again.")
    edition = {path.name: _copy(path, solutions, "](../", "](papers/") for path in lessons}
    for path in sorted([*NOTEBOOKS.glob(_NUMBERED), *NOTEBOOKS.glob("studies/*.ipynb")]):
        name = f"papers/{path.relative_to(NOTEBOOKS).as_posix()}"
        edition[name] = _copy(path, solutions, "](course/", "](../")
    return edition


def _copy(path: Path, solutions: bool, old_link: str, new_link: str) -> bytes:
    notebook = nbformat.read(path, as_version=4)
    if not solutions:
        notebook.cells = [c for c in notebook.cells if "solution" not in c.metadata.get("tags", [])]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = cell.source.replace(old_link, new_link)
    return f"{nbformat.writes(notebook)}\n".encode()
