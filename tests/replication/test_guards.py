"""Damage a copy of the project, and see that the checks notice, and that `make` mends it.

Most tests use a paper of their own, which is quick, and which nobody will reword.
"""

import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from brownlib._base import files
from brownlib.publishing.checkout import figures
from brownlib.replication.locations import CHECKOUT

RECORD, NOTEBOOK = "brownlib/replication/papers/toy.toml", "notebooks/toy.ipynb"
TOML = """
title = "A mean"
citation = "Nobody's paper."
notebook = "toy.ipynb"
stands = "Its conclusion stands."

[data]
sales = [20, 30, 40]

[figures]
1 = { title = "The sales", status = "computed" }

[claims]
mean = { location = "Equation (1)", quantity = "the mean", printed = "30.0" }
"""
DRAW = """
import pandas as pd
from brownlib import plots
from brownlib.replication import Paper
paper = Paper("toy", output_dir=output_dir)
sales = paper.series("sales")
figure, ax = plots.axes("t", "sales")
ax.plot(sales, marker="o")
paper.figure(1, figure, pd.DataFrame({"sales": sales, "error": 0.0}))
"""


def copy_of_project(folder):
    for part in ("brownlib", "notebooks"):
        shutil.copytree(CHECKOUT / part, folder / part)
    return folder


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def python(folder, *arguments):
    command = [sys.executable, "-X", "utf8", "-m", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def make(folder, *task):
    return python(folder, "brownlib.publishing.checkout", *task)


def tracked(folder):
    tree = files.read_tree(folder)
    return {name: tree[name] for name in tree if not re.search("^build/|__pycache__", name)}


@pytest.fixture(scope="module")
def sound_toy(tmp_path_factory):
    folder = copy_of_project(tmp_path_factory.mktemp("toy"))
    for path in [*folder.glob("brownlib/replication/papers/*"), *folder.glob("notebooks/0*")]:
        path.unlink()
    for name in ("requirements.lock", "README.md"):
        shutil.copy(CHECKOUT / name, folder)
    (folder / RECORD).write_text(TOML)
    cells = [
        new_markdown_cell("# A mean"),
        new_code_cell('output_dir = ""', metadata={"tags": ["parameters"]}),
        new_code_cell(DRAW.strip()),
        new_code_cell("print('The total is', sales.sum())"),
        new_code_cell("paper.claim('mean', sales.mean())\npaper.summary()"),
    ]
    nbformat.write(new_notebook(cells=cells), folder / NOTEBOOK)
    for task in (["notebooks", NOTEBOOK], ["refresh"]):
        run = make(folder, *task)
        assert run.returncode == 0, run.stderr
    return folder


@pytest.fixture
def toy(sound_toy, tmp_path):
    return shutil.copytree(sound_toy, tmp_path / "toy")


def test_another_machines_noise_and_settings_change_nothing(toy, tmp_path, monkeypatch):
    edit(toy / "figures/toy/fig01.csv", "20,0", "20.00000001,1e-14")
    for folder in (toy, tmp_path):
        (folder / "matplotlibrc").write_text("text.color: white\nsavefig.bbox: tight\n")
    monkeypatch.setenv("MATPLOTLIBRC", str(tmp_path))
    before = tracked(toy)
    run = make(toy, "check", "--summary", tmp_path / "summary.md")
    assert run.returncode == 0, run.stdout + run.stderr
    assert "(`toy`). Its conclusion stands." in (tmp_path / "summary.md").read_text("utf-8")
    assert make(toy, "refresh").returncode == 0
    assert tracked(toy) == before


def test_a_new_look_and_new_wording_are_red_until_make_has_run(toy, monkeypatch):
    monkeypatch.chdir(toy)
    if not figures.drawn_as_locked():
        pytest.skip("only the locked matplotlib is trusted with a figure's look")
    edit(toy / "brownlib/plots/style.py", "rcParams.update(STYLE)", "rcParams.update()")
    shutil.copy(toy / "figures/toy/fig01.csv", toy / "figures/toy/fig02.csv")
    edit(toy / RECORD, "Its conclusion stands.", "It stands.")
    before = tracked(toy)
    run = make(toy, "check")
    assert run.returncode == 1
    assert "figures/toy/fig01.png: its look changed" in run.stdout
    assert "figures/toy/fig02.csv: it is no longer made" in run.stdout
    assert "README.md\ndocs/replication.md" in run.stdout
    assert tracked(toy) == before
    assert make(toy, "refresh").returncode == 0
    assert make(toy, "check").returncode == 0


def test_a_moved_verdict_is_named_and_make_writes_nothing(toy, tmp_path):
    edit(toy / RECORD, "30, 40", "30, 43")
    run = make(toy, "check", "--summary", tmp_path / "summary.md")
    assert run.returncode == 1
    for text in (run.stdout, (tmp_path / "summary.md").read_text("utf-8")):
        assert re.search(r"toy\.mean .*printed 30\.0.*unexplained.*computed 31", text)
    before = tracked(toy), files.read_tree(toy / "build")
    run = make(toy, "refresh")
    assert run.returncode == 1
    assert "Traceback" not in run.stderr
    assert (tracked(toy), files.read_tree(toy / "build")) == before


def test_an_edited_output_a_stripped_cell_and_a_moved_plotted_number_are_caught(toy):
    edit(toy / NOTEBOOK, "The total is 90", "The total is 91")
    edit(toy / NOTEBOOK, '"execution_count": 4', '"execution_count": null')
    edit(toy / "figures/toy/fig01.csv", "30,", "31,")
    run = make(toy, "check")
    assert run.returncode == 1
    assert "- The total is 90" in run.stdout
    assert "Not run in order: cell 5" in run.stdout
    assert "figures/toy/fig01.csv: sales, line 3: expected 31, now 30" in run.stdout


def test_a_notebook_that_gives_no_verdicts_fails(toy):
    edit(toy / NOTEBOOK, "paper.summary()", "pass")
    run = python(toy, "brownlib", "replicate", "--out", "out")
    assert run.returncode == 1
    assert "toy.ipynb gave no verdicts" in run.stderr
    assert not (toy / "out").exists()


def test_a_broken_formula_of_the_library_fails_a_real_paper(tmp_path):
    copy = copy_of_project(tmp_path)
    with (copy / "brownlib/models/finite_sums.py").open("a", encoding="utf-8") as module:
        module.write("_sound = closeness_bounds\n")
        module.write("def closeness_bounds(n, *rest): return _sound(2 * np.asarray(n), *rest)\n")
    run = python(copy, "brownlib", "replicate", "wade", "--out", "out")
    assert run.returncode == 1
    # Either the ledger or one of the notebook's own assertions is the first to notice.
    assert re.search(r"^(ReplicationMoved|Assertion)Error", run.stderr, re.MULTILINE)


def test_a_changed_datum_moves_a_real_paper(tmp_path):
    copy = copy_of_project(tmp_path)
    edit(copy / "brownlib/replication/papers/adequacy.toml", "15.49, 15.08", "15.49, 15.09")
    run = python(copy, "brownlib", "replicate", "adequacy", "--out", "out")
    assert run.returncode == 1
    assert "(printed 171.96), now unexplained (computed 171.97" in run.stderr
