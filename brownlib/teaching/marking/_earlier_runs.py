"""What earlier runs into a folder have recorded: the grades that they exported, and their flags."""

import json
from pathlib import Path
from typing import NamedTuple

from brownlib._base.files import ResultFolder
from brownlib._base.messages import printable
from brownlib.teaching import spreadsheets
from brownlib.teaching.assignments.assignment import Student

EXPORTS, FLAGS = ".exported.json", ".flags.json"
# A gradebook has two decimals.
ROUNDING = 0.00501


class Export(NamedTuple):
    points: float
    out_of: float


def exports(folder: ResultFolder, students: list[Student]) -> dict[str, list[Export]]:
    """By the stem of the student's files, oldest first. Any other grade was changed by hand."""
    if folder.is_untouched(EXPORTS):
        stored = json.loads((folder.path / EXPORTS).read_bytes())
        return {stem: [Export(*each) for each in pairs] for stem, pairs in stored.items()}
    if not folder.is_untouched("grades.csv"):
        return {}
    # An earlier release kept only its last run. The rows are in the order of the key.
    rows = spreadsheets.read((folder.path / "grades.csv").read_bytes(), ["points"]).records()
    return {
        student.stem: [Export(float(row["points"]), float(row["max_points"]))]
        for student, row in zip(students, rows.values(), strict=False)
        if row["points"] and row["student"] == spreadsheets.inert(student.name)
    }


def flags(
    folder: ResultFolder, tasks: str | None, written: Path | None, own_table: Path
) -> tuple[bytes, list[str]]:
    """The record for the next run, and a warning for each flag that this run has left out."""
    earlier = json.loads((folder.path / FLAGS).read_bytes()) if folder.is_untouched(FLAGS) else {}
    if written and written.resolve() == own_table.resolve():
        written = own_table
    # Each flag's value in this run, and the value that does the same as leaving it out.
    values = {"--tasks": (tasks, "all"), "--written": (written and str(written), str(own_table))}
    record, warnings = {}, []
    for flag, (given, default) in values.items():
        latest = given or earlier.get(flag, default)
        if latest == default:
            continue
        record[flag] = latest
        if not given:
            warnings.append(
                f"an earlier run had {flag} {printable(latest)}, and this one does not. Do not "
                f"import yet: mark again with that flag, or with {flag} {default} to go without it."
            )
    return json.dumps(record).encode(), warnings
