import re

import nbformat

from brownlib.cli import main

FIRST = "01_weighted_averages.ipynb"


def test_the_student_edition_holds_no_solution(tmp_path, capsys):
    assert main(["course", str(tmp_path)]) == 0
    assert capsys.readouterr().err == ""
    lessons = list(tmp_path.glob("*.ipynb"))
    assert len(lessons) == 6
    for path in lessons:
        assert not re.search(r'"solution"|\*\*Solution|Correct\.', path.read_text("utf-8"))
        calls = [c.source for c in nbformat.read(path, 4).cells if 'check("' in c.source]
        assert len(calls) >= 3
        assert all(call.endswith(", None)") for call in calls)


def test_links_work_from_the_folder(tmp_path):
    main(["course", str(tmp_path)])
    for path in tmp_path.rglob("*.ipynb"):
        links = re.findall(r"\]\(([^)]+\.ipynb)\)", path.read_text("utf-8"))
        assert any(link.startswith("papers/") for link in links) or path.parent != tmp_path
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
