"""The pages of the results, and the zip that takes the feedback back to the students."""

import json
import re
from typing import Any

from brownlib._base import templates
from brownlib.display import number
from brownlib.teaching import wheels
from brownlib.teaching.assignments.task_list import TOLERANCE
from brownlib.teaching.marking import _holds, _tables
from brownlib.teaching.marking._formulas import with_formulas
from brownlib.teaching.marking._grades import STATUSES
from brownlib.teaching.marking._marked_class import MarkedClass

_TEMPLATES = templates.environment("brownlib.teaching.marking")
_TEMPLATES.filters |= {"number": number, "points": _tables.points_text, "formulas": with_formulas}


def pages(outcome: MarkedClass, tasks: dict[str, str]) -> dict[str, bytes]:
    """The files by their names. `tasks` has what each task asks, by its title."""

    def page(template: str, **context: Any) -> bytes:
        context |= {"outcome": outcome, "most": outcome.max_points, "tolerance": TOLERANCE}
        return _TEMPLATES.get_template(template).render(context).encode(errors="replace")

    files = {
        f"feedback/{grade.student.stem}.html": page("feedback.html", grade=grade, in_notebook=False)
        for grade in outcome.grades
    }
    to_upload = {}
    for path, grade in outcome.feedback_files.items():
        if path.endswith(".ipynb"):
            to_upload[path] = _as_notebook(page("feedback.html", grade=grade, in_notebook=True))
        else:
            to_upload[path] = files[f"feedback/{grade.student.stem}.html"]
    return files | {
        "feedback.zip": wheels.zipped(to_upload),
        "index.html": page("index.html", tallies=_tables.tallies(outcome), meanings=STATUSES),
        "written.html": page("written.html", grades=outcome.grades, tasks=tasks, holds=_holds),
    }


def _as_notebook(page: bytes) -> bytes:
    """The page's body as the one cell of a notebook. Markdown takes indented lines for code."""
    body = page.decode().partition("<body>")[2].rpartition("</body>")[0]
    source = re.sub(r"\s*\n\s*", "\n", body).strip()
    cell = {"cell_type": "markdown", "id": "feedback", "metadata": {}, "source": source}
    notebook = {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode()
