"""From a path to the series in the file."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import pandas as pd

from brownlib._base.errors import InputError
from brownlib._base.messages import Notices, PlaceError, printable
from brownlib.reading._ids import Id
from brownlib.reading._series import even_series
from brownlib.reading._table import Table, find_table
from brownlib.reading._text import text_rows
from brownlib.reading._tidy import Observations, tidy
from brownlib.reading.choices import Choices
from brownlib.reading.source import decode, read_bytes
from brownlib.reading.workbook import is_workbook, workbook_rows


def file_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else printable(os.fspath(path))


def series_by_id(
    path: str | os.PathLike[str], choices: Choices, by: Sequence[str], notices: Notices
) -> dict[Id, Callable[[Notices], pd.Series]]:
    """A function that reads each series, so that a fault in one spoils no other.

    With nothing in `by` there is one series, and its id is ().
    """

    def read(observations: Callable[[], Observations], notices: Notices) -> pd.Series:
        with _naming_the_file(path):
            return even_series(observations(), choices, notices)

    with _naming_the_file(path):
        found = tidy(_table(os.fspath(path), choices, notices), choices, by, notices)
    return {key: partial(read, observations) for key, observations in found.items()}


def _table(path: str, choices: Choices, notices: Notices) -> Table:
    data = read_bytes(path)
    if is_workbook(data):
        return find_table(workbook_rows(data, choices.sheet, notices), "", notices)
    if choices.sheet is not None:
        raise InputError("it is a text file, and has no sheets. Leave out --sheet.")
    text = decode(data, choices.encoding, notices)
    return find_table(*text_rows(text, choices.separator, choices.decimal, notices), notices)


@contextmanager
def _naming_the_file(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        joint = "," if isinstance(error, PlaceError) else ":"
        raise InputError(f"{file_name(path)}{joint} {error}") from None
