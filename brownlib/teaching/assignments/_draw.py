"""Well-posed problems, drawn from the seed and the student alone.

The class list and the choice of tasks play no part, so they may change freely. Any change here
changes the assignments that lecturers rebuild from their seeds, and so needs a new edition.
"""

import random
import secrets
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from brownlib import tuning
from brownlib.models import brown_forecast
from brownlib.teaching.assignments.problem import PERIOD, Problem

_QUARTERS, _WEEKS = 8, 12
_SECRET_SEEDS = range(10**39, 10**40)
# Roots, and the ends of a region's parts, are further apart than this, so a plot shows them.
_CLEAR = 0.05
_GRID = np.linspace(0, 2, 201)

_Uniform = Callable[[float, float], float]


def secret_seed() -> int:
    """A seed of 40 digits, which nobody can find by trying seeds against their own series."""
    return _SECRET_SEEDS.start + secrets.randbelow(_SECRET_SEEDS.stop - _SECRET_SEEDS.start)


def is_secret(seed: int) -> bool:
    return seed in _SECRET_SEEDS


def draw(edition: int, seed: int, student: str) -> Problem:
    # Python keeps the sequence of a seeded `random()` the same in every version.
    if edition == 1:
        return _first_edition(random.Random(f"{seed} {student}").uniform)
    uniform = random.Random(f"edition 2, seed {seed}, {student}").uniform
    return _with_weeks(_with_three_roots(uniform), uniform)


def _first_edition(uniform: _Uniform) -> Problem:
    while True:
        series = _quarters(uniform, levels=(30, 80), swing=3, noise=1.5)
        problem = Problem(series, round(uniform(0.15, 0.45), 1), [1.5, 3.0])
        if tuning.choose_alpha(series).outcome == "agree" and _is_clear(problem):
            return problem


def _with_three_roots(uniform: _Uniform) -> Problem:
    """Left to chance, the middle root is nearly always the most robust. So the place is drawn."""
    place, alpha = int(uniform(0, 3)), round(uniform(0.15, 0.45), 1)
    while True:
        series = _quarters(uniform, levels=(25, 55), swing=8, noise=4)
        if _likely_winner(series) != place:
            continue
        problem = Problem(series, alpha, [2.0, 4.0])
        r = problem.robustness
        wins_clearly = len(r) == 3 and r[place] > 1.1 * np.delete(r, place).max()
        if wins_clearly and _is_clear(problem):
            return problem


def _likely_winner(series: list[float]) -> int | None:
    """Which of three roots looks the most robust on a grid, if there are three.

    This spares the exact work on most series. A small change of α moves the error by about its
    size times the slope.
    """
    error = brown_forecast(series[:-1], _GRID) - series[-1]
    [crossings] = np.nonzero(np.diff(error > 1e-9))
    if len(crossings) != 3:
        return None
    near = _GRID[crossings]
    return int(np.argmin(np.minimum(near, 2 - near) * np.abs(np.diff(error)[crossings])))


def _with_weeks(problem: Problem, uniform: _Uniform) -> Problem:
    """A level that wanders, whose best α is neither near an end nor near the student's own."""
    while True:
        level, share, weekly = uniform(40, 90), uniform(0.3, 0.9), []
        for _ in range(_WEEKS):
            shock = uniform(-5, 5)
            weekly.append(round(level + shock, 1))
            level += share * shock
        problem = replace(problem, weekly=weekly)
        best = problem.best_alpha
        if 0.1 < best < 0.9 and abs(best - problem.alpha) > _CLEAR:
            return problem


def _quarters(
    uniform: _Uniform, levels: tuple[float, float], swing: float, noise: float
) -> list[float]:
    level, trend = uniform(*levels), uniform(-1, 1)
    season = [uniform(-swing, swing) for _ in range(PERIOD)]
    return [
        round(level + trend * t + season[t % PERIOD] + uniform(-noise, noise), 1)
        for t in range(_QUARTERS)
    ]


def _is_clear(problem: Problem) -> bool:
    """Roots that are clear on a plot, none at α = 1, and a region that is no sliver."""
    return (
        np.diff([0, *problem.roots, 2]).min() > _CLEAR
        and problem.series[-1] != problem.series[-2]
        and min((high - low for low, high in problem.region), default=0) > _CLEAR
    )
