"""`brownlib forecast --plot`: the picture of a forecast, as a file."""

import hashlib
import struct
import zlib
from pathlib import Path
from typing import TYPE_CHECKING

from brownlib._base import files
from brownlib._base.errors import InputError

if TYPE_CHECKING:
    from brownlib.forecasting import Fit

# How many bytes must stay at the end of a file of each format: for PNG, its closing chunk.
_ENDINGS = {"png": 12, "svg": 0, "pdf": len(b"%%EOF\n")}


def checked_path(name: str) -> Path:
    """The file to write, which must be new, or an earlier plot that nobody has changed."""
    path = Path(name).expanduser()
    if _format(path) not in _ENDINGS:
        raise InputError(f"--plot takes a file that ends in .png, .svg or .pdf, not {name!r}.")
    if path.exists() and not (path.is_file() and _is_sealed(path.read_bytes(), _format(path))):
        raise InputError(f"{name} is not as brownlib wrote it. Move it, or choose another --plot.")
    return path


def write(path: Path, result: "Fit", horizon: int, level: float) -> None:
    from brownlib.plots import style

    figure, ax = style.axes(size=(9, 4.8))
    result.plot(horizon, level, ax)
    files.write_whole(path, _sealed(style.render(figure, _format(path)), _format(path)))


def _format(path: Path) -> str:
    return path.suffix[1:].lower()


def _sealed(picture: bytes, file_format: str) -> bytes:
    """The picture with its digest in a comment, by which a later run knows that it is untouched."""
    end = len(picture) - _ENDINGS[file_format]
    return picture[:end] + _seal(picture, file_format) + picture[end:]


def _is_sealed(content: bytes, file_format: str) -> bool:
    end = len(content) - _ENDINGS[file_format]
    picture = content[: end - len(_seal(b"", file_format))] + content[end:]
    return content == _sealed(picture, file_format)


def _seal(picture: bytes, file_format: str) -> bytes:
    text = f"brownlib {hashlib.sha256(picture).hexdigest()}".encode()
    if file_format == "png":
        chunk = b"tEXtComment\0" + text
        return struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return b"<!-- %b -->\n" % text if file_format == "svg" else b"%% %b\n" % text
