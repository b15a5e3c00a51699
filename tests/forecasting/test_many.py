import numpy as np
import pandas as pd
import pytest
from pytest import approx

import brownlib as bl
from brownlib import InputError
from tests.samples import HUB, walk


@pytest.mark.parametrize(
    "model, options", [("simple", {}), ("simple", {"alpha_range": (0, 1)}), ("brown", {"depth": 1})]
)
def test_the_results_are_those_of_fit(model, options):
    series = [walk(n, seed=n) for n in (2, 5, 16, 17, 40, 41, 300, 1100)] + [[7] * 6, [0, 0, 0]]
    table = bl.fit_many(series, model, **options)
    for y, row in zip(series, table.itertuples(), strict=True):
        one = bl.fit(y, model, **options)
        expected = one.params["alpha"], one.sse, one.forecast(1)[0]
        assert (row.alpha, row.sse, row.forecast) == approx(expected, rel=1e-9)


def test_rows_keep_their_order_across_batches():
    sizes = np.arange(1, 5001)
    table = bl.fit_many(([size] * (3 + size % 20) for size in sizes), "simple")
    assert table["forecast"].tolist() == sizes.tolist()


def test_a_bad_series_is_reported_in_its_row():
    table = bl.fit_many({"good": HUB, "gap": [1, None, 3], "empty": [], "text": "abc"}, "simple")
    assert table["alpha"].notna().tolist() == table["error"].isna().tolist() == [1, 0, 0, 0]
    assert "value 2" in table.loc["gap", "error"]


def test_a_data_frame_gives_a_row_a_column():
    table = bl.fit_many(pd.DataFrame({"flat": [2] * 9, "line": range(9)}), "auto")
    assert table["forecast"].to_dict() == approx({"flat": 2, "line": 9})


def test_no_series():
    assert list(bl.fit_many([], "simple")) == ["alpha", "sse", "forecast", "error"]


@pytest.mark.parametrize("model, options", [("simpel", {}), ("simple", {"alfa": 0.5})])
def test_a_bad_option_is_refused_once(model, options):
    with pytest.raises(InputError, match="Choose from"):
        bl.fit_many([HUB], model, **options)


def test_a_horizon_adds_the_interval_of_each_fit():
    series = [walk(20, seed=1), [1, None], walk(9, seed=2)]
    table = bl.fit_many(series, "auto", horizon=3, level=80)
    assert list(table)[:7] == ["model", "alpha", "beta", "gamma", "sse", "forecast", "error"]
    for at in (0, 2):
        expected = bl.fit(series[at]).interval(3, 80).to_numpy().T.ravel()
        assert table.loc[at, "forecast_1":"upper_3"].tolist() == approx(expected)
    assert table.loc[1, "forecast_1":].isna().all()


def long_frame():
    """Two series with a season of 4 that only their dates tell, in shuffled rows."""
    dates = pd.date_range("2020-01-01", periods=12, freq="QS")
    rows = [
        (name, date, size * (1 + date.quarter))
        for name, size in [("north", 10), ("south", 100)]
        for date in dates
    ]
    frame = pd.DataFrame(rows, range(1990, 2014), ["unique_id", "ds", "y"])
    return frame.sample(frac=1, random_state=0)


SHAPES = {
    "frame": lambda frame: frame,
    "further columns": lambda frame: frame.assign(price=1.5),
    "other names": lambda frame: frame.set_axis(["region", "quarter", "sales"], axis=1),
    "text dates": lambda frame: frame.astype({"ds": str, "unique_id": "category"}),
    "dated index": lambda frame: frame.set_index("ds").rename(columns={"unique_id": "shop"}),
    "groupby": lambda frame: frame.groupby("unique_id"),
    "groupby of a list": lambda frame: frame.groupby(["unique_id"]),
    "groupby of a column": lambda frame: frame.set_index("ds").groupby("unique_id")["y"],
    "(id, date)": lambda frame: frame.set_index(["unique_id", "ds"])["y"],
    "(date, id) frame": lambda frame: frame.set_index(["ds", "unique_id"]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_series_by_id_give_a_row_an_id(shape):
    table = bl.fit_many(SHAPES[shape](long_frame()), "auto")
    assert table["forecast"].to_dict() == approx({"north": 20, "south": 200})


def test_row_numbers_are_not_taken_for_years():
    frame = pd.DataFrame({"shop": ["a", "b", "b"] * 3, "y": range(9)}, range(2000, 2009))
    assert bl.fit_many(frame.groupby("shop")["y"], "naive")["forecast"].tolist() == [6, 8]


def test_whole_numbers_serve_as_ids_and_times():
    frame = pd.DataFrame({"unique_id": [7, 7, 8, 8], "ds": [2, 1, 1, 2], "y": [1, 2, 3, 4]})
    assert bl.fit_many(frame, "naive")["forecast"].to_dict() == {7: 1, 8: 4}


def test_an_unclear_long_frame_is_refused():
    frame = long_frame().rename(columns={"y": "sales"}).assign(price=1.5)
    with pytest.raises(InputError, match="which of the columns sales, price"):
        bl.fit_many(frame)
    numbered = long_frame().assign(shop=lambda f: f.pop("unique_id").factorize()[0])
    with pytest.raises(InputError, match="dates of this DataFrame repeat"):
        bl.fit_many(numbered)


def test_fit_takes_one_column_and_sends_more_to_fit_many():
    frame = long_frame()
    north = frame[frame["unique_id"] == "north"].set_index("ds")[["y"]]
    assert bl.fit(north).forecast(1).to_dict() == approx({pd.Timestamp("2023-01-01"): 20})
    for many in (frame, frame.set_index(["unique_id", "ds"])["y"]):
        with pytest.raises(InputError, match="fit_many"):
            bl.fit(many)


def test_years_and_their_parts_are_times_and_no_ids():
    frame = long_frame().sort_values("ds")
    dates = frame.pop("ds").dt
    frame = frame.assign(year=dates.year, quarter=dates.quarter)
    table = bl.fit_many(frame, "auto")
    assert table["forecast"].to_dict() == approx({"north": 20, "south": 200})
    wide = frame.pivot(index=["year", "quarter"], columns="unique_id", values="y").reset_index()
    table = bl.fit_many(wide, "auto")
    assert table["forecast"].to_dict() == approx({"north": 20, "south": 200})


def test_a_series_called_t_is_no_time():
    weather = pd.DataFrame({"t": [3.5, 1.0, 2.5, 9.0], "rain": [1, 2, 3, 4]})
    assert bl.fit_many(weather, "naive")["forecast"].to_dict() == {"t": 9, "rain": 4}


def test_phases_that_come_round_keep_their_rows_in_order():
    frame = pd.DataFrame({"unique_id": "a", "period": [1, 2, 3, 1, 2], "y": range(5)})
    assert bl.fit_many(frame, "naive")["forecast"].tolist() == [4]


class OtherFrame:
    """As a polars DataFrame: it names its columns, gives each by name, and iterates over them."""

    columns = ("unique_id", "ds", "y")
    cells = (["a", "a", "b", "b"], [2, 1, 1, 2], [5, 4, 8, 9])

    def __getitem__(self, name):
        return self.cells[self.columns.index(name)]

    def __iter__(self):
        return iter(self.cells)


def test_a_long_frame_of_another_library_has_a_row_for_each_id():
    assert bl.fit_many(OtherFrame(), "naive")["forecast"].to_dict() == {"a": 5, "b": 9}
