"""The paths that earlier releases had, which keep importing, and keep running under `python -m`."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any

# Each old path, and where its content is now. A package takes its modules along. A module that was
# split up lists all its parts.
MOVED = {
    "_staging": "_base._staging",
    "assignments": "teaching.assignments",
    "assignments._answers": "teaching.assignments.answers",
    "assignments._assignment": "teaching.assignments.assignment",
    "assignments._handout": "teaching.assignments.handout",
    "assignments._key": "teaching.assignments.answer_key",
    "assignments._problem": "teaching.assignments.problem",
    "assignments._roster": "teaching.assignments.rosters",
    "assignments._tasks": "teaching.assignments.task_list",
    "assignments._worksheet": "teaching.assignments.worksheets",
    "checkout": "publishing.checkout",
    "checks": "_base.checks",
    "files": "_base.files",
    "forecasting._cautions": "forecasting._estimating.cautions",
    "forecasting._combined": "forecasting._estimating.combined",
    "forecasting._cycles": "forecasting._auto.cycles",
    "forecasting._diagnosis": "forecasting._auto.notes",
    "forecasting._estimation": "forecasting._estimating.single",
    "forecasting._faults": "forecasting._auto.adjustments",
    "forecasting._intervals": "forecasting._output.intervals",
    "forecasting._members": "forecasting._estimating.members",
    "forecasting._periods": "forecasting._auto.periods",
    "forecasting._request": "forecasting.request",
    "forecasting._screening": "forecasting._auto.screening",
    "forecasting._summary": "forecasting._output.summary",
    "forecasting._weighted": "forecasting._auto.weighted",
    "marking": "teaching.marking",
    "marking._results": "teaching.marking.results",
    "pages": "publishing.pages",
    "plots._style": "plots.style",
    "reading._across": "reading._layout.across",
    "reading._cells": "reading._parsing.cells",
    "reading._choices": "reading.choices",
    "reading._clock_changes": "_base.dates._clock_changes",
    "reading._columns": "reading._layout.columns",
    "reading._dates": "_base.dates.parsing",
    "reading._dating": "reading._series.dating",
    "reading._error_cells": "reading._parsing.error_cells",
    "reading._file": "reading.file",
    "reading._frequencies": "reading._series.frequencies",
    "reading._gaps": "reading._series.gaps",
    "reading._ids": "reading._layout.ids",
    "reading._ledger": "reading._series.transactions",
    "reading._limits": "reading._parsing.limits",
    "reading._messages": "_base.messages",
    "reading._numbers": "reading._parsing.numbers",
    "reading._observations": "reading._series.observations",
    "reading._row_range": "reading._layout.row_range",
    "reading._source": "reading.source",
    "reading._spellings": "_base.dates.spellings",
    "reading._subtotals": "reading._totals",
    "reading._table": "reading._layout.table",
    "reading._text": "reading._parsing.text",
    "reading._tidy": "reading._layout.tidy",
    "reading._time_columns": "reading._layout.time_columns",
    "reading._times": "_base.dates.times",
    "reading._words": "_base.dates.words",
    "reading._workbook": "reading.workbook",
    "replication._kernel": "replication.kernels",
    "replication._outputs": "replication.outputs",
    "replication.checkout": "publishing.checkout",
    "replication.runs": "replication.running publishing.results",
    "studies": "replication.studies",
    "studies.__main__": "publishing.checkout.studies",
    "teaching._edition": "teaching.course_folder",
    "teaching._wheel": "teaching.wheels",
    "time_order": "_base.dates.order",
    "timeline": "_base.dates.grid",
    "worked_steps": "forecasting.steps",
}


def new_paths(old: str) -> list[str]:
    """The modules that hold what the module `old` held. Empty if it has not moved."""
    package, _, path = old.partition(".")
    if package != "brownlib":
        return []
    if path in MOVED:
        return [f"brownlib.{part}" for part in MOVED[path].split()]
    parent, _, name = old.rpartition(".")
    return [f"{part}.{name}" for part in new_paths(parent)[:1]]


class _Importer:
    """Answers an import of an old path with the module at the new one."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        from importlib.util import find_spec

        paths = new_paths(name)
        try:
            target = find_spec(paths[0]) if paths else None
        except ModuleNotFoundError:
            target = None
        if target is None:
            return None
        has_main = f"{name.partition('.')[2]}.__main__" in MOVED
        is_package = has_main or target.submodule_search_locations is not None
        return ModuleSpec(name, self, origin=target.origin, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        parts = [import_module(path) for path in new_paths(module.__name__)]
        was_package = hasattr(module, "__path__")
        if len(parts) == 1 and was_package == hasattr(parts[0], "__path__"):
            sys.modules[module.__name__] = parts[0]
            return
        for part in reversed(parts):
            names = {name: value for name, value in vars(part).items() if name[:2] != "__"}
            vars(module).update(names, __doc__=part.__doc__)

    def get_code(self, name: str) -> CodeType:
        """What `python -m` runs."""
        program = f"import runpy; runpy.run_module({new_paths(name)[0]!r}, run_name='__main__')"
        return compile(program, name, "exec")


def install() -> None:
    """Come before Python's own importer, which would load a moved package's modules twice."""
    sys.meta_path.insert(0, _Importer())
