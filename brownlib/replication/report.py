"""The ledger in words: the counts for a terminal, and the report docs/replication.md."""

from pathlib import Path

import pandas as pd

from brownlib.replication import ledger


def summary(claims: pd.DataFrame, out: str | Path) -> str:
    """The verdict counts, and where to look."""
    return (
        f"{ledger.verdict_counts(claims).reset_index().to_string(index=False)}\n\n"
        "Every verdict is the recorded one.\n"
        f"Open {Path(out, 'index.html')}. Beside it are claims.csv, figures/ and notebooks/."
    )


def counts_table(claims: pd.DataFrame) -> str:
    """The verdict counts in Markdown."""
    return _table(ledger.verdict_counts(claims).reset_index())


def markdown(claims: pd.DataFrame) -> str:
    """The discrepancies, the counts, and the gallery."""
    records = ledger.records().values()
    parts = [
        "# Replication report",
        f"`make` generates this page from the ledger. {ledger.PROVENANCE}",
        counts_table(claims),
        "\n".join(f"- **{verdict}**: {meaning}." for verdict, meaning in ledger.VERDICTS.items()),
        "## Discrepancies",
    ]
    for record in records:
        rows = claims[(claims["paper"] == record.id) & claims["verdict"].isin(ledger.DISCREPANCIES)]
        rows = rows.assign(computed=list(map(ledger.shown, rows["computed"], rows["printed"])))
        rows = rows.assign(
            note=rows["note"].mask(rows["note"] == rows["note"].shift(), "As above.")
        )
        parts += [_heading(record), record.citation, _table(rows.drop(columns=["id", "paper"]))]
    parts.append("## Figures")
    for record in records:
        parts.append(_heading(record))
        for number, figure in record.figures.items():
            stem, link = f"../figures/{record.id}/fig{number:02}", f"../notebooks/{record.notebook}"
            parts.append(
                f"**Figure {number}**, {figure.status}. {figure.title}. {figure.note}".strip()
            )
            parts.append(
                f'<a href="{link}"><img src="{stem}.png" width="520" alt="{figure.title}"></a>'
            )
    return "\n\n".join(parts) + "\n"


def _heading(record: ledger.Record) -> str:
    return f"### [{record.title}](../notebooks/{record.notebook})"


def _table(frame: pd.DataFrame) -> str:
    rows = [list(frame.columns), ["---"] * frame.shape[1], *frame.astype(str).to_numpy().tolist()]
    escape = str.maketrans({"|": r"\|", "*": r"\*"})
    return "\n".join(f"| {' | '.join(cell.translate(escape) for cell in row)} |" for row in rows)
