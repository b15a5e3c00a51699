import io
import re
import subprocess
import sys
import zipfile
from functools import cache

import nbformat
import pytest

from brownlib.cli import main
from brownlib.teaching import course_folder, wheels

FIRST = "01_weighted_averages.ipynb"
notebooks_once = cache(course_folder.notebooks)


@pytest.fixture(autouse=True)
def each_edition_is_made_once(monkeypatch):
    monkeypatch.setattr(course_folder, "notebooks", notebooks_once)


def test_the_student_edition_holds_no_solution(tmp_path, capsys):
    assert main(["course", str(tmp_path)]) == 0
    assert capsys.readouterr().err == ""
    lessons = list(tmp_path.glob("*.ipynb"))
    assert len(lessons) == 11
    for path in lessons:
        hidden = r'"solution"|\*\*Solution|Correct\.|Worked example|Rubric'
        assert not re.search(hidden, path.read_text("utf-8"))
        calls = [c.source for c in nbformat.read(path, 4).cells if 'check("' in c.source]
        assert len(calls) >= 4 or path.name == "10_project.ipynb"
        for call in calls:
            assert call.endswith(", None)") or ("Your code goes" in call and "return" not in call)


def test_links_work_from_the_folder(tmp_path):
    main(["course", str(tmp_path)])
    for path in tmp_path.rglob("*.ipynb"):
        links = re.findall(r"\]\(([^)]+\.ipynb)\)", path.read_text("utf-8"))
        assert any(link.startswith("papers/") for link in links) or path.name != FIRST
        assert [link for link in links if not (path.parent / link).is_file()] == []


def test_changed_files_are_kept_and_their_solutions_reported(tmp_path, capsys):
    main(["course", str(tmp_path), "--solutions"])
    mine = (tmp_path / FIRST).read_bytes().replace(b"Lesson 1.", b"Week 1.")
    (tmp_path / FIRST).write_bytes(mine)
    assert main(["course", str(tmp_path)]) == 0
    assert (tmp_path / FIRST).read_bytes() == mine
    kept, warning = capsys.readouterr().err.splitlines()
    assert kept.startswith(f"Kept {tmp_path / FIRST}")
    assert f"{FIRST} holds solutions" in warning
    assert b"**Solution" not in (tmp_path / "04_trend.ipynb").read_bytes()


def test_a_file_is_no_folder(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["course", str(tmp_path / "notes")]) == 2
    assert "is a file" in capsys.readouterr().err


def test_the_folder_brings_the_library_that_its_requirements_name(tmp_path):
    main(["course", str(tmp_path)])
    assert "pip install -r requirements.txt" in (tmp_path / "README.md").read_text("utf-8")
    wheel = tmp_path / (tmp_path / "requirements.txt").read_text().removesuffix("[lab]\n")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    assert course_folder.with_solutions(tmp_path) == []
    assert list(tmp_path.rglob("*.pyc")) == []
    code = (
        "import importlib.metadata as m, brownlib.teaching as t; "
        "print(t.__file__, len(t.load('nile')), *m.requires('brownlib'), sep='\\n')"
    )
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path / "site", text=True)
    origin, length, *required = output.splitlines()
    assert origin.startswith(str(tmp_path.resolve() / "site"))
    assert length == "100"
    assert any(line.startswith("jupyterlab") and "'lab'" in line for line in required)


@pytest.mark.parametrize("ending", ["", "/", "/course.html", "/live/", "/live/lab/index.html"])
def test_the_readme_links_to_the_live_notebooks(ending, tmp_path):
    assert main(["course", str(tmp_path), "--site", f"https://example.org/class{ending}"]) == 0
    assert "<https://example.org/class/live/>" in (tmp_path / "README.md").read_text("utf-8")


def test_a_site_that_is_no_address_is_refused_before_anything_is_written(tmp_path, capsys):
    assert main(["course", str(tmp_path), "--site", "build/site"]) == 2
    assert "--site" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_a_lecturers_own_readme_is_kept(tmp_path, capsys):
    (tmp_path / "README.md").write_text("Room 12, on Mondays")
    assert main(["course", str(tmp_path)]) == 0
    assert (tmp_path / "README.md").read_text() == "Room 12, on Mondays"
    assert "README.md" in capsys.readouterr().err


def test_the_wheel_of_an_installed_library_leaves_out_its_notebooks(tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks" / FIRST).write_text("solutions")
    (tmp_path / "__init__.py").write_text("")
    monkeypatch.setattr(wheels, "PACKAGE", tmp_path)
    names = zipfile.ZipFile(io.BytesIO(wheels.wheel()[1])).namelist()
    assert [name for name in names if name.startswith("brownlib/")] == ["brownlib/__init__.py"]
