import numpy as np
import pytest
from pytest import approx

import brownlib as bl
from brownlib import InputError
from tests.samples import HUB, SEASON, seasonal_walk, simulate


def widths(result, h):
    interval = result.interval(h)
    return (interval["upper"] - interval["lower"]).to_numpy()


def test_by_hand():
    # The errors are 10 and 15, and Student's t for 2 degrees of freedom is 4.3027.
    interval = bl.fit([20, 30], "simple", alpha=0.5, initial_level=10).interval(1)
    assert interval["upper"].iloc[0] == approx(22.5 + 4.3027 * (325 / 2) ** 0.5, abs=1e-3)


@pytest.mark.parametrize("model", ["simple", "brown", "wade"])
def test_intervals_widen(model):
    width = widths(bl.fit(HUB, model, alpha=0.5), 5)
    assert width[4] / width[0] == approx(2**0.5)


def test_additive_season_against_the_published_variance():
    # Hyndman et al. 2008, Table 6.2, whose β and γ are our αβ and γ(1 − α).
    result = bl.fit(seasonal_walk(24, 0), "theil-wage", period=4, alpha=0.4, beta=0.5, gamma=0.3)
    c = [0.4 + 0.2 * j + 0.18 * (j % 4 == 0) for j in range(1, 10)]
    width = widths(result, 10)
    assert width / width[0] == approx(np.sqrt(np.cumsum(np.square([1, *c]))))


@pytest.mark.parametrize("model", ["simple", "holt", "theil-wage", "winters"])
def test_coverage_with_the_true_constants(model):
    random, hits = np.random.default_rng(0), []
    known = {"alpha": 0.5, "initial_level": 200}
    if model != "simple":
        known |= {"beta": 0.1, "initial_trend": 1}
    if model in ("theil-wage", "winters"):
        season = SEASON if model == "winters" else 40 * (SEASON - 1)
        known |= {"gamma": 0.2, "initial_seasonal": season}
    for _ in range(500):
        y = simulate(model, 26, random)
        interval = bl.fit(y[:20], model, **known).interval(6, level=80)
        hits.append(
            (interval["lower"].to_numpy() < y[20:]) & (y[20:] < interval["upper"].to_numpy())
        )
    # Three standard errors of a share of 0.8 in 500 trials.
    assert np.mean(hits, axis=0) == approx(0.8, abs=0.054)


def test_simulated_intervals_repeat_and_do_not_depend_on_the_horizon():
    result = bl.fit(seasonal_walk(24, 0), "winters", period=4)
    assert result.interval(8).iloc[:3].equals(result.interval(3))


def test_the_level_is_in_percent():
    with pytest.raises(InputError, match="percent"):
        bl.fit(HUB, "simple").interval(1, level=0.95)
