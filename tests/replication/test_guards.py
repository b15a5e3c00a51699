"""Damage a copy of the project, and see that the checks notice."""

import shutil
import subprocess
import sys

import nbformat
import pytest

from brownlib import files
from brownlib.replication.locations import CHECKOUT
from tests.replication.comparisons import moved_figures, unexecuted_cells

WADE = "notebooks/03_wade.ipynb"


@pytest.fixture
def copy(tmp_path):
    for folder in ("brownlib", "notebooks", "figures"):
        shutil.copytree(CHECKOUT / folder, tmp_path / folder)
    return tmp_path


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def python(folder, *arguments):
    command = [sys.executable, "-m", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_a_broken_formula_is_named_and_earlier_results_stay_whole(copy):
    assert python(copy, "brownlib", "replicate", "wade", "--out", "out").returncode == 0
    before = files.read_tree(copy / "out")
    edit(copy / "brownlib/models/finite_sums.py", "(1 / np.asarray(n", "(2 / np.asarray(n")
    run = python(copy, "brownlib", "replicate", "wade", "--out", "out")
    assert run.returncode == 1
    assert "03_wade.ipynb failed in cell" in run.stderr
    # 1 − 0.005^(2/15) = 0.5066
    assert "wade.bound.1" in run.stderr
    assert "(printed 0.3), now unexplained (computed 0.5066" in run.stderr
    assert "Traceback" not in run.stderr
    assert files.read_tree(copy / "out") == before


def test_a_changed_datum_is_caught(copy):
    edit(copy / "brownlib/replication/papers/adequacy.toml", "15.49, 15.08", "15.49, 15.09")
    run = python(copy, "brownlib", "replicate", "adequacy", "--out", "out")
    assert run.returncode == 1
    assert "adequacy.table3.t12.a10 (Table 3" in run.stderr
    assert "(printed 171.96), now unexplained (computed 171.97" in run.stderr
    assert not (copy / "out").exists()


def test_an_edited_output_is_caught(copy):
    edit(copy / WADE, "<td>1.69427</td>", "<td>1.69428</td>")
    run = python(copy, "pytest", "--nbval", "--nbval-current-env", WADE)
    assert run.returncode == 1
    assert "Cell outputs differ" in run.stdout


def test_a_stripped_notebook_is_caught(copy):
    notebook = nbformat.read(copy / WADE, 4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in code:
        cell.outputs, cell.execution_count = [], None
    nbformat.write(notebook, copy / WADE)
    assert len(unexecuted_cells(copy / WADE)) == len(code) > 0


def test_moved_figure_data_are_named_with_both_values(copy):
    edit(copy / "figures/adequacy/fig03.csv", "16.31", "16.32")
    (copy / "figures/wade/fig05.csv").unlink()
    assert moved_figures(CHECKOUT / "figures", copy / "figures") == [
        "figures/adequacy/fig03.csv: series, line 3: expected 16.31, now 16.32",
        "figures/wade/fig05.csv: it is no longer made",
    ]
