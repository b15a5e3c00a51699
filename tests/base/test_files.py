import errno
import itertools
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from brownlib import InputError
from brownlib._base import files
from brownlib.replication.locations import CHECKOUT

OLD = {"key/answers": b"old", "students/a": b"old", "students/gone": b"old"}
NEW = {"key/answers": b"new", "students/a": b"new", "students/more/b": b"new" * 1000}
NEWER = {"key/answers": b"newer", "students/a": b"newer"}


def write(folder, contents):
    files.ResultFolder(folder).write(contents, replacing=["students/"])


def everything_in(folder):
    return files.read_tree(folder), sorted(folder.rglob("*"))


def stop_at_step(monkeypatch, step, stop):
    """Call `stop` in place of one of the calls that change a folder, counted from 0."""
    steps = itertools.count()

    def counted(method):
        def call(path, *arguments, **options):
            reading = method.__name__ == "open" and "x" not in str((arguments, options.get("mode")))
            if not reading and next(steps) == step:
                stop()
            return method(path, *arguments, **options)

        return call

    for name in ("mkdir", "open", "replace", "unlink"):
        monkeypatch.setattr(Path, name, counted(getattr(Path, name)))


@pytest.mark.parametrize(
    "error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space")], ids=["ctrl-c", "full"]
)
def test_an_error_at_any_step_leaves_all_the_old_files_or_all_the_new(tmp_path, error):
    def fail():
        raise error

    for step in itertools.count():
        folder = tmp_path / str(step)
        write(folder, OLD)
        before = everything_in(folder)
        with pytest.MonkeyPatch.context() as patch:
            stop_at_step(patch, step, fail)
            try:
                write(folder, NEW)
            except type(error):
                pass
            else:
                break
        visible = {name: data for name, data in files.read_tree(folder).items() if name[0] != "."}
        assert everything_in(folder) == before or visible == NEW
    assert step > 10


def test_after_a_kill_at_any_step_the_next_run_succeeds_and_tidies_up(tmp_path, monkeypatch):
    """A copy of the folder, taken before a step, is what a kill at that moment leaves."""
    write(tmp_path / "expected", NEWER)
    mixed = 0
    for step in itertools.count():
        folder, killed = tmp_path / str(step), tmp_path / f"{step} killed"
        write(folder, OLD)
        with monkeypatch.context() as patch:
            stop_at_step(patch, step, lambda a=folder, b=killed: shutil.copytree(a, b))
            write(folder, NEW)
        if not killed.exists():
            break
        left = files.read_tree(killed)
        mixed += left["key/answers"] != left["students/a"]
        files.ResultFolder(killed)
        opened = files.read_tree(killed).items()
        assert opened >= OLD.items() or opened >= NEW.items()
        write(killed, NEWER)
        assert files.read_tree(killed) == files.read_tree(tmp_path / "expected")
    assert mixed


@pytest.mark.parametrize("step", range(4, 16))
def test_an_edit_after_a_kill_is_still_the_users(tmp_path, monkeypatch, step):
    write(tmp_path / "out", OLD)
    stop_at_step(monkeypatch, step, lambda: shutil.copytree(tmp_path / "out", tmp_path / "killed"))
    write(tmp_path / "out", NEW)
    assert (tmp_path / "killed/.brownlib-pending.json").exists()
    (tmp_path / "killed/students/a").write_text("mine")
    assert files.ResultFolder(tmp_path / "killed").changed(NEW) == ["students/a"]


def test_a_real_refusal_to_write_names_the_file_and_changes_nothing(tmp_path):
    write(tmp_path, OLD)
    before = everything_in(tmp_path)
    program = f"""
import resource, sys
from brownlib._base import files
from brownlib import cli
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
sys.exit(cli.guarded(lambda: files.ResultFolder(sys.argv[1]).write({NEW})))
"""
    command = [sys.executable, "-c", program, tmp_path]
    run = subprocess.run(command, cwd=CHECKOUT, capture_output=True, text=True)
    message = f"brownlib: {tmp_path}/students/more/b: cannot be written (File too large).\n"
    assert (run.returncode, run.stderr) == (2, message)
    assert everything_in(tmp_path) == before


@pytest.mark.parametrize("mode", [0o600, 0o400, 0o664], ids=oct)
def test_a_file_keeps_its_mode(tmp_path, mode):
    write(tmp_path, OLD)
    key = tmp_path / "key/answers"
    key.chmod(mode)
    write(tmp_path, NEW)
    assert (key.read_bytes(), stat.S_IMODE(key.stat().st_mode)) == (b"new", mode)
    files.write_whole(key, "newer")
    assert (key.read_bytes(), stat.S_IMODE(key.stat().st_mode)) == (b"newer", mode)


def test_a_folder_replaces_and_removes_only_its_own_untouched_files(tmp_path):
    files.ResultFolder(tmp_path).write({"f/kept": b"1", "f/stale": b"1", "f/edited": b"1"})
    (tmp_path / "f/edited").write_text("mine")
    (tmp_path / "f/foreign").write_text("mine")
    files.ResultFolder(tmp_path).write({"f/kept": b"2"}, replacing=["f/"])
    expected = {"kept": b"2", "edited": b"mine", "foreign": b"mine"}
    assert files.read_tree(tmp_path / "f") == expected
    for name in ("f/edited", "f/foreign"):
        with pytest.raises(InputError, match="nothing was written"):
            files.ResultFolder(tmp_path).write({"f/kept": b"3", name: b"3"})
    assert files.read_tree(tmp_path / "f") == expected


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@a", " =1", "\t=1", "＝1"])
def test_a_spreadsheet_formula_becomes_text(text):
    assert files.spreadsheet_text(text) == f"'{text}"
