"""Each public name has a docstring that says what it takes and gives, and its examples run."""

import doctest
import inspect
import pkgutil
import re
from importlib import import_module

import pytest

import brownlib
from brownlib.publishing.pages._reference import members_of

NAMES = {
    f"{module}.{name}": getattr(import_module(module), name)
    for module, names in brownlib.PUBLIC.items()
    for name in names
}
METHODS = {
    f"{path}.{name}": member
    for path, kind in NAMES.items()
    if inspect.isclass(kind)
    for name, member in members_of(kind).items()
}
FUNCTIONS = {path: each for path, each in (NAMES | METHODS).items() if inspect.isfunction(each)}


@pytest.mark.parametrize("path", FUNCTIONS)
def test_a_function_names_its_parameters_and_its_result(path):
    text, signature = inspect.getdoc(FUNCTIONS[path]), inspect.signature(FUNCTIONS[path])
    section = re.split(r"\n\w+\n---", text.partition("Parameters\n")[2])[0]
    described = re.findall(r"\w+", " ".join(re.findall(r"^[\w*].*", section, re.MULTILINE)))
    assert set(described) == set(signature.parameters) - {"self"}
    assert ("Returns\n" in text) == (signature.return_annotation not in (None, "None"))
    assert len(str(signature)) < 600


def test_every_class_and_property_has_a_docstring_of_its_own():
    assert [path for path, each in (NAMES | METHODS).items() if not each.__doc__] == []


@pytest.mark.parametrize("name", [name for name in brownlib.__all__ if name != "Fit"])
def test_a_name_at_the_top_has_an_example(name):
    assert ">>> " in getattr(brownlib, name).__doc__


def test_the_examples_run():
    modules = {brownlib} | {inspect.getmodule(each) for each in NAMES.values()}
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.attempted for result in results) > 30
    assert sum(result.failed for result in results) == 0


def test_the_map_shows_every_part_of_the_package():
    parts = {part.name for part in pkgutil.iter_modules(brownlib.__path__)} - {"__main__"}
    mapped = re.findall(r"^    (\w+)(?:/|\.py) ", brownlib.__doc__, re.MULTILINE)
    assert set(mapped) == parts | {"data"}
