import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import brownlib as bl
from brownlib.forecasting import quality
from tests.samples import HUB, seasonal_walk, simulate, walk

RETAIL = [210, 200, 215, 220, 230, 225, 180, 140, 240, 330, 520, 700]
RETAIL += [225, 205, 230, 235, 250, 240, 190, 150, 255, 360, 560, 760]
DECEMBER = [100] * 10 + [200, 400]
INTERMITTENT = [8, 5, 0, 6, 0, 0, 0, 10, 0, 12, 3, 0, 0, 5, 0, 1, *[0] * 8, 8, 0, 0, 0, 0, 13]
FALLING = [120, 108, 99, 85, 77, 64, 55, 41, 33, 22, 14, 6]


def monthly(values):
    return pd.Series(values, pd.period_range("2022-01", periods=len(values), freq="M"))


def test_two_years_keep_their_season():
    result = bl.fit(monthly(RETAIL))
    assert result.forecast(12).iloc[[0, -1]].tolist() == approx([240, 800], rel=0.03)
    assert "highest in December" in result.findings[0]
    assert "lowest in August" in result.findings[0]
    assert "rising" in result.findings[1]
    assert "fewer than three cycles" in result.notes[0]


@pytest.mark.parametrize("cycles", [2, 3])
def test_a_december_peak_is_no_trend(cycles):
    result = bl.fit(monthly(DECEMBER * cycles))
    band = result.interval(12)
    assert band["value"].tolist() == approx(DECEMBER)
    assert ((band["lower"] <= DECEMBER) & (band["upper"] >= DECEMBER)).all()
    assert "no trend" in result.findings[1]


@pytest.mark.parametrize(
    ("step", "period", "place"),
    [
        ("QS", 4, "in quarter 3"),
        ("W-MON", 52, "around 12 January"),
        ("D", 7, "on Wednesdays"),
        ("h", 24, "at 02:00"),
        ("D", 10, "at value 3 of each cycle"),
    ],
)
def test_the_peak_is_named_by_the_calendar(step, period, place):
    y = pd.Series(1.0, pd.date_range("2024-01-01", periods=3 * period, freq=step))
    y.iloc[2::period] = 5
    assert f"highest {place}" in bl.fit(y, period=period).findings[0]


def test_mostly_zeros_give_a_rate_and_a_note():
    result = bl.fit(INTERMITTENT)
    assert result.forecast(6) == approx([2] * 6, abs=2)
    assert "20 of the 30 values are zeros" in result.notes[0]


@pytest.mark.parametrize("model", ["auto", "holt", "linear", "theta"])
def test_a_forecast_below_zero_is_noted_unless_a_value_was(model):
    assert "below zero" in str(bl.fit(FALLING, model).notes)
    assert "below zero" not in str(bl.fit(np.subtract(FALLING, 10), model).notes)


def test_the_note_follows_the_horizon():
    result = bl.fit(np.arange(40, 20, -1))
    assert not result.notes_for(21)
    assert "below zero at step 22" in result.notes_for(22)[0]


def test_too_few_cycles_are_noted():
    result = bl.fit(monthly(RETAIL[:23]))
    assert result.period is None
    assert "needs 24 values, and there are 23" in str(result.notes)


@pytest.mark.parametrize("shift", [0, -100])
def test_it_is_the_mean_of_its_members(shift):
    result = bl.fit(monthly(seasonal_walk(50, seed=1, period=12) + shift), "combined")
    assert (result.params, list(result.members)) == ({}, ["theta", "holt", "damped"])
    for part in (lambda fit: fit.forecast(15), lambda fit: fit.fitted):
        pd.testing.assert_series_equal(part(result), sum(map(part, result.members.values())) / 3)
    assert result.sse == approx((result.errors**2).sum())
    assert result.steps["theta"].tolist() == result.members["theta"].fitted.tolist()
    assert all(len(member.interval(2)) == 2 for member in result.members.values())


def test_a_member_is_the_named_model_with_its_constants_and_start():
    y = walk(30, seed=2)
    for member in bl.fit(y).members.values():
        start = {f"initial_{name}": state for name, state in member.initial.items()}
        again = bl.fit(y, member.model, **member.params, **start)
        assert member.forecast(5) == approx(again.forecast(5))


def test_auto_keeps_the_attributes_of_a_fit_and_pickles():
    result = pickle.loads(pickle.dumps(bl.fit(HUB)))
    assert (result.model, result.depth, result.period) == ("combined", 12, None)
    assert (result.initial, result.at_bound, result.not_identified) == ({}, (), ())
    assert list(result.comparison) == ["mae", "rmse", "vs_naive", "note"]
    assert {"naive", "holt", "theta", "combined"} <= set(result.comparison.dropna().index)
    assert bl.fit(HUB, "combined").comparison is None
    assert "the members forecast" in result._repr_html_()


