"""Writing results so that none is left half-written and no file of the user's is lost."""

import hashlib
import json
import os
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path

# Lists the files that brownlib wrote into a folder, each with a digest of its content.
_MANIFEST = ".brownlib.json"


def write_whole(path: Path, content: str | bytes) -> None:
    """Write the file in one step: a reader finds the old content or the new, never a part."""
    data = content.encode() if isinstance(content, str) else content
    if path.is_file() and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".draft-{os.getpid()}")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def read_tree(folder: Path) -> dict[str, bytes]:
    """The files below `folder`, by their relative paths."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def spreadsheet_text(text: str) -> str:
    """`text` for a CSV cell, such that a spreadsheet does not run it as a formula."""
    first = unicodedata.normalize("NFKC", text.lstrip()[:1])
    return f"'{text}" if first in ("=", "+", "-", "@") else text


class ResultFolder:
    """A folder in which brownlib replaces only what it wrote itself and nobody has changed."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path).expanduser().resolve()
        existing = next(p for p in (self.path, *self.path.parents) if p.exists())
        if not existing.is_dir():
            raise ValueError(f"{existing} is a file. Name a folder for the results.")
        try:
            self._written = dict(json.loads((self.path / _MANIFEST).read_text("utf-8")))
        except (OSError, ValueError, TypeError):
            self._written = {}

    def changed(self, files: Mapping[str, bytes]) -> list[str]:
        """The names among `files` under which the folder holds somebody's own work."""
        return [
            name
            for name, data in files.items()
            if (self.path / name).exists()
            and self._digest_of(name) not in (_digest(data), self._written.get(name, ""))
        ]

    def write(self, files: Mapping[str, bytes], replacing: Iterable[str] = ()) -> None:
        """Write all `files`, or none if one would overwrite somebody's work.

        Untouched earlier results whose names start with one of `replacing` are removed.
        """
        if changed := self.changed(files):
            more = f" (and {len(changed) - 1} more)" * (len(changed) > 1)
            raise ValueError(
                f"{self.path / changed[0]}{more} is not as brownlib wrote it, so nothing was "
                "written. Move it away, or choose another folder."
            )
        try:
            for name, data in files.items():
                write_whole(self.path / name, data)
                self._written[name] = _digest(data)
            for name in [n for n in self._written if n.startswith(tuple(replacing))]:
                inside = (self.path / name).resolve().is_relative_to(self.path)
                if name not in files and inside and self._digest_of(name) == self._written[name]:
                    (self.path / name).unlink()
                    del self._written[name]
        finally:
            write_whole(self.path / _MANIFEST, json.dumps(self._written, indent=0, sort_keys=True))

    def _digest_of(self, name: str) -> str | None:
        path = self.path / name
        return _digest(path.read_bytes()) if path.is_file() else None


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
