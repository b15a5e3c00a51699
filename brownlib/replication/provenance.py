"""`provenance.json`: what a replication was run with, so that it can be cited and repeated."""

import hashlib
import json
import platform
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from brownlib import __version__

NAME = "provenance.json"
_LIBRARIES = ("numpy", "scipy", "pandas", "matplotlib")


def record(inputs: Iterable[Path], options: Mapping[str, Any]) -> bytes:
    """The versions, the platform, the options, and the SHA-256 of each input by its file's name."""
    versions = {"brownlib": __version__, "python": platform.python_version()}
    fields = {
        "versions": versions | {library: version(library) for library in _LIBRARIES},
        "platform": platform.platform(),
        "options": dict(options),
        "sha256": {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in inputs},
    }
    return f"{json.dumps(fields, indent=2, ensure_ascii=False)}\n".encode()
