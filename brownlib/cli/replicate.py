"""`brownlib replicate`: every figure and every verdict."""

import argparse
from typing import Any


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "replicate",
        help="regenerate the papers' figures and check their numbers",
        description="Write index.html, findings.csv, claims.csv, figures/ and notebooks/. If a "
        "verdict has moved, write nothing and exit with 1.",
    )
    papers = "robustness, adequacy, wade or adaptive (default: all)"
    parser.add_argument("papers", nargs="*", metavar="PAPER", help=papers)
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from brownlib.publishing import results
    from brownlib.replication import report

    print(report.summary(results.replicate(args.papers, args.out), args.out))
    return 0
