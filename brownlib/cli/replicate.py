"""`brownlib replicate`: every figure and every verdict."""

import argparse
from typing import Any


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "replicate",
        help="regenerate the papers' figures and check their numbers",
        description="Write index.html, findings.csv, claims.csv, figures/, tables/, notebooks/, "
        "provenance.json and references.bib. If a verdict has moved, write nothing and exit with "
        "1. If verdicts are still to be recorded, or a notebook fails, exit with 2.",
    )
    papers = "robustness, adequacy, wade, adaptive (default: these four), or your own FILE.toml"
    parser.add_argument("papers", nargs="*", metavar="PAPER", help=papers)
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    parser.add_argument(
        "--format", choices=["png", "svg", "pdf"], default="png", help="of figures (default: png)"
    )
    parser.add_argument(
        "--plain", action="store_true", help="leave a figure's title and credit line to a caption"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from brownlib.publishing import replicate
    from brownlib.replication import failures, ledger, report

    with failures.on_users_input():
        claims = replicate(args.papers, args.out, figure_format=args.format, plain=args.plain)
    print(report.summary(claims, args.out, ledger.chosen(args.papers)))
    return 0
