"""`brownlib assign`: a worksheet for each student, and the key."""

import argparse
from pathlib import Path
from typing import Any


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "assign",
        help="give each student a worksheet with series of their own",
        description="Write worksheets into DIR/students, and the key into DIR/key. If DIR holds an "
        "assignment, new students are added to it, and no worksheet there changes.",
    )
    who = parser.add_mutually_exclusive_group(required=True)
    who.add_argument("--students", type=int, metavar="N", help="the size of the class")
    who.add_argument(
        "--roster",
        metavar="FILE",
        help="a name a line, a table with a column 'name', or an export from Moodle or Canvas",
    )
    parser.add_argument(
        "--tasks",
        metavar="LIST",
        help="the tasks, and the points of any, as in fit=4,trend or all,roots=6. Choose from fit, "
        "wade, roots, region, trend, season, naive and interval (default: all, a point a number)",
    )
    parser.add_argument(
        "--seed",
        type=int,
        metavar="S",
        help="a whole number, to rebuild an assignment (default: a secret one, kept in the key). "
        "A seed of your own without --tasks gives the first edition, with twelve fixed questions",
    )
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for both")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from brownlib._base import checks
    from brownlib._base.messages import listed, quoted
    from brownlib.teaching.assignments import handout, rosters, task_list

    numbered = args.roster is None
    if numbered:
        size = checks.count(args.students, "--students", 1, rosters.MAX_STUDENTS)
        roster = rosters.numbered(size)
    else:
        roster = rosters.read_roster(args.roster)
    written = handout.write(list(roster.values()), numbered, args.seed, args.tasks, args.out)

    assignment, added = written.assignment, written.added
    names = listed([quoted(student.name) for student in added], most=3)
    before = len(assignment.students) - len(added)
    if not before:
        print(f"{len(added):,} in the class: {names}.")
    elif added:
        print(f"{len(added):,} added: {names}. Nothing changes for the other {before:,}.")
    else:
        print(f"No one is new. Nothing changes for the {before:,} in the class.")
    print(f"Tasks and their points: {task_list.spelled(assignment.points)}.")
    print(f"Hand out {Path(args.out, 'students')}: a worksheet for each.")
    print(f"Keep {Path(args.out, 'key')}: answers.csv, the seed, and each student's worked steps.")
    if written.seed_is_new:
        print("A secret seed was drawn. Keep a copy of the key: marking needs it.")
    if assignment.edition == 1 and not before:
        print(
            "This is the first edition, which --seed alone rebuilds. Its most robust root is "
            "nearly always the middle one.\n"
            "For a new assignment, leave out --seed, or add --tasks all."
        )
    return 0
