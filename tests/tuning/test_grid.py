"""The likelihood-weighted constants, against one trial at a time by plain loops."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from brownlib.models.catalogue import MODELS
from brownlib.tuning.grid import Grid
from tests.samples import seasonal_walk, walk

AXES = {"alpha": [0.2, 0.5, 0.8], "beta": [0.0, 0.3]}
TRIALS = np.array(list(product(*AXES.values())))


def holt_errors(y, alpha, beta, level, trend):
    errors = []
    for value in y:
        errors.append(value - level - trend)
        level, trend = level + trend + alpha * errors[-1], trend + alpha * beta * errors[-1]
    return np.array(errors)


def weighted(rows, likelihoods):
    return np.average(rows, axis=0, weights=likelihoods)


def test_from_a_given_start_each_trial_counts_by_its_likelihood():
    y = walk(12, seed=1)
    sse = np.array([np.sum(holt_errors(y, *trial, y[0], 0.5) ** 2) for trial in TRIALS])
    found = Grid(MODELS["holt"], AXES).constants_from({"level": y[0], "trend": 0.5}, y)
    assert list(found.values()) == approx(weighted(TRIALS, sse**-6))


def test_each_trial_gets_its_least_squares_start_and_loses_two_degrees_of_freedom():
    y, starts, sse = walk(12, seed=2), [], []
    for trial in TRIALS:
        from_zero = holt_errors(y, *trial, 0, 0)
        effects = [from_zero - holt_errors(y, *trial, *unit) for unit in np.eye(2)]
        start, [residual], *_ = np.linalg.lstsq(np.transpose(effects), from_zero)
        starts.append(start)
        sse.append(residual)
    constants, start = Grid(MODELS["holt"], AXES).constants_and_start(y)
    likelihoods = np.array(sse) ** -5
    assert list(constants.values()) == approx(weighted(TRIALS, likelihoods))
    assert list(start.values()) == approx(weighted(starts, likelihoods))


@pytest.mark.parametrize("n", [12, 9000])
def test_under_a_multiplicative_season_the_errors_are_relative(n):
    y = np.resize(seasonal_walk(12, seed=3), n)
    alphas, logs = [0.3, 0.301], []
    for alpha in alphas:
        level, forecasts = y[0], []
        for t, value in enumerate(y):
            forecasts.append(level * [0.9, 1.1][t % 2])
            level += alpha * (value / [0.9, 1.1][t % 2] - level)
        # The likelihood of Hyndman et al. 2008, eq. 5.3.
        logs.append(-n / 2 * np.log(np.sum((y / forecasts - 1) ** 2)) - np.log(forecasts).sum())
    grid = Grid(MODELS["winters"], {"alpha": alphas, "beta": [0.0], "gamma": [0.0]})
    found = grid.constants_from({"level": y[0], "trend": 0.0, "seasonal": np.array([0.9, 1.1])}, y)
    assert found["alpha"] == approx(weighted(alphas, np.exp(logs - np.max(logs))), rel=1e-9)
