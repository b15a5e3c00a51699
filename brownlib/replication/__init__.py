"""The ledger of claims, each paper's data, and the running of the notebooks."""

from brownlib._base.lazy import on_first_use

__all__ = ["Paper"]
# The runner lives in this package too, and has no use for matplotlib.
__getattr__, __dir__ = on_first_use(__name__, {"_paper": ["Paper"]})
