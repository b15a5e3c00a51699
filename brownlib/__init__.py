"""A checked replication of four papers on exponential smoothing."""

from brownlib.tuning import adequacy_region, retrospective_roots, robustness

__all__ = ["adequacy_region", "retrospective_roots", "robustness"]
