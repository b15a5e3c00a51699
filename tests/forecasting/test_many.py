import numpy as np
import pandas as pd
import pytest
from pytest import approx

import brownlib as bl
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
    with pytest.raises(ValueError, match="Choose from"):
        bl.fit_many([HUB], model, **options)
