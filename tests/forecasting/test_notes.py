"""Notes on what would fit better, each followed to its cure."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import brownlib as bl
from tests.samples import seasonal_walk, walk


def note(result, start):
    return next((each for each in result.notes if each.startswith(start)), None)


@pytest.mark.parametrize("rate", [1.08, 0.85])
def test_steady_growth_or_decay_is_told_to_take_logarithms(rate):
    y = 1000 * rate ** np.arange(42)
    assert "--log" in note(bl.fit(y[:30]), "Logarithms")
    cured = bl.fit(y[:30], log=True)
    assert cured.forecast(12) == approx(y[30:])
    assert cured.notes == (
        "Fitted to logarithms: the SSE, the start and the steps are on that scale.",
    )


def test_a_year_in_daily_values_is_named():
    days = np.arange(1100 + 240)
    truth = 15 - 15 * np.cos(2 * np.pi * days / 365)
    y = (truth + np.random.default_rng(0).normal(0, 0.5, len(days)))[:1100]
    assert "--period 365" in note(bl.fit(y, period=7), "A season")
    assert bl.fit(y, period=365).forecast(240) == approx(truth[1100:], abs=2)


def test_with_a_weekly_pattern_the_year_is_of_whole_weeks():
    days = np.arange(760)
    y = 50 - 15 * np.cos(2 * np.pi * days / 365) + 10 * (days % 7 == 5)
    assert "--period 364" in note(bl.fit(y + walk(760, 0, 0) / 20, period=7), "A season")


def test_a_season_in_undated_values_is_named_unless_the_user_wants_none():
    y = seasonal_walk(60, seed=1, period=12)
    assert "period=12" in note(bl.fit(y), "A season")
    assert note(bl.fit(y, period=1), "A season") is None


def test_clean_series_get_no_note():
    series = [(walk(n, seed), None) for n in (12, 30, 90) for seed in range(15)]
    series += [
        (seasonal_walk(48, seed, period), period) for period in (4, 12) for seed in range(15)
    ]
    assert sum(bool(bl.fit(y, period=period).notes) for y, period in series) <= 1


def test_a_sharp_weekly_peak_gets_the_limit_of_52_weeks():
    weeks = pd.date_range("2018-01-07", periods=200, freq="W")
    y = pd.Series(walk(200, 0) / 10, weeks)
    assert note(bl.fit(y + 5 * np.sin(np.arange(200) * 2 * np.pi / 52)), "A year is") is None
    assert note(bl.fit(y + 50 * ((weeks.month == 12) & weeks.day.isin(range(18, 25)))), "A year is")


@pytest.mark.parametrize("beta, unstable", [(0.8, True), (0.7, True), (0.6, False)])
def test_unstable_constants_are_named(beta, unstable):
    # Holt's model is stable if αβ < 4 − 2α (Hyndman et al. 2008, ch. 10): at α = 1.5, if β < 2/3.
    result = bl.fit(walk(30, 0), "holt", alpha=1.5, beta=beta)
    assert bool(note(result, "These constants")) == unstable
    assert not (unstable and note(result, "The start"))
    assert not note(bl.fit(walk(30, 0), "holt", alpha=0.99, beta=beta), "These constants")


@pytest.mark.parametrize(
    "y, model", [([3, 9, 4], "quadratic"), ([3, 9], "linear"), ([3], "simple")]
)
def test_a_start_that_fits_every_value_leaves_no_interval(y, model):
    result = bl.fit(y, model, alpha=0.5)
    with pytest.warns(UserWarning, match="No interval can be had"):
        band = result.interval(1)
    assert band.notna().values.tolist() == [[True, False, False]]
    assert note(result, "No interval")
    assert bl.fit([*y, 1], model, alpha=0.5).interval(1).notna().all(axis=None)


def test_a_week_that_shows_in_under_two_weeks_is_named_with_no_flag():
    hours = np.arange(12 * 24)
    y = np.where(hours % 168 < 120, 100, 40) + walk(len(hours), 0, 0) / 10
    assert note(bl.fit(y, period=24), "A season").endswith("from under 336 values.")


def test_an_exact_growth_or_season_removes_the_whole_error():
    growth = note(bl.fit(1.2 ** np.arange(24)), "Logarithms")
    assert "on the last 12 values they cut the error by 100 %" in growth
    assert "differ 100 % less" in note(bl.fit(np.tile([5, 1, 9, 2, 7, 7, 3], 5)), "A season")
