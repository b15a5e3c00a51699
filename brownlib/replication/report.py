"""The ledger in words, findings first: for a terminal, the README, and docs/replication.md."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import pandas as pd

from brownlib._base.errors import InputError
from brownlib._base.text import markdown_table
from brownlib.replication import ledger
from brownlib.replication.findings import MARKS, MATTERING, WEIGHTS, Finding, as_markdown

_OPENING, _CLOSING = "<!-- verdicts, written by make -->", "<!-- end of verdicts -->"


def leading(record: ledger.Record) -> dict[str, Finding]:
    """The findings of a paper that matter: those that touch a conclusion or a result."""
    return {name: found for name, found in record.findings.items() if found.weight in MATTERING}


def summary(claims: pd.DataFrame, out: str | Path, records: Sequence[ledger.Record] = ()) -> str:
    """Each paper's verdict and main findings, for a terminal. A user's paper needs `records`."""
    parts = []
    for record in records or ledger.chosen(claims["paper"].unique()):
        opening = f"{record.id}: {record.stands or record.title}"
        lines = [textwrap.fill(opening, 88, subsequent_indent="  ")]
        for finding in leading(record).values():
            text = f"{finding.label}. {finding.summary}"
            lines.append(textwrap.fill(text, 88, initial_indent="  - ", subsequent_indent="    "))
        parts.append("\n".join([*lines, f"  {_tally(record)}"]))
    return "\n\n".join(
        [
            *parts,
            f"Every verdict is the recorded one, on {len(claims)} claims.\n"
            f"Open {Path(out, 'index.html')}. Beside it are notebooks/, any figures and tables,\n"
            "findings.csv, claims.csv, provenance.json and references.bib.",
        ]
    )


def overview() -> str:
    """Each paper's verdict and leading findings in Markdown, with links from the project's root."""
    lines = []
    for record in ledger.records().values():
        title = f"[{record.title}](notebooks/{record.notebook})"
        lines.append(f"- **{title}** (`{record.id}`). {as_markdown(record.stands)}".strip())
        for finding in leading(record).values():
            lines.append(f"  - *{finding.label}.* {as_markdown(finding.summary)}")
    return "\n".join(lines)


def with_overview(page: str) -> str:
    """The README, with a current overview between its two HTML comments."""
    before, opening, rest = page.partition(_OPENING)
    _, closing, after = rest.partition(_CLOSING)
    if not closing:
        raise InputError(f"README.md needs the lines {_OPENING} and {_CLOSING}.")
    return f"{before}{opening}\n{overview()}\n{closing}{after}"


def counts_table(claims: pd.DataFrame) -> str:
    """The verdict counts in Markdown."""
    counts = ledger.verdict_counts(claims).reset_index()
    return markdown_table(counts.columns, counts.to_numpy())


def markdown(claims: pd.DataFrame) -> str:
    """A verdict on each paper with its findings by weight; then the method and the figures."""
    records = ledger.records().values()
    parts = [
        "# Replication report",
        "We reran these papers on exponential smoothing from their own inputs. Each gets a verdict "
        "here, and then its findings, heaviest first. A finding is one cause, however many printed "
        "results it spoils. `make` writes this page from the ledger.",
        "\n".join(f"- **{record.title}.** {as_markdown(record.stands)}" for record in records),
        "A finding may bear a mark:",
        "\n".join(f"- {mark} {meaning}" for mark, meaning in MARKS.items()),
    ]
    for record in records:
        parts += _paper(record)
    parts += [
        "## Method",
        "A *claim* is a result that a paper prints: a number, a cell of a table, or a statement "
        f"that can be tested. {ledger.PROVENANCE} Each claim has one of these verdicts:",
        _definitions(ledger.VERDICTS),
        counts_table(claims),
        "One slip can spoil many claims, so these counts are no measure of a paper. Every erratum "
        "and unexplained claim belongs to a finding, which has one of these weights:",
        _definitions(WEIGHTS),
        "`brownlib replicate --out DIR` writes every claim to `claims.csv` and every finding to "
        "`findings.csv`. The audit at the end of each notebook holds the code behind them.",
        "## Figures",
        "We had the papers without their images, so each figure is rebuilt from the equations and "
        "its caption. Its plotted numbers are in a CSV file beside it.",
        _figures(),
    ]
    return "\n\n".join(part for part in parts if part) + "\n"


def _paper(record: ledger.Record) -> list[str]:
    parts = [
        f"## {record.title}",
        f"{record.citation} [Notebook](../notebooks/{record.notebook}).",
        as_markdown(record.verdict),
    ]
    for label, findings in groupby(record.findings.values(), lambda finding: finding.label):
        parts += [f"### {label}", *map(_finding, findings)]
    return parts


def _finding(finding: Finding) -> str:
    heading = f"**{as_markdown(finding.summary)}** {finding.marks}".strip()
    return (
        f"{heading}\n\n"
        f"- *Printed:* {finding.printed}\n"
        f"- *We find:* {finding.right}\n"
        f"- *Evidence:* {' '.join(finding.evidence.split())}"
    )


def _tally(record: ledger.Record) -> str:
    counts = Counter(finding.weight for finding in record.findings.values())
    return "Findings by weight: " + ", ".join(f"{weight} {counts[weight]}" for weight in WEIGHTS)


def _definitions(meanings: dict[str, str]) -> str:
    return "\n".join(f"- **{word}**: {meaning}." for word, meaning in meanings.items())


def _figures() -> str:
    rows = []
    for record in ledger.records().values():
        for number, figure in record.figures.items():
            link = f"[{record.id} {number}](../figures/{record.id}/fig{number:02}.png)"
            rows.append((link, figure.title, f"{figure.status}. {figure.note}".strip()))
    return markdown_table(["figure", "shows", "status"], rows)
