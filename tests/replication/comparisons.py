"""What nbval cannot see: the numbers behind a figure, and cells that were never run."""

import nbformat
import numpy as np
import pandas as pd


def moved_figures(committed, fresh):
    """A line for each figure whose data differ, with the first value that does."""
    names = {p.relative_to(top) for top in (committed, fresh) for p in top.glob("*/fig*.csv")}
    lines = ((name, _difference(committed / name, fresh / name)) for name in sorted(names))
    return [f"figures/{name.as_posix()}: {line}" for name, line in lines if line]


def _difference(committed, fresh):
    if not committed.exists() or not fresh.exists():
        return "it is not committed" if fresh.exists() else "it is no longer made"
    old, new = pd.read_csv(committed), pd.read_csv(fresh)
    if list(old) != list(new) or len(old) != len(new):
        return f"expected {len(old)} rows of {list(old)}, now {len(new)} rows of {list(new)}"
    for column in old:
        same = old[column] == new[column]
        if old[column].dtype.kind in "fi":
            # The files hold ten digits, and machines may differ in the last.
            same = np.isclose(new[column], old[column], rtol=1e-8, atol=1e-10, equal_nan=True)
        if not same.all():
            row = int(np.argmin(same))
            return f"{column}, line {row + 2}: expected {old[column][row]}, now {new[column][row]}"
    return None


def unexecuted_cells(path):
    """The numbers of the code cells that were not stored by one run from top to bottom."""
    cells = enumerate(nbformat.read(path, 4).cells, 1)
    code = [(number, cell) for number, cell in cells if cell.cell_type == "code"]
    return [number for count, (number, cell) in enumerate(code, 1) if cell.execution_count != count]
