"""The time columns: those that the user names, those that are found, and doubtful ones."""

import pandas as pd

from brownlib._base.dates import roles
from brownlib._base.dates.formats import guess_format
from brownlib._base.dates.grid import is_even
from brownlib._base.dates.parsing import parse_formatted
from brownlib._base.dates.spellings import YEAR_IN_TEXT
from brownlib._base.dates.words import DIGITS
from brownlib._base.errors import InputError
from brownlib._base.messages import Fix, Messages, TableError, argument, listed, quoted
from brownlib.reading._layout.columns import named, role_of
from brownlib.reading._layout.table import Column, Table
from brownlib.reading.choices import Choices


def given(table: Table, values: Column | None, choices: Choices) -> dict[str, Column]:
    """The columns of times by --time and --time-format; empty if the user has said nothing."""
    chosen = [named(table.columns, name, "--time") for name in choices.time]
    if values in chosen:
        raise InputError(f"{chosen[0].title} is named by both --time and --column. Change one.")
    if choices.time_format:
        others = [c for c in table.columns if c is not values and not c.selects]
        chosen = chosen or _fitting(table, others, choices.time_format)
        return {f"part {count}": column for count, column in enumerate(chosen)}

    by_role: dict[str, Column] = {}
    for column in chosen:
        by_role[_role_as_time(table, column, list(by_role))] = column
    together = roles.time_roles(by_role)
    if len(together) < len(chosen):
        cells = zip(*(table.cells(column.position) for column in chosen), strict=True)
        times = [" ".join(parts) for parts in cells]
        pattern = guess_format(times, chosen[0].name)
        fits_all = pattern and all(parse_formatted(list(filter(str.strip, times)), pattern))
        raise TableError(
            f"the times in {listed([column.title for column in chosen])} are in a spelling that "
            f"is not known, such as {quoted(times[0])}.",
            [Fix({"time_format": pattern})] if fits_all else [],
        )
    return {role: by_role[role] for role in together}


def _fitting(table: Table, columns: list[Column], pattern: str) -> list[Column]:
    """The first column that mostly fits `pattern`; else the likeliest, for the error to quote."""
    for column in columns:
        times = parse_formatted(table.sampled(column.position), pattern)
        if 2 * times.count(None) < len(times):
            return [column]
    if known := found(table, columns):
        return list(known.values())
    if len(columns) < 2 and all(column.numeric for column in columns):
        raise InputError(
            f"no column has times that fit {quoted(pattern)}. Leave out --time-format."
        )
    return [unparsed(table, columns, {}) or columns[0]]


def _role_as_time(table: Table, column: Column, roles_before: list[str]) -> str:
    """The role of a column that the user says holds times, whatever its name and place."""
    if column.role not in ("text", "value", "row", "step"):
        return column.role
    cells = [cell for cell in table.sampled(column.position) if cell]
    if not column.numeric:
        return "text"
    if roles_before:
        # Numbers divide the time before them.
        numbers = {int(cell) for cell in cells if cell.isdecimal()}
        finer = {"year": "month", "month": "day", "day": "hour", "date": "hour"}
        before = roles_before[-1]
        return roles.unnamed_part(before, numbers) or finer.get(before, "value")
    if guess_format(cells) and role_of("", cells, leading=True) != "date":
        return "text"
    role = role_of("date", cells, leading=True)
    return "step" if role == "value" else role


def found(table: Table, columns: list[Column]) -> dict[str, Column]:
    """The columns that together give the time, by role."""
    usable = [c for c in columns if not (c.selects and c.role in ("row", "step"))]
    by_role = {column.role: column for column in reversed(usable)}
    dates = [column for column in usable if column.role == "date"]
    if len(dates) > 1:
        # A date of publication, or a month beside the day, repeats itself.
        by_role["date"] = max(dates, key=lambda column: len(set(table.cells(column.position))))
    if dates and "year" in by_role and not {"clock", "hour"} & set(by_role):
        distinct_dates = set(table.sampled(by_role["date"].position)) - {""}
        distinct_years = set(table.sampled(by_role["year"].position))
        if len(distinct_dates) == 1 and len(distinct_years) > 1:
            del by_role["date"]
    return {role: by_role[role] for role in roles.time_roles(by_role)}


