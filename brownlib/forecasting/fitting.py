"""`brownlib.fit`: the one entry to every model."""

from dataclasses import replace

import pandas as pd
from numpy.typing import ArrayLike

from brownlib import checks, timeline
from brownlib.forecasting._auto import best_model
from brownlib.forecasting._estimation import estimate
from brownlib.forecasting._request import checked_request
from brownlib.forecasting.result import Fit
from brownlib.models.catalogue import MODELS
from brownlib.time_order import in_time_order

MODEL_NAMES = (*MODELS, "auto")


def fit(
    y: ArrayLike,
    model: str = "auto",
    *,
    alpha: float | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    period: int | None = None,
    depth: int | None = None,
    alpha_range: tuple[float, float] | None = None,
    initial_level: float | None = None,
    initial_trend: float | None = None,
    initial_curvature: float | None = None,
    initial_seasonal: ArrayLike | None = None,
    start: str | None = None,
    log: bool = False,
) -> Fit:
    """Fit a smoothing model. Constants that are given are kept, and the rest minimise the SSE.

    Parameters
    ----------
    y
        The series, oldest first: a list, an array, or a pandas Series, whose index is kept.
    model
        By default each starts from what is in brackets.

        - "brown": Σ α(1 − α)^(i−1) y(t−i); "wade": that, over the sum of its weights
        - "simple": Brown's order 0 (the mean of the first five values)
        - "linear", "quadratic": orders 1 and 2 (the least-squares line, parabola)
        - "holt": level and trend (the first two values)
        - "winters", "theil-wage": a multiplicative, an additive season (the least-squares line,
          and the mean ratio to it, or deviation from it, by phase)
        - "naive": the last value
        - "auto": the one with the least rolling-origin error; see `Fit.comparison`
    alpha, beta, gamma
        The constants of the level (0 to 2), the trend and the season (0 to 1).
    period
        The number of values in a seasonal cycle; by default taken from the dates. 1 is no season.
    depth
        How many of the latest errors count: by default 3 for "brown" and "wade", else all.
    alpha_range
        Where α is sought: by default (0, 2) for "brown", "wade" and "simple", else (0, 1).
    initial_level, initial_trend, initial_curvature, initial_seasonal
        The states before the first value, for a trend of level + trend·h + curvature·h².
        `initial_seasonal[0]` applies to the first value.
    start
        "cycles" starts a seasonal model from whole cycles (Boyko 2023, Procedure 3).
    log
        Fit the logarithms. Forecasts are turned back into the units of `y`.

    Raises
    ------
    ValueError
        If the series has a gap or is too short, or an option does not suit the model.

    Examples
    --------
    >>> fit([20, 30], "simple", alpha=0.5, initial_level=10).fitted
    array([10., 15.])
    """
    checks.choice(model, "model", MODEL_NAMES)
    index, name = None, None
    if isinstance(y, pd.Series):
        y, notes = in_time_order(y)
        index, name = y.index, y.name
        seasonal = model == "auto" or MODELS[model].seasonal
        if seasonal and period is None and initial_seasonal is None:
            period = timeline.infer_period(index)
    values = checks.series(y, 1, "a fit")
    request = checked_request(
        alpha=alpha,
        beta=beta,
        gamma=gamma,
        period=period,
        depth=depth,
        alpha_range=alpha_range,
        initial_level=initial_level,
        initial_trend=initial_trend,
        initial_curvature=initial_curvature,
        initial_seasonal=initial_seasonal,
        start=start,
        log=log,
    )
    if model == "auto":
        result = best_model(values, request)
    else:
        result = estimate(MODELS[model], values, request)
    if index is None:
        return result
    return replace(result, notes=(*notes, *result.notes), _index=index, _name=name)


def default_horizon(index: pd.Index, period: int | None = None) -> int:
    """One season, whose period comes from the dates unless it is given; without a season, 6."""
    period = period or timeline.infer_period(index) or 1
    return period if period > 1 else 6
