"""The recursions and their starts: arrays in, arrays out."""

from brownlib.models.finite_sums import (
    brown_forecast,
    closeness_bounds,
    mirrored_weight_sum,
    wade_forecast,
    weight_sum,
    weights,
)
from brownlib.models.means import exponential_means, forecast_from_means, means_of_trend
from brownlib.models.starts import cycle_start, seasonal_start, trend_polynomial

__all__ = [
    "brown_forecast",
    "closeness_bounds",
    "cycle_start",
    "exponential_means",
    "forecast_from_means",
    "means_of_trend",
    "mirrored_weight_sum",
    "seasonal_start",
    "trend_polynomial",
    "wade_forecast",
    "weight_sum",
    "weights",
]
