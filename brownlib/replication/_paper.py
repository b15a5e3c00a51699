"""`Paper`: a notebook's link to its paper's data, ledger and figures."""

import warnings
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from brownlib import display, plots
from brownlib._base import checks, files
from brownlib._base.checks import Floats
from brownlib._base.dates import grid
from brownlib._base.errors import InputError
from brownlib.plots.style import FORMATS, add_heading
from brownlib.replication import _views, ledger, locations
from brownlib.replication._audit import Audit
from brownlib.replication.findings import Finding


class Paper:
    """One run of a paper's notebook.

    With `series_file`, or with `constants` other than the paper's, the run is an exploration and
    gives no verdicts. `reading` holds further keywords of `read_series`. Figures and claims are
    saved below `output_dir`; without one, nothing is written.

    A notebook whose `edition` is not that of the paper's record was written for other claims. It
    runs and draws its figures, but gives no verdicts either.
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
        *,
        edition: int = 1,
    ) -> None:
        self._record = ledger.records()[checks.choice(paper, "paper", ledger.records())]
        self._format = checks.choice(figure_format, "figure_format", FORMATS)
        own = self._record.constants
        self._changed = {k: v for k, v in (constants or {}).items() if v != own[k]}
        self._audit = Audit(self._record)
        self._drawn: set[int] = set()
        self._reported: set[str] = set()
        self._file, self._series = Path(str(series_file)), None
        if series_file:
            from brownlib.reading import read_series

            # The banner repeats the notices, without the path that a warning would show.
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                self._series = read_series(self._file, column, **(reading or {}))
        elif column != "":
            raise InputError("column is given without series_file. Give both, or neither.")
        self.own_series = self._series is not None
        self.exploring = self.own_series or bool(self._changed)
        self._outdated = edition != self._record.edition
        self._judging = not self.exploring and not self._outdated
        self._out = Path(str(output_dir)).expanduser() if output_dir else None
        if (
            self._out
            and self.exploring
            and locations.is_committed_figure_folder(self._out / "figures")
        ):
            raise InputError("an exploration may not write to figures/. Choose another output_dir.")

    def _repr_markdown_(self) -> str:
        if self._outdated and not self.exploring:
            return self._how_to_update()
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
        return None if self._series is None else grid.infer_period(self._series.index)

    def data(self, key: str) -> Any:
        """Any other input that the paper's file records."""
        return self._record.data[key]

    def label(self, default: str) -> str:
        """The series' name for an axis: `default` for the paper's own series."""
        return default if self._series is None else plots.literal(self._series.name or "value")

    def printed(self, claim: str) -> float:
        """A printed number. Use it only to test a statement, or to retrace a rounding or slip."""
        if claim in self._record.printed:
            return float(self._record.printed[claim])
        return float(self._record.claims[claim].printed)

    def beside(self, value: float, claim: str, digits: int = 4) -> str:
        """Markdown like "1.6943 (printed 1.694)". An exploration gets the value to `digits`."""
        if not self._judging:
            return display.number(float(value), digits)
        recorded = self._audit.recorded(claim)
        self._audit.note_shown(claim, value)
        return _views.beside(value, recorded)

    def table(self, computed: pd.DataFrame, claims: str | pd.DataFrame, digits: int = 4) -> None:
        """Show a table in the paper's layout, with the printed value under each cell that differs.

        `claims` names each cell's claim: a pattern such as "table1.{column}.{row}", or a frame of
        ids of the same shape. A cell that the paper does not print has `digits` decimals.
        """
        if not self._judging:
            display.table(computed, digits)
            return
        printed = {}
        for i, row in enumerate(computed.index):
            for j, column in enumerate(computed.columns):
                if isinstance(claims, str):
                    name = claims.format(row=row, column=column)
                else:
                    name = str(claims.iat[i, j])
                if name in self._record.claims:
                    printed[i, j] = self._record.claims[name]
                    self._audit.note_shown(name, computed.to_numpy(object)[i, j])
        if not printed:
            raise KeyError(f"{self._record.id}.toml has no claim for any cell of this table")
        _views.compared_table(computed, printed, digits)

    def finding(self, name: str) -> None:
        """Show a finding where it occurs: its sentence, what is printed, and what is right."""
        if self._judging:
            _views.finding(name, self._finding(name))
            self._reported.add(name)

    def claim(
        self, claim: str, computed: Any, as_printed: Any = None, *, contradicted: Any = False
    ) -> None:
        """Enter a value, with any evidence on why the printed one differs.

        `as_printed` is what following the paper's rounding or slip gives. `contradicted` is whether
        the paper's own other numbers contradict the printed one.
        """
        if self._judging:
            self._audit.enter(claim, computed, as_printed, contradicted)

    def statement(
        self,
        claim: str,
        *,
        printed_holds: Any,
        repaired_holds: Any = False,
        counterexample: Any = False,
    ) -> None:
        """Enter whether a formula or statement holds as printed.

        One that fails is an erratum if it holds once repaired, or if a counterexample refutes it.
        """
        self.claim(claim, bool(printed_holds), contradicted=repaired_holds or counterexample)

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

    def evidence(self, name: str) -> None:
        """Show the evidence for a finding, and its claims, which must have been entered."""
        if self._judging:
            finding, rows = self._finding(name), self._audit.rows()
            if missing := [claim for claim in finding.claims if claim not in rows.index]:
                raise KeyError(f"enter {', '.join(missing)} before the evidence for {name!r}")
            _views.evidence(finding, rows.loc[list(finding.claims)])

    def show(self, *patterns: str) -> None:
        """Show the claims whose ids match, printed beside computed. An exploration has none."""
        if not self._judging:
            return
        rows = self._audit.rows()
        rows = rows[[any(fnmatchcase(name, p) for p in patterns) for name in rows.index]]
        if rows.empty:
            raise KeyError(f"no claim that has been entered matches {patterns}")
        display.show_html(_views.claims_html(rows), f"A table of {len(rows)} claims")

    def figure(self, number: int, figure: Figure, data: pd.DataFrame | None = None) -> None:
        """Title the figure, mark its status, show it, and save it with its plotted numbers."""
        exhibit = self._record.figures[number]
        status, note = exhibit.status, exhibit.note
        if self.own_series and status in ("partial", "reconstructed"):
            status, note = "computed", ""
        title = exhibit.exploring if self.exploring and exhibit.exploring else exhibit.title
        source = "Exploration after" if self.exploring else "After"
        origin = f"{source} {self._record.short}, Figure {number}: {status}. {note}".strip()
        add_heading(figure, title, origin)
        png = plots.render(figure)
        plots.show(figure, f"Figure {number} ({status}): {title}", f"figure-{number}", png)
        self._drawn.add(number)
        if self._out:
            stem = f"figures/{self._record.id}/fig{number:02}"
            image = png if self._format == "png" else plots.render(figure, self._format)
            self._save(f"{stem}.{self._format}", image)
            if data is not None:
                self._save(f"{stem}.csv", _csv(data))

    def summary(self) -> None:
        """Count the claims that are no discrepancy. Raise if anything moved or was left out."""
        if self.exploring:
            display.say("This run is an exploration, so there are no verdicts.")
            return
        if self._outdated:
            display.say(self._how_to_update())
            return
        if moved := self._left_out() + self._audit.movements():
            raise ledger.ReplicationMovedError("the replication moved:\n  " + "\n  ".join(moved))
        rows = self._audit.rows()
        for verdict, meaning in ledger.VERDICTS.items():
            same = rows[rows["verdict"] == verdict]
            if len(same) and verdict not in ledger.DISCREPANCIES:
                _views.folded(same, f"{len(same)} of {len(rows)} claims: {verdict} ({meaning})")
        if self._out:
            rows["computed"] = [str(value).lower() for value in rows["computed"]]
            self._save(
                f"claims/{self._record.id}.csv", rows.to_csv(index=False, lineterminator="\n")
            )

    def _left_out(self) -> list[str]:
        record = self._record
        lines = [f"figure {n}: never drawn" for n in record.figures if n not in self._drawn]
        # Notebooks of the first edition could not show findings.
        if record.edition > 1:
            lines += [
                f"finding {n}: never shown" for n in record.findings if n not in self._reported
            ]
        return lines

    def _finding(self, name: str) -> Finding:
        if name not in self._record.findings:
            raise KeyError(f"{self._record.id}.toml has no finding {name!r}")
        return self._record.findings[name]

    def _how_to_update(self) -> str:
        return (
            "**No verdicts.** This copy of the notebook is from another release of brownlib, and "
            "its claims no longer match the ledger. It still runs and draws its figures, but its "
            "text may give verdicts that have been revised. For the current notebook, run "
            f"`brownlib replicate {self._record.id} --out DIR` and open "
            f"`DIR/notebooks/{self._record.notebook}`."
        )

    def _save(self, name: str, content: str | bytes) -> None:
        assert self._out is not None
        if self.own_series and (self._out / name).resolve() == self._file.expanduser().resolve():
            raise InputError(f"{name} would overwrite series_file. Choose another output_dir.")
        files.write_whole(self._out / name, content)


def _csv(data: pd.DataFrame) -> str:
    """Ten digits: more would differ between machines."""
    data = data.rename(columns=lambda name: files.spreadsheet_text(str(name)))
    return data.to_csv(
        index=data.index.name is not None, float_format="{:z.10g}".format, lineterminator="\n"
    )
