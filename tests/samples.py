"""Series that several test modules use."""

import numpy as np
from hypothesis import strategies as st

# Romanenkov 2015, recovered from polynomial (19).
PRESSURE = [1011, 1019, 1029, 1033, 1030, 1033, 1023, 1021, 1022, 1017, 1008, 1007]
# The Wade paper, Table 1.
HUB = [15.08, 16.31, 16.44, 16.28, 15.89, 15.49, 15.08, 15.78, 15.48, 15.22, 14.91, 14.71]
# Boyko 2023, sections III.D and III.E.
WINTERS = [499, 475, 452, 415, 481, 467, 431, 412]
THEIL_WAGE = [7.2, 6.5, 6.1, 6.3, 5.9, 5.7, 6.0, 5.5]
SEASON = np.array([1.2, 0.9, 0.8, 1.1])

short_series = st.lists(st.integers(-50, 50), min_size=4, max_size=16).filter(any)


def walk(n, seed, level=100):
    return level + np.random.default_rng(seed).normal(size=n).cumsum()


def seasonal_walk(n, seed, period=4):
    random = np.random.default_rng(seed)
    season = np.resize(random.uniform(0.8, 1.2, period), n)
    return (100 + random.normal(0.3, 1.5, n).cumsum()) * season + random.normal(0, 2, n)


def brown_sum(y, alpha):
    """Equation (1) of Romanenkov 2015, term by term."""
    return sum(alpha * (1 - alpha) ** age * value for age, value in enumerate(y[::-1]))


def simulate(model, n, random):
    """A series from the model's own innovations form, with α = 0.5, β = 0.1 and γ = 0.2."""
    level, trend, y = 200.0, float(model != "simple"), []
    season = list({"winters": SEASON, "theil-wage": 40 * (SEASON - 1)}.get(model, [0]))
    for shock in random.normal(size=n):
        index, base = season.pop(0), level + trend
        if model == "winters":
            error = 0.02 * shock * base
            y.append((base + error) * index)
        else:
            error = 3 * shock
            y.append(base + index + error)
        level = base + 0.5 * error
        trend += 0.05 * error * (model != "simple")
        observed = y[-1] / level if model == "winters" else y[-1] - level
        season.append(index + 0.2 * (observed - index) * (len(season) > 0))
    return np.array(y)
