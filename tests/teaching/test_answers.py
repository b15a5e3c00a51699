import math
import re
import tomllib

import pytest

from brownlib.replication.locations import PACKAGE
from brownlib.teaching import _answers, check, load

KEY = tomllib.loads((PACKAGE / "teaching" / "answers.toml").read_text("utf-8"))

# For each exercise: the answer by hand, and the result of one usual slip.
BY_HAND = {
    "1.1": (0.3 * 0.7**2, 0.3 * 0.7**3),
    "1.2": (0.2 * 963 + 0.16 * 1160 + 0.128 * 1120 + 0.512 * 1100, 0.2 * 1160 + 0.8 * 1104),
    "1.3": (next(n for n in range(99) if 0.9**n <= 0.05), math.log(0.05, 0.9)),
    "2.1": (1.5 - 0.75 + 0.375, 1 - 0.5**3),
    "2.2": ((4 * 16.44 + 2 * 16.31 + 15.08) / 7, (16.44 + 2 * 16.31 + 4 * 15.08) / 7),
    "2.3": (1 + 0.05**0.25, 1 + 5**0.25),
    "3.1": ((18 + 6) / 20, (18 + math.sqrt(18**2 - 32 * 7.2)) / 16),
    "3.2": (18 - 20 * 1.2, 18 - 20 * 0.6),
    "3.3": ((math.sqrt(56) - 4) / 10, math.sqrt(56) / 10),
    "4.1": (200 / 0.25, 200 * 0.75 / 0.25),
    "4.2": (116 + 3 * 6 / 4, 116 + 3 * 6 * 4),
    "4.3": (107 + 2 * 5.5, 104.5 + 2 * (0.25 * 4.5 + 0.75 * 5)),
    "5.1": ((110 + 102) / 2, (132 * 1.2 + 102) / 2),
    "5.2": (0.3 * 132 / 106 + 0.84, 0.3 * 132 / 102 + 0.84),
    "5.3": (107 + 3 - 15, 107 + 3 + 20),
    "6.1": (math.sqrt((4 + 16 + 16) / 3), (2 + 4 + 4) / 3),
    "6.2": (196 * math.sqrt(2), 196 * math.sqrt(5)),
    "6.3": ((529 + 534.38) / 2, 531.99),
}


@pytest.fixture
def reply(monkeypatch):
    said = []
    monkeypatch.setattr(_answers, "say", said.append)

    def ask(exercise, answer):
        check(exercise, answer)
        return said.pop().removeprefix(f"**Exercise {exercise}.** ")

    return ask


@pytest.mark.parametrize("exercise", KEY)
def test_the_hand_value_is_right_and_a_usual_slip_gets_its_own_hint(exercise, reply):
    right, slip = BY_HAND[exercise]
    assert reply(exercise, right) == "Correct."
    assert reply(exercise, slip) in [f"Not yet. {hint}" for _, hint in KEY[exercise]["mistakes"]]


@pytest.mark.parametrize("exercise", KEY)
def test_no_hint_gives_the_answer(exercise, reply):
    for wrong in [1e9, *(value for value, _ in KEY[exercise]["mistakes"])]:
        hint = reply(exercise, wrong)
        assert hint.startswith("Not yet.")
        numbers = map(float, re.findall(r"\d+(?:\.\d+)?", hint))
        assert pytest.approx(abs(BY_HAND[exercise][0]), rel=0.01) not in numbers


def test_what_is_no_answer_raises_nothing(reply):
    assert reply("1.1", None).startswith("Not answered")
    assert reply("1.1", 0.15).startswith("Close")
    for answer in ("0,147", (0, 147), math.nan, 1j, 10**400):
        assert reply("1.1", answer).startswith("Give one number")


def test_unknown_names_are_refused():
    with pytest.raises(ValueError, match="exercise"):
        check("9.9", 1)
    with pytest.raises(ValueError, match="series"):
        load("amazon")


def test_the_series_are_those_of_their_source():
    datasets = pytest.importorskip("statsmodels.api").datasets
    assert list(load("nile")) == list(datasets.nile.load_pandas().data["volume"])
    quarters = datasets.macrodata.load_pandas().data["realgdp"].to_numpy()[:200]
    assert list(load("us_gdp")) == pytest.approx(quarters.reshape(50, 4).mean(1), abs=0.0501)
