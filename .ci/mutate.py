"""How many small faults in the mathematics the unit tests catch: mutate.py [COUNT]

Each trial swaps one arithmetic or comparison operator in a temporary copy of the project. The
sample is seeded, so the same code gives the same trials.
"""

import ast
import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

TOP = Path(__file__).resolve().parents[1]
# The files to change, and their own tests. Those run first, since they are likeliest to fail.
TESTS = {
    "brownlib/models/*.py": "tests/models",
    "brownlib/tuning/*.py": "tests/tuning",
    "brownlib/criteria.py": "tests/test_criteria.py",
}
# Seasons, starts and searches are also tested by the fits that use them.
THROUGH_FIT = "tests/forecasting"
PAIRS = [(ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.Lt, ast.GtE), (ast.Gt, ast.LtE)]
PAIRS += [(ast.Eq, ast.NotEq)]
SWAPS = dict(PAIRS) | {second: first for first, second in PAIRS}
# A trial that takes this long has met an endless loop, and counts as caught.
SECONDS = 300


def operations(tree: ast.AST) -> list[ast.BinOp | ast.AugAssign | ast.Compare]:
    kinds = ast.BinOp | ast.AugAssign | ast.Compare
    found = [node for node in ast.walk(tree) if isinstance(node, kinds)]
    return [n for n in found if type(n.ops[0] if isinstance(n, ast.Compare) else n.op) in SWAPS]


def mutated(source: str, index: int) -> tuple[str, str]:
    """The source with one operator swapped, and that operation as it now reads."""
    tree = ast.parse(source)
    node = operations(tree)[index]
    if isinstance(node, ast.Compare):
        node.ops[0] = SWAPS[type(node.ops[0])]()
    else:
        node.op = SWAPS[type(node.op)]()
    return ast.unparse(tree), f"line {node.lineno}: {ast.unparse(node)}"


def outcome(copy: Path, first: str) -> str:
    tests = dict.fromkeys([first, *TESTS.values(), THROUGH_FIT])
    command = [sys.executable, "-B", "-m", "pytest", "-qx", *tests]
    environment = os.environ | {"PYTHONPATH": str(copy), "OMP_NUM_THREADS": "1"}
    try:
        run = subprocess.run(
            command, cwd=copy, env=environment, capture_output=True, timeout=SECONDS
        )
    except subprocess.TimeoutExpired:
        return "timeout"
    return "caught" if run.returncode else "missed"


def main(count: int) -> None:
    places = [
        (path.relative_to(TOP), index, tests)
        for pattern, tests in TESTS.items()
        for path in sorted(TOP.glob(pattern))
        for index in range(len(operations(ast.parse(path.read_text("utf-8")))))
    ]
    sample, missed = random.Random(0).sample(places, min(count, len(places))), 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for part in ("brownlib", "notebooks", "tests"):
            shutil.copytree(TOP / part, copy / part, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(TOP / "pyproject.toml", copy)
        if outcome(copy, "tests/models") != "missed":
            sys.exit("The tests must pass before any change.")
        for path, index, tests in sample:
            source = (copy / path).read_text("utf-8")
            changed, operation = mutated(source, index)
            (copy / path).write_text(changed, "utf-8")
            result = outcome(copy, tests)
            (copy / path).write_text(source, "utf-8")
            missed += result == "missed"
            print(f"{result}: {path}, {operation}", flush=True)
    print(f"Caught {len(sample) - missed} of {len(sample)}, drawn from {len(places)} operators.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 50)
