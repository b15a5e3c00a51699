"""`make studies`: run the studies in full into build/studies, and update the stored summary."""

import sys
import tempfile
from pathlib import Path

from brownlib._base import files
from brownlib._base.console import guarded
from brownlib.publishing import checkout
from brownlib.replication import locations, runner
from brownlib.replication.studies import load_m3

_SOURCE, _OUT = locations.NOTEBOOKS / "studies", Path("build/studies")


def _run() -> None:
    load_m3()  # Without the data, fail before any kernel starts.
    with tempfile.TemporaryDirectory() as folder:
        summary = Path(folder, "m3_full.csv")
        jobs = [
            runner.Job(_SOURCE / "m3.ipynb", {"every": 1, "summary_file": str(summary)}),
            runner.Job(_SOURCE / "long_series.ipynb"),
        ]
        for job, notebook in zip(jobs, runner.execute(jobs), strict=True):
            files.write_whole(_OUT / job.path.name, runner.to_bytes(notebook))
        files.write_whole(_SOURCE / summary.name, summary.read_bytes())
    # The stored notebook shows that summary, so it has to follow.
    checkout.notebooks(str(_SOURCE / "m3.ipynb"))
    print(f"The full runs are in {_OUT}. m3.ipynb and m3_full.csv are up to date.")


if __name__ == "__main__":
    sys.exit(guarded(_run))
