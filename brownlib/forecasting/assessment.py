"""The 23 quality criteria for a fitted model, with the further fits that some of them need."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from brownlib import criteria
from brownlib.checks import Floats
from brownlib.forecasting.fitting import fit
from brownlib.forecasting.result import Fit
from brownlib.models.catalogue import MODELS

# Refits see at most this many of the latest values, or six cycles. More would only cost time.
_WINDOW, _WINDOW_CYCLES = 2000, 6


def quality(result: Fit, depth: int | None = None) -> pd.DataFrame:
    """`criteria.table` for the last `depth` one-step forecasts; by default all but the first.

    The reference is the naive forecast, and the free run starts before the first of those values.
    The constants are refitted to each half of the series for the minimum bias. Those of the first
    half forecast the second for regularity, and a fit without the newest value is examined on it.
    A criterion whose fit is refused, as on a short series, has no value.
    """
    y = np.asarray(result.y)
    depth = depth or len(y) - 1
    further: dict[str, Any] = {"reference": y[-depth - 1 : -1]}

    def refit(values: Floats, **options: Any) -> Fit:
        return fit(values, result.model, period=result.period, log=result._log, **options)

    start = {f"initial_{name}": result.initial[name] for name in MODELS[result.model].states}
    with suppress(ValueError):
        further["free_run"] = refit(y[:-depth], **result.params, **start).forecast(depth)
    recent = y[-max(_WINDOW, _WINDOW_CYCLES * (result.period or 0)) :]
    with suppress(ValueError):
        further["examination"] = y[-1:], refit(recent[:-1]).forecast(1)
    with suppress(ValueError):
        early, late = (refit(half) for half in np.array_split(recent, 2))
        further["refits"] = [
            refit(y, **each.params, **start).fitted[-depth:] for each in (early, late)
        ]
        start = {f"initial_{name}": early.initial[name] for name in MODELS[result.model].states}
        further["test"] = late.y, refit(recent, **early.params, **start).fitted[len(early.y) :]
    return criteria.table(y[-depth:], np.asarray(result.fitted)[-depth:], **further)
