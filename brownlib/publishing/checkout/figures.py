"""Comparing stored figures with fresh ones, within the rounding noise between machines."""

import base64
import io
import platform
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path

import numpy as np
from nbformat import NotebookNode

# The files hold ten digits. Machines differ in the last, and in what they compute for a zero.
_RELATIVE, _ABSOLUTE = 1e-8, 1e-10
# Such noise changes the shade of a few pixels at the edge of a curve, out of 255 levels.
_FAINT_LEVELS, _FEW_PIXELS = 8, 0.002
_PNG = "image/png"


def read(top: Path) -> dict[str, bytes]:
    """The pictures and their numbers in `top`/figures, by their paths from `top`."""
    patterns = "figures/*/fig[0-9][0-9].csv", "figures/*/fig[0-9][0-9].png"
    paths = [path for pattern in patterns for path in top.glob(pattern)]
    return {path.relative_to(top).as_posix(): path.read_bytes() for path in paths}


def drawn_as_locked() -> bool:
    """Whether this is the lock file's matplotlib, with its own FreeType, on x86-64 Linux.

    The committed pictures were drawn so, and anything else draws them a little differently.
    """
    from matplotlib import ft2font

    lock = Path("requirements.lock")
    if (platform.system(), platform.machine()) != ("Linux", "x86_64") or not lock.is_file():
        return False
    locked = lock.read_text("utf-8").split()
    own_freetype = ft2font.__freetype_build_type__ == "local"
    return own_freetype and f"matplotlib=={version('matplotlib')}" in locked


def moved(
    committed: Mapping[str, bytes], fresh: Mapping[str, bytes], pictures: bool = True
) -> dict[str, str]:
    """The files that are out of date, each with why. Without `pictures`, pixels are ignored."""
    changes = {}
    for name in sorted({*committed, *fresh}):
        change: str | None = None
        if name not in committed:
            change = "it is missing"
        elif name not in fresh:
            change = "it is no longer made"
        elif committed[name] == fresh[name]:
            continue
        elif name.endswith(".csv"):
            change = _moved_numbers(committed[name], fresh[name])
        elif name.removesuffix(".png") + ".csv" in changes:
            change = "its numbers moved"
        elif pictures:
            change = _changed_look(committed[name], fresh[name])
        if change:
            changes[name] = change
    return changes


def changed_pictures(stored: list[NotebookNode], fresh: list[NotebookNode]) -> str | None:
    """How the pictures among a cell's outputs differ, if they do."""
    before, now = _pictures(stored), _pictures(fresh)
    if len(before) != len(now):
        return f"there were {len(before)}, and now there are {len(now)}"
    pairs = [(old[_PNG], new[_PNG]) for old, new in zip(before, now, strict=True)]
    for old, new in pairs:
        if old != new and (change := _changed_look(base64.b64decode(old), base64.b64decode(new))):
            return change
    return None


def keep_pictures(stored: NotebookNode, fresh: NotebookNode, as_locked: bool) -> None:
    """Copy the stored pictures into a fresh run. If `as_locked`, copy only the unchanged ones."""
    for old, new in zip(stored.cells, fresh.cells, strict=True):
        shown_before, shown_now = old.get("outputs", []), new.get("outputs", [])
        before, now = _pictures(shown_before), _pictures(shown_now)
        if len(before) != len(now) or (as_locked and changed_pictures(shown_before, shown_now)):
            continue
        for kept, replaced in zip(before, now, strict=True):
            replaced[_PNG] = kept[_PNG]


def _pictures(outputs: list[NotebookNode]) -> list[dict[str, str]]:
    return [output["data"] for output in outputs if _PNG in output.get("data", {})]


def _moved_numbers(committed: bytes, fresh: bytes) -> str | None:
    # nbval's plugin loads this module for its pictures alone.
    import pandas as pd

    new = pd.read_csv(io.BytesIO(fresh))
    try:
        old = pd.read_csv(io.BytesIO(committed))
    except ValueError:
        return "it is damaged"
    if list(old) != list(new) or len(old) != len(new):
        return f"expected {len(old)} rows of {list(old)}, now {len(new)} rows of {list(new)}"
    for column in old:
        before, now = old[column], new[column]
        if before.dtype.kind in "fi" and now.dtype.kind in "fi":
            same = np.isclose(now, before, _RELATIVE, _ABSOLUTE, equal_nan=True)
        else:
            same = np.equal(list(map(str, before)), list(map(str, now)))
        if not same.all():
            row = int(np.argmin(same))
            return f"{column}, line {row + 2}: expected {before[row]}, now {now[row]}"
    return None


def _changed_look(committed: bytes, fresh: bytes) -> str | None:
    new = _pixels(fresh)
    try:
        old = _pixels(committed)
    except (OSError, SyntaxError):  # Pillow calls a wrong header a syntax error.
        return "it is damaged"
    if old.shape != new.shape:
        return "its size changed"
    levels = np.abs(new - old).max(axis=2)
    count = np.count_nonzero(levels)
    if levels.max() <= _FAINT_LEVELS and count <= _FEW_PIXELS * levels.size:
        return None
    return f"its look changed in {count:,} pixels"


def _pixels(png: bytes) -> np.ndarray:
    from matplotlib.image import imread

    return np.rint(255 * imread(io.BytesIO(png)))
