from pathlib import Path

import pytest

from brownlib import files


def test_an_interrupted_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def half_then_stop(path, data):
        path.write_text("half")
        raise KeyboardInterrupt

    (tmp_path / "result").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", half_then_stop)
    with pytest.raises(KeyboardInterrupt):
        files.write_whole(tmp_path / "result", "new")
    assert files.read_tree(tmp_path) == {"result": b"old"}


def test_a_folder_replaces_and_removes_only_its_own_untouched_files(tmp_path):
    files.ResultFolder(tmp_path).write({"f/kept": b"1", "f/stale": b"1", "f/edited": b"1"})
    (tmp_path / "f/edited").write_text("mine")
    (tmp_path / "f/foreign").write_text("mine")
    files.ResultFolder(tmp_path).write({"f/kept": b"2"}, replacing=["f/"])
    expected = {"kept": b"2", "edited": b"mine", "foreign": b"mine"}
    assert files.read_tree(tmp_path / "f") == expected
    for name in ("f/edited", "f/foreign"):
        with pytest.raises(ValueError, match="nothing was written"):
            files.ResultFolder(tmp_path).write({"f/kept": b"3", name: b"3"})
    assert files.read_tree(tmp_path / "f") == expected


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@a", " =1", "\t=1", "＝1"])
def test_a_spreadsheet_formula_becomes_text(text):
    assert files.spreadsheet_text(text) == f"'{text}"
