"""`brownlib assign`: a worksheet for each student, and the key."""

import argparse
from pathlib import Path
from typing import Any


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "assign",
        help="give each student a worksheet with a series of their own",
        description="Write worksheets into DIR/students, and the key into DIR/key. A student's "
        "series depends only on the seed and on their name or number.",
    )
    who = parser.add_mutually_exclusive_group(required=True)
    who.add_argument("--students", type=int, metavar="N", help="the size of the class")
    who.add_argument(
        "--roster", metavar="FILE", help="a name a line, or a table with a column 'name'"
    )
    parser.add_argument("--seed", type=int, required=True, metavar="S", help="any whole number")
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for both")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from brownlib import checks
    from brownlib.assignments import _handout, _roster
    from brownlib.reading._messages import listed, quoted

    if args.roster is None:
        names = _roster.numbered(checks.count(args.students, "--students", 1, _roster.MAX_STUDENTS))
    else:
        names = _roster.read_roster(args.roster)
    _handout.write(names, args.seed, args.out)
    print(f"{len(names):,} in the class: {listed([quoted(name) for name in names], most=3)}.")
    print(f"Hand out {Path(args.out, 'students')}: a worksheet for each.")
    print(f"Keep {Path(args.out, 'key')}: answers.csv, and each student's worked steps.")
    return 0
