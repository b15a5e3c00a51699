"""Fitting a model to a series, and forecasting with it."""

from brownlib.forecasting.assessment import quality
from brownlib.forecasting.fitting import default_horizon, fit
from brownlib.forecasting.many import fit_many
from brownlib.forecasting.procedures import Procedures, five_procedures
from brownlib.forecasting.result import Fit

__all__ = ["Fit", "Procedures", "default_horizon", "fit", "fit_many", "five_procedures", "quality"]
