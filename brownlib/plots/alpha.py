"""Pictures for choosing α. Each returns the figure and its plotted numbers."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from brownlib import tuning
from brownlib._base.checks import Floats
from brownlib.plots.style import COLOURS, GREY, axes, panels

_ALPHAS = pd.Index(np.linspace(0, 2, 401), name="alpha")
_ALPHA = "smoothing constant α"
_DASHES = ("-", "--", "-.", ":")
# Each model's marks are smaller than the last one's, so that minima that coincide all show.
_MINIMA: list[dict[str, Any]] = [
    {"marker": marker, "ms": size, "mew": 1.5}
    for marker, size in [("o", 12), ("D", 5), ("s", 4), ("^", 3)]
]
# More curves or panels than this cannot be told apart.
_MOST = 6


def roots(y: Floats, name: str = "value") -> tuple[Figure, pd.DataFrame]:
    """Brown's forecast of the newest value against α, and the roots at which it is exact."""
    error = tuning.retrospective_error(y, _ALPHAS)
    found = tuning.retrospective_roots(y)
    figure, ax = axes(_ALPHA, f"forecast of {name}")
    ax.plot(_ALPHAS, y[-1] + error, label="forecast F(α)")
    ax.axhline(y[-1], color=GREY, ls="--", lw=1, label=f"actual value, {y[-1]:.6g}")
    listed = ", ".join(f"{root:.4f}" for root in found[:_MOST])
    if len(found) > _MOST:
        listed += ", …"
    label = f"roots: {listed}" if len(found) else "no root in [0, 2]"
    ax.plot(found, np.full(len(found), y[-1]), "o", color=COLOURS[1], label=label, clip_on=False)
    reach = _reach(error)
    ax.set(xlim=(0, 2), ylim=(y[-1] - reach, y[-1] + reach))
    return figure, pd.DataFrame({"forecast": y[-1] + error, "actual": y[-1]}, _ALPHAS)


def robustness_curves(
    y: Floats, alphas: Sequence[float] | Floats, spread: float
) -> tuple[Figure, pd.DataFrame]:
    """ε_F against ε_α for each root. The shaded area under a curve is 1 / r."""
    percent = pd.Index(np.linspace(-spread, spread, 101), name="alpha_error_percent")
    figure, ax = axes("error in α, $ε_α$ (%)", "error of the forecast, $ε_F$ (%)")
    data = pd.DataFrame(index=percent)
    if len(alphas) == 0 or y[-1] == 0:
        reason = "The newest value is zero" if len(alphas) else "There is no root"
        ax.text(0.5, 0.5, f"{reason}, so there are no curves.", ha="center")
        return figure, data
    for place, alpha in enumerate(alphas[:_MOST]):
        data[f"alpha={alpha:.6f}"] = error = tuning.relative_error(y, alpha, percent)
        label = f"α = {alpha:.4f}, r = {tuning.robustness(y, alpha, spread):.4f}"
        ax.plot(percent, error, _DASHES[place % 4], color=COLOURS[place], label=label)
        ax.fill_between(percent, error, color=COLOURS[place], alpha=0.1, lw=0)
    ax.axhline(0, color=GREY, lw=0.8)
    if len(alphas) > _MOST:
        ax.set_title(f"The first {_MOST} of {len(alphas)} roots")
    return figure, data


