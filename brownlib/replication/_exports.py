"""A run's figures, tables and claims as files to take away."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from brownlib import display
from brownlib._base.errors import InputError
from brownlib._base.files import write_whole
from brownlib._base.text import spreadsheet_text
from brownlib.replication import latex, ledger, locations
from brownlib.replication._entries import scientific

# The claim of each cell that the paper prints, by the cell's row and column.
Cells = Mapping[tuple[int, int], ledger.Claim]


class Exports:
    """The `output_dir` of one run. Nothing in it may replace the `series_file` that was read."""

    def __init__(
        self, folder: str, record: ledger.Record, exploring: bool, series_file: Path
    ) -> None:
        self._folder, self._series_file = Path(folder).expanduser(), series_file.expanduser()
        self._record, self._exploring = record, exploring
        if exploring and locations.is_committed_figure_folder(self._folder / "figures"):
            raise InputError("an exploration may not write to figures/. Choose another output_dir.")

    def figure(self, number: int, ending: str, image: bytes, data: pd.DataFrame | None) -> None:
        stem = f"figures/{self._record.id}/fig{number:02}"
        self._save(f"{stem}.{ending}", image)
        if data is not None:
            self._save(f"{stem}.csv", as_csv(data))

    def table(
        self, name: str, frame: pd.DataFrame, printed: Cells, digits: int, figures: int
    ) -> None:
        source = "Exploration after" if self._exploring else "Computed after"
        title = f"{self._record.tables[name]}. {source} {self._record.short}."
        frame = with_row_labels(frame)
        self._save_table(name, frame, as_latex(title, frame, printed, digits, figures))

    def claims(self, rows: pd.DataFrame) -> None:
        """Save every claim, and the headline ones as the table `results`."""
        if self._record.headline:
            exact, rounded = headline(rows.loc[self._record.headline])
            title = f"The headline results of {self._record.short}, printed and computed"
            self._save_table("results", exact, as_latex(title, rounded, {}, 0, 0))
        rows = rows.assign(computed=[str(value).lower() for value in rows["computed"]])
        self._save(f"claims/{self._record.id}.csv", rows.to_csv(index=False, lineterminator="\n"))

    def _save_table(self, name: str, frame: pd.DataFrame, tex: str) -> None:
        self._save(f"tables/{self._record.id}/{name}.csv", as_csv(frame))
        self._save(f"tables/{self._record.id}/{name}.tex", tex)

    def _save(self, name: str, content: str | bytes) -> None:
        if (self._folder / name).resolve() == self._series_file.resolve():
            raise InputError(f"{name} would overwrite series_file. Choose another output_dir.")
        write_whole(self._folder / name, content)


def as_csv(data: pd.DataFrame) -> str:
    """Ten digits: more would differ between machines."""
    data = data.rename(columns=lambda name: spreadsheet_text(str(name))).infer_objects()
    return data.to_csv(
        index=data.index.name is not None, float_format="{:z.10g}".format, lineterminator="\n"
    )


def with_row_labels(table: pd.DataFrame) -> pd.DataFrame:
    """Only an index with a name is saved, so any other than plain row numbers gets one."""
    if isinstance(table.index, pd.MultiIndex):
        labels = [", ".join(map(str, label)) for label in table.index]
        names = ", ".join(str(name) for name in table.index.names if name is not None)
        return table.set_axis(pd.Index(labels, name=names))
    if table.index.name is None and not isinstance(table.index, pd.RangeIndex):
        return table.rename_axis("")
    return table


def as_latex(title: str, frame: pd.DataFrame, claims: Cells, digits: int, figures: int) -> str:
    """The computed values. A column has as many decimals as the paper prints in it at most."""
    decimals: dict[int, int] = {}
    for (_, j), claim in claims.items():
        decimals[j] = max(decimals.get(j, 0), len(claim.printed.partition(".")[2]))
    rows = []
    for label, *values in frame.astype(object).itertuples():
        cells = [display.number(x, decimals.get(j, digits), figures) for j, x in enumerate(values)]
        rows.append([str(label), *cells])
    for (i, j), claim in claims.items():
        value: Any = frame.iat[i, j]
        rows[i][j + 1] = scientific(value, claim.printed) or rows[i][j + 1]
    headings = [str(heading) for heading in (frame.index.name, *frame.columns)]
    first = 0 if frame.index.name is not None else 1
    return latex.tabular(title, headings[first:], [row[first:] for row in rows])


def headline(rows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Claims, printed beside computed: with all digits for CSV, and with few for LaTeX."""
    whole = rows[["location", "quantity", "printed", "computed", "verdict"]].reset_index(drop=True)
    shown = list(map(ledger.shown, whole["computed"], whole["printed"]))
    exact = [f"{x:z.10g}" if isinstance(x, float) else str(x).lower() for x in whole["computed"]]
    return whole.assign(computed=exact), whole.assign(computed=shown)
