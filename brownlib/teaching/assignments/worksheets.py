"""A student's notebook. No kernel runs, so no output can hold an answer."""

import json
import re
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
# The line that holds the place of a written answer, in any wording that a worksheet may have.
PLACEHOLDER = re.compile(
    r"\*?(Double-click here,|Click here, press Enter,) and write your (answer|working) in place of "
    r"this line\.\*?"
)

Cell = dict[str, Any]


def to_bytes(assignment: Assignment, student: Student) -> bytes:
    return notebook_bytes(assignment, cells(assignment, student))


def notebook_bytes(
    assignment: Assignment, cells: list[Cell], metadata: dict[str, Any] | None = None
) -> bytes:
    """The file, laid out as Jupyter writes it."""
    template = _template(assignment.edition)
    numbered = [cell | {"id": f"cell-{place}"} for place, cell in enumerate(cells, 1)]
    notebook = template | {"cells": numbered, "metadata": template["metadata"] | (metadata or {})}
    return f"{json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)}\n".encode()


def cells(assignment: Assignment, student: Student) -> list[Cell]:
    """The worksheet of one student."""
    heading, code = _own_texts(assignment, student)
    opening = [new_cell("markdown", heading), new_cell("code", code, ["injected-parameters"])]
    return around(assignment, opening)


def around(assignment: Assignment, opening: list[Cell]) -> list[Cell]:
    """The template's cells for the chosen tasks, with `opening` in place of the example's data."""
    made, task_count = [], 0
    for cell in _template(assignment.edition)["cells"]:
        tags, source = cell["metadata"].get("tags", []), "".join(cell["source"])
        tasks = [tag.removeprefix(_TASK_TAG) for tag in tags if tag.startswith(_TASK_TAG)]
        if "parameters" in tags:
            made += opening
        elif not tasks or assignment.points.keys() & tasks:
            if tasks and source.startswith("## "):
                task_count += 1
                source = _headed(source, task_count, assignment.points[tasks[0]])
            made.append(new_cell(cell["cell_type"], source))
    return made


def is_for(content: bytes, assignment: Assignment, student: Student) -> bool:
    """Whether the file has this student's data and questions, however its tasks are worded."""
    lines = _own_texts(assignment, student)[1].splitlines(True)
    try:
        return any(cell["source"] == lines for cell in json.loads(content)["cells"])
    except (ValueError, LookupError, TypeError):
        return False


def given(assignment: Assignment, student: Student) -> dict[str, Any]:
    """The student's data that the chosen tasks need."""
    needed = {name for task in assignment.points for name in TASKS[task].inputs}
    return {name: value for name, value in asdict(student.problem).items() if name in needed}


def question_list(assignment: Assignment) -> str:
    """The code that lists the questions, a line for each task."""
    tasks = (f"    {', '.join(map(json.dumps, TASKS[t].questions))}," for t in assignment.points)
    return "\n".join(["questions = [", *tasks, "]"])


def _own_texts(assignment: Assignment, student: Student) -> tuple[str, str]:
    """The line that says whose worksheet it is, and the code that gives their data."""
    heading = f"**For {literal(student.name, code=False)}.**"
    data = "".join(f"{name} = {value}\n" for name, value in given(assignment, student).items())
    if assignment.edition == 1:
        escaped = student.name.encode("unicode_escape").decode().replace('"', r"\"")
        code = f'# Parameters\nstudent = "{escaped}"\n{data}'
        return f"{heading} {student.problem.statement()}", code
    code = f"student = {student.name!r}\n{data}{question_list(assignment)}"
    return f"{heading} Leave the next cell as it is: it shows that this worksheet is yours.", code


@cache
def _template(edition: int) -> dict[str, Any]:
    return json.loads(_TEMPLATES[edition].read_text("utf-8"))


def new_cell(kind: str, source: str, tags: list[str] | None = None) -> Cell:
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