def adequacy(y: Floats, tolerances: Sequence[float]) -> tuple[Figure, pd.DataFrame]:
    """A panel for each bounded error, with the α that meet its bound and those that meet all."""
    region = tuning.adequacy_region(y, tolerances)
    shown = tolerances[:_MOST]
    figure, rows = panels(len(shown), 1, (8, 2.6 + 1.3 * len(shown)), sharex=True)
    data = pd.DataFrame(index=_ALPHAS)
    for age, (ax, bound) in enumerate(zip(rows, shown, strict=True)):
        t = len(y) - age
        data[f"error_t{t}"] = error = tuning.retrospective_error(y[:t], _ALPHAS)
        data[f"bound_t{t}"] = bound
        ax.plot(_ALPHAS, error, label="error e(α)")
        ax.hlines([-bound, bound], 0, 2, GREY, "--", lw=1, label="bounds ±ξ")
        for low, high in tuning.adequate_set(y[:t], bound):
            ax.fill_between(
                [low, high], -bound, bound, color=COLOURS[5], alpha=0.3, label="bound met"
            )
        _shade(ax, region, "all bounds met")
        reach = max(2.5 * bound, 1.3 * np.abs(error).min()) or _reach(error)
        ax.set(xlim=(0, 2), ylim=(-reach, reach), ylabel=f"error at t = {t}\n(ξ = {bound:g})")
    ends = " ∪ ".join(f"[{low:.4f}, {high:.4f}]" for low, high in region[:3]) or "empty"
    if len(region) > 3:
        ends += " ∪ …"
    rows[0].set_title(f"Adequacy region: {ends}", size=11)
    rows[-1].set_xlabel(_ALPHA)
    return figure, data


def sse_curves(
    y: Floats,
    models: Sequence[str],
    depths: Sequence[int],
    region: Sequence[tuple[float, float]] = (),
) -> tuple[Figure, pd.DataFrame]:
    """SSE(α) on a logarithmic scale, a panel a depth, with a dot on each minimum."""
    figure, columns = panels(1, len(depths), (6.5 + 1.5 * len(depths), 4.8))
    data = pd.DataFrame(index=_ALPHAS)
    for ax, depth in zip(columns, depths, strict=True):
        curves, best = [], []
        styles = zip(COLOURS, _DASHES, _MINIMA, strict=False)
        for model, (colour, dashes, mark) in zip(models, styles, strict=False):
            data[f"{model}_m{depth}"] = curve = tuning.sse_curve(y, model, _ALPHAS, depth)
            curves.append(curve)
            ax.plot(_ALPHAS, curve, dashes, color=colour, label=model.capitalize())
            for rank, (alpha, sse) in enumerate(tuning.local_minima(y, model, depth)):
                fill, kind = ("white", "local") if rank else (colour, "global")
                ax.plot(alpha, sse, color=colour, mfc=fill, zorder=3, **mark)
                if kind == "global":
                    best.append((f"{model.capitalize()} {alpha:.3f}", sse))
        _shade(ax, region, "adequacy region")
        errors = "error" if depth == 1 else f"{depth} errors"
        ax.set(xlim=(0, 2), xlabel=_ALPHA, ylabel=f"SSE of the last {errors}")
        ax.set_title(
            f"m = {depth}. Best α: {', '.join(text for text, _ in best) or 'any'}", size=11
        )
        typical = float(np.median(curves[0]))
        if typical > 0:
            lowest = max(min([typical, *(sse for _, sse in best)]), typical * 1e-6)
            ax.set_ylim(lowest / 2, typical * 50)
            ax.set_yscale("log")
    columns[0].plot([], [], "o", color=GREY, label="filled: global minimum")
    columns[0].plot([], [], "o", color=GREY, mfc="white", label="open: local minimum")
    return figure, data


def tabulated(curves: Mapping[str, pd.Series], name: str) -> tuple[Figure, pd.DataFrame]:
    """Errors that are indexed by α, with the least of each curve marked."""
    figure, ax = axes(_ALPHA, name)
    for (label, curve), colour, dashes in zip(curves.items(), COLOURS, _DASHES, strict=False):
        ax.plot(curve, dashes, marker=".", color=colour, label=label)
        least = f"least: {curve.min():.3g} at α = {curve.idxmin():g}"
        ax.plot(curve.nsmallest(1), "D", color=colour, ms=8, label=least)
    return figure, pd.DataFrame(curves)


def _shade(ax: Axes, region: Sequence[tuple[float, float]], label: str) -> None:
    for low, high in region:
        ax.axvspan(low, high, color=COLOURS[2], alpha=0.22, label=label)


def _reach(error: Floats) -> float:
    """Half the height of a view of the middle of the range; near 0 and 2 errors are huge."""
    return 3 * float(np.quantile(np.abs(error), 0.6)) or 1.0
