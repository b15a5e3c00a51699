"""A figure that follows sliders."""

from collections.abc import Callable

from IPython.display import display
from matplotlib.figure import Figure

from brownlib import plots
from brownlib.display import say


def slider(draw: Callable[..., Figure], **ranges: tuple[float, float, float, float]) -> None:
    """Show `draw` as a static figure, and again under a slider for each of its arguments.

    A range is (first value shown, lowest, highest, step). The static figure is for readers who
    have no kernel, and for comparison once a slider has moved.
    """
    import ipywidgets

    controls = {
        name: ipywidgets.FloatSlider(
            value, min=low, max=high, step=step, description=name, continuous_update=False
        )
        for name, (value, low, high, step) in ranges.items()
    }

    def current() -> Figure:
        return draw(**{name: control.value for name, control in controls.items()})

    first = current()
    picture = ipywidgets.Image(value=plots.render(first), layout={"width": "fit-content"})

    def redraw(_change: object) -> None:
        picture.value = plots.render(current())

    for control in controls.values():
        control.observe(redraw, "value")
    plots.show(first, png=bytes(picture.value))
    say("The figure above stays as it is. In a running notebook, a copy follows the sliders below.")
    # A widget's own text lists the bytes of the picture, which differ between machines.
    bundle = ipywidgets.VBox([*controls.values(), picture])._repr_mimebundle_()
    display(bundle | {"text/plain": "Run this cell to get the sliders."}, raw=True)
