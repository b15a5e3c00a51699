"""Which committed figures differ from fresh ones by more than one machine differs from another."""

import io
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd

# The files hold ten digits. Machines differ in the last, and in what they compute for a zero.
_RELATIVE, _ABSOLUTE = 1e-8, 1e-10
# Such noise changes the shade of a few pixels at the edge of a curve, out of 255 levels.
_FAINT_LEVELS, _FEW_PIXELS = 8, 0.002


def read(top: Path) -> dict[str, bytes]:
    """The pictures and their numbers in `top`/figures, by their paths from `top`."""
    patterns = "figures/*/fig[0-9][0-9].csv", "figures/*/fig[0-9][0-9].png"
    paths = [path for pattern in patterns for path in top.glob(pattern)]
    return {path.relative_to(top).as_posix(): path.read_bytes() for path in paths}


def drawn_as_locked() -> bool:
    """Whether this is the lock file's matplotlib, with its own FreeType. Others draw otherwise."""
    from matplotlib import ft2font

    locked = Path("requirements.lock").read_text("utf-8").split()
    own_freetype = ft2font.__freetype_build_type__ == "local"
    return own_freetype and f"matplotlib=={version('matplotlib')}" in locked


def moved(
    committed: Mapping[str, bytes], fresh: Mapping[str, bytes], pictures: bool = True
) -> dict[str, str]:
    """The files that are out of date, each with how. Without `pictures`, any look will do."""
    changes = {}
    for name in sorted({*committed, *fresh}):
        change: str | None = None
        if name not in committed:
            change = "it is new"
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


def _moved_numbers(committed: bytes, fresh: bytes) -> str | None:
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
