"""Whose a file is. Its content decides; its path only helps where the content says nothing."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from brownlib._base.text import folded
from brownlib.display import literal
from brownlib.teaching.assignments.assignment import Student

# Eight to twelve values, however an editor has spaced them.
_SERIES = re.compile(r"(?<![\d.])\d{1,3}\.\d(?:,\s{0,20}\d{1,3}\.\d){7,11}")
_MOST_WORDS = 10


class Directory:
    """The class, looked up by series, by name and by what a path may say."""

    def __init__(self, students: list[Student]) -> None:
        self._by_series: dict[tuple[float, ...], Student] = {}
        self._by_name: dict[str, list[Student]] = defaultdict(list)
        self._by_words: dict[str, list[Student]] = defaultdict(list)
        self._by_heading: dict[str, list[Student]] = defaultdict(list)
        for student in students:
            self._by_heading[f"**For {literal(student.name, code=False)}"].append(student)
            for series in (student.problem.series, student.problem.weekly):
                self._by_series[tuple(series)] = student
            self._by_name[folded(student.name)].append(student)
            for spelling in _spellings(student):
                self._by_words[spelling].append(student)

    def with_series_in(self, text: str) -> list[Student]:
        """The students whose series stand in the text, in the order of their first mention."""
        found = (tuple(map(float, run.split(","))) for run in _SERIES.findall(text))
        return _once(self._by_series[series] for series in found if series in self._by_series)

    def called(self, name: str | None) -> list[Student]:
        return self._by_name.get(folded(name or ""), [])

    def addressed_in(self, texts: Iterable[str]) -> list[Student]:
        """The students whom the line "For …" at the top of a worksheet may mean."""
        headings = (text.partition(".** ")[0] for text in texts)
        return next((self._by_heading[each] for each in headings if each in self._by_heading), [])

    def named_in(self, path: str) -> list[list[Student]]:
        """For each mention of a student in the path, all whom it may mean."""
        words, mentions, at = _words(path), [], 0
        while at < len(words):
            # The longest match first, so that Ann Lee Park is not taken for Ann Lee.
            ends = range(min(at + _MOST_WORDS, len(words)), at, -1)
            end = next((end for end in ends if _joined(words[at:end]) in self._by_words), None)
            if end is None:
                at += 1
                continue
            meant = self._by_words[_joined(words[at:end])]
            mentions.append(_with_id_in(words, meant) or meant)
            at = end
        return mentions


def _spellings(student: Student) -> set[str]:
    """Moodle writes "Ann Lee" and Canvas "leeann"; a student may keep the worksheet's own name."""
    words = _words(student.name)
    turned = [words[cut:] + words[:cut] for cut in range(len(words))]
    if any(word.isdigit() for word in words):
        turned = [words]
    addresses = [_words(cell) for cell in student.details.values() if "@" in cell]
    return {_joined(each) for each in [*turned, _words(student.stem), *addresses]} - {""}


def _with_id_in(words: list[str], students: list[Student]) -> list[Student]:
    return [s for s in students if any(cell.casefold() in words for cell in s.details.values())]


def _words(text: str) -> list[str]:
    """The words, without case and accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(c for c in letters if not unicodedata.category(c).startswith("M"))
    return re.findall(r"[^\W_]+", plain)


def _joined(words: list[str]) -> str:
    """The words run together. Numbers stay apart, or "student 1 (2)" would be student 12."""
    return "".join(f"{word}|" if word.isdigit() else word for word in words)


def _once(students: Iterable[Student]) -> list[Student]:
    return list(dict.fromkeys(students))
