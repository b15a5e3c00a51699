"""The measures by which `auto` judges a value, against hand calculations."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from brownlib.forecasting._auto.adjustments import Events, Shift
from brownlib.forecasting._auto.decomposition import Parts, running_median
from brownlib.forecasting._auto.screening import screen


@pytest.mark.parametrize("n, window", [(20, 7), (20, 8), (3000, 7), (3000, 12)])
def test_the_running_median_is_centred_and_level_at_the_ends(n, window):
    y = np.random.default_rng(0).normal(size=n)
    expected = pd.Series(y).rolling(window, center=True).median().bfill().ffill()
    assert running_median(y, window) == approx(expected.to_numpy())


@pytest.mark.parametrize("n", [12, 14, 24])
def test_a_line_and_a_season_are_taken_apart_exactly(n):
    season = np.resize([3.0, -1, 1, -3], n)
    parts = Parts(10 + 2 * np.arange(n) + season, 4, in_ratios=False)
    assert parts.season == approx(season)
    assert parts.trend == approx(10 + 2 * np.arange(n))
    assert parts.level == approx(np.full(n, 10))


def test_under_three_cycles_no_season_is_taken_out():
    assert not Parts(np.resize([3.0, -1, 1, -3], 11), 4, in_ratios=False).season.any()


def test_the_noise_by_hand():
    # The slope is 0, and the changes are 1, 1, 2, 2, …, 5, 5. Without four, the largest is the 6th.
    y = np.array([0, 1, 0, -2, 0, 3, 0, -4, 0, 5, 0.0])
    expected = 3 / stats.halfnorm.ppf(5.5 / 10) / np.sqrt(2) * (1 + 4 / 11)
    assert Parts(y, None, in_ratios=False).noise == approx(expected)


@pytest.mark.parametrize("period", [None, 24])
def test_the_noise_of_many_normal_values_is_their_standard_deviation(period):
    y = np.random.default_rng(0).normal(0, 3, 2400)
    assert Parts(y, period, in_ratios=False).noise == approx(3, rel=0.05)


def test_the_size_of_a_ratio():
    # Ten times too large is 2(√10 − 1), but at most 7/4 of its logarithm. Too small is in logs.
    size = Parts(np.arange(1.0, 9), None, in_ratios=True).size(np.log([4, 10, 0.1]))
    assert size == approx([2, 1.75 * np.log(10), np.log(10)])


def test_a_phase_that_always_varies_much_has_no_odd_value():
    random = np.random.default_rng(1)
    y = 100 + random.normal(size=24 * 30)
    y[5::24] += random.normal(0, 12, 30)
    assert screen(y - 100, 24).outliers == {}


def test_within_a_stretch_that_varies_much_no_value_is_odd():
    random = np.random.default_rng(1)
    y = random.normal(size=400)
    y[200:225] *= 12
    assert not set(screen(y, None).outliers) & set(range(203, 222))


def test_an_exact_series_is_allowed_its_rounding():
    y = np.full(30, -1000.5)
    y[10], y[20] = -1001.5, -1100.5
    assert list(screen(y, None).outliers) == [20]


def test_a_shift_in_ratios_widens_the_interval_by_the_way_back():
    # From 100 down to 40 is 60 to go back, once in four values.
    events = Events(np.array([100, 100, 40, 40.0]), True, shift=Shift(2, np.log(0.4), True))
    assert events.adjusted() == approx([40] * 4)
    assert events.variance_of_shifts(of_logarithms=False) == approx(60**2 / 4)
    assert events.variance_of_shifts(of_logarithms=True) == approx(np.log(0.4) ** 2 / 4)
