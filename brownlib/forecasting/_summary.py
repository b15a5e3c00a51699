"""A fit in words, for the terminal and for Jupyter."""

from html import escape
from typing import TYPE_CHECKING

from brownlib.models.catalogue import MODELS

if TYPE_CHECKING:
    from brownlib.forecasting.result import Fit


def as_text(fit: "Fit") -> str:
    lines = [_heading(fit), *(f"  {name:<11}{value}" for name, value in _facts(fit))]
    if comparison := _comparison(fit):
        lines += ["", *("  {:<11}{:>12}{:>12}{:>10}".format(*row) for row in comparison)]
    if notes := _notes(fit):
        lines += ["", *(f"Note: {note}" for note in notes)]
    return "\n".join(lines)


def as_html(fit: "Fit") -> str:
    def table(rows: list[tuple[str, ...]]) -> str:
        cells = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows)
        return f"<table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>" if rows else ""

    notes = "".join(f"<li>{escape(note)}</li>" for note in _notes(fit))
    heading = f"<p><b>{escape(_heading(fit))}</b></p>"
    return (
        heading + table(_facts(fit)) + table(_comparison(fit)) + f"<ul>{notes}</ul>" * bool(notes)
    )


def _heading(fit: "Fit") -> str:
    return f"{fit.model} ({MODELS[fit.model].title}), fitted to {len(fit.y):,} values"


def _facts(fit: "Fit") -> list[tuple[str, ...]]:
    facts: list[tuple[str, ...]] = [(name, f"{value:.4g}") for name, value in fit.params.items()]
    if fit.period:
        facts.append(("period", str(fit.period)))
    scope = f" (the last {fit.depth:,} errors)" if fit.depth < len(fit.y) else ""
    [upcoming] = fit.forecast(1)
    return [*facts, ("SSE", _number(fit.sse) + scope), ("next value", _number(upcoming))]


def _comparison(fit: "Fit") -> list[tuple[str, ...]]:
    if fit.comparison is None:
        return []
    judged = fit.comparison.dropna(subset="mae")
    rows = [
        (str(name), _number(mae), _number(rmse), f"{ratio:.2f}".replace("nan", "undefined"))
        for name, mae, rmse, ratio, _ in judged.itertuples()
    ]
    return [("model", "MAE", "RMSE", "÷ naive"), *rows]


def _notes(fit: "Fit") -> list[str]:
    reasons = [] if fit.comparison is None else fit.comparison["note"].tolist()
    return [*fit.notes, *(reason for reason in reasons if reason)]


def _number(value: float) -> str:
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.6g}"
