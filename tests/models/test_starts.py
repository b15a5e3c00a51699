from pytest import approx

from brownlib import models
from tests.samples import THEIL_WAGE, WINTERS


def test_boykos_trend_lines():
    assert models.trend_polynomial(WINTERS, 1) == approx([492.46, -8.5476], rel=1e-5)
    assert models.trend_polynomial(THEIL_WAGE, 1) == approx([7.0071, -0.1905], abs=5e-5)


def test_boykos_seasonal_starts():
    ratios = models.seasonal_start(WINTERS, (492.46, -8.5476), 4, multiplicative=True)
    deviations = models.seasonal_start(THEIL_WAGE, (7.0071, -0.1905), 4, multiplicative=False)
    assert ratios == approx([1.050, 1.029, 0.982, 0.939], abs=5e-4)
    assert deviations == approx([0.1144, -0.1451, -0.0046, 0.0359], abs=5e-5)


def test_a_part_cycle_counts_for_its_phases():
    assert models.seasonal_start([1, 5, 3], (0, 0), 2, multiplicative=False) == approx([2, 5])


def test_start_from_whole_cycles():
    # The cycles have means 10 and 14; the fifth value belongs to no whole cycle.
    level, trend, seasonal = models.cycle_start([12, 8, 18, 10, 99], 2, multiplicative=False)
    assert (level, trend, *seasonal) == approx((10, 2, 3, -3))
