from collections import Counter

import numpy as np
import pytest

from brownlib.teaching.assignments._draw import draw
from brownlib.teaching.assignments.task_list import TOLERANCE
from brownlib.teaching.marking._slips import slip


@pytest.fixture(scope="module")
def problems():
    return [draw(2, 2024, f"Student {number}") for number in range(1, 61)]


def test_the_most_robust_root_takes_every_place(problems):
    places = Counter(list(p.roots).index(p.answers["most_robust_root"]) for p in problems)
    # Three standard deviations about 20, for a fair draw of one place in three.
    assert sorted(places) == [0, 1, 2]
    assert all(9 <= count <= 31 for count in places.values())


def test_a_classmates_answers_earn_next_to_nothing(problems):
    answers = np.array([list(problem.answers.values()) for problem in problems])
    agree = np.abs(answers[:, None] - answers) <= TOLERANCE
    by_question = agree[~np.eye(len(problems), dtype=bool)].mean(axis=0)
    assert by_question.max() < 0.1


def test_no_slip_fails_or_explains_an_absurd_answer(problems):
    for problem in problems[:12]:
        assert {slip(problem, name, 1e6, right) for name, right in problem.answers.items()} == {""}


def test_a_seed_gives_what_it_gave_when_the_edition_came_out(problems):
    # No oracle but a promise: lecturers rebuild their assignments from seeds.
    assert problems[0].series == [27.6, 23.5, 28.1, 25.8, 28.5, 27.4, 22.3, 23.4]
    assert problems[0].weekly[:4] == [87.4, 91.2, 89.0, 90.3]
    assert round(sum(sum(p.series) + sum(p.weekly) + p.alpha for p in problems), 1) == 63996.7
