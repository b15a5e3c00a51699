"""A replication as a folder: its results, and the pages that present them."""

from pathlib import Path

import pandas as pd

from brownlib._base import files
from brownlib.replication import running


def replicate(papers: list[str], out: str | Path, whole_site: bool = False) -> pd.DataFrame:
    """Run the papers (all, if none is named), write the folder `out`, and return their claims.

    Nothing is written unless every notebook holds. `whole_site` adds the lessons and studies to the
    pages, as they are stored.
    """
    folder = files.ResultFolder(out)
    records, claims, results = running.run_papers(papers)

    from brownlib.publishing.pages.site import site

    results |= site(records, claims, results, whole_site)
    folder.write(results, replacing=[f"figures/{record.id}/" for record in records])
    return claims
