import numpy as np
import pytest
from hypothesis import given
from pytest import approx

import brownlib as bl
from brownlib import tuning
from tests.samples import HUB, brown_sum, seasonal_walk, short_series, walk

FITTED_MODELS = ["brown", "wade", "simple", "linear", "quadratic", "holt", "theil-wage", "winters"]


def textbook_sse(y, model, start, alpha, beta, gamma):
    """Holt-Winters in its textbook form, for arrays of constants."""
    level, trend, season = start["level"], start["trend"], list(start.get("seasonal", [0]))
    join, remove = (np.multiply, np.divide) if model == "winters" else (np.add, np.subtract)
    total = 0
    for value in y:
        index, previous = season.pop(0), level
        total = total + (value - join(level + trend, index)) ** 2
        level = alpha * remove(value, index) + (1 - alpha) * (level + trend)
        trend = beta * (level - previous) + (1 - beta) * trend
        season.append(gamma * remove(value, level) + (1 - gamma) * index)
    return total


@pytest.mark.parametrize("depth, alpha", [(3, 1.694), (2, 0.267)])
def test_browns_optima_as_the_papers_print_them(depth, alpha):
    assert bl.fit(HUB, "brown", depth=depth).params["alpha"] == approx(alpha, abs=5e-4)


@pytest.mark.parametrize("model", ["brown", "wade"])
@pytest.mark.parametrize("depth", [2, 3])
def test_curve_and_local_minima_against_the_papers_sums(model, depth):
    alphas = np.linspace(1e-4, 1.9, 19_000)
    curve = sum(
        (brown_sum(HUB[:n], alphas) / (1 - (model == "wade") * (1 - alphas) ** n) - HUB[n]) ** 2
        for n in range(12 - depth, 12)
    )
    dips = 1 + np.flatnonzero((curve[1:-1] < curve[:-2]) & (curve[1:-1] < curve[2:]))
    assert tuning.sse_curve(HUB, model, alphas, depth) == approx(curve)
    found = [alpha for alpha, _ in tuning.local_minima(HUB, model, depth)]
    assert found == approx(alphas[dips[np.argsort(curve[dips])]], abs=1e-4)


def test_a_local_minimum_is_passed_over():
    result = bl.fit([9, 18, 17, 3, 7, 13, 1], "simple", initial_level=1)
    assert result.params["alpha"] == approx(1.767, abs=5e-4)


def test_an_optimum_at_a_bound_is_flagged():
    y = [11, 13, 16, 18, 19, 18, 16, 13, 11]
    free = bl.fit(y, "simple", initial_level=10)
    held = bl.fit(y, "simple", initial_level=10, alpha_range=(0, 1))
    assert (free.params["alpha"], free.at_bound) == (approx(1.774, abs=5e-4), ())
    assert (held.params["alpha"], held.at_bound) == (1, ("alpha",))
    assert "at a bound" in str(held)


@pytest.mark.parametrize("model", ["brown", "wade", "simple", "linear", "quadratic"])
@given(y=short_series)
def test_alpha_alone_is_the_global_minimum(model, y):
    curve = tuning.sse_curve(y, model, np.linspace(0, 1.9999, 5001))
    assert bl.fit(y, model, alpha_range=(0, 2)).sse <= curve.min() * (1 + 1e-9) + 1e-12


@pytest.mark.parametrize("n", [300, 1024, 1025])
def test_simple_on_long_noise_finds_the_minimum_near_zero(n):
    y = np.random.default_rng(n).normal(size=n)
    assert (
        bl.fit(y, "simple").sse <= tuning.sse_curve(y, "simple", np.geomspace(1e-5, 2, 3000)).min()
    )


@pytest.mark.parametrize("model", ["holt", "theil-wage", "winters"])
@pytest.mark.parametrize("seed", range(6))
def test_several_constants_reach_a_dense_grid(model, seed):
    y = seasonal_walk(12 + 9 * seed, seed)
    result = bl.fit(y, model, period=4)
    axis = np.linspace(0, 1, 201 if model == "holt" else 31)
    grid = np.meshgrid(axis, axis, [0] if model == "holt" else axis)
    assert result.sse <= np.nanmin(textbook_sse(y, model, result.initial, *grid)) * (1 + 1e-9)
    assert result.sse == approx(
        textbook_sse(y, model, result.initial, **{"gamma": 0} | result.params)
    )


@pytest.mark.parametrize("model", FITTED_MODELS)
def test_constants_do_not_depend_on_units(model):
    y = seasonal_walk(30, seed=4).round()
    fits = [bl.fit(z, model, period=4).params for z in (y, y * 1e-8, y * 1e8, y.astype(int))]
    assert fits[1:] == [approx(fits[0], abs=1e-6)] * 3


@pytest.mark.parametrize("model", ["wade", "simple", "linear", "holt"])
def test_constants_do_not_depend_on_a_high_level(model):
    y = walk(40, seed=5).round(1)
    assert bl.fit(y + 1e9, model).params == approx(bl.fit(y, model).params, abs=1e-4)


@pytest.mark.parametrize("model", FITTED_MODELS[1:])
@pytest.mark.parametrize("value", [7, 0.1])
def test_a_constant_series_identifies_nothing(model, value):
    result = bl.fit([value] * 12, model, period=4)
    assert result.forecast(2) == approx([value] * 2)
    assert result.not_identified == tuple(result.params)


def test_a_series_of_zeros():
    result = bl.fit([0] * 12, "simple")
    assert result.forecast(1) == [0]
    assert "alpha is not identified" in str(result)
    assert tuning.local_minima([0] * 12, "brown") == []


def test_gamma_is_not_identified_when_the_level_takes_the_whole_error():
    result = bl.fit(seasonal_walk(24, seed=1), "theil-wage", period=4, alpha=1)
    assert result.not_identified == ("gamma",)


def test_equally_good_roots_give_the_smallest_and_a_note():
    result = bl.fit(HUB, "brown", depth=1)
    assert result.params["alpha"] == approx(0.2494763881, abs=1e-8)
    assert "equally well" in str(result)
