"""What an executed notebook must not keep, since it is shared: warnings, and local paths."""

import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from nbformat import NotebookNode

from brownlib.replication import locations

# Python writes "FILE:LINE: SomeWarning: text", and below it the line of code.
_WARNING = re.compile(r"^.*?:\d+: (\w+: .*)(?:\n  .*)?", re.MULTILINE)


def local_folders(kernel_folder: str, parameters: Iterable[object]) -> list[str]:
    """The folders that a run may mention, each with its separator, the longest first."""
    given = [Path(value) for value in parameters if isinstance(value, str)]
    folders = {path.parent for path in given if path.is_absolute()}
    folders |= {Path(kernel_folder), locations.PACKAGE.parent, Path(sys.prefix)}
    names = [f"{folder}{os.sep}" for folder in folders if folder.name]
    return sorted(names, key=len, reverse=True)


def make_portable(notebook: NotebookNode, folders: list[str]) -> list[str]:
    """Remove standard error and `folders` from the outputs, and return the removed warnings."""
    warnings: dict[str, int] = {}
    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type != "code":
            continue
        kept = portable(cell.outputs, folders)
        for output in filter(_is_stderr, cell.outputs):
            for line in _WARNING.sub(r"\1", output.text).splitlines():
                warnings.setdefault(line.strip(), number)
        cell.outputs = kept
    return [f"cell {number}: {line}" for line, number in warnings.items() if line]


def portable(outputs: list[NotebookNode], folders: list[str]) -> list[NotebookNode]:
    """What is stored and compared of a cell's outputs: no standard error, and none of `folders`."""
    # A folder counts only where a path starts, not in the middle of another path or a URL.
    local = re.compile(rf"(?<![\w/.])(?:{'|'.join(map(re.escape, folders))})")
    for output in outputs:
        if "text" in output:
            output.text = local.sub("", output.text)
        for kind, content in output.get("data", {}).items():
            if kind.startswith("text/"):
                output["data"][kind] = local.sub("", content)
    return [output for output in outputs if not _is_stderr(output)]


def _is_stderr(output: NotebookNode) -> bool:
    return output.get("name") == "stderr"
