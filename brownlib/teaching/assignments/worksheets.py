"""A student's notebook. No kernel runs, so no output can hold an answer."""

import json
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from brownlib.display import literal
from brownlib.replication.locations import NOTEBOOKS
from brownlib.teaching.assignments.assignment import Assignment, Student
from brownlib.teaching.assignments.task_list import TASKS

_TEMPLATES = {
    1: Path(__file__).with_name("first_edition.ipynb"),
    2: NOTEBOOKS / "course" / "assignment.ipynb",
}
_TASK_TAG = "task-"

Cell = dict[str, Any]


def to_bytes(assignment: Assignment, student: Student) -> bytes:
    """The file, laid out as Jupyter writes it."""
    numbered = [
        cell | {"id": f"cell-{place}"} for place, cell in enumerate(cells(assignment, student), 1)
    ]
    notebook = _template(assignment.edition) | {"cells": numbered}
    return f"{json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)}\n".encode()


def cells(assignment: Assignment, student: Student) -> list[Cell]:
    """The template's cells for the chosen tasks, with the student's values for the example's."""
    made, task_count = [], 0
    for cell in _template(assignment.edition)["cells"]:
        tags, source = cell["metadata"].get("tags", []), "".join(cell["source"])
        tasks = [tag.removeprefix(_TASK_TAG) for tag in tags if tag.startswith(_TASK_TAG)]
        if "parameters" in tags:
            own = _first_edition_values if assignment.edition == 1 else _values
            heading, code = own(assignment, student)
            made += [_cell("markdown", heading), _cell("code", code, ["injected-parameters"])]
        elif not tasks or assignment.points.keys() & tasks:
            if tasks and source.startswith("## "):
                task_count += 1
                source = _headed(source, task_count, assignment.points[tasks[0]])
            made.append(_cell(cell["cell_type"], source))
    return made


@cache
def _template(edition: int) -> dict[str, Any]:
    return json.loads(_TEMPLATES[edition].read_text("utf-8"))


def _cell(kind: str, source: str, tags: list[str] | None = None) -> Cell:
    metadata = {"tags": tags} if tags else {}
    cell: Cell = {"cell_type": kind, "metadata": metadata, "source": source.splitlines(True)}
    if kind == "code":
        cell |= {"execution_count": None, "outputs": []}
    return cell


def _headed(source: str, number: int, points: float) -> str:
    """The text of a task, with its number among those chosen, and its points."""
    heading, _, text = source.partition("\n")
    title = heading.partition(". ")[2]
    unit = "point" if points == 1 else "points"
    return f"## {number}. {title} ({points:g} {unit})\n{text}"


def _values(assignment: Assignment, student: Student) -> tuple[str, str]:
    needed = {name for task in assignment.points for name in TASKS[task].inputs}
    values = {name: value for name, value in asdict(student.problem).items() if name in needed}
    lines = [
        f"student = {student.name!r}",
        *(f"{name} = {value}" for name, value in values.items()),
        "questions = [",
        *(f"    {', '.join(map(json.dumps, TASKS[t].questions))}," for t in assignment.points),
        "]",
    ]
    heading = (
        f"**For {literal(student.name, code=False)}.** "
        "Leave the next cell as it is: it shows that this worksheet is yours."
    )
    return heading, "\n".join(lines)


def _first_edition_values(_: Assignment, student: Student) -> tuple[str, str]:
    problem = student.problem
    escaped = student.name.encode("unicode_escape").decode().replace('"', r"\"")
    code = (
        f'# Parameters\nstudent = "{escaped}"\nseries = {problem.series}\n'
        f"alpha = {problem.alpha}\ntolerances = {problem.tolerances}\n"
    )
    return f"**For {literal(student.name, code=False)}.** {problem.statement()}", code
