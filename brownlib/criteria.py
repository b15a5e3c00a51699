"""The 23 quality criteria of the adequacy paper's Table 2, in its order.

Each takes the actual values y first and the forecasts ŷ second, and the error is ŷ − y. The text
available to us has lost some bars and signs, so these are the standard definitions. Variances
divide by n. A criterion whose denominator is zero is undefined, and is returned as NaN.
"""

from __future__ import annotations

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brownlib._base import checks
from brownlib._base.checks import Floats
from brownlib._base.errors import InputError


def errors(actual: ArrayLike, forecast: ArrayLike) -> Floats:
    """Each forecast minus its value, eᵢ = ŷᵢ − yᵢ (the adequacy paper, eq. 1).

    `Fit.errors` has the opposite sign, as in Boyko 2023 and most forecasting software.

    Parameters
    ----------
    actual, forecast
        The values and their forecasts, which pair up by position.

    Returns
    -------
    numpy.ndarray
        The errors.

    Examples
    --------
    >>> errors([10, 20], [12, 19])
    array([ 2., -1.])
    """
    y, f = _pair(actual, forecast)
    return f - y


def relative_errors(actual: ArrayLike, forecast: ArrayLike) -> Floats:
    """δᵢ = 100 eᵢ / yᵢ, in percent."""
    y, f = _pair(actual, forecast)
    return 100 * (f - y) / np.where(y == 0, np.nan, y)


def max_error(actual: ArrayLike, forecast: ArrayLike) -> float:
    """max |eᵢ|."""
    return float(np.abs(errors(actual, forecast)).max())


def sse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Σ eᵢ²."""
    return _squares(errors(actual, forecast))


def rmse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """σ = √MSE."""
    return math.sqrt(mse(actual, forecast))


def mse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """The mean of eᵢ²."""
    return float(np.mean(errors(actual, forecast) ** 2))


def mad(actual: ArrayLike, forecast: ArrayLike) -> float:
    """The mean of |eᵢ|, also known as MAE."""
    return float(np.abs(errors(actual, forecast)).mean())


def mape(actual: ArrayLike, forecast: ArrayLike) -> float:
    """The mean of |δᵢ|. The table lists it twice, the second time as Ā."""
    return float(np.abs(relative_errors(actual, forecast)).mean())


def comparative_accuracy(actual: ArrayLike, forecast: ArrayLike, reference: ArrayLike) -> float:
    """K = √(SSE / SSE of a reference forecast)."""
    return math.sqrt(_ratio(sse(actual, forecast), sse(actual, reference)))


def divergence(actual: ArrayLike, forecast: ArrayLike) -> float:
    """KH = √(SSE / Σ yᵢ²)."""
    return math.sqrt(relative_sse(actual, forecast))


def divergence_from_mean(actual: ArrayLike, forecast: ArrayLike) -> float:
    """KH₁ = √(SSE / Σ (yᵢ − ȳ)²)."""
    y, f = _pair(actual, forecast)
    return math.sqrt(_ratio(sse(y, f), _squares(_centred(y))))


def correlation(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Pearson's r of the forecasts and the values."""
    y, f = _pair(actual, forecast)
    return _ratio(_covariance(y, f), _deviation(y) * _deviation(f))


def determination(actual: ArrayLike, forecast: ArrayLike) -> float:
    """R² = Σ (ŷᵢ − ȳ)² / Σ (yᵢ − ȳ)². Unless ŷ is a least-squares fit, it can exceed 1."""
    y, f = _pair(actual, forecast)
    return _ratio(_squares(f - y.mean()), _squares(_centred(y)))


def theil_inequality(actual: ArrayLike, forecast: ArrayLike) -> float:
    """U = √SSE / (√Σ ŷᵢ² + √Σ yᵢ²), from 0 to 1."""
    y, f = _pair(actual, forecast)
    return _ratio(math.sqrt(sse(y, f)), math.sqrt(_squares(f)) + math.sqrt(_squares(y)))


