"""Reading one series from a file."""

from pathlib import Path

import pandas as pd

from brownlib import checks

__all__ = ["read_series"]


def read_series(path: str | Path, column: str | None = None) -> pd.Series:
    """The numbers in one column of a CSV file."""
    frame = pd.read_csv(path, skip_blank_lines=False)
    names = [column] if column else list(frame.select_dtypes("number"))
    if len(names) != 1 or names[0] not in frame:
        raise ValueError(f"{path}: choose a column with --column: {', '.join(frame)}.")
    values = checks.series(frame[names[0]])
    return pd.Series(values, pd.RangeIndex(1, len(values) + 1), name=names[0])
