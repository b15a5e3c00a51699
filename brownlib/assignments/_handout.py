"""The folder of an assignment: `students/` to hand out, and `key/` to keep."""

from dataclasses import asdict
from pathlib import Path

import nbformat

from brownlib import files
from brownlib.assignments import _key
from brownlib.assignments._problem import Problem
from brownlib.display import literal
from brownlib.replication import locations, runner


def write(file_names: dict[str, str], seed: int, out: str | Path) -> None:
    """Write the assignment for the students that `file_names` lists."""
    folder = files.ResultFolder(out)
    earlier = folder.path / "key" / "seed.txt"
    if earlier.is_file() and earlier.read_bytes().strip() != str(seed).encode():
        raise ValueError(
            f"{out} holds an assignment with another seed, whose key would be lost. Use the seed "
            "in key/seed.txt, or choose another --out."
        )
    problems = {student: Problem.draw(seed, student) for student in file_names}
    results = {"key/answers.csv": _key.answers_csv(problems, file_names)}
    results["key/seed.txt"] = f"{seed}\n".encode()
    for student, problem in problems.items():
        results[f"students/{file_names[student]}.ipynb"] = _worksheet(student, problem)
        results[f"key/{file_names[student]}.md"] = _key.worked_solution(student, seed, problem)
    folder.write(results, replacing=["students/", "key/"])


def _worksheet(student: str, problem: Problem) -> bytes:
    """Papermill puts the student's values in. No kernel runs, so no output can hold an answer."""
    source = locations.NOTEBOOKS / "course" / "assignment.ipynb"
    notebook = runner.prepare(runner.Job(source, {"student": student, **asdict(problem)}))
    for place, cell in enumerate(notebook.cells):
        if "parameters" in cell.metadata.get("tags", []):
            # The example's values would only confuse.
            heading = f"**For {literal(student, code=False)}.** {problem.statement()}"
            notebook.cells[place] = nbformat.v4.new_markdown_cell(heading)
        elif cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return runner.to_bytes(notebook)
