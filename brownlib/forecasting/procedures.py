"""Boyko's five procedures (2023, section II), in both readings that the paper allows.

Procedures 1 to 3 each fit a model, 4 assesses them and 5 forecasts with the best. As in the paper,
the models are assessed on the values that they were fitted to; `brownlib.fit(y).comparison`
assesses out of sample. The paper's Procedures 1 and 3 fit each value after taking it in. Here every
model is scored by its one-step forecasts instead.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brownlib._base import checks
from brownlib._base.errors import InputError
from brownlib.forecasting.fitting import fit
from brownlib.forecasting.result import Fit

# The paper tabulates α from 0.1 to 0.9.
_ALPHAS = [tenths / 10 for tenths in range(1, 10)]


@dataclass(frozen=True, eq=False)
class Procedures:
    """The outcome of the five procedures.

    Attributes
    ----------
    fits
        Procedures 1 to 3: each model that applies, by name.
    assessment
        Procedure 4, a row a model: its constants, the paper's error `E` (NaN unless all values are
        positive), `MSE`, and in `note` why a model does not apply.
    best
        Procedure 5: the fit with the least E, or the least MSE where there is no E.
    """

    fits: dict[str, Fit]
    assessment: pd.DataFrame
    best: Fit


def total_error(result: Fit) -> float:
    """E = Σ (x − x*)² / x (eq. 9), or NaN unless all values are positive."""
    values, errors = np.asarray(result.y), np.asarray(result.errors)
    return float(np.nansum(errors**2 / values)) if values.min() > 0 else np.nan


def five_procedures(
    y: ArrayLike, reading: str = "polynomial", period: int | None = None
) -> Procedures:
    """Run the five procedures.

    Parameters
    ----------
    y
        The series, oldest first.
    reading
        "polynomial" follows the paper's results: Brown's orders 0, 1 and 2, each with the best α of
        0.1, 0.2, …, 0.9. "components" follows its description: simple smoothing from the first
        value, Holt, and an additive season started from whole cycles. The description does not say
        how their constants are chosen; here they are fitted by least squares on [0, 1].
    period
        The seasonal period of the third component model; by default taken from the dates.
    """
    checks.choice(reading, "reading", ["polynomial", "components"])
    checks.series(y, 2, "the five procedures")
    trials: dict[str, list[dict[str, Any]]]
    if reading == "polynomial":
        trials = {
            name: [{"alpha": a} for a in _ALPHAS] for name in ("simple", "linear", "quadratic")
        }
    else:
        first = float(np.asarray(fit(y, "naive").y)[0])
        trials = {
            "simple": [{"initial_level": first, "alpha_range": (0, 1)}],
            "holt": [{}],
            "theil-wage": [{"period": period, "start": "cycles"}],
        }
    fits: dict[str, Fit] = {}
    rows: dict[str, dict[str, Any]] = {}
    for name, options in trials.items():
        try:
            result = min((fit(y, name, **option) for option in options), key=_score)
        except InputError as error:
            rows[name] = {"note": str(error)}
            continue
        fits[name] = result
        mse = result.sse / result.depth
        rows[name] = {**result.params, "E": total_error(result), "MSE": mse, "note": ""}
    constants = ["alpha"] if reading == "polynomial" else ["alpha", "beta", "gamma"]
    assessment = pd.DataFrame(
        list(rows.values()), pd.Index(rows, name="model"), [*constants, "E", "MSE", "note"]
    )
    return Procedures(fits, assessment, min(fits.values(), key=_score))


def _score(result: Fit) -> float:
    error = total_error(result)
    return result.sse if np.isnan(error) else error
