"""The files of a folder or a zip of submissions, with the zips inside it opened too."""

import bz2
import copy
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from brownlib._base.errors import InputError
from brownlib._base.messages import printable

MAX_NOTEBOOK_BYTES = 50_000_000
# A zip among the submissions, packed or unpacked.
MAX_INNER_ZIP_BYTES = 200_000_000
MAX_ZIP_DEPTH = 4
# All that is read from the files, unpacked. A file counts as 100 KB at the least.
MAX_DELIVERY_BYTES = 5_000_000_000
_LEAST_BYTES = 100_000
_LZMA_MEMORY = 200_000_000
# Enough of any other file to find a worksheet's series in it, even behind a page's style sheets.
_OPENING_BYTES = 1_000_000
_CLUTTER = {"__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini", ".git", "__pycache__"}
_CLUTTER |= {".venv", "venv", "site-packages"}
_DOCUMENTS_IN_ZIPS = {".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".pages", ".numbers"}
# A zip that is damaged, encrypted or packed by an unknown method raises one of these.
_READ_ERRORS = (
    *(OSError, EOFError, ValueError, RuntimeError),
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError),
)

_Time = datetime | None


@dataclass(frozen=True)
class File:
    """`content` is all of a notebook. With an `error`, it is at most the start of the file."""

    path: str
    saved: _Time = None
    content: bytes = b""
    error: str = ""
    # The limit at which reading was given up, if it was.
    cut_at: int = 0

    @property
    def cost(self) -> int:
        """How many bytes it counts as toward a limit."""
        return self.cut_at or max(len(self.content), _LEAST_BYTES)


def files_in(source: Path, skipped: list[Path]) -> Iterator[File]:
    """Each file in turn, with its path below `source`. The `skipped` folders are not entered."""
    if source.is_file():
        found = _single(source)
    elif source.is_dir():
        found = _folder(source, source, skipped)
    else:
        raise InputError(f"{source}: there is no such folder or zip. Check the name.")
    total = 0
    for file in found:
        if (total := total + file.cost) > MAX_DELIVERY_BYTES:
            raise InputError(
                f"{source} holds more than {MAX_DELIVERY_BYTES / 10**9:g} GB, unpacked, by "
                f"{printable(file.path)}. Take out what is no worksheet, or mark it in parts."
            )
        yield file


def _single(source: Path) -> Iterator[File]:
    with source.open("rb") as stream:
        is_zip = stream.read(2) == b"PK"
    if not is_zip:
        yield from _on_disk(source, source.name)
        return
    try:
        archive = zipfile.ZipFile(source)
    except _READ_ERRORS as error:
        raise InputError(f"{source} is a damaged zip ({error}). Download it again.") from None
    yield from _members(archive, "", 1)


def _folder(folder: Path, top: Path, skipped: list[Path]) -> Iterator[File]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        yield _unopened(folder.relative_to(top).as_posix(), error)
        return
    for path in paths:
        name = path.relative_to(top).as_posix()
        if _is_clutter(name):
            continue
        if os.path.isfile(path):  # noqa: PTH113, which unlike `Path.is_file` never raises
            yield from _on_disk(path, name)
        elif path.is_symlink() or not path.is_dir():
            yield File(name, error="It is a link or a special file, and was not followed.")
        elif path.resolve() not in skipped:
            yield from _folder(path, top, skipped)


def _on_disk(path: Path, name: str) -> Iterator[File]:
    saved = datetime.fromtimestamp(path.stat().st_mtime)
    return _file(name, saved, lambda: path.open("rb"), 0)


def _members(archive: zipfile.ZipFile, prefix: str, depth: int) -> Iterator[File]:
    with archive:
        for member in sorted(archive.infolist(), key=lambda each: each.filename):
            name = _name_of(member)
            if not name.endswith("/") and not _is_clutter(name):
                opener = partial(_open_member, archive, member)
                saved = None
                with suppress(ValueError):
                    saved = datetime(*member.date_time)
                yield from _file(prefix + name, saved, opener, depth)


def _name_of(member: zipfile.ZipInfo) -> str:
    """macOS writes names in UTF-8 without saying so, and Windows may write backslashes."""
    try:
        name = member.filename.encode("cp437").decode()
    except UnicodeError:
        name = member.filename
    return name.replace("\\", "/")


