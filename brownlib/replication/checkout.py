"""What the Makefile does to a checkout: `python -m brownlib.replication.checkout TASK`."""

import sys
from collections.abc import Callable
from pathlib import Path

from brownlib import cli, files
from brownlib.replication import locations, report, runner, runs

_RESULTS, _SITE = Path("build/replication"), Path("build/site")


def refresh() -> None:
    """Replicate; only if that holds, bring figures/ and docs/replication.md up to date."""
    claims = runs.replicate([], _RESULTS)
    for name, content in files.read_tree(_RESULTS / "figures").items():
        files.write_whole(Path("figures", name), content)
    files.write_whole(Path("docs/replication.md"), report.markdown(claims))
    print(report.summary(claims, _RESULTS))
    print("figures/ and docs/replication.md are up to date.")


def site() -> None:
    print(report.summary(runs.replicate([], _SITE, whole_site=True), _SITE))


def notebooks(*names: str) -> None:
    """Execute the named notebooks, or all, and store their outputs."""
    every = sorted(
        [*locations.NOTEBOOKS.glob("*.ipynb"), *locations.NOTEBOOKS.glob("[a-z]*/*.ipynb")]
    )
    paths = [Path(name) for name in names] or every
    executed = runner.execute([runner.Job(path) for path in paths])
    for path, notebook in zip(paths, executed, strict=True):
        files.write_whole(path, runner.to_bytes(notebook))


if __name__ == "__main__":
    tasks: dict[str, Callable[..., None]] = {
        "refresh": refresh,
        "site": site,
        "notebooks": notebooks,
    }
    sys.exit(cli.guarded(lambda: tasks[sys.argv[1]](*sys.argv[2:])))
