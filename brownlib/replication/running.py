"""Running the papers' notebooks: as a replication, or as an exploration."""

import io
import json
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from brownlib._base import checks, files
from brownlib._base.errors import InputError
from brownlib.replication import ledger, locations, provenance, runner
from brownlib.replication.failures import NoClaimsError


class Replication(NamedTuple):
    """The papers that were run, their claims, and the files of the results by their paths."""

    records: list[ledger.Record]
    claims: pd.DataFrame
    files: dict[str, bytes]


def run_papers(
    papers: list[str],
    figure_format: str = "png",
    plain: bool = False,
    meanwhile: Callable[[], object] | None = None,
) -> Replication:
    """Run the papers (all, if none is named), and write nothing. Raise if a verdict has moved.

    `meanwhile` is called while they run.
    """
    chosen = ledger.chosen(papers)
    checks.choice(figure_format, "figure format", ("png", "svg", "pdf"))
    options = {"figure_format": figure_format, "plain": plain}
    # A notebook that was written before an option came does not take it.
    given = {name: value for name, value in options.items() if value not in ("png", False)}
    results = _run(chosen, given, meanwhile)
    inputs = [path for record in chosen for path in (record.file, record.notebook_path)]
    results[provenance.NAME] = provenance.record(inputs, options)
    results["references.bib"] = Path(__file__).with_name("references.bib").read_bytes()
    claims = pd.concat(take_claims(record, results) for record in chosen)
    tables = {"claims.csv": claims, "findings.csv": ledger.findings_table(chosen)}
    for name, table in tables.items():
        results[name] = table.to_csv(index=False, lineterminator="\n").encode()
    return Replication(chosen, claims, results)


def take_claims(record: ledger.Record, results: dict[str, bytes]) -> pd.DataFrame:
    """Take a paper's claims out of the files that its notebook wrote."""
    content = results.pop(f"claims/{record.id}.csv", None)
    if content is None:
        raise NoClaimsError(record.notebook, _why_no_verdicts(record, results))
    return pd.read_csv(io.BytesIO(content), dtype=str, keep_default_na=False)


def _why_no_verdicts(record: ledger.Record, results: dict[str, bytes]) -> str:
    """The reason that the executed notebook gives, if it is among the results."""
    cells = json.loads(results.get(f"notebooks/{record.notebook}", "{}")).get("cells", [])
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    sentences = ["".join(data.get("text/markdown", "")) for data in shown]
    reasons = [sentence for sentence in sentences if "no verdicts" in sentence.lower()]
    return reasons[-1].removeprefix("**No verdicts.** ") if reasons else ""


def explore(paper: str, parameters: dict[str, Any], out: str | Path) -> None:
    """Run one paper's notebook with other parameters."""
    folder = files.ResultFolder(out)
    if locations.is_committed_figure_folder(folder.path / "figures"):
        raise InputError("an exploration may not write to figures/. Choose another --out.")
    if (folder.path / "claims.csv").exists():
        raise InputError(f"{out} holds a replication, which must stay whole. Choose another --out.")
    record = ledger.find(paper)
    results = _run([record], parameters)
    results.pop(f"claims/{record.id}.csv", None)
    replaced = [f"figures/{record.id}/", f"tables/{record.id}/"]
    source = Path(parameters.get("series_file", "")).resolve()
    if any(source.is_relative_to(folder.path / part) for part in replaced):
        raise InputError(f"the results would replace {source}. Choose another --out.")
    folder.write(results, replacing=replaced)


def _job(record: ledger.Record, parameters: dict[str, Any]) -> runner.Job:
    """A user's notebook runs in its own folder, where it finds its TOML file and its data."""
    if not record.notebook_path.is_file():
        raise InputError(f"{record.file.name} names {record.notebook}, which is not beside it.")
    return runner.Job(record.notebook_path, parameters, record.path and record.path.parent)


def _run(
    records: list[ledger.Record],
    parameters: dict[str, Any],
    meanwhile: Callable[[], object] | None = None,
) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as output_dir:
        injected = parameters | {"output_dir": output_dir}
        jobs = [_job(record, injected) for record in records]
        notebooks = runner.execute(jobs, meanwhile)
        results = files.read_tree(Path(output_dir))
    for record, notebook in zip(records, notebooks, strict=True):
        for place, cell in enumerate(notebook.cells, 1):
            cell.id = f"cell-{place}"  # papermill draws ids at random.
            # The temporary folder is gone, and running the notebook again should not recreate it.
            if "injected-parameters" in cell.metadata.get("tags", []):
                lines = cell.source.splitlines()
                cell.source = "\n".join(x for x in lines if not x.startswith("output_dir ="))
        results[f"notebooks/{record.notebook}"] = runner.to_bytes(notebook)
    return results
