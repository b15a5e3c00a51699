"""The lessons as a folder to hand out, with or without their solutions."""

import re
from pathlib import Path

import nbformat

from brownlib._base import files
from brownlib._base.errors import InputError
from brownlib.replication.locations import NOTEBOOKS
from brownlib.teaching.wheels import wheel

_NUMBERED = "[0-9][0-9]_*.ipynb"


def write(folder: Path, solutions: bool, site: str | None = None) -> list[str]:
    """Write the folder. Returns the names of the files that were kept because of changes.

    `site` is the address at which the lecturer has published the site, for the README.
    """
    target = files.ResultFolder(folder)
    contents = {"README.md": _readme(site)} | notebooks(solutions) | _installer()
    kept = target.changed(contents)
    unchanged = {name: data for name, data in contents.items() if name not in kept}
    # The wheel of an earlier release has another name.
    target.write(unchanged, replacing=["install/"])
    return kept


def with_solutions(folder: Path) -> list[Path]:
    """The notebooks below `folder` that hold a solution, Jupyter's checkpoints among them."""
    tag = re.compile(rb'"tags":\s*\[[^\]]*"solution"')
    paths = sorted(path for path in folder.rglob("*.ipynb") if path.is_file())
    return [path for path in paths if tag.search(path.read_bytes())]


def notebooks(solutions: bool = False) -> dict[str, bytes]:
    """The lessons, and below them the papers and studies, with the links between them mended."""
    lessons = sorted((NOTEBOOKS / "course").glob(_NUMBERED))
    if not lessons:
        raise InputError(f"{NOTEBOOKS / 'course'} holds no lessons. Install brownlib again.")
    contents = {path.name: _copy(path, solutions, "](../", "](papers/") for path in lessons}
    for path in sorted([*NOTEBOOKS.glob(_NUMBERED), *NOTEBOOKS.glob("studies/*.ipynb")]):
        name = f"papers/{path.relative_to(NOTEBOOKS).as_posix()}"
        contents[name] = _copy(path, solutions, "](course/", "](../")
    return contents


def _readme(site: str | None) -> bytes:
    if site is None:
        open_site = "Open the site that your lecturer names, and choose **Run in your browser**."
    else:
        open_site = f"Open <{_live_address(site)}>."
    text = Path(__file__).with_name("for_students.md").read_text("utf-8")
    return text.replace("{open_site}", open_site).encode()


def _live_address(site: str) -> str:
    """JupyterLite's address, from that of the site, of a front page or of JupyterLite itself."""
    if not re.fullmatch(r"https?://[^\s<>?#/][^\s<>?#]*", site):
        raise InputError(
            f"--site needs the site's address, such as https://example.org/course, not {site!r}."
        )
    root = re.sub(r"(/live(/lab)?)?(/(index|course)\.html)?/*$", "", site)
    return f"{root}/live/"


def _installer() -> dict[str, bytes]:
    """What pip needs. brownlib is on no index, so the folder brings it along."""
    name, data = wheel()
    return {f"install/{name}": data, "requirements.txt": f"./install/{name}[lab]\n".encode()}


def _copy(path: Path, solutions: bool, old_link: str, new_link: str) -> bytes:
    notebook = nbformat.read(path, as_version=4)
    if not solutions:
        notebook.cells = [c for c in notebook.cells if "solution" not in c.metadata.get("tags", [])]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = cell.source.replace(old_link, new_link)
    return f"{nbformat.writes(notebook)}\n".encode()
