import numpy as np
from pytest import approx

import brownlib as bl
from brownlib.forecasting import five_procedures
from brownlib.forecasting.procedures import total_error


def test_the_error_of_the_first_rows_of_boykos_table_1():
    result = bl.fit([520, 497], "simple", alpha=0.5, initial_level=511)
    assert total_error(result) == approx(9**2 / 520 + 18.5**2 / 497)


def test_the_polynomial_reading_picks_the_order_of_a_parabola():
    outcome = five_procedures(np.arange(1, 11) ** 2)
    assert outcome.best.model == "quadratic"
    assert outcome.best.forecast(1) == approx([121])


def test_the_components_reading_picks_the_season():
    outcome = five_procedures([10, 12, 8] * 4, "components", period=3)
    assert list(outcome.fits) == ["simple", "holt", "theil-wage"]
    assert outcome.best.forecast(3) == approx([10, 12, 8])


def test_without_a_period_or_positive_values():
    outcome = five_procedures([-1, 0, 1, 2, 3], "components")
    assert "needs a period" in outcome.assessment.loc["theil-wage", "note"]
    assert outcome.assessment["E"].isna().all()
    assert outcome.best.model == "holt"
