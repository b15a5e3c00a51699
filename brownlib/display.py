"""Tables and sentences for notebooks, at a stated precision so that nbval can compare them."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display

__all__ = ["intervals", "literal", "number", "say", "table"]


def say(markdown: str) -> None:
    """Show Markdown. Pass a user's text through `literal` first."""
    display({"text/markdown": markdown, "text/plain": markdown}, raw=True)


def literal(text: object, code: bool = True) -> str:
    """Markdown that shows `text` as it is, whatever markup or dollar signs it holds."""
    escaped = "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in str(text))
    if code:
        return f"<code>{escaped}</code>"
    return f'<span class="tex2jax_ignore mathjax_ignore">{escaped}</span>'


def number(value: Any, digits: int = 4) -> str:
    """A value with `digits` decimals, never as -0.000. What is missing shows as a dash."""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if value is None or (isinstance(value, Real) and math.isnan(value)):
        return "–"
    if isinstance(value, Integral) or not isinstance(value, Real):
        return str(value)
    return f"{float(value):z.{digits}{'e' if abs(float(value)) >= 1e12 else 'f'}}"


def intervals(region: list[tuple[float, float]], digits: int = 4) -> str:
    """A union of intervals, as it is written in mathematics."""
    parts = [f"[{number(float(a), digits)}, {number(float(b), digits)}]" for a, b in region]
    return " ∪ ".join(parts) or "empty"


def table(frame: pd.DataFrame | pd.Series, digits: int = 4, longest: int = 120) -> None:
    """Show a table whole. Past `longest` rows its middle is left out, and it says so."""
    frame = pd.DataFrame(frame)
    note = ""
    if len(frame) > longest:
        note = f"<p>The first and last {longest // 2} of {len(frame):,} rows.</p>"
        frame = pd.concat([frame.head(longest // 2), frame.tail(longest // 2)])
    unlabelled = isinstance(frame.index, pd.RangeIndex) and frame.index.name is None
    cells = frame.astype(object).map(lambda value: number(value, digits))
    if not unlabelled:
        names = [name or "" for name in frame.index.names]
        labels = pd.MultiIndex.from_arrays([frame.index]) if len(names) == 1 else frame.index
        for place, name in enumerate(names):
            level = labels.get_level_values(place).astype(str).to_numpy()
            cells.insert(place, name, level, allow_duplicates=True)
    with pd.option_context("display.max_colwidth", None):
        html = cells.to_html(index=False, border=0, justify="unset").replace("\n", "")
    # Prose reads from the left; numbers line up on the right.
    classes = "".join(
        f" left-{place}"
        for place, (_, column) in enumerate(cells.items(), 1)
        if column.str.contains(r"[^\W\d]{2}").mean() > 0.5
    )
    rules = "".join(
        f".{name} tr > :nth-child({name[5:]}) {{ text-align: left !important }}"
        for name in classes.split()
    )
    html = " ".join(html.split()).replace("> <", "><")
    style = f"<style>{rules}</style>" * bool(rules)
    wrapped = f'<div class="tex2jax_ignore mathjax_ignore{classes}">{style}{html}{note}</div>'
    display({"text/html": wrapped, "text/plain": f"A table of {len(frame)} rows"}, raw=True)
