"""A replication as a folder: its results, and the pages that present them."""

from __future__ import annotations

from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from brownlib._base import files

if TYPE_CHECKING:
    import pandas as pd


def replicate(
    papers: list[str],
    out: str | Path,
    whole_site: bool = False,
    *,
    figure_format: str = "png",
    plain: bool = False,
) -> pd.DataFrame:
    """Rerun papers, and write their verdicts, figures, tables and pages: `brownlib replicate`.

    Parameters
    ----------
    papers
        Any of "robustness", "adequacy", "wade" and "adaptive", or paths of your own papers' TOML
        files. An empty list means those four.
    out
        The folder for the results. Nothing is written unless every verdict is the recorded one.
    whole_site
        Add the lessons, the studies, the manual and the reference to the pages.
    figure_format
        "png", "svg" or "pdf".
    plain
        Leave each figure's title and credit line to a caption.

    Returns
    -------
    pandas.DataFrame
        The rows of `claims.csv`.
    """
    # pandas and Jupyter are slow to load. The code for the pages loads while the notebooks run.
    from brownlib.replication import running

    folder = files.ResultFolder(out)
    load_pages = partial(import_module, "brownlib.publishing.pages.site")
    records, claims, results = running.run_papers(papers, figure_format, plain, load_pages)
    results |= load_pages().site(records, claims, results, whole_site)
    parts = ("figures", "tables", "pages/figures")
    folder.write(results, replacing=[f"{part}/{each.id}/" for each in records for part in parts])
    return claims
