"""The steps of a fit as formulas with the numbers put in, as one would write them by hand."""

import math
from collections.abc import Callable, Iterator

from brownlib.forecasting import Fit

__all__ = ["worked_steps"]

_Format = Callable[[float], str]


def worked_steps(result: Fit, longest: int = 12, digits: int = 6) -> str:
    """Markdown with a block of formulas for each value, and one for the next forecast.

    Numbers have `digits` significant digits. Past `longest` values the middle is left out.
    For "combined" it has the mean that gives the next forecast, and then the steps of each member.
    """

    def show(value: float) -> str:
        mantissa, _, power = f"{value:z.{digits}g}".partition("e")
        text = rf"{mantissa}\cdot 10^{{{int(power)}}}" if power else mantissa
        return f"({text})" if value < 0 else text

    if result.members:
        parts = [_mean(result, show)]
        for name, member in result.members.items():
            constants = ", ".join(f"{key} = {value:.4g}" for key, value in member.params.items())
            parts += [f"**The member {name}**: {constants}.", worked_steps(member, longest, digits)]
        return "\n\n".join(parts)

    n = len(result.steps)
    head = n if n <= longest else longest // 2
    blocks = []
    for t in [*range(1, head + 1), *range(max(n - head, head) + 1, n + 2)]:
        if t == n - head + 1 and head < n:
            blocks.append(f"Steps {head + 1:,} to {n - head:,} go the same way, and are left out.")
        lines = [
            rf"{name} &= {formula} = {show(value).strip('()')}"
            for name, formula, value in _step(result, t, show)
        ]
        body = " \\\\\n".join(lines)
        heading = f"**t = {t:,}** (the forecast)" if t > n else f"**t = {t:,}**"
        blocks.append(f"{heading}\n\n$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}\n$$")
    return "\n\n".join(blocks)


def _mean(result: Fit, show: _Format) -> str:
    terms = " + ".join(show(member._smoother.predict()) for member in result.members.values())
    formula = rf"\frac{{{terms}}}{{{len(result.members)}}}"
    value = show(result._smoother.predict()).strip("()")
    return (
        f"The forecast is the mean of those of {', '.join(result.members)}.\n\n"
        f"$$\n\\hat y_{{{len(result.y) + 1}}} = {formula} = {value}\n$$"
    )


def _step(result: Fit, t: int, show: _Format) -> Iterator[tuple[str, str, float]]:
    """The name, formula and value of each quantity at time t; past the end, of the forecast."""
    steps, model = result.steps, result.model
    before = steps.iloc[t - 2].to_dict() if t > 1 else {"level": 0.0} | result.initial
    alpha = result.params.get("alpha", 1.0)
    level, trend, curvature = (
        before.get(name, math.nan) for name in ("level", "trend", "curvature")
    )
    carried_trend = show(trend) if not math.isnan(trend) else ""
    if "damping" in result.params:
        carried_trend = rf"{show(result.params['damping'])} \cdot {carried_trend}"
    terms = [] if math.isnan(level) else [show(level)]
    if carried_trend and model != "theta":
        terms.append(carried_trend)
    if not math.isnan(curvature):
        terms.append(show(curvature))
    base = " + ".join(terms)
    bracketed = f"({base})" if len(terms) > 1 else base
    ratios = result._season.multiplicative if result._season else model == "winters"
    index, period = math.nan, result.period or 0
    if period:
        index = (
            result.initial["seasonal"][t - 1]
            if t <= period
            else steps["season"].iloc[t - period - 1]
        )
        forecast = rf"{bracketed} \cdot {show(index)}" if ratios else f"{base} + {show(index)}"
    else:
        forecast = base if len(terms) > 1 else rf"\ell_{{{t - 1}}}"
    if t > len(steps):
        yield rf"\hat y_{{{t}}}", forecast, result._smoother.predict()
        return

    now = steps.iloc[t - 1]
    y = show(now["value"])
    if not math.isnan(now["forecast"]):
        yield rf"\hat y_{{{t}}}", forecast, now["forecast"]

    def blend(constant: float, new: str, old: str) -> str:
        return rf"{show(constant)} \cdot {new} + {show(1 - constant)} \cdot {old}"

    def without(part: float) -> str:
        return rf"\frac{{{y}}}{{{show(part)}}}" if ratios else f"({y} - {show(part)})"

    names = {"level": r"\ell", "trend": "b", "curvature": "c", "season": "s"}
    formulas = {}
    if model in ("linear", "quadratic"):
        yield f"e_{{{t}}}", f"{y} - {show(now['forecast'])}", now["error"]
        starts = {"level": base, "trend": show(trend), "curvature": show(curvature)}
        if model == "quadratic":
            starts["trend"] += rf" + 2 \cdot {show(curvature)}"
        for state in result.initial:
            gain = getattr(result._smoother, f"{state}_gain")
            formulas[state] = rf"{starts[state]} + {show(gain)} \cdot {show(now['error'])}"
    elif model == "wade":
        older = sum((1 - alpha) ** age for age in range(1, t))
        carried = rf" + {show(older)} \cdot {show(level)}" if t > 1 else ""
        formulas["level"] = rf"\frac{{{y}{carried}}}{{1 + {show(older)}}}"
    else:
        formulas["level"] = blend(alpha, without(index) if period else y, bracketed)
        if model == "theta":
            formulas["level"] += f" + {show(trend)}"
        if "gamma" in result.params:
            formulas["season"] = blend(result.params["gamma"], without(now["level"]), show(index))
        if "beta" in result.params:
            change = f"({show(now['level'])} - {show(level)})"
            formulas["trend"] = blend(result.params["beta"], change, carried_trend)
    for state, formula in formulas.items():
        yield f"{names[state]}_{{{t}}}", formula, now[state]
