"""Four papers on exponential smoothing, replicated, and their methods for any series."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from brownlib import _moved

if TYPE_CHECKING:
    from brownlib._base.errors import InputError
    from brownlib.forecasting import Fit, fit, fit_many
    from brownlib.reading import read_series
    from brownlib.tuning import adequacy_region, retrospective_roots, robustness

__version__ = "0.3.0"
__all__ = [
    "Fit",
    "InputError",
    "adequacy_region",
    "fit",
    "fit_many",
    "read_series",
    "retrospective_roots",
    "robustness",
]

_HOMES = {
    "Fit": "forecasting",
    "InputError": "_base.errors",
    "adequacy_region": "tuning",
    "fit": "forecasting",
    "fit_many": "forecasting",
    "read_series": "reading",
    "retrospective_roots": "tuning",
    "robustness": "tuning",
}

_moved.install()


def __getattr__(name: str) -> Any:
    """Load a name or a module when it is first used, so that no program waits for the rest."""
    if name in _HOMES:
        globals()[name] = getattr(import_module(f"brownlib.{_HOMES[name]}"), name)
        return globals()[name]
    if name.isidentifier() and not name.startswith("_") and find_spec(f"brownlib.{name}"):
        return import_module(f"brownlib.{name}")
    raise AttributeError(f"module 'brownlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
