"""A file, a Series and a DataFrame with the same labels give the same series."""

import warnings

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import brownlib as bl

MONTHS = pd.date_range("2020-01-01", periods=36, freq="MS")
QUARTERS = pd.period_range("2015Q1", periods=36, freq="Q")
DAYS = pd.date_range("2024-01-10", periods=36)
WEEKS = pd.date_range("2023-10-02", periods=36, freq="7D").isocalendar().astype(int)
HOURS = pd.date_range("2024-01-10", periods=72, freq="h")
GERMAN = np.array(
    ["Jan", "Feb", "März", "Apr", "Mai", "Juni", "Juli", "Aug", "Sep", "Okt", "Nov", "Dez"]
)

# The columns of times, and the length of the season that they imply.
LABELS = {
    "ISO months": ({"date": MONTHS.strftime("%Y-%m")}, 12),
    "named months": ({"when": MONTHS.strftime("%b %Y")}, 12),
    "months in digits": ({"month": MONTHS.year * 100 + MONTHS.month}, 12),
    "quarters": ({"when": QUARTERS.astype(str)}, 4),
    "days with points": ({"Datum": DAYS.strftime("%d.%m.%Y")}, 7),
    "American days": ({"date": DAYS.strftime("%m/%d/%Y")}, 7),
    "years and months": ({"Jahr": MONTHS.year, "Monat": GERMAN[MONTHS.month - 1]}, 12),
    "years and weeks": ({"year": WEEKS["year"].to_numpy(), "week": WEEKS["week"].to_numpy()}, None),
    "dates and hours": ({"date": HOURS.strftime("%Y-%m-%d"), "hour": HOURS.hour}, 24),
    "years": ({"year": np.arange(1980, 2016)}, None),
    "fiscal years": ({"year": [f"{year}/{year - 1999:02}" for year in range(2000, 2036)]}, None),
    "steps": ({"t": np.arange(1, 37)}, None),
}


@pytest.mark.filterwarnings("ignore:.*now sorted")
@pytest.mark.parametrize("step", [1, -1], ids=["oldest first", "newest first"])
@pytest.mark.parametrize("name", LABELS)
def test_all_ways_in_agree_on_the_order_and_the_season(tmp_path, name, step):
    columns, period = LABELS[name]
    frame = pd.DataFrame(columns)
    t = np.arange(len(frame))
    values = 100.5 + t + 20 * (t % (period or 1))
    frame = frame.assign(a=values)[::step]
    frame.to_csv(tmp_path / "a.csv", index=False)
    expected = bl.fit(values, period=period).forecast(1)[0]

    for y in (bl.read_series(tmp_path / "a.csv"), frame.set_index(list(columns))["a"]):
        result = bl.fit(y)
        assert (result.y.tolist(), result.period) == (values.tolist(), period)
    wide, long = frame.assign(b=frame["a"]), frame.assign(unique_id="a")
    assert bl.fit_many(wide, "auto")["forecast"].to_dict() == approx({"a": expected, "b": expected})
    assert bl.fit_many(long, "auto")["forecast"].to_dict() == approx({"a": expected})


def test_row_labels_that_may_be_years_give_a_warning_whose_fixes_work():
    y = pd.Series(range(1, 501), range(1999, 1499, -1))
    with pytest.warns(UserWarning, match=r"taken for years.*rename_axis.*row numbers.*to_numpy"):
        bl.fit(y, "naive")
    with warnings.catch_warnings(action="error"):
        assert bl.fit(y.to_numpy(), "naive").forecast(1)[0] == 500
        assert bl.fit(y.rename_axis("year"), "naive").forecast(1).to_dict() == {2000: 1}


@pytest.mark.parametrize(
    "labels", [["01/02/24", "02/03/24", "03/01/24"], ["Jan 30", "Jan 31", "Feb 01", "Feb 02"]]
)
def test_text_that_cannot_be_read_as_dates_keeps_its_order_with_a_warning(labels):
    with pytest.warns(UserWarning, match="look like dates"):
        assert bl.fit(pd.Series(range(len(labels)), labels), "naive").y.index.tolist() == labels


@pytest.mark.parametrize("spelling", ["%b %Y", "%Y%m", "%Y-%m"])
def test_a_missing_month_is_rejected_however_months_are_spelled(spelling):
    frame = pd.DataFrame({"date": MONTHS.strftime(spelling), "y": range(36)}).drop(index=30)
    with pytest.raises(bl.InputError, match="no value for 2022-07"):
        bl.fit(frame.set_index("date")["y"])
    assert "no value for 2022-07" in bl.fit_many(frame, "auto")["error"]["y"]


@pytest.mark.parametrize(
    ("labels", "doubt"),
    [
        (["Apr", "Feb", "Jan", "Mar"], "months do not follow"),
        (["Week 4 2023", "Week 3 2023", "Week 2 2023", "Week 1 2023"], "newest first"),
        (["2023-04-01", "2023-03-01", "2023-02-31", "2023-01-01"], r"\(value 3\)"),
    ],
)
def test_labels_that_may_be_out_of_order_never_pass_in_silence(labels, doubt):
    frame = pd.DataFrame({"date": labels, "y": [4.0, 3, 2, 1]})
    with pytest.warns(UserWarning, match=doubt):
        bl.fit(frame.set_index("date")["y"], "naive")
    with pytest.warns(UserWarning, match=doubt):
        assert list(bl.fit_many(frame, "naive").index) == ["y"]


def test_trading_days_as_text_are_ordered_and_not_rejected():
    days = pd.bdate_range("2024-01-10", periods=30).delete(3).strftime("%d %b %Y")
    with pytest.warns(UserWarning, match="give no season"):
        result = bl.fit(pd.Series(range(29), days)[::-1], "naive")
    assert result.y.tolist() == list(range(29))
    assert "not evenly spaced" in result.notes[0]


def test_days_without_a_year_are_rejected_in_a_file_with_a_fix_that_works(tmp_path):
    pd.Series(range(36), DAYS.strftime("%b %d"), name="v").to_csv(tmp_path / "a.csv")
    with pytest.raises(bl.InputError, match=r"day without its year.*--time-format \"%b %d\""):
        bl.read_series(tmp_path / "a.csv")
    assert bl.read_series(tmp_path / "a.csv", time_format="%b %d").tolist() == list(range(36))
    with pytest.warns(UserWarning, match="keep their order"):
        assert bl.read_series(tmp_path / "a.csv", evenly_spaced=True).tolist() == list(range(36))
