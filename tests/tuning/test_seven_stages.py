import math

import numpy as np
import pytest
from pytest import approx

import brownlib as bl
from brownlib import tuning
from tests.samples import PRESSURE, brown_sum, walk


def trapezoid_robustness(y, alpha, spread):
    percent = np.linspace(-spread, spread, 20_001)
    forecast = brown_sum(y[:-1], alpha + min(alpha, 2 - alpha) * percent / 100)
    return 1 / np.trapezoid(np.abs(100 * (forecast / y[-1] - 1)), percent)


def test_equation_23_from_the_papers_rounded_roots():
    computed = [bl.robustness(PRESSURE, alpha) for alpha in (0.3439, 1.1192, 1.59)]
    assert computed == approx([0.1964, 1.4731, 0.4907], abs=5e-5)


@pytest.mark.parametrize("alpha, spread", [(0.02, 100), (0.7, 5), (1.97, 60)])
def test_robustness_against_the_trapezoid_rule(alpha, spread):
    y = walk(150, seed=3, level=-20)
    assert bl.robustness(y, alpha, spread) == approx(
        trapezoid_robustness(y, alpha, spread), rel=1e-6
    )


def test_relative_error_by_hand():
    # F = 2α, and 10 % of 2 − 1.5 moves it from 3 to 3.1.
    assert tuning.relative_error([2, 3], 1.5, 10) == approx(10 / 3)


def test_the_criteria_agree_in_the_paper():
    choice = tuning.choose_alpha(PRESSURE)
    assert (choice.outcome, choice.crossing) == ("agree", None)
    assert choice.alpha == approx(1.1192, abs=5e-5)


def test_no_root_and_one_root():
    none, one = tuning.choose_alpha([1, 3]), tuning.choose_alpha([2, 3])
    assert (none.outcome, none.alpha) == ("no root", None)
    assert (one.outcome, one.alpha) == ("one root", approx(1.5))


def test_criteria_that_disagree_cross_where_the_areas_are_equal():
    y = [6, 3, 3, 4, 3, 3]
    choice = tuning.choose_alpha(y, spread=20)
    assert (choice.outcome, choice.least_sensitive) == ("disagree", 1)
    pair = choice.least_sensitive, choice.most_robust
    first, second = (trapezoid_robustness(y, alpha, choice.crossing) for alpha in pair)
    assert first == approx(second, rel=1e-6)
    assert trapezoid_robustness(y, pair[0], 20) < trapezoid_robustness(y, pair[1], 20)


def test_mirrored_roots_are_a_tie_and_no_disagreement():
    assert tuning.choose_alpha([0, 0, 0, -1, -1, -2, -2, -1], 30).outcome == "agree"


def test_a_newest_value_of_zero():
    with pytest.raises(ValueError, match="newest value is zero"):
        bl.robustness([1, 3, 0], 0.5)
    assert math.isnan(tuning.choose_alpha([1, 3, 0]).robustness[0])


@pytest.mark.parametrize("alpha, spread", [(2.1, 10), (1, 0), (1, 101), (math.nan, 10)])
def test_refusals(alpha, spread):
    with pytest.raises(ValueError, match="must be"):
        bl.robustness(PRESSURE, alpha, spread)
