"""Replacing several files together: each is drafted beside its place, and then all are renamed."""

import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path


def write_together(contents: Mapping[Path, bytes | None]) -> None:
    """Write every file, or on an error none. A file keeps its mode; one given None is removed.

    All the new contents are on the disk, as drafts, before the first file is replaced.
    """
    before = {path: content_of(path) for path in contents}
    changes = {path: data for path, data in contents.items() if data != before[path]}
    touched: list[Path] = []
    with folders_for(changes):
        try:
            for path, data in changes.items():
                _stage(path, data)
            for path, data in changes.items():
                touched.append(path)
                _put_in_place(path, data)
        except BaseException:
            remove_drafts(changes)
            _restore({path: before[path] for path in touched})
            raise


def content_of(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None


def remove_drafts(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            draft_of(path).unlink()


@contextmanager
def folders_for(paths: Iterable[Path]) -> Iterator[None]:
    """Make the folders that `paths` lack. After an error, remove those again."""
    missing = sorted({folder for path in paths for folder in path.parents if not folder.is_dir()})
    try:
        for folder in missing:
            with _naming(folder):
                folder.mkdir(exist_ok=True)
        yield
    except BaseException:
        for folder in reversed(missing):
            with suppress(OSError):
                folder.rmdir()
        raise


def draft_of(path: Path) -> Path:
    """The name is short, and the same on every run, so that a retry clears what a kill left."""
    digest = hashlib.sha256(os.fsencode(path.name)).hexdigest()
    return path.with_name(f".brownlib-draft-{digest[:16]}")


def _stage(path: Path, data: bytes | None) -> None:
    if data is None:
        return
    draft = draft_of(path)
    with _naming(path):
        draft.unlink(missing_ok=True)
        with draft.open("xb") as stream:
            # Before the content, so that a private file is never readable as a draft.
            if path.is_file():
                _copy_permissions(path, draft)
            stream.write(data)


def _copy_permissions(source: Path, target: Path) -> None:
    # Only a member may give a file to a group, and some file systems keep no modes at all.
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(target, -1, source.stat().st_gid)
    if target.stat().st_mode != source.stat().st_mode:
        shutil.copymode(source, target)


def _put_in_place(path: Path, data: bytes | None) -> None:
    with _naming(path):
        if data is None:
            path.unlink(missing_ok=True)
        else:
            draft_of(path).replace(path)


def _restore(contents: Mapping[Path, bytes | None]) -> None:
    for path, data in contents.items():
        with suppress(OSError):
            if content_of(path) != data:
                _stage(path, data)
                _put_in_place(path, data)
    remove_drafts(contents)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """The system's own error names the draft, or on a full disk no file at all."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, f"cannot be written ({error.strerror})", str(path)) from None
