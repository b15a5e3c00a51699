"""The comparison of models by rolling-origin error.

The last third of the series is held out. From each origin in it, a model forecasts the next few
values, and then takes in one more. Three times on the way the earlier values alone are adjusted,
and give its start and constants. The held-out values are taken in and scored as they were given.
"""

import logging
import math
from dataclasses import replace

import numpy as np
import pandas as pd

from brownlib._base.checks import Floats
from brownlib._base.errors import InputError
from brownlib._base.messages import counted
from brownlib.forecasting._auto.evidence import adjusted
from brownlib.forecasting._estimating.combined import combine
from brownlib.forecasting._estimating.single import estimate, near_pole
from brownlib.forecasting._estimating.window import recent
from brownlib.forecasting._output.fitted import Fitted
from brownlib.forecasting.request import Request, refuse_unsuitable
from brownlib.models.catalogue import ALL_MODELS, COMBINED, MODELS, Model

_REFITS = 3
_LEADS, _MAX_LEADS = 4, 12

_log = logging.getLogger("brownlib")


def compare(names: list[str], y: Floats, request: Request) -> pd.DataFrame:
    """The errors of the models out of sample, as `Fit.comparison` has them."""
    latest, first, leads = _trial(y, request)
    blocks = np.array_split(np.arange(first, len(latest)), min(_REFITS, len(latest) - first))
    as_given = [latest[: block[0]] for block in blocks]
    as_adjusted = [adjusted(history, request) for history in as_given]
    errors, reasons = {}, {}
    for name in names:
        model = ALL_MODELS[name]
        _log.info("comparing models: %s", name)
        # The naive forecast is the yardstick, whatever the request.
        asked = Request(log=request.log) if name == "naive" else request
        histories = as_given if name == "naive" else as_adjusted
        try:
            refuse_unsuitable(model, y, asked)
            errors[name] = _rolling_errors(model, latest, asked, histories, leads)
        except InputError as error:
            reasons[name] = str(error).split(". ")[0].rstrip(".") + "."
    return _table(errors, reasons, float(np.abs(latest).max()))


def _trial(y: Floats, request: Request) -> tuple[Floats, int, int]:
    """The values used, how many come before the held-out ones, and the longest lead."""
    period = request.period or 1
    # A given start belongs to the first value, which must then stay in view.
    latest = y if request.states else recent(y, period)
    first = _first_origin(len(latest), period)
    return latest, first, min(max(_LEADS, period), _MAX_LEADS, len(latest) - first)


def best_model(given: Floats, y: Floats, request: Request) -> Fitted:
    """The model with the least mean absolute error on the `given` values, fitted to `y`."""
    comparison = compare(list(MODELS), given, request)
    latest, first, leads = _trial(y, request)
    reasons = {name: note for name, note in comparison["note"].to_dict().items() if note}
    for name in comparison.dropna(subset="mae").index:
        if request.not_taken_by(MODELS[name]):
            continue
        _log.info("fitting %s to all values", name)
        try:
            result = estimate(MODELS[name], y, request)
            if near_pole(name, result.params, len(y)):
                raise InputError("wade, fitted to all values, is too near its pole at α = 2.")
        except InputError as error:
            reasons[name] = comparison.loc[name, "note"] = str(error)
            continue
        judged = len(latest) - first
        note = (
            f"{name} had the least error, up to {counted(leads, 'step')} ahead, on the last "
            f"{counted(judged, 'value')}, each forecast from earlier ones alone."
        )
        if name != comparison.index[0]:
            note = f"Of the models that can be used as asked, {note}"
        if len(latest) < len(y):
            note += f" The comparison used the last {len(latest):,} values."
        return replace(result, comparison=comparison.copy, notes=(note, *result.notes))
    takers = [name for name in reasons if not request.not_taken_by(MODELS[str(name)])] or reasons
    raise InputError(f"no model suits these options. {' '.join(reasons[name] for name in takers)}")


def _first_origin(n: int, period: int) -> int:
    """How many values come before the held-out ones: two thirds, or two cycles if there is room."""
    first = n - n // 3
    return max(first, 2 * period) if 2 * period < n else first


def _rolling_errors(
    model: Model, y: Floats, request: Request, histories: list[Floats], leads: int
) -> Floats:
    """The errors at each lead from each origin. The model is refitted to each of `histories`."""
    first, *ends = *map(len, histories), len(y)
    if first < (least := request.least_length(model)):
        raise InputError(
            f"{model.name} needs {least} values before those it is judged on, and has {first}."
        )
    forecasts, actual = [], []
    values = (np.log(y) if request.log else y).tolist()
    for history, end in zip(histories, ends, strict=True):
        fit = combine(history, request) if model is COMBINED else estimate(model, history, request)
        smoother = fit.smoother
        for origin in range(len(history), end):
            ahead = y[origin : origin + leads].tolist()
            forecasts += [smoother.predict(lead + 1) for lead in range(len(ahead))]
            actual += ahead
            # As NumPy floats, a level of exactly zero gives infinity rather than an exception.
            with np.errstate(all="ignore"):
                smoother.update(np.float64(values[origin]))
            if not smoother.sound:
                raise InputError(f"the level of {model.name} fell to zero on the held-out values.")
    with np.errstate(over="ignore"):
        errors = np.array(actual) - (np.exp(forecasts) if request.log else np.array(forecasts))
    if not np.abs(errors).max() < 1e152:
        raise InputError(f"{model.name} overflowed on the held-out values.")
    return errors


def _table(errors: dict[str, Floats], reasons: dict[str, str], scale: float) -> pd.DataFrame:
    """A row a model, best first; those that do not apply come last, with the reason."""
    mae = {name: float(np.abs(e).mean()) for name, e in errors.items()}
    # Errors that differ by rounding alone are a tie, which goes to the simpler model.
    ranked = sorted(mae, key=lambda name: round(mae[name] / (scale or 1), 12))
    naive = mae.get("naive") or math.nan
    rows = [
        (mae[name], np.sqrt(np.mean(errors[name] ** 2)), mae[name] / naive, "") for name in ranked
    ]
    rows += [(math.nan, math.nan, math.nan, reason) for reason in reasons.values()]
    index = pd.Index([*ranked, *reasons], name="model")
    return pd.DataFrame(rows, index=index, columns=["mae", "rmse", "vs_naive", "note"])
