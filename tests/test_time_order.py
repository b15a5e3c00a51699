import pandas as pd
import pytest
from pytest import approx

import brownlib as bl
from tests.samples import HUB

MONTHS = pd.date_range("2024", periods=12, freq="MS")


@pytest.mark.parametrize(
    "index",
    [MONTHS, MONTHS.date, MONTHS.strftime("%Y-%m-%d"), MONTHS.to_period(), range(2001, 2013)],
)
def test_newest_first_is_sorted_and_a_missing_date_refused(index):
    y = pd.Series(HUB, index)
    assert list(bl.fit(y[::-1], "naive").forecast(1)) == [HUB[-1]]
    with pytest.warns(UserWarning, match="sorted by date"):
        # The adequacy paper, Table 3.
        assert bl.retrospective_roots(y[::-1]) == approx([0.24948, 1.54712, 1.66428], abs=5e-6)
    with pytest.raises(ValueError, match="has no value for"):
        bl.adequacy_region(y.drop(y.index[3]), [1])


def test_labels_that_are_no_dates_keep_their_order():
    y = pd.Series([1, 2, 3], ["2024-13 c", "2024-14 b", "2024-01 a"])
    assert list(bl.fit(y, "naive").fitted.index) == list(y.index)
