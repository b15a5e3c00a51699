"""Finding the table among the rows: its direction, its header, and where it starts and ends."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice, pairwise, zip_longest

from brownlib.reading._cells import Kind, Rows, clean, is_blank, kind, sample
from brownlib.reading._limits import check_size
from brownlib.reading._messages import Notices, PlaceError, column_letters, quoted
from brownlib.reading._words import FOOTNOTE, TOTAL
from brownlib.timeline import YEARS

# The kinds of the cells in the first filled rows, by position of the row.
Kinds = dict[int, list[Kind]]

_ROWS_SEEN = 300
_COLUMNS_SEEN = 300


@dataclass(frozen=True)
class Table:
    """Rows of data, one for each time, under their header."""

    rows: Rows
    # The rows above the data that may name the columns, the likeliest first.
    headers: Rows
    # The position of each row in the file; of each column, if the table lay across.
    origins: list[int]
    across: bool

    def cells(self, column: int, rows: Rows | None = None) -> list[str]:
        return [clean(row[column]) if column < len(row) else "" for row in rows or self.rows]

    def names(self, column: int) -> list[str]:
        return self.cells(column, self.headers) if self.headers else []

    def place(self, position: int) -> str:
        return _place(self.origins[position], self.across)


def _place(origin: int, across: bool) -> str:
    return f"column {column_letters(origin)}" if across else f"row {origin + 1}"


def find_table(rows: Rows, separator: str, notices: Notices) -> Table:
    kinds = _kinds(rows)
    if not kinds:
        raise ValueError("it is empty. It needs a column of numbers.")
    if not any(Kind.NUMBER in row for row in kinds.values()):
        row = list(kinds)[min(1, len(kinds) - 1)]
        last = next(cell for cell in map(clean, reversed(rows[row])) if cell)
        raise ValueError(
            f"it has no column of numbers: row {row + 1} ends in {quoted(last)}. "
            "Keep units and notes out of the values, or name the --separator."
        )
    top = _top_if_across(rows, kinds)
    across = top is not None
    if top is not None:
        bottom = _end(rows, top, False, notices)
        check_size(0, (bottom - top) * max(map(len, rows[top:bottom])))
        rows = [list(row) for row in zip_longest(*rows[top:bottom], fillvalue="")]
        check_size(len(rows), 0)
        kinds = _kinds(rows)
        notices.append("read the series across, from left to right.")

    shape = _usual_shape(kinds)
    start = _start(rows, kinds, shape)
    end = _end(rows, start, across, notices)
    above = [at for at in kinds if at < start]
    headers = _headers(rows, above, shape)
    if not across:
        _report_skipped(rows, above, headers, notices)
        if above and above[-1] + 1 < start and len(shape) == 1:
            # In a single column it could be a first value that is missing.
            notices.append(f"row {start} is empty; the series starts below it.")
    table = Table(rows[start:end], [rows[at] for at in headers], list(range(start, end)), across)
    if table.headers and separator in (",", " ") and not across:
        _fit_header(table, separator)
    return table


def _kinds(rows: Rows) -> Kinds:
    filled = islice((at for at, row in enumerate(rows) if not is_blank(row)), _ROWS_SEEN)
    return {at: [kind(cell) for cell in rows[at][:_COLUMNS_SEEN]] for at in filled}


def _top_if_across(rows: Rows, kinds: Kinds) -> int | None:
    """The first row of a table whose times run from left to right."""
    numeric = [at for at, row in kinds.items() if Kind.NUMBER in row]
    wide = [at for at in numeric if kinds[at].count(Kind.NUMBER) > 1]
    if not wide:
        return None
    first = wide[0]
    above = kinds.get(max((at for at in kinds if at < first), default=-1), [])
    if above.count(Kind.DATE) > 1 and Kind.DATE not in kinds[first]:
        return max(at for at in kinds if at < first)
    if Kind.DATE in kinds[first]:
        return None
    labelled = first - 1 in kinds and len(above) - above.count(Kind.EMPTY) > 1
    if numeric == [first]:
        # Two numbers under two names are the first row of a table.
        return None if labelled and kinds[first].count(Kind.NUMBER) < 3 else first - labelled
    numbers = [c for c, k in zip(rows[first], kinds[first], strict=False) if k is Kind.NUMBER]
    counts = [int(cell) for cell in map(clean, numbers) if cell.isdecimal()]
    steps = {after - before for before, after in pairwise(counts)}
    if len(counts) < max(3, len(numbers)) or len(wide) < 2 or labelled:
        return None
    in_order = min(steps) > 0 or max(steps) < 0
    years = min(counts) in YEARS and max(counts) in YEARS
    if in_order and len(counts) > len(wide) and (years or steps == {1}):
        return first
    return first if years and steps in ({1}, {-1}) else None


def _usual_shape(kinds: Kinds) -> list[Kind]:
    """The commonest kinds of a row with a number; of equally common ones, the last."""
    shapes = Counter(tuple(row) for row in reversed(kinds.values()) if Kind.NUMBER in row)
    return list(shapes.most_common(1)[0][0])


def _start(rows: Rows, kinds: Kinds, shape: list[Kind]) -> int:
    """The first row of data. A faulty first row must not pass for a header, and so be lost."""
    used = [at for at, usual in enumerate(shape) if usual is not Kind.EMPTY]
    key = next(at for at in used if shape[at] is not Kind.TEXT)
    order = list(kinds)

    def kinds_in(at: int) -> list[Kind]:
        return [kinds[at][c] if c < len(kinds[at]) else Kind.EMPTY for c in used]

    def is_heading(at: int) -> bool:
        found = kinds_in(at)
        return found.count(Kind.TEXT) > 1 and set(found) <= {Kind.TEXT, Kind.EMPTY}

    def is_data(at: int, below: int) -> bool:
        found = kinds_in(at)
        if found[used.index(key)] in (Kind.TEXT, Kind.EMPTY):
            return False
        # A year or a date alone above the header is a title.
        alone = len(found) - found.count(Kind.EMPTY) == 1 < len(found)
        return not (alone and found[0] is not Kind.EMPTY and is_heading(below))

    first = next(i for i, at in enumerate(order) if is_data(at, order[min(i + 1, len(order) - 1)]))
    if len(used) == 1 and len(order) > first + 1:
        # In a single column, only its leading zeros tell the name 007 from a value.
        padded = [bool(re.fullmatch(r"0\d+", clean("".join(rows[at])))) for at in order[first:]]
        lengths = {len(clean("".join(rows[at]))) for at in order[first:]}
        if padded[0] and not any(padded[1:]) and (len(lengths) > 1 or first == 0):
            return order[first + 1]
    # Rows with numbers between a header and the first good row are data with a fault.
    top = first
    while top and order[top - 1] == order[top] - 1 and Kind.NUMBER in kinds_in(order[top - 1]):
        top -= 1
    names_time = any(cell.lower() in ("date", "year") for cell in rows[order[max(first - 1, 0)]])
    return order[top if top and is_heading(order[top - 1]) and not names_time else first]


def _end(rows: Rows, start: int, across: bool, notices: Notices) -> int:
    """The position after the last row of data. Only blank rows and footnotes may follow it."""
    end = len(rows)
    notes = []
    while end > start + 1:
        if not is_blank(rows[end - 1]):
            if not _is_footnote(rows[end - 1], is_blank(rows[end - 2])):
                break
            notes.append(end - 1)
        end -= 1
    if notes:
        text = quoted(next(filter(None, map(clean, rows[notes[-1]]))))
        more = f" and {len(notes) - 1} more" * (len(notes) > 1)
        notices.change(f"left out the note {text} in {_place(notes[-1], across)}{more}.")
    return end


def _is_footnote(row: list[str], set_apart: bool) -> bool:
    first, *rest = filter(None, map(clean, row))
    if kind(first) is not Kind.TEXT or TOTAL.match(first):
        return False
    if FOOTNOTE.match(first):
        return True
    wordy = len(first.split()) > 2 or ": " in first
    return all(kind(cell) is Kind.TEXT for cell in rest) and (set_apart or (wordy and not rest))


def _headers(rows: Rows, above: list[int], shape: list[Kind]) -> list[int]:
    """The block of rows just above the data: names, units and the like. Most names come first."""
    used = [at for at, usual in enumerate(shape) if usual is not Kind.EMPTY]
    if len(used) == 1:
        return above[-1:]
    block = [at for i, at in enumerate(reversed(above)) if at == above[-1] - i][:3]

    def names(at: int) -> int:
        return len({clean(rows[at][c]) for c in used if c < len(rows[at])} - {""})

    # A lone cell over the first of several columns is a title, unless R left out a name.
    block = [at for at in block if not is_blank(rows[at][used[0] + 1 :])]
    return sorted(block, key=names, reverse=True)


def _report_skipped(rows: Rows, above: list[int], headers: list[int], notices: Notices) -> None:
    if headers and any(kind(cell) is Kind.NUMBER for cell in sample(rows[headers[0]])):
        notices.append(f"took row {headers[0] + 1} as the header, though it holds a number.")
    skipped = [at for at in above if at not in headers[:1]]
    if skipped:
        text = quoted(next(filter(None, map(clean, rows[skipped[0]]))))
        more = f" and {len(skipped) - 1} more" * (len(skipped) > 1)
        notices.append(f"took {text} in row {skipped[0] + 1}{more} as a title, not as data.")


def _fit_header(table: Table, separator: str) -> None:
    """Refuse a number beyond the header: an unquoted "1,250" has been cut in two."""
    header = table.headers[0]
    width = max(map(len, table.headers))
    if all(row[:1] == [str(at)] and len(row) == width + 1 for at, row in enumerate(table.rows, 1)):
        # R writes row numbers, and no name for them.
        header.insert(0, "")
        return
    widths = {len(row) for row in table.rows if row}
    if separator == " " and len(widths) == 1 and widths != {width}:
        # Spaces inside the names or the dates: no name can be trusted.
        table.headers.clear()
        return
    for at, row in enumerate(table.rows):
        if len(row) > width and kind(row[width]) is Kind.NUMBER:
            raise PlaceError(
                table.place(at),
                f"it has {len(row)} cells, but the header has {width}. If "
                f"{quoted(separator.join(row[width - 1 : width + 1]))} is one number, put it in "
                "quotes, or save the file with semicolons.",
            )
