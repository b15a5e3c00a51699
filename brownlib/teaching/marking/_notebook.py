"""The cells of a handed-in notebook. Whatever is not of the expected shape counts as absent."""

import json
from dataclasses import dataclass
from typing import Any

from brownlib._base.errors import InputError

# The forms of one output, by their media types.
Output = dict[str, str]
ERROR = "error"


@dataclass(frozen=True)
class Cell:
    """`count` is the execution count. Pictures pasted into a text count as its outputs."""

    is_code: bool
    source: str
    count: int | None
    outputs: list[Output]

    @property
    def failed(self) -> bool:
        return any(ERROR in output for output in self.outputs)


def read_cells(content: bytes) -> list[Cell]:
    """Raises `InputError`, with a sentence for the lecturer, if this is no notebook."""
    try:
        notebook = _json(content)
    except (ValueError, RecursionError):
        raise InputError("It is damaged or cut short.") from None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise InputError("It is no notebook.")
    return [as_cell(cell) for cell in _records(notebook["cells"])]


def as_cell(cell: dict[str, Any]) -> Cell:
    attachments = cell.get("attachments")
    pasted = _records(list(attachments.values())) if isinstance(attachments, dict) else []
    outputs = [*map(_output, _records(cell.get("outputs"))), *map(_forms, pasted)]
    count = cell.get("execution_count")
    return Cell(
        is_code=cell.get("cell_type") == "code",
        source=_text(cell.get("source")).replace("\r\n", "\n"),
        count=count if isinstance(count, int) else None,
        outputs=outputs,
    )


def _json(content: bytes) -> Any:
    try:
        return json.loads(content, strict=False)
    except UnicodeDecodeError:
        # An editor has saved it in a code page, which harms no number.
        return json.loads(content.decode(errors="replace"), strict=False)


def _output(output: dict[str, Any]) -> Output:
    if output.get("output_type") == "error":
        return {ERROR: f"{_text(output.get('ename'))}: {_text(output.get('evalue'))}"}
    if output.get("output_type") == "stream":
        return {"text/plain": _text(output.get("text"))}
    return _forms(output.get("data"))


def _forms(data: Any) -> Output:
    return {kind: _text(form) for kind, form in data.items()} if isinstance(data, dict) else {}


def _records(value: Any) -> list[dict[str, Any]]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def _text(value: Any) -> str:
    """Jupyter stores a text whole, or as a list of lines."""
    lines = value if isinstance(value, list) else [value]
    return "".join(line for line in lines if isinstance(line, str))