def bias_share(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Uᴹ = (mean error)² / MSE. The three shares sum to 1."""
    return _ratio(errors(actual, forecast).mean() ** 2, mse(actual, forecast))


def variance_share(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Uˢ = (S_ŷ − S_y)² / MSE."""
    y, f = _pair(actual, forecast)
    return _ratio((_deviation(f) - _deviation(y)) ** 2, mse(y, f))


def covariance_share(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Uᶜ = 2 (1 − r) S_ŷ S_y / MSE, multiplied out so that it needs no r."""
    y, f = _pair(actual, forecast)
    return _ratio(2 * (_deviation(f) * _deviation(y) - _covariance(y, f)), mse(y, f))


def relative_sse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """SSE / Σ yᵢ². Three criteria share this formula, and differ in the forecasts they judge.

    They are regularity Δ²(B) on a test sample, short-term accuracy Δ²(C) on an examination sample,
    and convergence I²(N), for a model that runs on from its start without seeing the values.
    """
    y, f = _pair(actual, forecast)
    return _ratio(sse(y, f), _squares(y))


def minimum_bias(actual: ArrayLike, forecast_a: ArrayLike, forecast_b: ArrayLike) -> float:
    """n²_d = Σ (ŷᴬ − ŷᴮ)² / Σ yᵢ², for one model fitted to two parts of the data."""
    y, a = _pair(actual, forecast_a)
    return _ratio(sse(a, forecast_b), _squares(y))


def balance(totals: ArrayLike, parts: ArrayLike) -> float:
    """B² = Σᵢ (ŷᵢ − Σⱼ ŷᵢⱼ)²: forecasts of years against those of their months, a row a year."""
    return sse(totals, np.atleast_2d(parts).sum(axis=1))


def table(
    actual: ArrayLike,
    forecast: ArrayLike,
    *,
    reference: ArrayLike | None = None,
    test: tuple[ArrayLike, ArrayLike] | None = None,
    refits: tuple[ArrayLike, ArrayLike] | None = None,
    examination: tuple[ArrayLike, ArrayLike] | None = None,
    free_run: ArrayLike | None = None,
    totals_and_parts: tuple[ArrayLike, ArrayLike] | None = None,
) -> pd.DataFrame:
    """All 23 criteria of quality in Table 2 of Romanenkov, Pronchakov and Zieiniiev 2020.

    Each is also a function of this module, whose docstring has its formula. The first two are given
    for the newest value. Six need more than one forecast, and are missing without it.

    Parameters
    ----------
    actual, forecast
        The values and their forecasts, which pair up by position.
    reference
        Another model's forecasts of `actual`, for the comparative accuracy.
    test, examination
        Pairs (actual, forecast) of values that the model was not fitted to.
    refits
        Two forecasts of `actual`, by the model fitted to two parts of the data.
    free_run
        Forecasts of `actual` that are all made before its first value.
    totals_and_parts
        Forecasts of totals, and a row for each with the forecasts of its parts.

    Returns
    -------
    pandas.DataFrame
        A row a criterion: `symbol`, `value`, and a `note` that says why a value is missing.

    Examples
    --------
    >>> float(table([10, 20], [12, 19]).loc["Mean squared error", "value"])
    2.5
    """
    y, f = _pair(actual, forecast)
    rows: dict[tuple[str, str], float | str] = {
        ("Error (newest)", "e"): errors(y, f)[-1],
        ("Relative error, % (newest)", "δ"): relative_errors(y, f)[-1],
        ("Maximum absolute error", "e max"): max_error(y, f),
        ("Sum of squared errors", "SSE"): sse(y, f),
        ("Root mean squared error", "σ"): rmse(y, f),
        ("Mean squared error", "MSE"): mse(y, f),
        ("Mean absolute deviation", "MAD"): mad(y, f),
        ("Mean absolute percentage error", "MAPE"): mape(y, f),
        ("Comparative accuracy", "K"): (
            "a reference forecast" if reference is None else comparative_accuracy(y, f, reference)
        ),
        ("Divergence", "KH"): divergence(y, f),
        ("Divergence from the mean", "KH₁"): divergence_from_mean(y, f),
        ("Correlation", "r"): correlation(y, f),
        ("Determination", "R²"): determination(y, f),
        ("Theil's inequality", "U"): theil_inequality(y, f),
        ("Mean absolute relative error, %", "Ā"): mape(y, f),
        ("Bias share", "Uᴹ"): bias_share(y, f),
        ("Variance share", "Uˢ"): variance_share(y, f),
        ("Covariance share", "Uᶜ"): covariance_share(y, f),
        ("Regularity", "Δ²(B)"): relative_sse(*test) if test else "a test sample",
        ("Minimum bias", "n²d"): minimum_bias(y, *refits) if refits else "fits to two samples",
        ("Short-term accuracy", "Δ²(C)"): (
            relative_sse(*examination) if examination else "an examination sample"
        ),
        ("Convergence", "I²(N)"): "a free run" if free_run is None else relative_sse(y, free_run),
        ("Balance", "B²"): (
            balance(*totals_and_parts) if totals_and_parts else "forecasts of totals and parts"
        ),
    }
    cells = [
        (symbol, math.nan, f"needs {value}")
        if isinstance(value, str)
        else (symbol, value, "undefined: it divides by zero" if math.isnan(value) else "")
        for (_, symbol), value in rows.items()
    ]
    names = pd.Index([name for name, _ in rows], name="criterion")
    frame = pd.DataFrame(cells, names, ["symbol", "value", "note"])
    if not math.isnan(determination(y, f)):
        note = "explained over total variation, which can exceed 1, or be high for a poor forecast"
        frame.loc["Determination", "note"] = note
    return frame


def _pair(actual: ArrayLike, forecast: ArrayLike) -> tuple[Floats, Floats]:
    # Values and forecasts pair up by position, whatever their dates.
    y = checks.series(np.asanyarray(actual), 1, "a criterion")
    f = checks.series(np.asanyarray(forecast), 1, "a criterion", "the forecast")
    if len(y) != len(f):
        raise InputError(f"there are {len(y)} values but {len(f)} forecasts. Give one for each.")
    return y, f


def _ratio(numerator: float, denominator: float) -> float:
    return float(numerator / denominator) if denominator else math.nan


def _squares(values: Floats) -> float:
    return float(values @ values)


def _centred(values: Floats) -> Floats:
    # Taking off the first value makes equal values exactly zero; their mean alone may not.
    shifted = values - values[0]
    return shifted - shifted.mean()


def _covariance(first: Floats, second: Floats) -> float:
    return float(np.mean(_centred(first) * _centred(second)))


def _deviation(values: Floats) -> float:
    return math.sqrt(_covariance(values, values))
