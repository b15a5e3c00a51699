"""`Paper`: a notebook's link to its paper's data, ledger and figures."""

import warnings
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from brownlib import checks, display, files, plots, timeline
from brownlib.checks import Floats
from brownlib.plots._style import FORMATS, add_heading
from brownlib.reading import read_series
from brownlib.replication import ledger, locations
from brownlib.replication.ledger import Value


class Paper:
    """One run of a paper's notebook.

    With `series_file`, or with `constants` other than the paper's, the run is an exploration and
    gives no verdicts. `reading` holds further keywords of `read_series`. Figures and claims are
    saved below `output_dir`; without one, nothing is written.
    """

    def __init__(
        self,
        paper: str,
        series_file: str = "",
        column: str | int = "",
        output_dir: str = "",
        figure_format: str = "png",
        constants: dict[str, Any] | None = None,
        reading: dict[str, Any] | None = None,
    ) -> None:
        self._record = ledger.records()[checks.choice(paper, "paper", ledger.records())]
        self._format = checks.choice(figure_format, "figure_format", FORMATS)
        own = self._record.constants
        self._changed = {k: v for k, v in (constants or {}).items() if v != own[k]}
        self._values: dict[str, tuple[Value, Value | None]] = {}
        self._drawn: set[int] = set()
        self._file, self._series = Path(str(series_file)), None
        if series_file:
            # The banner repeats the notices, without the path that a warning would show.
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                self._series = read_series(self._file, column, **(reading or {}))
        elif column != "":
            raise ValueError("column is given without series_file. Give both, or neither.")
        self.own_series = self._series is not None
        self.exploring = self.own_series or bool(self._changed)
        self._out = Path(str(output_dir)).expanduser() if output_dir else None
        if (
            self._out
            and self.exploring
            and locations.is_committed_figure_folder(self._out / "figures")
        ):
            raise ValueError("an exploration may not write to figures/. Choose another output_dir.")

    def _repr_markdown_(self) -> str:
        if not self.exploring:
            return "**Replication.** The inputs are the paper's, so each claim gets a verdict."
        inputs = [display.literal(f"{name} = {value}") for name, value in self._changed.items()]
        notices = []
        if self._series is not None:
            inputs.insert(
                0, f"{len(self._series):,} values from {display.literal(self._file.name)}"
            )
            notices = [f"\n\n{display.literal(notice)}" for notice in self._series.attrs["notices"]]
        return (
            f"**Exploration.** This run uses {', '.join(inputs)}. These are not the paper's "
            f"inputs, so it gives no verdicts.{''.join(notices)}"
        )

    def __repr__(self) -> str:
        return f"{'An exploration' if self.exploring else 'A replication'} of {self._record.short}"

    def series(self, key: str, least: int = 2) -> Floats:
        """The paper's series `key`, or the user's own, which must have `least` values."""
        values = self._record.data[key] if self._series is None else self._series
        return checks.series(values, least, "this notebook")

    @property
    def period(self) -> int | None:
        """The seasonal period that the dates of the user's series suggest, if any."""
        return None if self._series is None else timeline.infer_period(self._series.index)

    def data(self, key: str) -> Any:
        """Any other input that the paper's file records."""
        return self._record.data[key]

    def label(self, default: str) -> str:
        """The series' name for an axis: `default` for the paper's own series."""
        return default if self._series is None else plots.literal(self._series.name or "value")

    def printed(self, claim: str) -> float:
        """A printed number. Use it only to demonstrate the paper's own rounding or slip."""
        return float(self._record.claims[claim].printed)

    def claim(self, claim: str, computed: Any, as_printed: Any = None) -> None:
        """Enter a value. `as_printed` is what following the paper's rounding or slip gives."""
        if not self.exploring and claim not in self._record.claims:
            raise KeyError(f"{self._record.id}.toml has no claim {claim!r}")
        self._values[claim] = _plain(computed), None if as_printed is None else _plain(as_printed)

    def claims(
        self, pattern: str, computed: Iterable[Any], as_printed: Any = None, first: int = 1
    ) -> None:
        """Enter a run of values, whose ids are `pattern` with `{}` counting from `first`."""
        computed = list(computed)
        followed = [None] * len(computed) if as_printed is None else as_printed
        for count, values in enumerate(zip(computed, followed, strict=True), first):
            self.claim(pattern.format(count), *values)

    def claim_table(
        self, name: str, computed: pd.DataFrame, as_printed: pd.DataFrame | None = None
    ) -> None:
        """Enter those cells of a table that the paper prints. Their ids are `name.column.row`."""
        followed = {} if as_printed is None else as_printed.to_dict()
        for column, cells in computed.items():
            for row, value in cells.items():
                if (claim := f"{name}.{column}.{row}") in self._record.claims:
                    self.claim(claim, value, followed.get(column, {}).get(row))

    def show(self, *patterns: str) -> None:
        """Show the claims whose ids match, printed beside computed. An exploration has none."""
        if self.exploring:
            return
        rows = self._rows()
        rows = rows[[any(fnmatchcase(name, p) for p in patterns) for name in rows.index]]
        if rows.empty:
            raise KeyError(f"no claim that has been entered matches {patterns}")
        rows["computed"] = list(map(ledger.shown, rows["computed"], rows["printed"]))
        columns = ["location", "quantity", "printed", "computed", "verdict"]
        notes = [note for note in rows["note"].unique() if note]
        if notes and rows["note"].nunique() > 1:
            rows["note"] = [notes.index(note) + 1 if note else "" for note in rows["note"]]
            notes = [f"{number}. {note}" for number, note in enumerate(notes, 1)]
            columns.append("note")
        display.table(rows[columns].reset_index(drop=True))
        if notes:
            display.say("\n".join(notes))

    def figure(self, number: int, figure: Figure, data: pd.DataFrame | None = None) -> None:
        """Title the figure, mark its status, show it, and save it with its plotted numbers."""
        exhibit = self._record.figures[number]
        status, note = exhibit.status, exhibit.note
        if self.own_series and status in ("partial", "reconstructed"):
            status, note = "computed", ""
        source = "Exploration after" if self.exploring else "After"
        origin = f"{source} {self._record.short}, Figure {number}: {status}. {note}".strip()
        add_heading(figure, exhibit.title, origin)
        png = plots.render(figure)
        plots.show(figure, f"Figure {number} ({status}): {exhibit.title}", f"figure-{number}", png)
        self._drawn.add(number)
        if self._out:
            stem = f"figures/{self._record.id}/fig{number:02}"
            image = png if self._format == "png" else plots.render(figure, self._format)
            self._save(f"{stem}.{self._format}", image)
            if data is not None:
                self._save(f"{stem}.csv", _csv(data))

    def summary(self) -> None:
        """Show the verdict counts. Raise if anything has moved, or was never computed."""
        if self.exploring:
            display.say("This run is an exploration, so there are no verdicts.")
            return
        moved = [f"figure {n}: never drawn" for n in self._record.figures if n not in self._drawn]
        for name, claim in self._record.claims.items():
            change = (
                claim.movement(*self._values[name]) if name in self._values else "never computed"
            )
            if change:
                moved.append(
                    f"{self._record.id}.{name} ({claim.location}, {claim.quantity}): {change}"
                )
        if moved:
            raise ledger.ReplicationMovedError("the replication moved:\n  " + "\n  ".join(moved))
        rows = self._rows()
        counts = ledger.verdict_counts(rows).iloc[0]
        meanings = pd.Series({**ledger.VERDICTS, "claims": "in all"})
        display.table(pd.DataFrame({"count": counts, "meaning": meanings}).rename_axis("verdict"))
        if self._out:
            rows["computed"] = [repr(value).lower() for value in rows["computed"]]
            self._save(
                f"claims/{self._record.id}.csv", rows.to_csv(index=False, lineterminator="\n")
            )

    def _rows(self) -> pd.DataFrame:
        paper, rows = self._record.id, {}
        for name, claim in self._record.claims.items():
            if values := self._values.get(name):
                printed = claim.location, claim.quantity, claim.printed
                rows[name] = (
                    f"{paper}.{name}",
                    paper,
                    *printed,
                    values[0],
                    claim.judge(*values),
                    claim.note,
                )
        return pd.DataFrame(list(rows.values()), list(rows), ledger.COLUMNS, dtype=object)

    def _save(self, name: str, content: str | bytes) -> None:
        assert self._out is not None
        if self.own_series and (self._out / name).resolve() == self._file.expanduser().resolve():
            raise ValueError(f"{name} would overwrite series_file. Choose another output_dir.")
        files.write_whole(self._out / name, content)


def _plain(value: Any) -> Value:
    return bool(value) if isinstance(value, bool | np.bool_) else float(value)


def _csv(data: pd.DataFrame) -> str:
    """Ten digits: more would differ between machines."""
    data = data.rename(columns=lambda name: files.spreadsheet_text(str(name)))
    return data.to_csv(
        index=data.index.name is not None, float_format="{:z.10g}".format, lineterminator="\n"
    )
