"""The report on a user's series: notebooks/your_series.ipynb as one page."""

import tempfile
from pathlib import Path
from typing import Any

from brownlib import files
from brownlib.pages import _render
from brownlib.reading._source import read_bytes
from brownlib.replication import failures, locations, runner

_SIGNATURE = b'<meta name="generator" content="brownlib">'


def write_report(file: str, reading: dict[str, Any], parameters: dict[str, Any], out: Path) -> Path:
    """Write `out`/report.html. `reading` has the keywords of `read_series`."""
    target = files.ResultFolder(out).path / "report.html"
    if target.exists() and not _is_a_report(target):
        raise ValueError(
            f"{target} is not a report of brownlib's. Move it, or choose another --out."
        )
    with tempfile.TemporaryDirectory() as folder:
        source = Path(file).expanduser().absolute()
        # The kernel cannot read this process's standard input or pipes.
        if file == "-" or source.is_fifo():
            source = Path(folder, "standard input")
            source.write_bytes(read_bytes(file))
        column = reading.get("column", "")
        others = {name: value for name, value in reading.items() if name != "column"}
        given = parameters | {"series_file": str(source), "column": column, "reading": others}
        with failures.on_users_input(with_place=False):
            [notebook] = runner.execute(
                [runner.Job(locations.NOTEBOOKS / "your_series.ipynb", given)]
            )
    page = _render.page(
        "page.html",
        title=f"Forecast of {source.name}",
        body=_render.notebook_body(notebook, show_code=False),
        script=_render.mathjax(),
    )
    files.write_whole(target, page.encode(errors="replace"))
    return out / target.name


def _is_a_report(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as page:
        return _SIGNATURE in page.read(1000)