@pytest.mark.parametrize(
    "options", [{"alpha": 0.3}, {"damping": 0.9}, {"initial_trend": 0}, {"depth": 4}], ids=str
)
def test_given_constants_or_states_call_for_one_model(options):
    assert not bl.fit(walk(30, seed=3), **options).members


@pytest.mark.parametrize(
    ("y", "period", "expected"),
    [
        ([7] * 3, None, [7, 7, 7]),
        ([0] * 30, 7, [0, 0, 0]),
        ([-2.5] * 30, 4, [-2.5] * 3),
        (range(1, 25), 12, [25, 26, 27]),
        (np.arange(12) + np.resize([5, 1, 3], 12), 3, [17, 14, 17]),
    ],
    ids=["constant", "zeros", "negative", "line", "line and season"],
)
def test_an_exact_pattern_goes_on(y, period, expected):
    band = bl.fit(y, period=period).interval(3)
    assert band.to_numpy() == approx(np.repeat(expected, 3).reshape(3, 3), abs=1e-6)


@pytest.mark.parametrize("factor", [1e-200, 1e-9, 1e9, 1e140])
@pytest.mark.parametrize("shift", [0, -100])
def test_units_do_not_matter(factor, shift):
    y = seasonal_walk(40, seed=4) + shift
    scaled, plain = (bl.fit(y * k, period=4).interval(6).to_numpy() / k for k in (factor, 1))
    assert scaled == approx(plain)


def test_a_high_level_does_not_matter():
    y = walk(40, seed=5)
    assert bl.fit(y + 1e9).forecast(6) - 1e9 == approx(bl.fit(y).forecast(6), abs=1e-3)


@pytest.mark.parametrize(("period", "n"), [(7, 30), (24, 100), (52, 110), (24, 3001), (365, 1200)])
def test_other_periods_beat_the_seasonal_naive_forecast(period, n):
    random = np.random.default_rng(n)
    truth = 0.01 * np.arange(n + period) + np.resize(random.normal(0, 10, period), n + period)
    y = truth[:n] + random.normal(size=n)
    result = bl.fit(y, period=period)
    assert len(result.fitted) == n
    ours, naive = (np.abs(f - truth[n:]).mean() for f in (result.forecast(period), y[-period:]))
    assert ours < naive


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    st.lists(
        st.sampled_from([0, 1e-9, 1, 2, 3, 1e6]) | st.floats(-99, 99), min_size=3, max_size=30
    ),
    st.sampled_from([1, 2, 3, 7]),
    st.booleans(),
)
def test_any_series_gets_a_finite_ordered_interval(y, period, positive):
    result = bl.fit(np.abs(y) + 1e-9 if positive else y, period=period)
    value, lower, upper = result.interval(8).to_numpy().T
    assert np.isfinite([lower, upper]).all()
    assert ((lower <= value) & (value <= upper)).all()
    assert "nan" not in str(result)


@pytest.mark.parametrize("model", ["simple", "holt", "theil-wage", "winters"])
def test_the_interval_covers_about_what_it_says(model):
    random, hits = np.random.default_rng(0), []
    for _ in range(150):
        y = simulate(model, 46, random)
        _, lower, upper = bl.fit(y[:40], period=4).interval(6).to_numpy().T
        hits.append((lower < y[40:]) & (y[40:] < upper))
    assert 0.91 < np.mean(hits) < 0.99


def test_only_theta_takes_an_alpha_above_one():
    y = np.cumsum(walk(30, seed=8, level=0))
    alphas = [member.params["alpha"] for member in bl.fit(y, alpha_range=(0.5, 2)).members.values()]
    assert 0.5 < min(alphas) <= max(alphas[1:]) < 1 < alphas[0]
    assert bl.fit(y, alpha_range=(1, 2)).params["alpha"] >= 1


def test_on_logarithms_steady_growth_goes_on():
    assert bl.fit(2.0 ** np.arange(10), log=True).forecast(2) == approx([1024, 2048])


@pytest.mark.parametrize(
    ("model", "damping"), [("combined", None), ("theta", None), ("winters", "fit")]
)
def test_quality_has_every_criterion_but_the_balance(model, damping):
    result = bl.fit(seasonal_walk(40, seed=6), model, period=4, damping=damping)
    values = quality(result)["value"]
    assert values.index[values.isna()].tolist() == ["Balance"]
    assert values["Sum of squared errors"] == approx(np.sum(result.errors[1:] ** 2))


def test_the_plot_shows_the_forecast():
    result = bl.fit(monthly(RETAIL))
    assert result.plot().lines[-1].get_ydata() == approx(result.forecast(12).to_numpy())


def test_a_fit_loads_neither_scipy_nor_matplotlib():
    program = "import sys, brownlib; print(brownlib.fit([1, 3, 2, 5, 4, 6]), *sys.modules)"
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert b"brownlib.forecasting" in run.stdout.split()
    assert not {b"scipy", b"matplotlib"} & set(run.stdout.split())
