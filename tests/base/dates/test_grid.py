import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from brownlib._base.dates.grid import first_missing, future_index, infer_period, label_text

PERIODS = {
    "MS": 12, "ME": 12, "BMS": 12, "BME": 12, "QS": 4, "QE": 4, "YS": None, "YE": None,
    "W": 52, "2W": None, "28D": None, "D": 7, "B": 5, "h": 24, "15min": 96,
    "30min": 48, "7min": None, "10s": None,
}  # fmt: skip


def dates(text):
    return pd.DatetimeIndex(text.split())


@pytest.mark.parametrize("freq", PERIODS)
@pytest.mark.parametrize("zone", [None, "Europe/Kyiv"])
@pytest.mark.parametrize("keep_freq", [True, False])
def test_dates_continue_as_pandas_counts_them(freq, zone, keep_freq):
    whole = pd.date_range("2024-03-07", periods=40, freq=freq, tz=zone)
    known = whole[:20] if keep_freq else pd.DatetimeIndex(list(whole[:20]))
    assert list(future_index(known, 20)) == list(whole[20:])
    assert infer_period(known) == PERIODS[freq]
    assert first_missing(known) is None


@pytest.mark.parametrize(
    ("freq", "period"), [("M", 12), ("Q", 4), ("Y", None), ("W", 52), ("D", 7), ("h", 24)]
)
def test_periods_continue(freq, period):
    whole = pd.period_range("2020-01-01", periods=9, freq=freq, name="when")
    pd.testing.assert_index_equal(future_index(whole[:5], 4), whole[5:])
    assert infer_period(whole) == period
    assert first_missing(whole.delete(3)) == whole[3]


@pytest.mark.parametrize(
    ("index", "following"),
    [
        (dates("2024-01-03 2024-01-04 2024-01-05 2024-01-08"), "2024-01-09 2024-01-10"),
        (dates("2024-01-15 2024-02-15 2024-03-15"), "2024-04-15 2024-05-15"),
        (dates("2023-11-30 2023-12-30 2024-01-30"), "2024-02-29 2024-03-30"),
        # Good Friday moved the last trading day of March.
        (dates("2024-03-28 2024-04-30 2024-05-31 2024-06-28"), "2024-07-31 2024-08-30"),
        (pd.Index([2019, 2020, 2021, 2022, 2023]), "2024 2025"),
        (pd.Index([1990, 2000, 2010]), "2020 2030"),
        (pd.RangeIndex(3), "3 4"),
        (pd.Index(["a", "b", "c"]), "4 5"),
        (pd.Index([3, 2, 1]), "4 5"),
        (dates("2024-01-01 2024-01-04 2024-01-09 2024-02-20"), "5 6"),
    ],
)
def test_next_labels(index, following):
    assert [label_text(label) for label in future_index(index, 2)] == following.split()


def test_hours_are_elapsed_time_when_the_clocks_change():
    whole = pd.date_range("2024-03-30 20:00", periods=14, freq="h", tz="Europe/Kyiv")
    assert list(future_index(pd.DatetimeIndex(list(whole[:10])), 4)) == list(whole[10:])


def test_a_shop_closed_on_sundays_has_a_week_of_six():
    days = pd.date_range("2024-01-01", "2024-01-27")
    open_days = days[days.day_of_week < 6]
    assert infer_period(open_days) == 6
    assert future_index(open_days, 1)[0] == pd.Timestamp("2024-01-29")


@given(st.sampled_from(sorted(PERIODS)), st.integers(1, 28))
def test_a_left_out_date_is_found(freq, position):
    whole = pd.date_range("2021-01-01", periods=30, freq=freq)
    assert first_missing(pd.DatetimeIndex(list(whole.delete(position)))) == whole[position]


def test_years_have_gaps_but_row_labels_do_not():
    assert first_missing(pd.Index([2019, 2020, 2022, 2023])) == 2021
    assert first_missing(pd.Index([0, 1, 3, 4])) is None
