"""`brownlib.fit_many`: one model on many series."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brownlib import checks
from brownlib.checks import Floats
from brownlib.forecasting._request import checked_request
from brownlib.forecasting.fitting import MODEL_NAMES, fit
from brownlib.models.catalogue import MODELS
from brownlib.models.smoothers import Simple
from brownlib.models.starts import opening_mean
from brownlib.tuning import least_squares, simple_batch

# The values in one batch: enough to spread NumPy's overhead, few enough to stay in the cache.
_BATCH = 65_536


def fit_many(
    series: Iterable[ArrayLike] | Mapping[Any, ArrayLike] | pd.DataFrame,
    model: str = "simple",
    **options: Any,
) -> pd.DataFrame:
    """Fit one model to each of many series, with the results that `fit` gives.

    "simple" with no option but `alpha_range` is fitted in batches, and is by far the fastest.

    Parameters
    ----------
    series
        Series of any lengths: a list, the rows of an array, a dict, or a DataFrame's columns.
    model, **options
        As for `brownlib.fit`.

    Returns
    -------
    pandas.DataFrame
        A row a series: the constants, `sse`, the next value as `forecast`, and `error`. A series
        that cannot be fitted has NaN, and the reason in `error`, which is missing for the rest.
        With "auto" the first column names the chosen model.
    """
    checks.choice(model, "model", MODEL_NAMES)
    request = checked_request(**options)
    labels = None
    if isinstance(series, Mapping | pd.DataFrame):
        labels, series = list(series.keys()), [y for _, y in series.items()]
    elif isinstance(series, str) or not isinstance(series, Iterable):
        raise ValueError(f"fit_many takes a list of series, not {series!r}.")

    constants = ["alpha", "beta", "gamma"] if model == "auto" else list(MODELS[model].constants)
    columns = ["model"] * (model == "auto") + constants + ["sse", "forecast", "error"]
    batched = model == "simple" and set(options) <= {"alpha_range"}
    bounds = least_squares.alpha_bounds(MODELS["simple"], request.alpha_range)
    rows: list[tuple[Any, ...]] = []
    waiting: dict[int, dict[int, Floats]] = defaultdict(dict)

    def fit_batch(batch: dict[int, Floats]) -> None:
        for at, row in zip(batch, _simple_rows(list(batch.values()), bounds), strict=True):
            rows[at] = row
        batch.clear()

    for at, y in enumerate(series):
        rows.append(())
        try:
            values = checks.series(y, 0)
            if batched and 2 <= len(values) <= simple_batch.MAX_LENGTH:
                length = simple_batch.padded_length(len(values))
                waiting[length][at] = values
                if len(waiting[length]) * length >= _BATCH:
                    fit_batch(waiting[length])
                continue
            result = fit(y, model, **options)
            [forecast] = result.forecast(1)
            row = {"model": result.model, **result.params, "sse": result.sse, "forecast": forecast}
        except ValueError as refusal:
            row = {"error": str(refusal)}
        rows[at] = tuple(row.get(column, math.nan) for column in columns)
    for batch in filter(None, waiting.values()):
        fit_batch(batch)
    return pd.DataFrame(rows, index=labels, columns=columns).astype({"error": object})


def _simple_rows(batch: list[Floats], bounds: tuple[float, float]) -> Iterable[tuple[Any, ...]]:
    paths = simple_batch.padded_paths(batch, [opening_mean(y) for y in batch])
    alphas, _ = simple_batch.best_alphas(paths, bounds)
    by_time = np.ascontiguousarray(paths.T)
    smoother = Simple(alphas, by_time[0])
    errors = by_time - [smoother.update(values) for values in by_time]
    sse = np.square(errors).sum(axis=0)
    results = zip(alphas.tolist(), sse.tolist(), smoother.predict().tolist(), strict=True)
    return ((*result, math.nan) for result in results)
