"""Mistakes worked out by hand on small data get their names."""

import pytest

from brownlib.teaching.assignments.problem import Problem
from brownlib.teaching.marking._slips import slip

# With α = 0.2 the weekly errors are 10 and −2, and the last level is 11.6.
PROBLEM = Problem([40, 50, 30, 20, 44, 52, 36, 22], 0.2, [2.0, 4.0], [10, 20, 10])
# F = 18α − 10α² meets 7.2 at 0.6 and 1.2, and is within 0.5 on [0.526, 0.7] and [1.1, 1.274].
PARABOLA = Problem([10, 8, 7.2], 0.2, [0.5, 100.0])
# F − 36 = 100(α − 0.3)(α − 0.8)(α − 1.5), whose slopes at the roots are 60, −35 and 84.
CUBIC = Problem([100, 60, 29, 36], 0.2, [0.5, 100.0])
# A line of slope 2 plus a season that does not tilt it, so Theil-Wage forecasts with no error.
SEASONAL = Problem([10 + 2 * t + [3, -3, -3, 3][(t - 1) % 4] for t in range(1, 9)], 0.2, [2.0, 4.0])
REACH = 1.96 * 52**0.5


@pytest.mark.parametrize(
    ("problem", "question", "given", "words"),
    [
        (PROBLEM, "sse", 100 + 64, "swapped"),
        (PROBLEM, "sse", 52, "mean of the squares"),
        (PROBLEM, "sse", 8**2 + 1.6**2, "already moved"),
        (PROBLEM, "best_alpha", 0.2, "you were given"),
        (PROBLEM, "brown_forecast", 8 + 8 + 3.84 + 2.048, "not the oldest"),
        (PROBLEM, "brown_forecast", 16 + 4.8 + 1.6 + 0.256, "swapped"),
        (PROBLEM, "brown_forecast", 19.296 / 0.5904, "Wade's forecast"),
        (PROBLEM, "wade_forecast", 4 + 4.8 + 6.4 + 4.096, "not yet divided"),
        (PROBLEM, "wade_forecast", 35, "plain mean"),
        (PARABOLA, "smallest_root", 1.2, "root 2 of 2"),
        (PARABOLA, "largest_root", -0.2, "1 − α"),
        (PARABOLA, "most_robust_root", 1.2, "root"),
        (CUBIC, "most_robust_root", 0.8, "least slope"),
        (CUBIC, "most_robust_root", 1.5, "root 3 of 3"),
        (SEASONAL, "theil_wage_forecast", 10 + 2 * 8 + 3, "eighth value"),
        (SEASONAL, "theil_wage_forecast", 10 + 2 * 9, "Put the season back"),
        (PARABOLA, "region_low", 1.1, "part 2 alone"),
        (PARABOLA, "region_high", 0.7, "part 1 alone"),
        (PARABOLA, "region_share", 0.3483, "length"),
        (PARABOLA, "region_share", 0.7483 / 2, "gaps"),
        # Holt's levels are 40, 50, 54 and 52.8, and its trends 10, 10, 7 and 2.9.
        (PROBLEM, "holt_forecast", 52.8, "Add the trend"),
        (PROBLEM, "holt_forecast", 61, "One step is missing"),
        (PROBLEM, "holt_forecast", 55.2 + 10, "never updated"),
        (PROBLEM, "naive_mae", 24 + 8 + 16 + 14, "sum of the four"),
        (PROBLEM, "naive_mae", 3.5, "seasonal naive"),
        (PROBLEM, "naive_mae", 0.5, "signs"),
        (PROBLEM, "naive_mae", 18.5, "moves on"),
        (PROBLEM, "interval_low", 11.6 - REACH, "one step"),
        (PROBLEM, "interval_high", 11.6 + REACH * 1.16**0.5, "h − 1"),
        (PROBLEM, "interval_high", 11.6 + REACH * 2, "Only a share"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_usual_slip_is_named(problem, question, given, words):
    assert words in slip(problem, question, given, right=1000)


def test_a_near_miss_is_close_only_if_no_slip_explains_it():
    assert "close" in slip(PROBLEM, "naive_mae", 15.53, right=15.5)
    assert slip(PROBLEM, "naive_mae", 16.5, right=15.5) == ""


def test_an_answer_with_one_decimal_is_called_rounded():
    assert "rounded" in slip(PARABOLA, "region_low", 0.5, right=0.526)
    assert "rounded" in slip(PROBLEM, "wade_forecast", 32.7, right=32.683)


@pytest.mark.parametrize("given", [17.415, 17.4, 17])
def test_a_share_in_percent_is_named_however_it_is_rounded(given):
    assert "percent" in slip(PARABOLA, "region_share", given, right=0.17415)
