"""What the usual mistakes give on a student's own data, each with a sentence that names it."""

from collections.abc import Callable
from statistics import fmean
from typing import Any

import numpy as np

from brownlib import criteria, tuning
from brownlib.forecasting import fit
from brownlib.models import brown_forecast, wade_forecast, weight_sum
from brownlib.models.smoothers import Number
from brownlib.teaching.assignments.problem import BETA, GAMMA, LEAD, PERIOD, REACH, Problem
from brownlib.teaching.assignments.task_list import TOLERANCE
from brownlib.tuning.adequacy import Region

Slips = dict[str, Number]

_SWAPPED = "α and 1 − α are swapped."
_REVERSED = "The largest weight belongs to the newest value, not the oldest."
_CLOSE = "It is close. Keep four decimals at every step, and round only at the end."
_ROUNDED = "That is rounded to one decimal. Give four."
_PERCENT = "That is in percent. A fraction is asked for."


def slip(problem: Problem, question: str, given: float, right: float) -> str:
    """The usual mistake that gives this wrong answer, or nothing if none does."""
    misses = {name: abs(given - value) for name, value in _SLIPS[question](problem).items()}
    if given == round(right, 1):
        misses[_ROUNDED] = 0
    if question == "region_share":
        misses[_PERCENT] = abs(given / 100 - right)
    likeliest = min(misses, key=lambda name: float(misses[name]))
    if misses[likeliest] <= TOLERANCE:
        return likeliest
    return _CLOSE if abs(given - right) <= 5 * TOLERANCE else ""


def _sse(problem: Problem) -> Slips:
    y, alpha = problem.weekly, problem.alpha
    sse = problem.smoothed(alpha).sse
    return {
        _SWAPPED: problem.smoothed(1 - alpha).sse,
        "That is from the library's default start. The first forecast here is the first value.": (
            fit(y, "simple", alpha=alpha).sse
        ),
        "That is the mean of the squares, not their sum.": sse / (len(y) - 1),
        "That is the RMSE, not the sum of the squares.": problem.sigma,
        "Each value was compared with the level that it had already moved.": sse * (1 - alpha) ** 2,
        "That is the SSE at the best α, not at yours.": problem.smoothed(None).sse,
    }


def _best_alpha(problem: Problem) -> Slips:
    by_default = fit(problem.weekly, "simple").params["alpha"]
    return {
        "That is the best α from the library's default start, not from this one.": by_default,
        _SWAPPED: 1 - problem.best_alpha,
        "That is the best of the tenths. Search a finer grid.": round(problem.best_alpha, 1),
        "That is the α that you were given.": problem.alpha,
    }


def _weighted(forecast: Callable[..., Number], problem: Problem) -> Slips:
    y, alpha = problem.series, problem.alpha
    return {
        _SWAPPED: forecast(y[:4], 1 - alpha),
        _REVERSED: forecast(y[3::-1], alpha),
        "That uses all eight values, not the first four.": forecast(y, alpha),
        "That is the plain mean. The weights are not equal.": fmean(y[:4]),
    }


def _brown(problem: Problem) -> Slips:
    y, alpha = problem.series[:4], problem.alpha
    brown = brown_forecast(y, alpha)
    from_first = fit(y, "simple", alpha=alpha, initial_level=y[0]).forecast(1)[0]
    return _weighted(brown_forecast, problem) | {
        "That is Wade's forecast. Brown's sum is not divided.": wade_forecast(y, alpha),
        "Each weight has one factor 1 − α too many.": brown * (1 - alpha),
        "That starts from the first value. Brown's sum has no starting guess.": from_first,
    }


def _wade(problem: Problem) -> Slips:
    brown, alpha = brown_forecast(problem.series[:4], problem.alpha), problem.alpha
    return _weighted(wade_forecast, problem) | {
        "That is Brown's sum, not yet divided by the sum of its weights.": brown,
        "That multiplies by the sum of the weights. Wade divides.": brown * weight_sum(alpha, 4),
        "That divides by the sum of three weights. There are four.": brown / weight_sum(alpha, 3),
    }


