import ipywidgets
import nbformat
import numpy as np
import pytest

from brownlib import plots, teaching
from brownlib.replication.locations import NOTEBOOKS
from brownlib.teaching import _edition, _slider

LESSONS = sorted((NOTEBOOKS / "course").glob("0[1-6]_*.ipynb"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


@each_lesson
def test_every_stored_solution_was_accepted(path):
    # nbval compares these outputs, so it fails once a solution is no longer accepted.
    cells = [c for c in nbformat.read(path, 4).cells if "solution" in c.metadata.get("tags", [])]
    replies = [c.outputs[-1].data["text/plain"] for c in cells if 'check("' in c.source]
    assert len(replies) >= 3
    assert all(reply.endswith("Correct.") for reply in replies)


@each_lesson
def test_a_lesson_runs_unsolved_and_draws_at_every_slider_stop(path, tmp_path, monkeypatch):
    sliders, namespace = [], {}
    monkeypatch.setattr(teaching, "slider", lambda draw, **ranges: sliders.append((draw, ranges)))
    monkeypatch.setattr(plots, "show", lambda figure: None)
    _edition.write(tmp_path, solutions=False)
    for cell in nbformat.read(tmp_path / path.name, 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, namespace)

    [(draw, ranges)] = sliders
    first = {name: spec[0] for name, spec in ranges.items()}
    for name, (_, low, high, step) in ranges.items():
        stops, titles = np.linspace(low, high, round((high - low) / step) + 1), set()
        for stop in stops:
            ax = draw(**first | {name: stop}).axes[0]
            assert all(np.isfinite(line.get_xydata()).all() for line in ax.lines)
            titles.add(ax.get_title())
        assert len(titles) == len(stops)


def test_moving_a_slider_redraws_the_picture(monkeypatch):
    boxes, box = [], ipywidgets.VBox
    monkeypatch.setattr(ipywidgets, "VBox", lambda parts: boxes.append(parts) or box(parts))

    def draw(alpha):
        return plots.axes(title=f"{alpha}")[0]

    _slider.slider(draw, alpha=(0.5, 0, 1, 0.25))
    [[control, picture]] = boxes
    control.value = 0.75
    assert bytes(picture.value) == plots.render(draw(0.75))
