"""From a path to bytes, and from bytes to text."""

import re
import sys
from pathlib import Path

from brownlib._base.errors import InputError
from brownlib._base.messages import Messages
from brownlib.reading._parsing.limits import COPY_THE_SERIES, MAX_BYTES

# The byte-order mark of UTF-32 starts with that of UTF-16, so it comes first.
_WITH_A_BOM = ("utf-8", "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_NOT_A_TABLE = "Save the table as CSV, xlsx, xls or ods."


def read_bytes(path: str) -> bytes:
    """The content of a file, or of standard input for "-"."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with Path(path).expanduser().open("rb") as stream:
                data = stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file. Check the name and the folder.") from None
    except IsADirectoryError:
        raise InputError("it is a folder. Name a file in it.") from None
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror or error}).") from None
    if len(data) > MAX_BYTES:
        raise InputError(
            f"it is larger than the limit of {MAX_BYTES // 10**6} MB. {COPY_THE_SERIES}"
        )
    return data


def check_encoding(encoding: str) -> None:
    try:
        "".encode(encoding)
    except (LookupError, TypeError, UnicodeError):
        raise InputError(
            f"unknown encoding {encoding!r}. Try utf-8, utf-16, cp1251 or cp1252."
        ) from None


def decode(data: bytes, encoding: str | None, notices: Messages) -> str:
    """The text in `data`, with every line ending in a plain newline."""
    if data.startswith((b"\x1f\x8b", b"%PDF", b"PAR1", b"\x89PNG")):
        raise InputError(f"it is not text or a workbook. {_NOT_A_TABLE}")
    encoding = encoding or _declared_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeError as error:
        if encoding:
            raise InputError(
                f"it is not {encoding} text ({error}). Name its encoding with --encoding."
            ) from None
        encoding = _code_page(data)
        text = data.decode(encoding, errors="replace")
        notices.append(f"read as {encoding} text. If names look wrong, pass --encoding.")
    # DOS programs end a file with Ctrl-Z; Python on Windows often doubles the carriage return.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"it is not text or a workbook. {_NOT_A_TABLE}")
    if re.match(r'\s*(<[?!a-zA-Z][^>]{0,500}>\s*<|\{\s*"|\[\s*[\[{\d-][^\]]{0,500},)', text):
        raise InputError(f"it looks like HTML, XML or JSON. {_NOT_A_TABLE}")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(data: bytes) -> str:
    """The encoding in which more text can be added to `data`: one that writes no second BOM."""
    if declared := _declared_encoding(data):
        return declared
    try:
        data.decode()
    except UnicodeError:
        return _code_page(data)
    return "utf-8"


def _declared_encoding(data: bytes) -> str | None:
    for encoding in _WITH_A_BOM:
        if data.startswith("\ufeff".encode(encoding)):
            return encoding
    # Without a byte-order mark, UTF-16 shows in the zero byte that goes with every digit.
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > len(data[:4000]) / 8 + 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(data: bytes) -> str:
    """Guess the code page: Cyrillic letters come in runs, accented ones beside plain letters."""
    sample = data[:1_000_000]
    cyrillic = len(re.findall(rb"[\xc0-\xff](?=[\xb3\xba\xbf-\xff])", sample))
    latin = len(re.findall(rb"[\xc0-\xff](?=[A-Za-z])|[A-Za-z](?=[\xc0-\xff])", sample))
    return "windows-1251" if cyrillic > latin else "windows-1252"
