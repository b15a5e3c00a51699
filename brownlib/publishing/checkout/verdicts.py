"""The pages of the checkout that `make` writes from the ledger."""

from pathlib import Path

import pandas as pd

from brownlib.replication import report


def outdated_pages(claims: pd.DataFrame, top: Path = Path()) -> dict[Path, bytes]:
    """Those pages below `top` that do not say what the ledger says, each as it should be."""
    readme = top / "README.md"
    pages = {
        readme: report.with_overview(readme.read_text("utf-8")),
        top / "docs/replication.md": report.markdown(claims),
    }
    return {
        path: text.encode()
        for path, text in pages.items()
        if not path.is_file() or path.read_text("utf-8") != text
    }
