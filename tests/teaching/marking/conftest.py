import shutil
from functools import cache
from pathlib import Path

import pytest

from brownlib import cli
from brownlib.teaching.assignments import _draw
from tests.worksheets import class_sheet, read_table, sheets

ROSTER = """First name,Last name,ID number,Email address
Student,Alpha,0017,alpha@example.org
Étudiante,Bêta,0023,beta@example.org
Student,Gamma,0031,gamma1@example.org
Student,Gamma,0032,gamma2@example.org
"""
draw_once = cache(_draw.draw)


@pytest.fixture(autouse=True)
def each_problem_is_drawn_once(monkeypatch):
    """Many tests assign to the same students with the same seed. None is about the draw."""
    monkeypatch.setattr(_draw, "draw", draw_once)


@pytest.fixture(scope="session")
def homework(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homework")
    (folder / "roster.csv").write_text(ROSTER, "utf-8")
    options = ["--roster", str(folder / "roster.csv"), "--seed", "1", "--tasks", "all"]
    assert cli.main(["assign", *options, "--out", str(folder)]) == 0
    return folder


@pytest.fixture
def group(homework, brownlib):
    """Four blank worksheets, of which the last two are namesakes'. Their key is in `key`."""
    shutil.copytree(homework / "key", "key")
    return sheets(homework)


@pytest.fixture
def solved(brownlib):
    """Assign to a roster, and return each student's class.ipynb with the right answers."""

    def solved(roster):
        Path("roster.csv").write_text(roster, "utf-8")
        options = "--seed", 1, "--tasks", "trend,naive", "--out", "."
        assert brownlib("assign", "--roster", "roster.csv", *options).code == 0
        pairs = zip("abc", sheets("."), strict=False)
        return [class_sheet(".", f"{c}@example.org", own.right).solve() for c, own in pairs]

    return solved


@pytest.fixture
def mark(brownlib):
    """Mark into `out`, and return the rows of grades.csv."""

    def mark(source="in", *options):
        run = brownlib("mark", source, "--key", "key", *options, "--out", "out")
        assert run.code == 0, run.err
        return list(read_table("out/grades.csv").itertuples())

    return mark