def _other_roots(problem: Problem, wanted: str) -> Slips:
    return {
        f"That is root {place} of {len(problem.roots)}, but not the {wanted}.": root
        for place, root in enumerate(problem.roots, 1)
    }


def _end_root(problem: Problem, end: int, wanted: str) -> Slips:
    slips = _other_roots(problem, wanted)
    slips["That is 1 − α for this root."] = 1 - problem.roots[end]
    if len(earlier := tuning.retrospective_roots(problem.series[:-1])):
        slips["That root forecasts the seventh value, not the eighth."] = earlier[end]
    return slips


def _most_robust(problem: Problem) -> Slips:
    slips = {"That is the robustness r. The root itself is asked for.": problem.robustness.max()}
    slopes = np.abs(tuning.sensitivity(problem.series, problem.roots))
    flattest = "That root has the least slope. Robustness also counts how large its nudges are."
    return {flattest: problem.roots[slopes.argmin()]} | _other_roots(problem, "most robust") | slips


def _of_other_regions(problem: Problem, measure: Callable[[Region], float]) -> Slips:
    y, (newest, older) = problem.series, problem.tolerances
    regions = {
        "That keeps only the error on the eighth value in bounds.": tuning.adequate_set(y, newest),
        "That keeps only the error on the seventh value in bounds.": (
            tuning.adequate_set(y[:-1], older)
        ),
        "The tolerances are swapped: the first is for the newest value.": (
            tuning.adequacy_region(y, [older, newest])
        ),
    }
    parts = {
        f"That is for part {place} alone, and the region has {len(problem.region)} parts.": [part]
        for place, part in enumerate(problem.region, 1)
    }
    return {name: measure(region) for name, region in (parts | regions).items() if region}


def _region_share(problem: Problem) -> Slips:
    share, hull = tuning.region_share(problem.region), (problem.region[0][0], problem.region[-1][1])
    return {
        "That is the region's length. Divide it by the length of [0, 2].": 2 * share,
        "That counts the gaps between the region's parts too.": tuning.region_share([hull]),
    } | _of_other_regions(problem, tuning.region_share)


def _other_holts(problem: Problem, measure: Callable[[np.ndarray], float]) -> Slips:
    """`measure` turns the eight one-step forecasts into the answer."""
    y, alpha = problem.series, problem.alpha

    def holt(alpha: float, beta: float, **start: Any) -> float:
        return measure(np.asarray(fit(y, "holt", alpha=alpha, beta=beta, **start).fitted))

    return {
        _SWAPPED: holt(1 - alpha, BETA),
        "α and β are swapped.": holt(BETA, alpha),
        "The trend was never updated.": holt(alpha, 0),
        "The trend was started at zero.": holt(alpha, BETA, initial_level=y[0], initial_trend=0),
        "The given level and trend hold after the first value, not before it.": (
            holt(alpha, BETA, initial_level=y[0], initial_trend=y[1] - y[0])
        ),
    }


def _holt(problem: Problem) -> Slips:
    holt = problem.fits["holt"]
    return {
        "That is the level after the fourth value. Add the trend.": holt.steps["level"].iloc[3],
        "That forecasts the fourth value. One step is missing.": holt.fitted[3],
        "That forecasts the sixth value. It is one step too far.": holt.fitted[5],
        "That forecasts the ninth value, not the fifth.": holt.forecast(1)[0],
    } | _other_holts(problem, lambda fitted: fitted[4])


