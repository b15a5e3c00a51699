"""Transactions that are sums of other rows, under whatever name."""

import numpy as np
import pandas as pd
import pytest

DAYS = pd.date_range("2024-01-01", "2024-06-30")


def sales(amounts):
    """Three rows a day."""
    return pd.DataFrame({"date": DAYS.repeat(3), "item": ["a", "b", "c"] * len(DAYS), "v": amounts})


def takings(seed=1):
    return sales(np.random.default_rng(seed).integers(100, 9000, 3 * len(DAYS)) / 100)


def by_month(rows):
    return rows.groupby(rows["date"].dt.month)["v"].sum().tolist()


def with_sums(rows, span, label):
    steps = rows["date"].dt.to_period(span)
    sums = rows.groupby(steps).agg({"date": "last", "v": "sum"}).round({"v": 2}).assign(item=label)
    return pd.concat([rows, sums]).sort_values("date", kind="stable")


def text(rows):
    return rows.to_csv(index=False)


@pytest.mark.parametrize("label", ["", "All shops", "Balance c/f"])
@pytest.mark.parametrize("span", ["D", "W", "M", "Q", "Y"])
@pytest.mark.parametrize("order", [1, -1])
def test_sums_are_not_counted_twice(read, span, label, order):
    rows = takings()
    series = read(text(with_sums(rows, span, label)[::order]), total="month")
    assert series.tolist() == pytest.approx(by_month(rows))
    assert "would be counted twice" in " ".join(series.attrs["notices"])


def test_the_sum_of_a_day_with_one_row_is_left_out_too(read):
    rows = takings().drop([4, 5])
    series = read(text(with_sums(rows, "D", "")), total="month")
    assert series.tolist() == pytest.approx(by_month(rows))


def test_a_sum_that_does_not_add_up_is_named(read):
    rows = with_sums(takings(), "D", "").reset_index(drop=True)
    rows.loc[0, "v"] = np.nan
    messages = " ".join(read(text(rows), total="month").attrs["notices"])
    assert "kept row 5, the largest of its day" in messages


@pytest.mark.parametrize("amounts", [[1, 2], [1, 2, 3], [10, 20, 30, 40, 50], [-9, -5, 4, 5, 9]])
def test_a_row_that_is_a_sum_by_chance_stays(read, amounts):
    rows = sales(np.random.default_rng(2).choice(amounts, 3 * len(DAYS)))
    assert read(text(rows), total="month").tolist() == by_month(rows)


def test_fixed_fees_stay_though_one_is_the_sum_of_the_others(read):
    rows = sales([10, 20, 30] * len(DAYS))
    assert read(text(rows), total="month").tolist() == by_month(rows)


def test_a_name_with_the_word_total_stays_with_a_warning(read):
    rows = takings().replace({"item": {"b": "Total Fitness"}})
    series = read(text(rows), total="month")
    assert series.tolist() == pytest.approx(by_month(rows))
    assert '"item" has "Total Fitness". If such rows are sums' in series.attrs["notices"][0]


def test_a_wide_table_is_summed_without_its_total_and_not_named_after_one_row(read):
    months = ",".join(f"2024-{month:02}" for month in range(1, 7))
    content = f"shop,{months}|north,1,2,3,4,5,6|south,2,2,2,3,3,3|Total,3,4,5,7,8,9"
    series = read(content, total="quarter")
    assert (series.name, series.tolist()) == (None, [12, 24])
    north = read(content, total="quarter", where="shop=north")
    assert (north.name, north.tolist()) == ("north", [6, 15])
