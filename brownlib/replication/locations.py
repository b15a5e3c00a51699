"""Where the notebooks are: inside the package when it came from a wheel, else beside it."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
CHECKOUT = None if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent
NOTEBOOKS = (CHECKOUT or PACKAGE) / "notebooks"


def is_committed_figure_folder(folder: Path) -> bool:
    """Whether `folder` is within the `figures/` of this or any other checkout."""
    folder = folder.resolve()
    return any(
        part.name == "figures" and (part.parent / "brownlib" / "replication").is_dir()
        for part in (folder, *folder.parents)
    )
