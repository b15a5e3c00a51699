"""The steps of a fit as formulas with the numbers put in, as one would write them by hand."""

import math
from collections.abc import Callable, Iterator

from brownlib.forecasting import Fit

__all__ = ["worked_steps"]

_Format = Callable[[float], str]


def worked_steps(result: Fit, longest: int = 12, digits: int = 6) -> str:
    """Markdown with a block of formulas for each value, and one for the next forecast.

    Numbers have `digits` significant digits. Past `longest` values the middle is left out.
    """

    def show(value: float) -> str:
        mantissa, _, power = f"{value:z.{digits}g}".partition("e")
        text = rf"{mantissa}\cdot 10^{{{int(power)}}}" if power else mantissa
        return f"({text})" if value < 0 else text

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
        heading = f"**t = {t:,}**" + " (the forecast)" * (t > n)
        blocks.append(f"{heading}\n\n$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}\n$$")
    return "\n\n".join(blocks)


def _step(result: Fit, t: int, show: _Format) -> Iterator[tuple[str, str, float]]:
    """The name, formula and value of each quantity at time t; past the end, of the forecast."""
    steps, model = result.steps, result.model
    before = steps.iloc[t - 2].to_dict() if t > 1 else {"level": 0.0} | result.initial
    alpha = result.params.get("alpha", 1.0)
    level, trend, curvature = (
        before.get(name, math.nan) for name in ("level", "trend", "curvature")
    )
    base = " + ".join(show(state) for state in (level, trend, curvature) if not math.isnan(state))
    index, period = math.nan, result.period or 0
    if period:
        index = (
            result.initial["seasonal"][t - 1]
            if t <= period
            else steps["season"].iloc[t - period - 1]
        )
    forecast = {
        "winters": rf"({base}) \cdot {show(index)}",
        "theil-wage": f"{base} + {show(index)}",
    }.get(model, base if " + " in base else rf"\ell_{{{t - 1}}}")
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
        return rf"\frac{{{y}}}{{{show(part)}}}" if model == "winters" else f"({y} - {show(part)})"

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
        carried = rf" + {show(older)} \cdot {show(level)}" * (t > 1)
        formulas["level"] = rf"\frac{{{y}{carried}}}{{1 + {show(older)}}}"
    else:
        old = base if math.isnan(trend) else f"({base})"
        formulas["level"] = blend(alpha, without(index) if period else y, old)
        if period:
            formulas["season"] = blend(result.params["gamma"], without(now["level"]), show(index))
        if not math.isnan(trend):
            change = f"({show(now['level'])} - {show(level)})"
            formulas["trend"] = blend(result.params["beta"], change, show(trend))
    for state, formula in formulas.items():
        yield f"{names[state]}_{{{t}}}", formula, now[state]
