"""Ways to choose the smoothing constants: roots, robustness, adequacy and least squares."""

from typing import TYPE_CHECKING

from brownlib._base.lazy import on_first_use
from brownlib.tuning.adequacy import adequacy_region, adequate_set, intersection, region_share
from brownlib.tuning.least_squares import local_minima, sse_curve
from brownlib.tuning.retrospective import (
    complex_roots,
    retrospective_coefficients,
    retrospective_error,
    retrospective_roots,
    sensitivity,
)
from brownlib.tuning.solvers import (
    find_best,
    find_intervals,
    find_minima,
    find_roots,
    multiplied_out,
)

if TYPE_CHECKING:
    from brownlib.tuning.seven_stages import (
        Choice,
        choose_alpha,
        crossing_spread,
        relative_error,
        robustness,
    )

__all__ = [
    "Choice",
    "adequacy_region",
    "adequate_set",
    "choose_alpha",
    "complex_roots",
    "crossing_spread",
    "find_best",
    "find_intervals",
    "find_minima",
    "find_roots",
    "intersection",
    "local_minima",
    "multiplied_out",
    "region_share",
    "relative_error",
    "retrospective_coefficients",
    "retrospective_error",
    "retrospective_roots",
    "robustness",
    "sensitivity",
    "sse_curve",
]
# Only one paper chooses among roots.
__getattr__, __dir__ = on_first_use(
    __name__,
    {"seven_stages": ["Choice", "choose_alpha", "crossing_spread", "relative_error", "robustness"]},
)
