"""The recursions, against published examples, hand calculations and exact properties."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import brownlib as bl
from brownlib.models import seasonal_start
from tests.samples import THEIL_WAGE, WINTERS, walk

PUBLISHED = sorted((Path(__file__).parents[1] / "reference").glob("*.json"))


@pytest.mark.parametrize("path", PUBLISHED, ids=lambda path: path.stem)
def test_published_example(path):
    case = json.loads(path.read_text())
    result = bl.fit(case["y"], case["model"], **case["arguments"])
    for name, expected in case["expected"].items():
        computed = {
            "fitted": result.fitted[expected.get("first_index", 0) :],
            "forecast": result.forecast(len(expected["values"])),
            "sse": [result.sse],
        }[name]
        assert computed == approx(expected["values"], abs=expected["tolerance"], rel=0)


def test_boykos_winters_steps():
    start = {"initial_level": 492.46, "initial_trend": -8.5476}
    start["initial_seasonal"] = seasonal_start(WINTERS, (492.46, -8.5476), 4, multiplicative=True)
    result = bl.fit(WINTERS, "winters", alpha=0.2, gamma=0.3, beta=0.4, period=4, **start)
    last = result.steps.iloc[-1]
    assert (last.forecast, last.level) == approx((397.88, 428.79), abs=0.005)
    assert (last.trend, last.season) == approx((-5.323, 0.942), abs=0.0005)
    assert result.forecast(1) == approx([448.16], abs=0.005)


def test_boykos_theil_wage_forecast():
    result = bl.fit(THEIL_WAGE, "theil-wage", alpha=0.1, gamma=0.4, beta=0.3, period=4)
    assert result.forecast(1) == approx([5.368], abs=0.0005)


def test_holt_agrees_with_statsmodels():
    from statsmodels.tsa.holtwinters import Holt

    y = walk(40, seed=1)
    peer = Holt(y, initialization_method="known", initial_level=99, initial_trend=0.5)
    peer = peer.fit(smoothing_level=0.6, smoothing_trend=0.2, optimized=False)
    ours = bl.fit(y, "holt", alpha=0.6, beta=0.2, initial_level=99, initial_trend=0.5)
    assert ours.fitted == approx(peer.fittedvalues)
    assert ours.forecast(5) == approx(peer.forecast(5))


def test_newest_seasonal_index_is_used_at_a_lead_of_one_period():
    start = {"initial_level": 10, "initial_trend": 0, "initial_seasonal": (2, -2)}
    result = bl.fit([12, 8, 12, 4], "theil-wage", period=2, alpha=0.5, gamma=0.5, beta=0, **start)
    assert result.forecast(4) == approx([10, 5, 10, 5])


@pytest.mark.parametrize(
    "model, season", [("theil-wage", [-1.5, -0.5, 0.5, 1.5]), ("winters", [0.4, 0.8, 1.2, 1.6])]
)
def test_phase_after_a_part_cycle(model, season):
    start = {"initial_level": 2.5, "initial_trend": 0, "initial_seasonal": season}
    result = bl.fit([1, 2, 3, 4, 1, 2, 3, 4, 1, 2], model, period=4, **start)
    assert result.forecast(7) == approx([3, 4, 1, 2, 3, 4, 1])


def test_no_value_enters_its_own_forecast():
    result = bl.fit([20, 30], "simple", alpha=0.5, initial_level=10)
    assert (*result.fitted, result.sse) == (10, 15, 325)


def test_a_start_of_zero_counts_as_given():
    assert bl.fit([10, 10], "simple", alpha=0.5, initial_level=0).forecast(1) == approx([7.5])


@pytest.mark.parametrize("model, expected", [("linear", [10, 13]), ("quadratic", [11, 16])])
def test_alpha_of_one_is_no_singularity(model, expected):
    assert bl.fit([1, 2, 4, 7], model, alpha=1).forecast(2) == approx(expected)


def test_beta_may_exceed_alpha():
    result = bl.fit([12, 15], "holt", alpha=0.2, beta=0.8, initial_level=10, initial_trend=1)
    assert result.forecast(2) == approx([14.4704, 16.0528])


def test_holt_starts_from_the_first_two_values():
    assert bl.fit([3, 5, 6], "holt", alpha=0.5, beta=0.5).fitted == approx([3, 5, 7])


def test_finite_sums_by_hand():
    assert bl.fit([8, 4, 6], "brown", alpha=0.5).fitted == approx([np.nan, 4, 4], nan_ok=True)
    assert bl.fit([8, 4, 6], "wade", alpha=0.5).fitted == approx([np.nan, 8, 16 / 3], nan_ok=True)


@pytest.mark.parametrize("order, model", list(enumerate(["simple", "linear", "quadratic"])))
@given(coefficients=st.tuples(*[st.integers(-9, 9)] * 3), alpha=st.floats(0, 1.5))
def test_a_polynomial_model_tracks_its_polynomial(order, model, coefficients, alpha):
    y = np.polyval(coefficients[: order + 1], np.arange(1, 16))
    result = bl.fit(y[:10], model, alpha=alpha)
    assert [*result.fitted, *result.forecast(5)] == approx(y, abs=1e-7)


def test_theil_wage_on_logarithms_tracks_growth_with_a_proportional_season():
    y = 1.1 ** np.arange(12) * np.resize([2, 0.5, 0.5, 2], 12)
    result = bl.fit(y[:8], "theil-wage", period=4, log=True, alpha=0.3, beta=0.2, gamma=0.1)
    assert [*result.fitted, *result.forecast(4)] == approx(y)
