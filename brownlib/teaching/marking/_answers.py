"""The student's answer to each question, from what was typed and what the last run showed."""

import html
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from brownlib.display import number
from brownlib.teaching.assignments.answers import NOT_PLAIN
from brownlib.teaching.marking import _code
from brownlib.teaching.marking._code import Entry
from brownlib.teaching.marking._notebook import Cell

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_WITH_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+")
# NumPy shows a number so, and students paste it.
_FROM_NUMPY = re.compile(r"np\.float64\((.*)\)")
_LONGEST = 80
# What `Answers` says as an answer is put in, and a row of the table that ends a worksheet.
_ECHO = re.compile(rf"`(\w+)` (?:= (\S+)$|is \*\*{NOT_PLAIN}\*\*: <code>([^<]*)<)")
_TABLE_HEAD = re.compile(r">question</th>\s*<th[^<>]*>answer<")
_TABLE_ROW = re.compile(r"<td[^<>]*>(\w+)</td>\s*<td[^<>]*>([^<]*)</td>")
# Outputs show four decimals.
_ROUNDING = 5.1e-5


@dataclass(frozen=True)
class Answer:
    """A number; or none and a `doubt`, if it could not be read; or neither, if none was given.

    A doubt beside a number says why another number may be meant. `alternatives` lists
    those that are known. `has_comma` says that the doubt is about a decimal comma.
    """

    value: float | None = None
    doubt: str = ""
    alternatives: tuple[float, ...] = ()
    has_comma: bool = False


@dataclass(frozen=True)
class _Shown:
    question: str
    text: str
    cell: Cell
    in_table: bool


def read_answers(cells: list[Cell], questions: Iterable[str]) -> dict[str, Answer]:
    entries, shown = _code.entries(cells), list(_shown(cells))
    is_filled_by_code = any(entry.question is None for entry in entries)
    # Order the outputs by trust: an answer's own output after the table, and later runs last.
    shown.sort(key=lambda each: (not each.in_table, each.cell.count or 0))
    answers = {}
    for question in questions:
        its_entries = [entry for entry in entries if entry.question == question]
        its_outputs = [each for each in shown if each.question == question]
        answers[question] = _answer(its_entries, its_outputs, is_filled_by_code)
    return answers


def _shown(cells: list[Cell]) -> Iterator[_Shown]:
    for cell in cells:
        for output in cell.outputs:
            if said := _ECHO.match(output.get("text/markdown", "")):
                yield _Shown(said[1], html.unescape(said[2] or said[3]), cell, in_table=False)
            elif _TABLE_HEAD.search(table := output.get("text/html", "")):
                for question, text in _TABLE_ROW.findall(table):
                    text = html.unescape(text).removeprefix(f"{NOT_PLAIN}:").strip()
                    yield _Shown(question, text, cell, in_table=True)


def _answer(entries: list[Entry], shown: list[_Shown], is_filled_by_code: bool) -> Answer:
    given = [entry for entry in entries if entry.text not in ("None", "...", "")]
    filled = [each for each in shown if each.text != "–"]
    if given and _typed(given[-1]) is not None:
        return _from_typed(given, filled)
    if not filled:
        if given:
            return Answer(None, _why_unread(given[-1]))
        is_left_blank = shown or (entries and not is_filled_by_code)
        if is_left_blank:
            return Answer()
        return Answer(None, "No cell gives this answer as a plain number, and no run shows one.")
    last = filled[-1]
    value = _number(last.text)
    if value is None:
        what = _quoted(given[-1].text) if given else "The answer"
        # `.forecast(1)` gives an array of one number, which can mean nothing else.
        value = _number(last.text.removeprefix("[").removesuffix("]").strip())
        return Answer(value, f"{what} gave {_quoted(last.text)}, which is not one plain number.")
    if given and _is_out_of_date(last, given[-1].cell):
        doubt = f"The stored {number(value)} may be older than the code {_quoted(given[-1].text)}."
        return Answer(value, doubt)
    if not given and not is_filled_by_code:
        return Answer(value, f"An earlier run shows {number(value)}, but no cell gives it now.")
    return _with_alternatives(value, _values(filled), "Runs of the notebook show")


def _why_unread(entry: Entry) -> str:
    if _number(_bare(entry.text)) is not None:
        where = "stands in an indented line or a larger statement"
        return f"{_quoted(entry.text)} {where}, and no run shows that it is the answer."
    return f"{_quoted(entry.text)} is no plain number, and no run shows one."


def _from_typed(given: list[Entry], filled: list[_Shown]) -> Answer:
    """The typed number counts. Of several, take that of the last run, or else the last typed."""
    typed = [value for entry in given if (value := _typed(entry)) is not None]
    stored = _values(filled)
    used = [value for value in typed if stored and abs(value - stored[-1]) < _ROUNDING]
    value = used[-1] if used else typed[-1]
    if _WITH_COMMA.fullmatch(_bare(given[-1].text)):
        doubt = f"{_quoted(given[-1].text)} has a comma, and was read as {number(value)}."
        return Answer(value, doubt, has_comma=True)
    if len(set(typed)) > 1:
        return _with_alternatives(value, typed, "Other cells give")
    return _with_alternatives(value, stored, "It was typed after the last run, which shows")


def _with_alternatives(value: float, others: list[float], source: str) -> Answer:
    alternatives = sorted({other for other in others if abs(other - value) >= _ROUNDING})
    if not alternatives:
        return Answer(value)
    doubt = f"{number(value)} was taken. {source} {', '.join(map(number, alternatives[:3]))}."
    return Answer(value, doubt, tuple(alternatives))


def _is_out_of_date(shown: _Shown, cell: Cell) -> bool:
    """Whether the cell that computes an answer did not run to its end before that was shown."""
    if shown.cell is cell:
        return False
    if shown.cell.count is None:
        # Some editors drop all counts, which leaves nothing to go by.
        return cell.failed
    return cell.failed or cell.count is None or cell.count > shown.cell.count


def _typed(entry: Entry) -> float | None:
    text = _bare(entry.text)
    if _WITH_COMMA.fullmatch(text):
        text = text.replace(",", ".")
    return _number(text) if entry.is_direct else None


def _bare(text: str) -> str:
    """A typed number without its wrapping, and with the minus that Python knows."""
    if pasted := _FROM_NUMPY.fullmatch(text):
        text = pasted[1]
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        text = text[1:-1]
    return text.strip().replace("−", "-")


def _number(text: str) -> float | None:
    is_number = len(text) <= _LONGEST and _NUMBER.fullmatch(text) and math.isfinite(float(text))
    return float(text) if is_number else None


def _values(shown: list[_Shown]) -> list[float]:
    return [value for each in shown if (value := _number(each.text)) is not None]


def _quoted(text: str) -> str:
    return f"“{text}”" if len(text) <= _LONGEST else f"“{text[:_LONGEST]}…”"
