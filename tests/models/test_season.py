import numpy as np
import pytest
from pytest import approx
from statsmodels.tsa.seasonal import seasonal_decompose

from brownlib.models.season import Adjusted, Season, decompose, find_season
from brownlib.models.smoothers import Simple
from tests.samples import seasonal_walk


@pytest.mark.parametrize("period", [4, 7])
@pytest.mark.parametrize("kind", ["additive", "multiplicative"])
def test_three_cycles_give_the_classical_decomposition(period, kind):
    y = seasonal_walk(3 * period + 2, seed=1, period=period)
    expected = seasonal_decompose(y, kind, period=period).seasonal[:period]
    assert decompose(y, period, kind == "multiplicative").indices == approx(expected)


def test_two_cycles_are_a_regression_on_a_line_and_the_phases():
    y = seasonal_walk(10, seed=2)
    design = np.column_stack([np.eye(4)[np.arange(10) % 4], np.arange(10)])
    phases = np.linalg.lstsq(design, y)[0][:4]
    assert decompose(y, 4, False).indices == approx(phases - phases.mean())


def test_the_strength_is_the_f_of_that_regression():
    # The slope is 0.5. Beside it the phases are 1, 4 and 2, 3: each is 0.5 from its mean, and the
    # means are 1 from theirs. So F = (4 · 1² / 1) / (4 · 0.5² / 1).
    y = np.array([1.0, 4, 2, 3]) + 0.5 * np.arange(4)
    assert decompose(y, 2, False).strength == approx(4)


@pytest.mark.parametrize("period", [4, 7, 12, 24, 52])
def test_noise_seldom_passes_for_a_season(period):
    random = np.random.default_rng(period)
    found = [find_season(random.normal(50, 1, 4 * period), period) for _ in range(200)]
    assert sum(season is not None for season in found) < 40


@pytest.mark.parametrize(
    "y", [[5.0] * 12, [0.0] * 12, [0.1 * t for t in range(1, 13)], [1.0, 9, 1, 1, 1, 9, 1]]
)
def test_no_season_in_a_constant_a_line_or_under_two_cycles(y):
    assert find_season(np.array(y), 4) is None


def test_a_season_that_does_not_grow_with_the_level_is_additive():
    level, swing = np.linspace(10, 60, 24), np.resize([8, -8, 3, -3], 24)
    assert not find_season(level + swing, 4).multiplicative
    assert find_season(level * (1 + swing / 20), 4).multiplicative


@pytest.mark.parametrize(
    ("indices", "ratios", "expected"), [([2, 0.5], True, 6.25), ([4, -4], False, 14)]
)
def test_a_model_sees_each_value_without_its_season(indices, ratios, expected):
    # The level moves from 10 halfway to 30 / 2, or to 30 − 4.
    model = Adjusted(Simple(0.5, 10), Season(np.array([*indices, 1]), ratios, 9))
    model.update(30)
    assert model.predict() == expected


@pytest.mark.parametrize(("cycles", "half_life"), [(6, 3), (15, 5), (120, 30)])
def test_later_cycles_count_more_and_the_share_of_noise_is_taken_off(cycles, half_life):
    y = np.random.default_rng(cycles).normal(size=3 * cycles) + np.resize([2, 0, -2], 3 * cycles)
    t = np.arange(1, len(y) - 1)
    deviations = y[1:-1] - (y[:-2] + y[1:-1] + y[2:]) / 3
    weights = 2 ** (t / 3 / half_life)
    means = [np.average(deviations[t % 3 == k], weights=weights[t % 3 == k]) for k in range(3)]
    season = find_season(y, 3)
    assert season.indices == approx((1 - 1 / season.strength) * (means - np.mean(means)))


def test_a_season_counts_from_an_f_of_twice_its_scatter_above_one():
    # With period 4 and 13 values, that is 1 + 2√(2/3 + 2/8) = 2.915.
    series = np.random.default_rng(0).normal(size=(400, 13))
    found = [find_season(y, 4) is not None for y in series]
    assert found == [decompose(y, 4, False).strength > 2.915 for y in series]
    assert any(found)
