"""The ledger of claims, each paper's data, and the running of the notebooks."""

from typing import Any

__all__ = ["Paper"]


def __getattr__(name: str) -> Any:
    # The runner lives in this package too, and has no use for matplotlib.
    if name == "Paper":
        from brownlib.replication._paper import Paper

        return Paper
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
