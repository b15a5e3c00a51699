"""`class.ipynb`: one worksheet for the whole class, in which each student types their id."""

import hashlib
import json
import re
from collections import Counter
from contextlib import suppress
from pathlib import Path

from brownlib._base.text import folded
from brownlib.teaching.assignments import worksheets
from brownlib.teaching.assignments.assignment import Assignment, Student
from brownlib.teaching.assignments.sealed_data import opened, plain_id, sealed_table
from brownlib.teaching.assignments.worksheets import Cell

NAME = "class.ipynb"
ID_VARIABLE = "student_id"
# How the cells begin that only this worksheet has.
OPENING, ID_CELL, DATA_CELL = "**Start here.**", f"{ID_VARIABLE} = ", "# Your data."


def identities(student: Student) -> list[str]:
    """What the roster has to tell this student from others, as `plain_id` spells it."""
    cells = (cell for heading, cell in student.details.items() if folded(heading) != "section")
    return list(dict.fromkeys(plain_id(cell) for cell in cells if cell))


def keys(students: list[Student]) -> dict[Student, list[str]]:
    """What each may type: their own ids. With no id that is theirs alone, their name."""
    holders = Counter(each for student in students for each in identities(student))
    name_counts = Counter(plain_id(student.name) for student in students)
    found = {}
    for student in students:
        own = [each for each in identities(student) if holders[each] == 1]
        found[student] = own or [
            student.name if name_counts[plain_id(student.name)] == 1 else student.label
        ]
    return found


def typing_their_names(students: list[Student]) -> list[Student]:
    return [s for s, typed in keys(students).items() if not set(typed) & set(identities(s))]


def to_bytes(assignment: Assignment, seed: int, live_address: str | None) -> bytes:
    """`live_address` is that of the lecturer's JupyterLite."""
    lines = [
        (key, _initials(student.name), worksheets.given(assignment, student))
        for student, typed in keys(assignment.students).items()
        for key in typed
    ]
    salt = hashlib.sha256(f"the class of seed {seed}".encode()).digest()[:16]
    table = "\n".join(sealed_table(salt, lines))
    data = (
        f"{DATA_CELL} Leave this cell as it is.\n"
        "from brownlib.teaching.assignments import own_data\n\n"
        f'[{", ".join(lines[0][2])}] = own_data({ID_VARIABLE}, """\n{table}\n""")\n'
        f"{worksheets.question_list(assignment)}"
    )
    data_cell = worksheets.new_cell("code", data)
    data_cell["metadata"] = {"jupyter": {"source_hidden": True}, "editable": False}
    opening: list[Cell] = [
        worksheets.new_cell("markdown", _opening(assignment, live_address)),
        worksheets.new_cell("code", f'{ID_CELL}""'),
        data_cell,
    ]
    kept = {"brownlib": {"live": live_address}} if live_address else {}
    return worksheets.notebook_bytes(assignment, worksheets.around(assignment, opening), kept)


def data_for(typed: str, data_cell: str) -> str:
    """What running the cell of data would give for this id, as text."""
    _, _, from_the_table = data_cell.partition('"""')
    return opened(typed, from_the_table.partition('"""')[0])


def earlier_address(path: Path) -> str | None:
    """The address of JupyterLite that the file was last written with."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        return str(json.loads(path.read_bytes())["metadata"]["brownlib"]["live"])
    return None


def _opening(assignment: Assignment, live_address: str | None) -> str:
    where = "your course's site, and choose **Run in your browser**"
    cells = [cell for student in assignment.students for cell in identities(student)]
    # A student does not know the number that Moodle gives them in a grading worksheet.
    ids = [cell for cell in cells if "@" not in cell and not re.fullmatch(r"\D+ \d+", cell)]
    kinds = ["student id"] if ids else []
    kinds += ["e-mail address"] if any("@" in cell for cell in cells) else []
    what = f"your {' or '.join(kinds or ['id'])}"
    by_name = len(typing_their_names(assignment.students))
    if by_name == len(assignment.students):
        what = "your name"
    elif by_name:
        what += " (or your name, if it has neither)"
    where = f"<{live_address}>" if live_address else where
    return (
        f"{OPENING}\n\n"
        f"1. Open {where}. Drag this file onto the list of files on the left, and double-click it "
        "there. Your own Jupyter will do too, if it has brownlib.\n"
        f"2. Between the quotes below, type {what}, as the class list has it.\n"
        "3. Press Shift+Enter twice, and wait for your data. If the initials above them are yours, "
        "choose **Run ▸ Run All Cells**.\n"
        "4. To hand in, save, right-click the file in the list, and choose **Download**."
    )


def _initials(name: str) -> str:
    """Enough to notice a classmate's id. A number stays whole, as in "Student 12"."""
    words = re.findall(r"\w+", name)
    return " ".join(f"{word if word.isdecimal() else word[0]}." for word in words)
