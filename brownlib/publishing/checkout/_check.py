"""`make check`: one run of each paper under nbval gives the claims and the figures as well."""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import nbformat
import pandas as pd

from brownlib._base import files
from brownlib._base.errors import InputError
from brownlib.publishing.checkout import figures, verdicts
from brownlib.replication import ledger, locations, report, running
from brownlib.replication.failures import NoClaimsError, NotebookError

_PYTEST = "-p nbval.plugin -p brownlib.publishing.checkout.nbval_plugin --nbval -q --color=no -rN"
_MOST_LINES = 60


@dataclass(frozen=True)
class Fault:
    """What is wrong, the evidence, and what to do if the change was intended."""

    headline: str
    details: str
    remedy: str


@dataclass(frozen=True)
class Report:
    faults: list[Fault]
    pictures: bool

    def text(self) -> str:
        parts = [
            f"{f.headline}\n{f.details}\nIf that is intended, {f.remedy}." for f in self.faults
        ]
        return "\n\n".join([*parts, self._conclusion()])

    def markdown(self) -> str:
        if not self.faults:
            # The links are relative to the checkout, and lead nowhere from a job's page.
            verdicts = re.sub(r"\[(.*?)\]\(notebooks/.*?\)", r"\1", report.overview())
            return f"## The replication holds\n\n{self._conclusion()}\n\n{verdicts}\n"
        parts = [
            f"### {f.headline}\n\n````text\n{f.details}\n````\n\nIf that is intended, {f.remedy}."
            for f in self.faults
        ]
        return "\n\n".join(["## The check failed", *parts]) + "\n"

    def _conclusion(self) -> str:
        if self.faults:
            return "The check failed. See docs/checks.md."
        records = ledger.records().values()
        claims = sum(len(record.claims) for record in records)
        drawn = sum(len(record.figures) for record in records)
        sentence = (
            f"Nothing has moved: {claims} claims, {drawn} figures and the stored outputs of "
            f"{len(records)} notebooks are as recorded."
        )
        if self.pictures:
            return sentence
        return f"{sentence} The figures' numbers were compared, but not their look."


def run(pictures: bool) -> Report:
    """Check every paper. Only a temporary folder is written."""
    if not find_spec("nbval"):
        raise InputError("the check needs nbval. Install it with: pip install nbval")
    records = list(ledger.records().values())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        try:
            checked = list(pool.map(_under_nbval, records))
        finally:
            pool.shutdown(cancel_futures=True)
    faults, claims = [], []
    for record, (complaint, results) in zip(records, checked, strict=True):
        try:
            claims.append(running.take_claims(record, results))
        except NoClaimsError:
            faults.append(_no_verdicts(record, complaint))
        else:
            faults += _stale_outputs(record, complaint) + _stale_figures(record, results, pictures)
    if len(claims) == len(records) and (pages := verdicts.outdated_pages(pd.concat(claims))):
        details = "\n".join(path.as_posix() for path in pages)
        faults.append(Fault("A page does not say what the ledger says.", details, "run `make`"))
    return Report(faults, pictures)


def unexecuted_cells(path: Path) -> list[int]:
    """The numbers of the code cells that were not stored by one run from top to bottom.

    nbval passes those unchecked.
    """
    cells = enumerate(nbformat.read(path, 4).cells, 1)
    code = [(number, cell) for number, cell in cells if cell.cell_type == "code"]
    return [number for count, (number, cell) in enumerate(code, 1) if cell.execution_count != count]


def _under_nbval(record: ledger.Record) -> tuple[str, dict[str, bytes]]:
    """nbval's complaint, if any, about a copy of the notebook that saves its results; and those."""
    notebook = nbformat.read(locations.NOTEBOOKS / record.notebook, 4)
    for cell in notebook.cells:
        if "parameters" in cell.metadata.get("tags", []):
            cell.source += '\noutput_dir = "results"'
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        files.write_whole(Path(folder, record.notebook), nbformat.writes(notebook))
        # An empty configuration keeps pytest from finding one in a folder above.
        files.write_whole(Path(folder, "pytest.ini"), "[pytest]\n")
        pytest = subprocess.run(
            [sys.executable, "-m", "pytest", *_PYTEST.split(), record.notebook],
            cwd=folder,
            env=_environment(),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
        complaint = (pytest.stdout or "pytest was killed") if pytest.returncode else ""
        return complaint, files.read_tree(Path(folder, "results"))


def _environment() -> dict[str, str]:
    # A library's warning is no result, but nbval would count it as a new output.
    own = {"PYTHONWARNINGS": "ignore", "PYTHONIOENCODING": "utf-8"}
    own |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    return os.environ | own | locations.python_path()


def _stale_outputs(record: ledger.Record, complaint: str) -> list[Fault]:
    name, faults = record.notebook, []
    if cells := unexecuted_cells(locations.NOTEBOOKS / name):
        details = f"Not run in order: cell {', '.join(map(str, cells))}."
        faults.append(Fault(f"{name} is not stored as one run.", details, "run `make notebooks`"))
    if complaint:
        headline = f"An output of {name} is not the stored one."
        faults.append(Fault(headline, _abridged(complaint), "run `make notebooks`"))
    return faults


def _stale_figures(record: ledger.Record, results: dict[str, bytes], pictures: bool) -> list[Fault]:
    own = f"figures/{record.id}/"
    committed = {path: data for path, data in figures.read(Path()).items() if path.startswith(own)}
    fresh = {path: data for path, data in results.items() if path.startswith(own)}
    moved = figures.moved(committed, fresh, pictures)
    details = "\n".join(f"{path}: {change}" for path, change in moved.items())
    headline = f"A figure of {record.notebook} is not the committed one."
    return [Fault(headline, details, "run `make`")] if moved else []


def _no_verdicts(record: ledger.Record, complaint: str) -> Fault:
    """The runner names the cause more plainly than nbval, which goes on after a failed cell."""
    try:
        running.run_papers([record.id])
    except NotebookError as error:
        details = str(error)
    else:
        details = _abridged(complaint)
    file = f"brownlib/replication/papers/{record.id}.toml"
    remedy = f"record it in {file}, and run `make notebooks` and `make`"
    return Fault(f"{record.notebook} does not give the recorded verdicts.", details, remedy)


def _abridged(complaint: str) -> str:
    """nbval quotes each cell whole, where its first lines are enough to find it."""
    complaint = re.sub(r"(?s)(?<=\nInput:\n).*?(?=\nTraceback:)", _first_lines, complaint)
    lines = [line for line in complaint.splitlines() if line.strip()]
    if len(lines) <= _MOST_LINES:
        return "\n".join(lines)
    return "\n".join([*lines[:_MOST_LINES], "…", lines[-1]])


def _first_lines(source: re.Match[str]) -> str:
    return "\n".join(f"    {line}" for line in source[0].splitlines()[:3])
