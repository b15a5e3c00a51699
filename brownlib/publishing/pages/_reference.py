"""The reference: each name of `brownlib.PUBLIC`, with its docstring as pdoc renders it."""

import inspect
import re
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any

from markupsafe import Markup
from pdoc import docstrings, render_helpers

from brownlib import PUBLIC


@dataclass(frozen=True)
class Entry:
    """A function, class or property. Only what a user calls has a `signature`."""

    path: str
    signature: str
    text: Markup
    members: list["Entry"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]


def entries() -> dict[str, list[Entry]]:
    """The public names by their modules."""
    return {
        module: [_entry(f"{module}.{name}", getattr(import_module(module), name)) for name in names]
        for module, names in PUBLIC.items()
    }


def members_of(kind: type) -> dict[str, Any]:
    """The public methods and properties of a class."""
    return {
        name: member
        for name, member in vars(kind).items()
        if not name.startswith("_")
        and (inspect.isfunction(member) or isinstance(member, property | cached_property))
    }


def _entry(path: str, target: Any) -> Entry:
    text = inspect.getdoc(target) or ""
    if not inspect.isclass(target):
        return Entry(path, _signature(target) if callable(target) else "", _html(text))
    members = [_entry(f"{path}.{name}", member) for name, member in members_of(target).items()]
    is_built_by_users = "Parameters\n" in text
    return Entry(path, _signature(target) if is_built_by_users else "", _html(text), members)


def _signature(target: Any) -> str:
    """The arguments and their defaults. The docstring says in words what each may be."""
    parameters = inspect.signature(target).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return str(inspect.Signature(bare))


def _html(docstring: str) -> Markup:
    # The stars of α* and α** open no emphasis.
    text = docstrings.convert(docstring.replace("α**", "α∗∗").replace("α*", "α∗"), "numpy", None)
    html = render_helpers.to_html(text)
    # pdoc heads "Parameters" and the like as sections of the sixth rank, each with the same anchor.
    return Markup(re.sub(r"<h6[^>]*>(.*?)</h6>", r'<p class="part">\1</p>', html))
