"""What a user asks of a fit, checked, and whether a model can meet it on a series."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from brownlib import checks
from brownlib.checks import Floats
from brownlib.models.catalogue import MODELS, Model, States

_UPPER_BOUNDS = {"alpha": 2, "beta": 1, "gamma": 1}
_OPTIONS = [
    *_UPPER_BOUNDS,
    *(f"initial_{state}" for state in ("level", "trend", "curvature", "seasonal")),
    *("period", "depth", "alpha_range", "start", "log"),
]


@dataclass(frozen=True)
class Request:
    """The options of `brownlib.fit`. Constants and states that were not given are left out."""

    constants: dict[str, float] = field(default_factory=dict)
    states: States = field(default_factory=dict)
    period: int | None = None
    depth: int | None = None
    alpha_range: tuple[float, float] | None = None
    from_cycles: bool = False
    log: bool = False

    def not_taken_by(self, model: Model) -> list[str]:
        """The options that mean nothing to the model."""
        names = [name for name in self.constants if name not in model.constants]
        names += [f"initial_{name}" for name in self.states if name not in model.states]
        if self.from_cycles and not model.seasonal:
            names.append("start from whole cycles")
        if self.alpha_range and not model.constants:
            names.append("alpha_range")
        return names

    def least_length(self, model: Model) -> int:
        """The fewest values from which the model's missing start and constants can be had."""
        fitting = len(self.constants) < len(model.constants)
        if model.finite_sum:
            return (self.depth or 1) + 1
        if len(self.states) == len(model.states):
            least = 1 + fitting
        elif model.seasonal:
            least = 2 * (self.period or 0)
        else:
            least = len(model.states) + fitting
        return max(least, self.depth or 1)


def checked_request(
    period: Any = None,
    depth: Any = None,
    alpha_range: Any = None,
    start: Any = None,
    log: bool = False,
    **values: Any,
) -> Request:
    """A request from the keywords of `brownlib.fit`, where None means "not given"."""
    constants, states = {}, {}
    for option, value in values.items():
        if value is None and option in _OPTIONS:
            continue
        if checks.choice(option, "option", _OPTIONS) in _UPPER_BOUNDS:
            constants[option] = checks.number(value, option, 0, _UPPER_BOUNDS[option])
        else:
            states[option.removeprefix("initial_")] = _state(option, value)
    if period is not None:
        period = checks.count(period, "period", 1, checks.MAX_PERIOD)
    if "seasonal" in states:
        if period not in (None, len(states["seasonal"])):
            raise ValueError(
                f"initial_seasonal has {len(states['seasonal'])} values; the period is {period}."
            )
        period = len(states["seasonal"])
    if depth is not None:
        depth = checks.count(depth, "depth", 1, checks.MAX_VALUES)
    if alpha_range is not None:
        alpha_range = checks.alpha_range(alpha_range)
        if "alpha" in constants:
            checks.number(constants["alpha"], "with this alpha_range, alpha", *alpha_range)
    if start is not None:
        checks.choice(start, "start", ["cycles"])
    return Request(constants, states, period, depth, alpha_range, start is not None, bool(log))


def _state(option: str, value: Any) -> Any:
    if option == "initial_seasonal":
        return checks.series(value, 2, "a season", option)
    return checks.number(value, option, -checks.MAX_MAGNITUDE, checks.MAX_MAGNITUDE)


def refuse_unsuitable(model: Model, y: Floats, request: Request) -> None:
    """Raise `ValueError`, with the reason, unless the model can be fitted to `y` as requested."""
    if unknown := request.not_taken_by(model):
        takers = [name for name, other in MODELS.items() if not request.not_taken_by(other)]
        cure = f"Leave it out, or use {' or '.join(takers)}." if takers else "Leave it out."
        raise ValueError(f"{model.name} has no {' and no '.join(unknown)}. {cure}")
    if model.seasonal and (request.period or 1) == 1:
        raise ValueError(
            f"{model.name} needs a period: the number of values in a cycle, 2 or more, such as 12 "
            "for months. Give it as period= or --period."
        )
    if len(y) < (least := request.least_length(model)):
        detail = f" with period {request.period}" * model.seasonal
        detail += f" at depth {request.depth}" * bool(request.depth)
        raise ValueError(
            f"{model.name}{detail} needs at least {least} values; the series has {len(y)}."
        )
    if model.name == "wade" and request.constants.get("alpha") == 2:
        raise ValueError("wade is undefined at α = 2, where its weights can sum to 0. Use α < 2.")
    if model.multiplicative and request.log:
        raise ValueError("on logarithms a multiplicative season is additive. Use theil-wage.")
    if (model.multiplicative or request.log) and y.min() <= 0:
        at = int(np.argmax(y <= 0))
        who, cure = ("a fit on logarithms", "Fit the values as they are")
        if model.multiplicative:
            who, cure = (model.name, "Use theil-wage, whose season is additive")
        raise ValueError(f"{who} needs positive values, but value {at + 1} is {y[at]:g}. {cure}.")
    if model.multiplicative and np.min(request.states.get("seasonal", 1)) <= 0:
        raise ValueError("initial_seasonal of winters holds ratios, so all must be positive.")
