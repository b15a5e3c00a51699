"""Figures in the suite's one style."""

from brownlib.plots.style import COLOURS, GREY, axes, literal, panels, render, show

__all__ = ["COLOURS", "GREY", "axes", "literal", "panels", "render", "show"]
