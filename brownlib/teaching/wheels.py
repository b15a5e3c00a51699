"""The running brownlib as a wheel, so that a student can install it with no clone and no index.

It needs no build tool, and works whether brownlib came from a checkout or from a wheel. The format
is that of https://packaging.python.org/en/latest/specifications/binary-distribution-format/.
"""

import base64
import hashlib
import io
import re
import zipfile
from importlib import metadata

from brownlib import __version__
from brownlib._base import files
from brownlib.replication.locations import PACKAGE

_FORMAT = "Wheel-Version: 1.0\nGenerator: brownlib\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def wheel() -> tuple[str, bytes]:
    """The file's name and bytes. It leaves out the notebooks, since they hold the solutions."""
    installed = metadata.distribution("brownlib")
    stem = f"brownlib-{__version__}"
    # In a checkout, the installed metadata may be older than the code.
    described = installed.read_text("METADATA") or ""
    described = re.sub(r"(?m)^Version: .*", f"Version: {__version__}", described, count=1)
    members = {
        f"brownlib/{name}": data
        for name, data in files.read_tree(PACKAGE).items()
        if not name.startswith("notebooks/") and not _is_hidden_or_cached(name)
    }
    members[f"{stem}.dist-info/METADATA"] = described.encode()
    members[f"{stem}.dist-info/WHEEL"] = _FORMAT.encode()
    if licence := installed.read_text("licenses/LICENSE"):
        members[f"{stem}.dist-info/licenses/LICENSE"] = licence.encode()
    record = f"{stem}.dist-info/RECORD"
    rows = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in members.items()]
    members[record] = "".join([*rows, f"{record},,\n"]).encode()
    return f"{stem}-py3-none-any.whl", zipped(members)


def zipped(members: dict[str, bytes]) -> bytes:
    """A zip file with a fixed date, so that the same members give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _is_hidden_or_cached(name: str) -> bool:
    return any(part.startswith(".") or part == "__pycache__" for part in name.split("/"))


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
