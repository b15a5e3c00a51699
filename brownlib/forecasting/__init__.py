"""Fitting a model to a series, and forecasting with it."""

from typing import TYPE_CHECKING

from brownlib._base.lazy import on_first_use
from brownlib.forecasting.fitting import default_horizon, fit
from brownlib.forecasting.result import Fit

if TYPE_CHECKING:
    from brownlib.forecasting.assessment import quality
    from brownlib.forecasting.many import fit_many
    from brownlib.forecasting.procedures import Procedures, five_procedures

__all__ = ["Fit", "Procedures", "default_horizon", "fit", "fit_many", "five_procedures", "quality"]
__getattr__, __dir__ = on_first_use(
    __name__,
    {
        "assessment": ["quality"],
        "many": ["fit_many"],
        "procedures": ["Procedures", "five_procedures"],
    },
)
