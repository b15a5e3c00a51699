"""Four papers on exponential smoothing, replicated, and their methods for any series."""

from brownlib.forecasting import Fit, fit, fit_many
from brownlib.reading import read_series
from brownlib.tuning import adequacy_region, retrospective_roots, robustness

__all__ = [
    "Fit",
    "adequacy_region",
    "fit",
    "fit_many",
    "read_series",
    "retrospective_roots",
    "robustness",
]
