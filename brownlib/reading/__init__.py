"""Reading one series from a file, however a spreadsheet has saved it.

The steps, a module each: bytes and text (`_source`), cells (`_text`, `_workbook`), the table
among them (`_table`), its columns (`_columns`), their `_numbers` and `_times`, and `_gaps`.
"""

import os
import warnings

import pandas as pd

from brownlib import checks
from brownlib.reading._dates import ORDERS
from brownlib.reading._messages import Notices, PlaceError, printable
from brownlib.reading._series import Choices, table_series
from brownlib.reading._source import check_encoding, decode, read_bytes
from brownlib.reading._table import find_table
from brownlib.reading._text import SEPARATORS, text_rows
from brownlib.reading._workbook import is_workbook, workbook_rows

__all__ = ["read_series"]


def read_series(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    gaps: str = "refuse",
    evenly_spaced: bool = False,
    decimal: str | None = None,
    date_order: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
) -> pd.Series:
    """Read one series from a CSV, TSV, text, xlsx, xls or ods file.

    Most files need only `path`. What is ambiguous is refused, and the message names the option
    that settles it: `--date-order dmy` there is `date_order="dmy"` here.

    Parameters
    ----------
    path
        The file, or "-" for standard input. Its content tells its format; its name does not.
    column, sheet
        A name, in any letter case, or else a number counted from 1.
    gaps
        "refuse", or "interpolate" to fill missing values and dates along a straight line.
    evenly_spaced
        Take each row as one step whatever its date, as for trading days.
    decimal
        The decimal mark: "." or ",".
    date_order
        "dmy", "mdy" or "ymd", for dates such as 01/02/03.
    separator
        The character between cells, or "comma", "semicolon", "tab" or "space".
    encoding
        The encoding of a text file, such as "cp1251".

    Returns
    -------
    pandas.Series
        Floats, oldest first, indexed by the file's dates or else by 1, 2, …, n.
        `attrs["notices"]` lists what was decided on the way. A notice that rows were sorted,
        filled or left out, or that a value may be a heading or a total, is also a warning.

    Raises
    ------
    ValueError
        With the file, the row as a spreadsheet shows it, the cause and the cure.
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be the name of a file, not a {type(path).__name__}.")
    choices = Choices(
        column=None if column == "" else column,
        decimal=None if decimal is None else checks.choice(decimal, "decimal mark", (".", ",")),
        date_order=None if date_order is None else checks.choice(date_order, "date order", ORDERS),
        fill=checks.choice(gaps, "gaps", ("refuse", "interpolate")) == "interpolate",
        evenly_spaced=evenly_spaced,
    )
    separator = None if separator is None else _separator(separator)
    if encoding is not None:
        check_encoding(encoding)

    name = "standard input" if path == "-" else printable(os.fspath(path))
    notices = Notices()
    try:
        data = read_bytes(os.fspath(path))
        if is_workbook(data):
            rows, separator = (
                workbook_rows(data, None if sheet is None else str(sheet), notices),
                "",
            )
        elif sheet is not None:
            raise ValueError("it is a text file, and has no sheets. Leave out --sheet.")
        else:
            rows, separator = text_rows(
                decode(data, encoding, notices), separator, decimal, notices
            )
        series = table_series(find_table(rows, separator, notices), separator, choices, notices)
    except ValueError as error:
        raise ValueError(f"{name}{',' if isinstance(error, PlaceError) else ':'} {error}") from None
    series.attrs["notices"] = [f"{name}: {notice}" for notice in notices]
    for change in notices.changes:
        warnings.warn(f"{name}: {change}", stacklevel=2)
    return series


def _separator(given: str) -> str:
    if isinstance(given, str) and len(given) == 1 and given not in '"\r\n':
        return given
    return SEPARATORS[checks.choice("tab" if given == r"\t" else given, "separator", SEPARATORS)]
