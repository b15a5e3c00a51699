"""What `fit` accepts and refuses, and what its result shows."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import brownlib as bl
from brownlib import InputError
from tests.samples import HUB, seasonal_walk

FALLING = [100, 80, 60, 40, 20, 5, 2, 1, 1, 1]
FALLING_START = {"initial_level": 120, "initial_trend": -20, "initial_seasonal": (1, 1)}


def monthly(values):
    return pd.Series(values, pd.date_range("2020-01-01", periods=len(values), freq="MS"), name="x")


@pytest.mark.parametrize(
    "y, model, options, message",
    [
        (HUB, "wintres", {}, "Choose from: .*winters"),
        ([5, 9, 0, 4, 6, 10, 1, 5], "winters", {"period": 4}, "value 3 .*theil-wage"),
        ([1, -2, 3], "simple", {"log": True}, "value 2"),
        ([1, 2, 3, 4, 5], "winters", {"period": 4}, "at least 8 values"),
        ([10, 12, None, 14, 16], "simple", {}, "value 3 .* missing"),
        (np.ma.masked_equal([1, 9, 2], 9), "simple", {}, "value 2 .* missing"),
        ([1, np.inf], "simple", {}, "value 2 .* infinite"),
        ([1, "n/a", 3], "simple", {}, "value 2 .*'n/a'"),
        ([[1, 2], [3, 4]], "simple", {}, "one list or column"),
        ([], "simple", {}, "at least 1 value"),
        ([1, 2], "auto", {}, "at least 3"),
        (HUB, "winters", {}, "needs a period"),
        (HUB, "winters", {"period": 2.5}, "whole number"),
        (HUB, "winters", {"period": 4, "initial_seasonal": [1, 1]}, "has 2 values"),
        (HUB, "simple", {"beta": 0.1}, "simple has no beta"),
        (HUB, "brown", {"initial_level": 1}, "no initial_level"),
        (HUB, "simple", {"alpha": 2.5}, "from 0 to 2"),
        (HUB, "simple", {"alpha_range": (1, 0.5)}, "low < high"),
        (HUB, "wade", {"alpha": 2}, "undefined"),
        (HUB, "brown", {"depth": 12}, "at least 13 values"),
        (HUB, "auto", {"gamma": 0.1}, "needs a period"),
        (FALLING, "winters", {"alpha": 0.2, "beta": 0.1, "gamma": 0.3} | FALLING_START, "value 7"),
        (monthly(HUB).iloc[[0, 1, 1, 2]], "simple", {}, "repeats the date"),
        (monthly(HUB).drop(pd.Timestamp("2020-05-01")), "simple", {}, "2020-05"),
    ],
)
def test_refusals(y, model, options, message):
    with pytest.raises(InputError, match=message):
        bl.fit(y, model, **options)


def test_a_search_keeps_the_multiplicative_level_positive():
    assert (bl.fit(FALLING, "winters", period=2, **FALLING_START).steps["level"] > 0).all()


def test_winters_on_steep_growth_starts_from_cycles():
    y = 1.4 ** np.arange(16) * np.resize([1.2, 0.8], 16)
    result = bl.fit(y, "winters", period=2)
    assert "whole cycles" in result.notes[0]
    assert result.forecast(1)[0] == approx(1.4**16 * 1.2, rel=0.15)


def test_a_given_constant_is_kept():
    assert bl.fit(HUB, "holt", beta=0.123).params["beta"] == 0.123


def test_a_series_keeps_its_index_and_gives_its_period():
    y = monthly(seasonal_walk(36, seed=0, period=12))
    result = bl.fit(y, "winters")
    assert result.period == 12
    assert result.fitted.index.equals(y.index) and result.steps.index.equals(y.index)
    assert list(result.forecast(2).index.strftime("%Y-%m")) == ["2023-01", "2023-02"]


def test_falling_dates_are_sorted_with_a_note():
    result = bl.fit(monthly([1, 2, 3])[::-1], "naive")
    assert result.forecast(1).tolist() == [3]
    assert "sorted" in result.notes[0]


def test_the_result_shares_no_memory_with_the_user():
    y = np.array([20.0, 30.0])
    result = bl.fit(y, "simple", alpha=0.5, initial_level=10)
    y[:] = result.fitted[:] = 0
    assert result.errors == approx([10, 15])


@pytest.mark.parametrize("h", [0, -1, 1.5, 100_001])
def test_a_bad_horizon(h):
    with pytest.raises(InputError, match="horizon"):
        bl.fit(HUB, "simple").forecast(h)


def test_summaries_give_the_constant_and_the_forecast():
    result = bl.fit([20, 30], "simple", alpha=0.5, initial_level=10)
    for summary in (repr(result), result._repr_html_()):
        assert all(part in summary for part in ("alpha", "0.5", "325", "22.5"))


def test_the_plot_shows_the_forecast_under_a_name_that_stays_text():
    ax = bl.fit(monthly([20, 30]).rename("_$a^$"), "simple", alpha=0.5, initial_level=10).plot(2)
    ax.figure.canvas.draw()
    assert [22.5, 22.5] in [list(line.get_ydata()) for line in ax.lines]


def test_the_mathematics_loads_no_plotting_or_jupyter():
    program = "import sys, brownlib; brownlib.fit([1, 3, 2, 5]).interval(2); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"matplotlib", "IPython", "nbformat", "papermill"} & set(loaded)


def test_a_forecast_next_to_wades_pole_carries_a_warning():
    # The weights of four values sum to 1 − 0.95⁴ = 0.19, those of five to 1.77.
    assert "pole" in bl.fit([1, 3, 2, 4], "wade", alpha=1.95).notes[0]
    assert "pole" not in str(bl.fit([1, 3, 2, 4, 3], "wade", alpha=1.95).notes)
