"""One frequency from a file that mixes years, quarters and months."""

from collections import Counter
from dataclasses import replace

from brownlib._base.dates.spellings import time_unit
from brownlib._base.errors import InputError
from brownlib._base.messages import Messages, counted, listed, quoted
from brownlib._base.text import filled_down
from brownlib.reading._series.observations import Observations

_FINEST_FIRST = ("month", "quarter", "year")


def one_frequency(found: Observations, messages: Messages) -> Observations:
    """The observations in the unit that --where picks, or else in the finest."""
    wanted = found.frequency
    role = next((role for role in ("date", "month", "quarter") if role in found.times), "")
    units = _units(found, role)
    counts = Counter(units)
    present = [unit for unit in _FINEST_FIRST if counts[unit]]
    if wanted is not None:
        _check_frequency(wanted, present)
    if not present:
        return found

    unit = wanted or present[0]
    others = [other for other in present if other != unit]
    # A single month among years is a typo, which is reported when the dates are read.
    is_a_typo = others and counts[unit] == 1 and not wanted
    has_other_cells = not others and counts[unit] < len(units)
    if is_a_typo or has_other_cells:
        return found
    if others:
        messages.warn(
            f"read the {counted(counts[unit], unit)}, and left out "
            f"{' and '.join(counted(counts[other], other) for other in others)}. "
            f"For those, pass --where frequency={others[0]}."
        )
    found = replace(found, times=_times_in(unit, found.times, role))
    return found.only([at for at, each in enumerate(units) if each not in others])


def _check_frequency(wanted: str, present: list[str]) -> None:
    if len(present) < 2:
        raise InputError("it has only one frequency. Leave out --where frequency.")
    if wanted not in present:
        raise InputError(f"it has no frequency {quoted(wanted)}. Choose from: {listed(present)}.")


def _units(found: Observations, role: str) -> list[str]:
    """The unit of each time. Days are never mixed with others, and are too many to look at."""
    cells = found.times.get(role)
    if not cells or time_unit(cells[0]) in ("day", "week") or "day" in found.times:
        return []
    # A bare 7 is in the unit of its column, and what is no time at all is reported later.
    unit_of = {cell: time_unit(cell) or role for cell in set(cells)}
    return [unit_of[cell] for cell in cells]


def _times_in(unit: str, times: dict[str, list[str]], role: str) -> dict[str, list[str]]:
    """The time cells with `unit` as their role. The file's other series may have a finer one."""
    years = {"year": filled_down(times["year"])} if "year" in times else {}
    if unit == "year":
        return years or {"year": [cell[:4] for cell in times[role]]}
    return times if role == "date" else years | {unit: times[role]}
