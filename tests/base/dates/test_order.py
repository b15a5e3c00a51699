import numpy as np
import pandas as pd
import pytest

from brownlib import InputError
from brownlib._base.dates.order import in_time_order

MONTHS = pd.period_range("2022-11", periods=16, freq="M")
QUARTERS = pd.period_range("2022Q3", periods=7, freq="Q")
DAYS = pd.date_range("2023-12-30", periods=5)


def ordered(*levels, names=None):
    index = pd.MultiIndex.from_arrays(levels, names=names)
    return in_time_order(pd.Series(np.arange(len(index)), index))[0]


@pytest.mark.parametrize("names", [None, ["date", "date"], ["Year", "Month"]], ids=str)
def test_years_and_months_are_months(names):
    assert list(ordered(MONTHS.year, MONTHS.month, names=names).index) == list(MONTHS)


def test_other_parts_of_a_year():
    assert list(ordered(MONTHS.year, MONTHS.strftime("%B")).index) == list(MONTHS)
    assert list(ordered(QUARTERS.year, QUARTERS.quarter).index) == list(QUARTERS)
    assert list(ordered(QUARTERS.year, QUARTERS.strftime("Q%q")).index) == list(QUARTERS)
    assert list(ordered(DAYS.year, DAYS.month, DAYS.day).index) == list(DAYS)


def test_months_are_sorted_and_may_not_be_missing():
    assert ordered(MONTHS.year[::-1], MONTHS.month[::-1]).iloc[0] == 15
    with pytest.raises(InputError, match="no value for 2023-02"):
        ordered(MONTHS.delete(3).year, MONTHS.delete(3).month)


@pytest.mark.parametrize(
    ("levels", "names"),
    [
        (([2020] * 4, [1, 2, 3, 4]), None),
        (([1, 1, 2, 2], [1, 2, 1, 2]), None),
    ],
    ids=["months or quarters", "cycles"],
)
def test_other_levels_of_one_series_stay(levels, names):
    assert ordered(*levels, names=names).index.nlevels == 2


def test_several_ids_are_rejected_and_one_is_dropped():
    for levels in [(["a", "a", "b", "b"], DAYS[[0, 1, 0, 1]]), (DAYS[[0, 0, 1, 1]], [7, 8, 7, 8])]:
        with pytest.raises(InputError, match="fit_many"):
            ordered(*levels)
    assert list(ordered(["a"] * 5, DAYS).index) == list(DAYS)


def test_decimal_years_are_months_and_other_fractions_stay():
    y = pd.Series(1.0, 2022 + np.arange(10, 26) / 12)
    assert list(in_time_order(y)[0].index) == list(MONTHS)
    assert in_time_order(pd.Series(1.0, [0.25, 0.5, 0.75]))[0].index.dtype == float