def _theil_wage(problem: Problem) -> Slips:
    y, theil_wage = problem.series, problem.fits["theil-wage"]
    winters = fit(y, "winters", alpha=problem.alpha, beta=BETA, gamma=GAMMA, period=PERIOD)
    without_season = theil_wage.steps[["level", "trend"]].iloc[-1].sum()
    return {
        "That is Winters' model, whose season is a factor.": winters.forecast(1)[0],
        "That forecasts the eighth value, not the ninth.": theil_wage.fitted[-1],
        "That is level plus trend. Put the season back in.": without_season,
    }


def _other_criteria(y: list[float], forecasts: np.ndarray) -> Slips:
    """`forecasts` are those of the second value and all after it."""
    errors = criteria.errors(y[4:], forecasts[3:])
    return {
        "That is the RMSE, not the mean absolute error.": criteria.rmse(y[4:], forecasts[3:]),
        "That is the sum of the four misses. Take their mean.": np.abs(errors).sum(),
        "The errors kept their signs. Take absolute values.": errors.mean(),
        "Misses with opposite signs have cancelled. Take absolute values.": -errors.mean(),
        "That is over seven errors. Only the last four count.": criteria.mad(y[1:], forecasts),
    }


def _holt_mae(problem: Problem) -> Slips:
    y, fitted = problem.series, np.asarray(problem.fits["holt"].fitted)
    slips = _other_criteria(y, fitted[1:])
    slips["That is over all eight errors. Only the last four count."] = criteria.mad(y, fitted)
    return slips | _other_holts(problem, lambda other: criteria.mad(y[4:], other[4:]))


def _naive_mae(problem: Problem) -> Slips:
    y = problem.series
    return _other_criteria(y, np.array(y[:-1])) | {
        "The naive forecast moves on: it is always the latest value.": (
            criteria.mad(y[4:], [y[3]] * 4)
        ),
        "That is the seasonal naive forecast, from a year before.": criteria.mad(y[4:], y[:4]),
        "The miss on the fifth value is left out.": criteria.mad(y[5:], y[4:-1]),
    }


def _interval(problem: Problem, side: int) -> Slips:
    smoothed, margin = problem.smoothed(problem.alpha), problem.margin()
    level, count = smoothed.forecast(1)[0], len(smoothed.errors)
    margins = {
        "That is for one step ahead. The interval widens.": problem.margin(1),
        "The variance grows with h − 1, not with h.": problem.margin(LEAD + 1),
        "Only a share α of each error stays in the level.": problem.margin(1) * LEAD**0.5,
        "That reaches one standard deviation. 95 % needs 1.96 of them.": margin / REACH,
        "That reaches two standard deviations, not 1.96.": 2 * margin / REACH,
        "σ is the RMSE of eleven errors, not of twelve.": margin * (count / (count + 1)) ** 0.5,
        "That is the other end.": -margin,
    }
    slips: Slips = {name: level + side * other for name, other in margins.items()}
    y, end = problem.weekly, "lower" if side < 0 else "upper"
    by_library = fit(y, "simple", alpha=problem.alpha, initial_level=y[0]).interval(LEAD)
    bound = by_library[end].iloc[-1]
    return slips | {"That is Fit.interval, with Student's t. The task asks for 1.96.": bound}


_SLIPS: dict[str, Callable[[Problem], Slips]] = {
    "sse": _sse,
    "best_alpha": _best_alpha,
    "brown_forecast": _brown,
    "wade_forecast": _wade,
    "smallest_root": lambda problem: _end_root(problem, 0, "smallest"),
    "largest_root": lambda problem: _end_root(problem, -1, "largest"),
    "most_robust_root": _most_robust,
    "region_low": lambda problem: _of_other_regions(problem, lambda region: region[0][0]),
    "region_high": lambda problem: _of_other_regions(problem, lambda region: region[-1][1]),
    "region_share": _region_share,
    "holt_forecast": _holt,
    "theil_wage_forecast": _theil_wage,
    "holt_mae": _holt_mae,
    "naive_mae": _naive_mae,
    "interval_low": lambda problem: _interval(problem, -1),
    "interval_high": lambda problem: _interval(problem, 1),
}
