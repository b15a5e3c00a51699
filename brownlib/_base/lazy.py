"""Packages that load a module when it is first used, so that no program waits for the rest."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def on_first_use(package: str, homes: dict[str, list[str]]) -> tuple[Callable[..., Any], ...]:
    """The `__getattr__` and `__dir__` of `package`. `homes` lists the names by their module."""
    home_of = {name: module for module, names in homes.items() for name in names}
    loaded = vars(sys.modules[package])

    def get(name: str) -> Any:
        if name in home_of:
            loaded[name] = getattr(import_module(f"{package}.{home_of[name]}"), name)
            return loaded[name]
        if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return get, lambda: sorted({*loaded, *home_of})
