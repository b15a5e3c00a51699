"""Fit one model: settle its start, search for its missing constants, and run it."""

import math

import numpy as np

from brownlib.checks import Floats
from brownlib.forecasting._request import Request, refuse_unsuitable
from brownlib.forecasting.result import Fit
from brownlib.models.catalogue import Model, States
from brownlib.models.finite_sums import weight_sum
from brownlib.models.smoothers import Smoother
from brownlib.models.starts import cycle_start
from brownlib.tuning import least_squares, simple_batch
from brownlib.tuning.least_squares import Bounds, Estimate


def estimate(model: Model, y: Floats, request: Request) -> Fit:
    """The model fitted to checked values."""
    refuse_unsuitable(model, y, request)
    values = np.log(y) if request.log else y
    depth = least_squares.error_count(model, len(y), request.depth)
    start, notes = _start(model, values, request)

    bounds = {"beta": (0.0, 1.0), "gamma": (0.0, 1.0)}
    bounds["alpha"] = least_squares.alpha_bounds(model, request.alpha_range)
    free = {name: bounds[name] for name in model.constants if name not in request.constants}
    found = _search(model, values, start, depth, request.constants, free)
    constants = {name: (request.constants | found.constants)[name] for name in model.constants}
    at_bound = tuple(
        name for name in free if constants[name] in free[name] and name not in found.unidentified
    )

    for name in at_bound:
        low, high = free[name]
        notes.append(
            f"{name} = {constants[name]:g} is at a bound of its range [{low:g}, {high:g}]."
        )
    for name in found.unidentified:
        notes.append(
            f"{name} is not identified: every value fits equally well. {constants[name]:g} is used."
        )
    if found.tied:
        notes.append("Other constants fit equally well; those with the smallest α are used.")
    if near_pole(model.name, constants, len(y)):
        notes.append(
            "α is so near Wade's pole at 2 that the forecast may be wild. Use a larger depth."
        )
    if request.log:
        notes.append("Fitted to logarithms: the SSE, the start and the steps are on that scale.")

    smoother = model.build(constants, start)
    forecasts = _run(smoother, values, model.name)
    # The start is estimated too, but for one seasonal index, which the level can stand in for.
    unknowns = len(free) + sum(
        len(start[name]) - 1 if name == "seasonal" else 1
        for name in model.states
        if name not in request.states
    )
    return Fit(
        model=model.name,
        params=constants,
        initial=start,
        sse=float(np.square(values[-depth:] - forecasts[-depth:]).sum()),
        depth=depth,
        at_bound=at_bound,
        not_identified=found.unidentified,
        notes=tuple(notes),
        _y=y,
        _forecasts=forecasts,
        _smoother=smoother,
        _unknowns=unknowns,
        _log=request.log,
    )


def near_pole(name: str, constants: dict[str, float], n: int) -> bool:
    """Whether Wade's forecast divides by alternating weights that cancel to less than a half."""
    return name == "wade" and constants["alpha"] > 1 and weight_sum(constants["alpha"], n) < 0.5


def _start(model: Model, y: Floats, request: Request) -> tuple[States, list[str]]:
    if model.states and len(request.states) == len(model.states):
        return dict(request.states), []
    period = request.period or 0
    with np.errstate(divide="ignore", invalid="ignore"):
        start, notes = model.default_start(y, period), []
    if model.multiplicative and not request.from_cycles:
        ends = start["level"] + start["trend"] * np.array([1, len(y)])
        if ends.min() <= 0:
            notes = ["The least-squares line is not all positive, so whole cycles give the start."]
    if request.from_cycles or notes:
        start = dict(zip(model.states, cycle_start(y, period, model.multiplicative), strict=True))
    return start | request.states, notes


def _search(
    model: Model, y: Floats, start: States, depth: int, given: dict[str, float], free: Bounds
) -> Estimate:
    if not free:
        return Estimate({})
    if model.name == "simple" and depth == len(y) <= simple_batch.MAX_LENGTH:
        paths = simple_batch.padded_paths([y], [start["level"]])
        alphas, identified = simple_batch.best_alphas(paths, free["alpha"])
        return Estimate({"alpha": float(alphas[0])}, () if identified[0] else ("alpha",))
    sse = least_squares.SumOfSquares(model, y, start, depth)
    return least_squares.best_constants(sse, given, free)


def _run(smoother: Smoother, y: Floats, name: str) -> Floats:
    """The one-step forecasts of `y`. The smoother is left in its final state."""
    forecasts = []
    for value in y.tolist():
        try:
            forecasts.append(smoother.update(value))
        except ZeroDivisionError:
            forecasts.append(math.nan)
            smoother.sound = False
        if not smoother.sound:
            raise ValueError(
                f"the level or season of {name} is no longer positive at value {len(forecasts)}, "
                "so its ratios mean nothing. Leave the constants to be fitted, or use theil-wage."
            )
    if not abs(smoother.predict()) < 1e300:
        raise ValueError(
            f"{name} is unstable with these constants: it overflows. Use smaller ones."
        )
    return np.array(forecasts)
