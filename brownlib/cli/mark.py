"""`brownlib mark`: grades and feedback from handed-in worksheets."""

import argparse
from pathlib import Path
from typing import Any


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "mark",
        help="mark handed-in worksheets against their key",
        description="Write grades, feedback, and a page of the written answers into OUT. No "
        "student's code is run. What cannot be read is listed in OUT/index.html.",
    )
    parser.add_argument(
        "submissions",
        metavar="SUBMISSIONS",
        help="a folder or a zip, as Moodle or Canvas delivers it",
    )
    parser.add_argument("--key", required=True, metavar="DIR", help="the key that `assign` wrote")
    parser.add_argument(
        "--tasks",
        metavar="LIST",
        help="count only these tasks, or give them other points, as in trend=3,naive or "
        "all,roots=0 (default: as assigned)",
    )
    parser.add_argument("--out", required=True, metavar="OUT", help="the folder for the results")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from brownlib._base.messages import listed, printable, quoted
    from brownlib.teaching.marking import results

    source, key = Path(args.submissions).expanduser(), Path(args.key).expanduser()
    marked = results.mark(source, key, args.tasks, Path(args.out))

    counts = ", ".join(f"{count:,} {status}" for status, count in marked.statuses.items())
    print(f"{len(marked.grades):,} in the class: {counts}.")
    for status in ("check", "unreadable", "missing"):
        names = [quoted(grade.student.label) for grade in marked.grades if grade.status == status]
        if names:
            print(f"  {status}: {listed(names, most=5)}")
    if marked.strays:
        paths = [printable(file.path) for file in marked.strays]
        print(f"  files of no known student: {listed(paths, most=5)}")
    if marked.not_in_canvas:
        names = [quoted(grade.student.label) for grade in marked.not_in_canvas]
        print(f"  left out of canvas.csv, with no Canvas id: {listed(names, most=5)}")
    if not any(grade.worksheet and not grade.worksheet.doubt for grade in marked.grades):
        print("No worksheet has a series of this key. Is it the key of this assignment?")
    table = "canvas.csv" if marked.is_for_canvas else "import.csv"
    print(f"Open {Path(args.out, 'index.html')} for what to look at, and the written answers.")
    print(f"Import {Path(args.out, table)}, and hand back {Path(args.out, 'feedback')}.")
    return 0
