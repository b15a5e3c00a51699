"""`brownlib report`: every method on the user's series, as one page."""

import argparse
from pathlib import Path
from typing import Any

from brownlib.cli import _input, forecast


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "report",
        help="run every method on the series in a file, and write report.html",
        description="Run every method on the series in a file. The report works offline.",
    )
    _input.add_arguments(parser)
    add = parser.add_argument
    add("--out", required=True, metavar="DIR", help="the folder for report.html")
    forecast.add_shared_flags(parser)
    add(
        "--tolerances",
        metavar="X,Y,Z",
        help="bounds on the latest errors, newest first (default: the mean absolute change)",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from brownlib.publishing.pages.report import write_report
    from brownlib.replication import parameters

    forecast.check_shared_flags(args)
    names = "model", "start", "damping", "horizon", "period", "level", "log", "outliers"
    given = {name: getattr(args, name) for name in names}
    if args.tolerances is not None:
        given["tolerances"] = parameters.numbers(args.tolerances, "--tolerances")
    given = {name: value for name, value in given.items() if value is not None}
    path = write_report(args.file, _input.given_options(args), given, Path(args.out))
    print(f"Wrote {path}")
    return 0
