"""Diagrams of boxes and arrows, on a canvas from (0, 0) at the lower left to (100, 100)."""

from itertools import pairwise

from matplotlib.colors import to_rgba
from matplotlib.text import Text

from brownlib.plots.style import COLOURS, GREY, SIZE, axes


class Diagram:
    """Boxes by name, and arrows from edge to edge between them."""

    def __init__(self, size: tuple[float, float] = SIZE) -> None:
        self.figure, self._ax = axes(size=size)
        self._ax.set(xlim=(0, 100), ylim=(0, 100))
        self._ax.axis("off")
        self._boxes: dict[str, Text] = {}

    def box(self, name: str, x: float, y: float, text: str, colour: str = COLOURS[0]) -> None:
        frame = {"boxstyle": "round,pad=0.5", "fc": to_rgba(colour, 0.12), "ec": colour}
        self._boxes[name] = self._ax.text(x, y, text, ha="center", va="center", size=10, bbox=frame)

    def arrow(self, *names: str, label: str = "") -> None:
        """Join each named box to the next."""
        for source, target in pairwise(self._boxes[name] for name in names):
            start, end = source.get_position(), target.get_position()
            ends = {"patchA": source.get_bbox_patch(), "patchB": target.get_bbox_patch()}
            style = {"arrowstyle": "-|>", "color": GREY, "lw": 1.4, **ends}
            self._ax.annotate("", end, start, arrowprops=style, zorder=4)
            if label:
                middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
                upright = start[0] == end[0]
                self._ax.annotate(
                    label,
                    middle,
                    (6, -3) if upright else (0, 5),
                    textcoords="offset points",
                    ha="left" if upright else "center",
                    size=9,
                )
