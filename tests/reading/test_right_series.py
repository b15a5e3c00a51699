"""Files on which plausible advice gives a wrong series. The advice is right, or there is none."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brownlib import InputError, fit
from tests.reading.test_advice import endings


def text_of(rows):
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue()


@pytest.fixture
def follow(tmp_path):
    """Every series and error that the advice for these rows leads to."""

    def follow(rows, *flags):
        (tmp_path / "a.csv").write_text(text_of(rows), "utf-8")
        return endings(tmp_path / "a.csv", flags)

    return follow


MONTHS = [f"{month:%B}" for month in pd.date_range("2024-01", periods=12, freq="MS")]
HEADER = ["", 2021, 2022, 2023]
ON_THE_MONTH = [[month, 100 + at, 112 + at, 124 + at] for at, month in enumerate(MONTHS)]
ON_THE_YEAR = [[month, 200 + at, 212 + at, 224 + at] for at, month in enumerate(MONTHS)]


@pytest.mark.parametrize("months", [1, 3, 12])
@pytest.mark.parametrize("between", [[["on the year"]], [[], ["on the year"], HEADER]])
def test_a_second_block_is_left_out_and_not_added(follow, error_of, months, between):
    rows = [HEADER, ["on the month"], *ON_THE_MONTH, *between, *ON_THE_YEAR[-months:]]
    assert follow(rows) == [list(range(100, 136))]
    assert error_of(text_of(rows)).endswith("pass --rows :14.")


def test_the_years_above_the_first_block_head_the_second_too(read):
    rows = [HEADER, ["on the month"], *ON_THE_MONTH, ["on the year"], *ON_THE_YEAR]
    assert read(text_of(rows), rows="16:").tolist() == list(range(200, 236))


DATED = [[f"{2020 + at // 12}-{at % 12 + 1:02}", 100 + at % 7] for at in range(36)]
DAYS = [[day.date(), 100 + day.day % 7] for day in pd.date_range("2024-01-01", periods=40)]
NO_ADVICE = {
    "a block with later years": [HEADER, *ON_THE_MONTH, [], ["", 2024, 2025, 2026], *ON_THE_YEAR],
    "a mistyped first month": [HEADER, ["Janury", 1, 2, 3], *ON_THE_MONTH[1:]],
    "a mistyped last month": [HEADER, *ON_THE_MONTH[:-1], ["Decmber", 1, 2, 3]],
    "yearly rows dated December": [["date", "v"], *DATED, *([d, 7] for d, _ in DATED[11::12])],
    "the same dates again": [["date", "v"], *DATED, *([date, 7] for date, _ in DATED)],
    "a mistyped newest date": [["date", "v"], ["2024-02-30", 5], *DAYS[::-1]],
    "a value among words": [["date", "v"], *DAYS[:-1], [DAYS[-1][0], "about 150"]],
}


@pytest.mark.parametrize("name", NO_ADVICE)
def test_where_the_series_cannot_be_told_nothing_is_advised(follow, name):
    [ending] = follow(NO_ADVICE[name])
    assert isinstance(ending, str)


def test_one_date_out_of_step_is_no_sign_of_transactions(error_of):
    weeks = [[day.date(), 5] for day in pd.date_range("2024-01-01", periods=20, freq="7D")]
    weeks[9][0] += pd.Timedelta(days=2)
    assert "pass --total" not in error_of(text_of([["date", "v"], *weeks]))


RNG = np.random.default_rng(0)
SOLD = pd.date_range("2024-03-04", periods=20).repeat(RNG.integers(3, 8, 20))
PAID = RNG.integers(1, 400, len(SOLD))
IDENTIFIERS = {
    "Transaction": 1 + np.arange(len(SOLD)) * 2 // 3,
    "Beleg": np.cumsum(RNG.integers(1, 40, len(SOLD))),
    "Zakázka": RNG.permutation(len(SOLD)) + 500,
    "CAP": RNG.choice([20121, 35137, 50122, 80133], len(SOLD)),
    "Artikel": [f"{number:05}" for number in RNG.integers(1, 5000, len(SOLD))],
    "GTIN": RNG.integers(4 * 10**12, 5 * 10**12, len(SOLD)),
    "CustomerID": RNG.integers(1, 900_000, len(SOLD)),
    "store_id": RNG.integers(1, 9, len(SOLD)),
    "Latitude": RNG.uniform(51, 52, len(SOLD)).round(4),
}


@pytest.mark.parametrize("name", IDENTIFIERS)
def test_identifiers_are_summed_only_when_named_and_never_advised(follow, read, name):
    rows = [["Date", name], *zip(SOLD.date, IDENTIFIERS[name], strict=True)]
    for flags in ([], ["--total", "day"]):
        [ending] = follow(rows, *flags)
        assert f'"{name}" seems to hold serial numbers or codes' in ending
    total = sum(map(float, IDENTIFIERS[name]))
    assert read(text_of(rows), name, total="day").sum() == pytest.approx(total)

    with_amounts = [[*row, paid] for row, paid in zip(rows, ["Paid", *PAID], strict=True)]
    by_day = pd.Series(PAID).groupby(SOLD).sum().tolist()
    assert follow(with_amounts, "--total", "day") == [by_day]


def test_values_that_rise_steadily_are_a_series_and_can_be_summed(read):
    def rising(name):
        return text_of([["date", name], *([day, 10 + at] for at, (day, _) in enumerate(DAYS))])

    assert read(rising("users")).tolist() == list(range(10, 50))
    assert read(rising("users"), total="month").tolist() == [775, 405]


@settings(max_examples=60)
@given(st.text("aé1 \n\t\xa0\xad\u200b\x1b\"'`$!\\=-#*{}[];~", min_size=1, max_size=6))
def test_advice_on_any_heading_works_when_pasted(tmp_path_factory, letters):
    path = tmp_path_factory.getbasetemp() / "heading.csv"
    north, south = ([[day, shop, 7 * len(shop) + v] for day, v in DAYS[:5]] for shop in ("n", "so"))
    for rows in (
        [["date", f"{letters}a", "b"], *([day, v, 3.5 * v] for day, _, v in north)],
        [["date", f"{letters}a", "b"], *north, *south],
    ):
        path.write_text(text_of(rows), "utf-8")
        assert endings(path) == [[v for _, _, v in north]]


@pytest.mark.parametrize("time", ["11:34", "3:59 PM EST", "Today", "2024-02-10 11:34"])
def test_a_live_row_is_left_out(follow, error_of, time):
    newest_first = [["date", "close"], [time, 2002], *DAYS[::-1]]
    assert error_of(text_of(newest_first)).endswith("pass --rows 3:.")
    dates_last = [row[::-1] for row in newest_first] if ":" in time else newest_first
    for rows in (newest_first, dates_last, [["date", "close"], *DAYS, [time, 2002]]):
        assert follow(rows) == [[value for _, value in DAYS]]


def footnoted(footnote, where):
    years = [f"{2000 + at}{footnote * (at in where)}" for at in range(18)]
    values = [400 + 7 * (at % 5) for at in range(18)]
    down = [["Year", "staff"], *zip(years, values, strict=True)]
    return values, (text_of(down), text_of(zip(*down, strict=True)))


@pytest.mark.parametrize("where", [range(5, 13), [0], [17]])
@pytest.mark.parametrize("footnote", ["8", "12"])
def test_a_year_that_a_footnote_has_run_into_is_named(read, footnote, where):
    for content in footnoted(footnote, where)[1]:
        with pytest.raises(InputError, match=f'"{2000 + where[0]}{footnote}" is not a year'):
            read(content)


@pytest.mark.parametrize("where", [range(5, 13), [0], [17]])
@pytest.mark.parametrize("footnote", ["a", "⁴", " 1/", " [note 4]"])
def test_a_footnote_that_stands_apart_costs_no_value(read, footnote, where):
    values, contents = footnoted(footnote, where)
    for content in contents:
        assert read(content).to_dict() == dict(enumerate(values, 2000))


@pytest.mark.parametrize("short, year", [(39, 2039), (40, 1940), (60, 1960), (99, 1999)])
def test_a_year_of_two_digits_has_one_century(read, short, year):
    content = f"date,v|13.01.{short},5|14.01.{short},6"
    for options in ({}, {"time_format": "%d.%m.%y"}):
        assert read(content, **options).index[0] == pd.Timestamp(year, 1, 13)


def test_taking_each_row_as_one_step_is_said_to_cost_the_season(read, error_of):
    days = pd.bdate_range("2024-01-01", periods=40).delete(17)
    content = text_of([["date", "v"], *([day.date(), 100 + day.day_of_week] for day in days)])
    assert error_of(content).endswith("That drops the season of 5 steps from the forecast.")
    stepwise, filled = read(content, evenly_spaced=True), read(content, gaps="interpolate")
    assert "No season is inferred" in stepwise.attrs["notices"][0]
    assert (fit(stepwise, "combined").period, fit(filled, "combined").period) == (None, 5)


@pytest.mark.parametrize(
    ("content", "start"),
    [
        ("Year,Q3,Q4,Q1,Q2|2020/21,1,2,3,4|2021/22,5,6,7,8|2022/23,9,10,11,12", "2020Q3"),
        ("Year,Q2,Q3,Q4,Q1|2022/23,9,10,11,12|2021/22,5,6,7,8|2020/21,1,2,3,4", "2020Q2"),
        (",2020/21,2021/22,2022/23|Q4,1,5,9|Q1,2,6,10|Q2,3,7,11|Q3,4,8,12", "2020Q4"),
        ("Year,Q1,Q2,Q3,Q4|2020/21,1,2,3,4|2021/22,5,6,7,8|2022/23,9,10,11,12", "2020Q1"),
        ("Year,Q4,Q3,Q2,Q1|2020,4,3,2,1|2021,8,7,6,5|2022,12,11,10,9", "2020Q1"),
    ],
)
def test_the_quarters_of_a_fiscal_year_keep_their_order(read, content, start):
    series = read(content)
    assert series.tolist() == list(range(1, 13))
    assert series.index.equals(pd.period_range(start, periods=12, freq="Q"))


def test_quarters_that_span_two_years_need_both(error_of):
    message = error_of("Year,Q3,Q4,Q1,Q2|2020,1,2,3,4|2021,5,6,7,8|2022,9,10,11,12")
    assert 'its quarters start with "Q3"' in message


@pytest.mark.parametrize(
    ("last", "fault"),
    [
        ("2020,Year,10", 'row 6: "2020" with "Year" is not a date'),
        ("1) provisional", 'row 6: "1) provisional" is not a date'),
    ],
)
def test_an_error_quotes_the_cells_of_the_file(error_of, last, fault):
    assert fault in error_of(f"Year,Quarter,GDP|2020,I,1|,II,2|,III,3|,IV,4|{last}")


RANGES = ["Jan-Mar", "Apr-Jun", "Jul-Sep", "Oct-Dec"]
ITALIAN = ["gennaio", "febbraio", "marzo", "aprile", "maggio", "giugno", "luglio", "agosto"]
ITALIAN += ["settembre", "ottobre", "novembre", "dicembre"]
DUTCH = ["jan", "feb", "mrt", "apr", "mei", "jun", "jul", "aug", "sep", "okt", "nov", "dec"]
YEARS = (2021, 2022, 2023)


def long_table(heading, labels):
    times = [(year, label) for year in YEARS for label in labels]
    return [["Year", heading, "Sales"], *([*time, 100 + at] for at, time in enumerate(times))]


def grid_of(labels):
    n = len(labels)
    rows = [[year, *range(100 + n * at, 100 + n * (at + 1))] for at, year in enumerate(YEARS)]
    return [["Year", *labels], *rows]


@pytest.mark.parametrize(
    "rows",
    [
        long_table("Quarter", ["first", "second", "third", "fourth"]),
        long_table("Span", RANGES),
        long_table("Mese", ITALIAN),
        list(zip(*grid_of(RANGES), strict=True)),
    ],
)
def test_parts_of_the_year_are_not_offered_as_series(follow, rows):
    [message] = follow(rows)
    assert "seems to hold parts of the year" in message


@pytest.mark.parametrize("labels", [["Jan", "Jul"], ["Q1", "Q2", "Q3", "Q4"], MONTHS])
def test_labels_that_come_round_each_year_may_be_its_parts(read, error_of, labels):
    message = error_of(text_of(long_table("Osa", [f"osa {at}" for at in range(len(labels))])))
    assert 'If "Osa" holds parts of the year instead, write months as' in message
    assert 'If not, choose one, as with --where "Osa=osa 0"' in message
    series = read(text_of(long_table("Osa", labels)))
    assert series.tolist() == list(range(100, 100 + 3 * len(labels)))


@pytest.mark.parametrize("options", [{}, {"gaps": "interpolate"}])
@pytest.mark.parametrize(
    ("rows", "heading"),
    [
        (grid_of(DUTCH), '"mrt", "mei"'),
        (grid_of(ITALIAN), '"gennaio", "febbraio", "aprile"'),
        (grid_of([*MONTHS[:11], "Desember"]), '"Desember"'),
        ([["", *(f"{month} 2024" for month in DUTCH)], ["tea", *range(12)]], '"mrt 2024"'),
    ],
)
def test_values_under_unknown_headings_are_not_made_up(error_of, rows, heading, options):
    message = error_of(text_of(rows), **options)
    assert f"not known as times: {heading}" in message
    assert "--" not in message


@pytest.mark.parametrize("heading", ["Total", "Annual"])
def test_a_month_that_a_grid_lacks_may_be_filled(follow, heading):
    rows = [[*row[:3], *row[4:], 1300] for row in grid_of(MONTHS)]
    rows[0][-1] = heading
    assert list(range(100, 136)) in follow(rows)


@pytest.mark.parametrize("heading", ["Year", "Jaar"])
@pytest.mark.parametrize("between", [",", ",,"])
def test_tables_side_by_side_keep_their_own_times(read, error_of, heading, between):
    left = [f"{heading},Oil", "2010,5", "2011,7", "2012,6", "2013,9"]
    right = [f"{heading},Gas", "2016,25", "2017,27", "2018,26", "2019,29"]
    content = "|".join(map(between.join, zip(left, right, strict=True)))
    assert read(content, "Oil").to_dict() == {2010: 5, 2011: 7, 2012: 6, 2013: 9}
    assert error_of(content, "Gas").endswith("on their left, pass --time 3.")
    assert read(content, "Gas", time="3").to_dict() == {2016: 25, 2017: 27, 2018: 26, 2019: 29}


def test_a_longer_table_on_the_right_does_not_lend_its_dates(read, error_of):
    content = "From,Oil,To,Gas|2020-01,5,2021-01,25|2020-02,7,2021-02,27|2020-03,6,2021-03,26"
    content += "|,,2021-04,28|,,2021-05,29"
    assert error_of(content, "Oil").endswith("pass --rows :4.")
    assert str(read(content, "Oil", rows=":4").index[0]) == "2020-01"
    assert str(read(content, "Gas").index[0]) == "2021-01"


def test_advice_keeps_all_of_the_longer_table(follow):
    rows = [["Year", "Oil", "", "Year", "Gas"]]
    rows += [[2000 + at, 5 + at, "", 2010 + at, 50 + at] for at in range(6)]
    rows += [["", "", "", 2010 + at, 50 + at] for at in range(6, 9)]
    assert follow(rows, "--column", "Gas") == [list(range(50, 59))]


def test_tables_side_by_side_may_share_their_times(read):
    content = "Year,Oil,Year,Gas|2010,5,2010,25|2011,7,2011,27|2012,6,2012,26"
    assert read(content, "Gas").to_dict() == {2010: 25, 2011: 27, 2012: 26}


def test_a_date_of_publication_starts_no_second_table(read):
    content = "Date,Oil,Updated,Gas|2020-01,5,2021-01,25|2020-02,7,2021-01,27|2020-03,6,2021-03,26"
    assert str(read(content, "Gas").index[0]) == "2020-01"


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("spelling", ["{}{:02}", "{}-{:02}"])
def test_an_annual_mean_as_month_13_is_left_out(follow, spelling, way):
    rows = []
    for year, *values in grid_of(MONTHS)[1:]:
        with_mean = enumerate([*values, values[0] + 5.5], 1)
        rows += [[spelling.format(year, month), value] for month, value in with_mean]
    assert follow([["period", "value"], *rows[::way]]) == [list(range(100, 136))]


def test_a_thirteenth_period_that_is_no_mean_is_kept(follow, error_of):
    times = [100 * year + period for year in YEARS for period in range(1, 14)]
    rows = [["period", "value"], *zip(times, range(100, 139), strict=True)]
    assert "the times skip from 202113 to 202201" in error_of(text_of(rows))
    assert follow(rows) == [list(range(100, 139))]