def reject_those_of_another_table(
    table: Table, columns: list[Column], times: dict[str, Column], values: Column
) -> None:
    """Reject `times` that belong to another table, where tables stand side by side."""
    left = {c.role: c for c in columns if c.is_time and c.position < values.position}
    numbers = [values.position, *(c.position for c in columns if c.role == "value")]
    for taken in times.values():
        nearest = left.get(taken.role, taken)
        first, second = sorted((taken.position, nearest.position))
        are_apart = any(first < at < second for at in numbers) and max(numbers) > second
        pairs = zip(table.sampled(nearest.position), table.sampled(taken.position), strict=True)
        filled = [(near, other) for near, other in pairs if near]
        # A date of publication repeats itself.
        may_be_times = nearest.name == taken.name or len(dict(filled)) == len(filled)
        if are_apart and may_be_times and any(near != other for near, other in filled):
            own = [left.get(column.role, column).handle for column in times.values()]
            raise TableError(
                f"columns {taken.number} and {nearest.number} hold different times.",
                [Fix({"time": own}, "If the values go with the nearest on their left, pass {}.")],
            )


def unparsed(
    table: Table, columns: list[Column], times: dict[str, Column], only_text: bool = False
) -> Column | None:
    """A column that looks like times in an unknown spelling, if no known one is there."""
    if set(times) & {"date", "year"}:
        return None
    for column in columns:
        is_free = column.role in ("text", "value") and not column.selects
        if is_free and not (only_text and column.numeric) and _looks_like_times(table, column):
            return column
    return None


def _looks_like_times(table: Table, column: Column) -> bool:
    cells = [cell for cell in table.sampled(column.position) if cell]
    if len(set(cells)) < 2:
        return False
    with_years = sum(bool(YEAR_IN_TEXT.search(cell)) for cell in cells)
    with_digits = sum(any(map(str.isdecimal, cell)) for cell in cells)
    is_named_so = roles.has_word_of_time(column.name) and 2 * with_digits > len(cells)
    if not column.numeric and (with_years > 0.9 * len(cells) or is_named_so):
        return True
    return guess_format(table.cells(column.position), column.name) is not None


def report(
    table: Table,
    columns: list[Column],
    times: dict[str, Column],
    values: Column,
    messages: Messages,
) -> None:
    """Say what was guessed about the times, and which other column might have held them."""
    for role, column in times.items():
        if role in ("month", "day") and column.numeric and not column.name:
            messages.append(f"took {column.title}, which has no name, as the {role}.")
    unused = [c for c in columns if not c.selects and c not in times.values()]
    if set(times) - {"row"}:
        _report_other_dates(table, unused, times, messages)
        return
    named_like_times = [c for c in unused if c.role == "text" and roles.role_by_name(c.name)]
    suspects = named_like_times or [c for c in unused if c.position < values.position]
    if suspects and suspects[0].role == "value":
        _report_steps(table, suspects[0], messages)
    elif suspects and not times:
        messages.append(f"{suspects[0].title} holds no dates, so the rows keep their order.")


def _report_other_dates(
    table: Table, unused: list[Column], times: dict[str, Column], messages: Messages
) -> None:
    dates = [c for c in unused if c.role == "date" and len(set(table.sampled(c.position))) > 1]
    if dates:
        messages.append(
            f"took the times from {listed([each.title for each in times.values()])}. "
            f"{dates[0].title} holds dates too, and --time chooses between them."
        )


def _report_steps(table: Table, column: Column, messages: Messages) -> None:
    """Whole numbers at even steps, or in order, may count time, as seconds or serial dates do."""
    cells = [cell for cell in table.cells(column.position) if cell]
    if len(cells) < 4 or not all(map(DIGITS.fullmatch, cells)):
        return
    counts = pd.Index([int(cell) for cell in cells])
    in_order = counts.is_monotonic_increasing or counts.is_monotonic_decreasing
    say = messages.append if counts.is_monotonic_increasing else messages.warn
    if is_even(counts):
        say(
            f"the rows keep their order, though {column.title} has even steps. If it holds the "
            f"times, pass --time {argument(column.handle)}."
        )
    elif in_order and counts.is_unique:
        way = "rises" if counts.is_monotonic_increasing else "falls"
        say(
            f"the rows keep their order, and {column.title} {way} from each to the next. If it "
            "holds the times, --time and --time-format say how to read them."
        )
