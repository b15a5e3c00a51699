from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from brownlib import files
from brownlib.assignments._roster import read_roster
from tests.samples import brown_sum


def run_worksheet(path):
    namespace = {}
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, namespace)
    return namespace


def test_the_key_answers_each_worksheet_and_no_worksheet_holds_an_answer(brownlib):
    assert brownlib("assign", "--students", 6, "--seed", 1, "--out", ".").code == 0
    key = pd.read_csv("key/answers.csv", index_col="worksheet").drop(columns="student")
    seen = set()
    for name, right in key.iterrows():
        sheet = run_worksheet(Path("students", name))
        y, alpha = sheet["series"], sheet["alpha"]
        seen.add(tuple(y))
        assert sheet["answers"] == dict.fromkeys(key)

        assert right["brown_forecast"] == approx(brown_sum(y[:4], alpha))
        assert right["wade_forecast"] == approx(brown_sum(y[:4], alpha) / brown_sum([1] * 4, alpha))
        assert right["naive_mae"] == approx(np.abs(np.diff(y[3:])).mean())
        level, trend = y[0], y[1] - y[0]
        for value in y[1:4]:
            new = alpha * value + (1 - alpha) * (level + trend)
            level, trend = new, 0.5 * (new - level) + 0.5 * trend
        assert right["holt_forecast"] == approx(level + trend)

        grid = np.linspace(0, 2, 20_001)
        newest, before = brown_sum(y[:7], grid) - y[7], brown_sum(y[:6], grid) - y[6]
        roots = grid[1:][np.diff(np.sign(newest)) != 0]
        region = grid[
            (abs(newest) <= sheet["tolerances"][0]) & (abs(before) <= sheet["tolerances"][1])
        ]
        by_grid = [roots[0], roots[-1], region[0], region[-1], len(region) / len(grid)]
        asked = ["smallest_root", "largest_root", "region_low", "region_high", "region_share"]
        assert right[asked].tolist() == approx(by_grid, abs=3e-4)

        steps = Path("key", name).with_suffix(".md").read_text("utf-8")
        text = Path("students", name).read_text("utf-8")
        for question, value in right.items():
            assert f"`{question}` = **{value:.6f}"[:-5] in steps
            assert f"{value:.3f}" not in text
    assert len(seen) == 6


def test_the_seed_fixes_all_and_a_new_student_changes_no_one_else(brownlib):
    for out, students, seed in [("a", 2, 7), ("b", 2, 7), ("more", 3, 7), ("other", 2, 8)]:
        brownlib("assign", "--students", students, "--seed", seed, "--out", out)
    assert files.read_tree(Path("a")) == files.read_tree(Path("b"))
    first = files.read_tree(Path("a/students")).items()
    assert first < files.read_tree(Path("more/students")).items()
    assert first.isdisjoint(files.read_tree(Path("other/students")).items())


def test_a_roster_takes_any_names_in_any_order(brownlib):
    names = ["Студент А", "学生乙", "طالب ج", "../up", '=1+1 "x"', "student d", "Student D"]
    Path("class.txt").write_text("\n".join(names), "utf-16")
    Path("later.txt").write_text("\n".join(["New", *names[::-1]]), "utf-8")
    for roster in ("class", "later"):
        assert (
            brownlib("assign", "--roster", f"{roster}.txt", "--seed", 1, "--out", roster).code == 0
        )
    key = pd.read_csv("class/key/answers.csv")
    assert key["student"].tolist() == [name.replace("=", "'=") for name in names]
    assert [run_worksheet(Path("class/students", f))["student"] for f in key["worksheet"]] == names
    earlier, later = (files.read_tree(Path(f"{each}/students")) for each in ("class", "later"))
    assert earlier.items() < later.items()


@pytest.mark.parametrize(
    ("roster", "message"),
    [
        ("A\nB\nA\n", "lines 1 and 3"),
        ("\n", "0 names"),
        ("A,\nB,late\n", "line 2 has several cells"),
        ("id,name\n1,A\n2,\n", "line 3"),
    ],
)
def test_a_bad_roster_is_refused(brownlib, roster, message):
    Path("class.csv").write_text(roster)
    run = brownlib("assign", "--roster", "class.csv", "--seed", 1, "--out", "out")
    assert run.code == 2
    assert message in run.err


def test_a_worksheet_that_was_worked_on_is_kept(brownlib):
    brownlib("assign", "--students", 1, "--seed", 1, "--out", "out")
    Path("out/students/student-01.ipynb").write_text("my work")
    before = files.read_tree(Path("out"))
    assert brownlib("assign", "--students", 2, "--seed", 1, "--out", "out").code == 2
    assert files.read_tree(Path("out")) == before


def test_another_seed_does_not_replace_the_key(brownlib):
    brownlib("assign", "--students", 1, "--seed", 1, "--out", "out")
    before = files.read_tree(Path("out"))
    assert "another seed" in brownlib("assign", "--students", 1, "--seed", 2, "--out", "out").err
    assert files.read_tree(Path("out")) == before


@pytest.mark.parametrize(
    "text",
    [
        "A One,,\r\nB Two,,\r\n,,\r\n",
        "First name,Last name,Room\nA,One,1\nB,Two,2",
        "Group 101,\nID,Name\n1,A One\n2,B Two",
        "Surname;Name\nA;One\nB;Two",
        "ПІБ\nA One\n\nB Two",
    ],
)
def test_a_roster_as_a_spreadsheet_saves_it(tmp_path, text):
    (tmp_path / "class.csv").write_text(text, "utf-8-sig")
    assert list(read_roster(str(tmp_path / "class.csv"))) == ["A One", "B Two"]


def test_a_roster_in_a_workbook(tmp_path):
    pd.DataFrame({"Name": ["One, A", "Two, B"]}).to_excel(tmp_path / "class.xlsx")
    assert list(read_roster(str(tmp_path / "class.xlsx"))) == ["One, A", "Two, B"]