def _file(path: str, saved: _Time, opener: Callable[[], IO[bytes]], depth: int) -> Iterator[File]:
    """What a file is goes by its first bytes, since a browser or a student may have renamed it."""
    suffix = PurePosixPath(path).suffix.lower()
    try:
        with opener() as stream:
            opening = stream.read(_OPENING_BYTES)
            if opening.startswith(b"PK") and suffix not in _DOCUMENTS_IN_ZIPS:
                yield from _zip(path, stream, opening, depth)
            elif error := _why_no_notebook(opening):
                yield File(path, saved, opening, error)
            elif content := _whole(stream, opening, MAX_NOTEBOOK_BYTES):
                yield File(path, saved, content)
            else:
                yield File(path, saved, opening, _too_large(MAX_NOTEBOOK_BYTES), MAX_NOTEBOOK_BYTES)
    except _READ_ERRORS as error:
        yield _unopened(path, error)


def _zip(path: str, stream: IO[bytes], opening: bytes, depth: int) -> Iterator[File]:
    if depth == 0:
        yield from _within_limit(path, _members(zipfile.ZipFile(stream), f"{path}/", 1))
    elif depth >= MAX_ZIP_DEPTH:
        yield File(path, error=f"It is a zip within {depth} others. Unpack it yourself.")
    elif content := _whole(stream, opening, MAX_INNER_ZIP_BYTES):
        inner = _members(zipfile.ZipFile(io.BytesIO(content)), f"{path}/", depth + 1)
        yield from _within_limit(path, inner)
    else:
        yield File(path, error=_too_large(MAX_INNER_ZIP_BYTES))


def _within_limit(path: str, members: Iterator[File]) -> list[File]:
    """The files of a zip that was handed in, or none of them if they are too much."""
    found, total, most = [], 0, MAX_INNER_ZIP_BYTES
    for file in members:
        if (total := total + file.cost) > most:
            limit = f"{most / 10**6:g} MB or {most // _LEAST_BYTES:,} files"
            error = f"Unpacked, it is over the limit of {limit}. Unpack what is needed yourself."
            return [File(path, error=error, cut_at=most)]
        found.append(file)
    return found


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    """zipfile unpacks bzip2 and LZMA with no bound on the memory, so those are unpacked here."""
    if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return archive.open(member)
    as_stored = copy.copy(member)
    as_stored.compress_type, as_stored.file_size = zipfile.ZIP_STORED, member.compress_size
    del as_stored.CRC
    with archive.open(as_stored) as stream:
        packed = stream.read(MAX_NOTEBOOK_BYTES)
    most = min(member.file_size, MAX_NOTEBOOK_BYTES + 1)
    if member.compress_type == zipfile.ZIP_BZIP2:
        content = bz2.BZ2Decompressor().decompress(packed, most)
    elif member.compress_type == zipfile.ZIP_LZMA:
        # After a version and a length come five bytes of settings. An .lzma file has a size too.
        as_file = packed[4:9] + b"\xff" * 8 + packed[9:]
        unpacker = lzma.LZMADecompressor(lzma.FORMAT_ALONE, memlimit=_LZMA_MEMORY)
        content = unpacker.decompress(as_file, most)
    else:
        raise zipfile.BadZipFile
    if most == member.file_size and zlib.crc32(content) != member.CRC:
        raise zipfile.BadZipFile
    return io.BytesIO(content)


def _whole(stream: IO[bytes], opening: bytes, limit: int) -> bytes | None:
    """The content, or None if it is over the limit. The size that a zip states is not trusted."""
    content = opening + stream.read(max(0, limit + 1 - len(opening)))
    return content if len(content) <= limit else None


def _is_clutter(path: str) -> bool:
    return any(part in _CLUTTER or part.startswith("._") for part in path.split("/"))


def _why_no_notebook(opening: bytes) -> str:
    """Nothing if the file starts as JSON does, in UTF-8 or in UTF-16."""
    start = opening[:100].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith(b"{") and not start.startswith(b"{\\rtf"):
        return ""
    if opening.startswith(b"%PDF"):
        return "It is a PDF, not a notebook."
    return "It is no notebook." if opening else "It is empty."


def _too_large(limit: int) -> str:
    return f"It is larger than the limit of {limit / 10**6:g} MB."


def _unopened(path: str, error: Exception) -> File:
    reason = "it has a password" if "encrypted" in str(error) else getattr(error, "strerror", None)
    return File(path, error=f"It cannot be opened: {reason or 'it is damaged'}.")
