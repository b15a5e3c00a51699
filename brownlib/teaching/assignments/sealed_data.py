"""Each student's data in the worksheet for the whole class, sealed with their id or address.

A line of the table is a tag and a message. Both come from one hash of the salt and the id: its
first bytes are the tag, and the rest mask the message. So the table shows no id and no data, but
whoever knows or guesses an id can open its line.
"""

import hashlib
import json
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from brownlib._base.errors import InputError
from brownlib.display import literal, say

_TAG_BYTES = 8
# Consonants in place of hexadecimal digits, in which a search would find ids and names by chance.
_DIGITS, _LETTERS = "0123456789abcdef", "bcdfghjkmnpqrstv"


class UnknownStudent(InputError):
    """It stops the notebook, and Jupyter shows the message with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


def own_data(typed: object, table: str) -> list[Any]:
    """The data of the student with this id or address. They are shown too, for `mark` to read."""
    if not str(typed).strip():
        raise UnknownStudent(
            "Type your id or e-mail address between the quotes after student_id, and run all cells."
        )
    if line := opened(str(typed), table):
        initials, data = json.loads(line)
        values = "\n".join(f"- `{name} = {value}`" for name, value in data.items())
        say(
            f"These data are for the student with the initials **{literal(initials, False)}** "
            f"If that is not you, correct `student_id`.\n\n{values}"
        )
        return list(data.values())
    raise UnknownStudent(
        f'"{typed}" is no id or address in this class. Check it against the one that your course '
        "has for you, and run all cells again. If you joined late, ask for the newest file."
    )


def opened(typed: str, table: str) -> str:
    """The initials and the data for this id, as JSON. Empty if the table has no line for it."""
    salt, *lines = table.split() or [""]
    tag = _as_letters(_mask(salt, typed, 0))
    line = next((line for line in lines if line.startswith(tag)), "")
    if not re.fullmatch(f"([{_LETTERS}]{{2}})+", line):
        return ""
    sealed = bytes.fromhex(line.translate(str.maketrans(_LETTERS, _DIGITS)))
    return _masked(sealed, _mask(salt, typed, len(sealed)))[_TAG_BYTES:].decode(errors="replace")


def plain_id(cell: str) -> str:
    """An id or an address without what a spreadsheet or a typist may change: 0017 is 17."""
    cell = " ".join(unicodedata.normalize("NFKC", cell).casefold().split())
    whole = re.fullmatch(r"0*(\d+?)(\.0)?", cell)
    return whole[1] if whole else cell


def sealed_table(salt: bytes, lines: Iterable[tuple[str, str, dict[str, Any]]]) -> list[str]:
    """The salt, and a line for each id with its initials and data, sorted to hide the order."""
    sealed = []
    for identity, initials, data in lines:
        message = json.dumps([initials, data], separators=(",", ":")).encode()
        mask = _mask(_as_letters(salt), identity, len(message))
        sealed.append(_as_letters(_masked(bytes(_TAG_BYTES) + message, mask)))
    return [_as_letters(salt), *sorted(sealed)]


def _mask(salt: str, identity: str, length: int) -> bytes:
    text = f"{salt} {plain_id(identity)}".encode(errors="replace")
    return hashlib.shake_256(text).digest(_TAG_BYTES + length)


def _masked(data: bytes, mask: bytes) -> bytes:
    return bytes(byte ^ other for byte, other in zip(data, mask, strict=False))


def _as_letters(data: bytes) -> str:
    return data.hex().translate(str.maketrans(_DIGITS, _LETTERS))
