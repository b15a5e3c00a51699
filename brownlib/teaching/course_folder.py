"""The lessons as a folder to hand out, with or without their solutions."""

import re
from pathlib import Path

import nbformat

from brownlib._base import files
from brownlib._base.errors import InputError
from brownlib.replication.locations import NOTEBOOKS
from brownlib.teaching import _exercises
from brownlib.teaching.wheels import wheel

_NUMBERED = "[0-9][0-9]_*.ipynb"
# A lecturer's lesson of any other number was written as an addition, before we had one there.
_REPLACED_BY_NUMBER = {"01", "02", "03", "04", "05", "06", "07"}


def write(
    folder: Path, solutions: bool, site: str | None = None, own: Path | None = None
) -> list[str]:
    """Write the folder. Returns the names of the files that were kept because of changes.

    `site` is the address at which the lecturer has published the site, for the README. `own`
    is a folder with their own lessons.
    """
    target = files.ResultFolder(folder)
    if own and own.resolve() == target.path:
        raise InputError(f"{folder} holds your own lessons. Name another folder to hand out.")
    contents = {"README.md": _readme(site)} | notebooks(solutions, own) | _installer()
    contents |= beside_own_lessons(own)
    kept = target.changed(contents)
    unchanged = {name: data for name, data in contents.items() if name not in kept}
    # An earlier release gave its wheel another name, and put the key beside the lessons.
    moved_key = [_exercises.OWN_KEY] if _exercises.HANDED_OUT_KEY in contents else []
    target.write(unchanged, replacing=["install/", *moved_key])
    return kept


def with_solutions(folder: Path) -> list[Path]:
    """The notebooks below `folder` that hold a solution, Jupyter's checkpoints among them."""
    tag = re.compile(rb'"tags":\s*\[[^\]]*"solution"')
    paths = sorted(path for path in folder.rglob("*.ipynb") if path.is_file())
    return [path for path in paths if tag.search(path.read_bytes())]


def lessons(own: Path | None = None) -> list[Path]:
    """The lessons in their order.

    One in the folder `own` replaces ours of the same name, and from 1 to 7 of the same number.
    """
    ours = list((NOTEBOOKS / "course").glob(_NUMBERED))
    if not ours:
        raise InputError(f"{NOTEBOOKS / 'course'} holds no lessons. Install brownlib again.")
    theirs = list(own.glob(_NUMBERED)) if own else []
    if own and not theirs:
        raise InputError(f"{own} holds no lesson. Name each with a number, as in 11_sales.ipynb.")
    numbers = {path.name[:2] for path in theirs} & _REPLACED_BY_NUMBER
    kept = [path for path in ours if path.name[:2] not in numbers]
    by_name = {path.name: path for path in [*kept, *theirs]}
    return [by_name[name] for name in sorted(by_name)]


def read(path: Path) -> nbformat.NotebookNode:
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise InputError(f"{path} is no notebook. Open it in Jupyter, and save it.") from None


def beside_own_lessons(own: Path | None) -> dict[str, bytes]:
    """What the lecturer's lessons need: the key to their exercises, and the folder `data`."""
    if own is None:
        return {}
    data = files.read_tree(own / "data").items()
    found = {f"data/{name}": content for name, content in data if "/." not in f"/{name}"}
    if (own / _exercises.OWN_KEY).is_file():
        _exercises.read(own / _exercises.OWN_KEY)
        found[_exercises.HANDED_OUT_KEY] = (own / _exercises.OWN_KEY).read_bytes()
    return found


def notebooks(solutions: bool = False, own: Path | None = None) -> dict[str, bytes]:
    """The lessons, and below them the papers and studies, with their links changed to match."""
    contents = {path.name: _copy(path, solutions, "](../", "](papers/") for path in lessons(own)}
    for path in sorted([*NOTEBOOKS.glob(_NUMBERED), *NOTEBOOKS.glob("studies/*.ipynb")]):
        name = f"papers/{path.relative_to(NOTEBOOKS).as_posix()}"
        contents[name] = _copy(path, solutions, "](course/", "](../")
    return contents


def _readme(site: str | None) -> bytes:
    if site is None:
        open_site = "Open the site that your lecturer names, and choose **Run in your browser**."
    else:
        open_site = f"Open <{live_address(site)}>."
    text = Path(__file__).with_name("for_students.md").read_text("utf-8")
    return text.replace("{open_site}", open_site).encode()


def live_address(site: str) -> str:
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
    notebook = read(path)
    if not solutions:
        notebook.cells = [c for c in notebook.cells if "solution" not in c.metadata.get("tags", [])]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = cell.source.replace(old_link, new_link)
    return f"{nbformat.v4.writes(notebook)}\n".encode()
