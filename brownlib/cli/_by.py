"""`brownlib forecast --by`: a forecast of each series in a file."""

import argparse
import csv
import json
import re
import sys
from collections import defaultdict
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from brownlib._base.errors import InputError
from brownlib._base.messages import Messages, listed, printable
from brownlib._base.text import spreadsheet_text
from brownlib.cli import _input

if TYPE_CHECKING:
    import pandas as pd

    from brownlib.forecasting import Fit

# A series' part of the JSON output: its "id" and "notes", and its forecast or else an "error".
Entry = dict[str, Any]

_BOUNDS = ("value", "lower", "upper")


def add_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--by",
        action="append",
        metavar="COLUMN",
        help="forecast each series that this column names; may be repeated",
    )


def run(args: argparse.Namespace, fit: Callable[["pd.Series"], "Fit"]) -> int:
    from brownlib.cli._forecast_output import document
    from brownlib.forecasting import default_horizon
    from brownlib.reading.choices import Choices
    from brownlib.reading.file import file_name, series_by_id

    of_the_file = Messages()
    choices = Choices(**_input.reader_options(args))
    readers = series_by_id(args.file, choices, args.by, of_the_file)
    for message in of_the_file:
        _say(f"{file_name(args.file)}: {message}")

    entries: list[Entry] = []
    between_reports = min(max(len(readers) // 10, 10), 200)
    for done, (key, read) in enumerate(readers.items()):
        if done % between_reports == 0:
            _say(f"forecasting series {done + 1:,} of {len(readers):,}")
        notes = Messages()
        try:
            series = read(notes)
            result = fit(series)
            horizon = args.horizon or default_horizon(series.index, args.period)
            outcome = document(result, result.interval(horizon, args.level))
            notes.extend(result.notes_for(horizon))
        except InputError as error:
            outcome = {"error": str(error)}
        entries.append({"id": dict(key), **outcome, "notes": notes})

    if args.format == "json":
        print(json.dumps(entries, indent=2, allow_nan=False))
    elif args.format == "csv":
        _print_csv(entries)
    else:
        print(_table(entries, args.level))
    _say_notes(entries)
    failed = sum("error" in entry for entry in entries)
    if failed == len(entries):
        raise InputError("no series could be forecast. The row of each says why.")
    if failed:
        _say(f"{failed:,} of {len(entries):,} series could not be forecast; their rows say why.")
    return 0


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _label(entry: Entry) -> str:
    return printable(", ".join(entry["id"].values())) or "(blank)"


def _say_notes(entries: list[Entry]) -> None:
    """Each note once, with the series that it is about."""
    about = defaultdict(list)
    for entry in entries:
        for note in entry["notes"]:
            about[note].append(_label(entry))
    for note, labels in about.items():
        _say(f"Note on {listed(labels, 3)}: {note}")


def _table(entries: list[Entry], level: float) -> str:
    from brownlib.cli._forecast_output import aligned, numbers

    header = [printable(", ".join(entries[0]["id"])), "model", "time", "forecast"]
    header += [f"lower {level:g}%", f"upper {level:g}%"]
    rows, errors = [], []
    for entry in entries:
        steps = entry.get("forecast", [])
        values = [step[bound] for step in steps for bound in _BOUNDS]
        cells = numbers([float("nan") if value is None else value for value in values])
        for at, step in enumerate(steps):
            rows.append(
                [_label(entry), entry["model"], str(step["time"]), *cells[3 * at : 3 * at + 3]]
            )
            errors.append("")
        if "error" in entry:
            rows.append([_label(entry), *[""] * 5])
            errors.append(f"  error: {entry['error']}")
    top, *lines = aligned(header, rows).split("\n")
    width = max(len(row[0]) for row in [header, *rows])
    shown = [
        line[:width] + error if error else line for line, error in zip(lines, errors, strict=True)
    ]
    return "\n".join([top, *shown])


def _print_csv(entries: list[Entry]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow([*map(_inert, entries[0]["id"]), "time", *_BOUNDS, "error"])
    for entry in entries:
        labels = [_inert(label) for label in entry["id"].values()]
        for step in entry.get("forecast", []):
            writer.writerow([*labels, step["time"], *(step[bound] for bound in _BOUNDS), ""])
        if "error" in entry:
            writer.writerow([*labels, "", "", "", "", _inert(entry["error"])])


def _inert(text: str) -> str:
    """The file's own text, such that neither a spreadsheet nor a terminal runs it."""
    is_signed_number = re.fullmatch(r"[-+][\d.]+", text)
    return printable(text if is_signed_number else spreadsheet_text(text))
