"""--time, --time-format, --rows and --total."""

import pandas as pd
import pytest

from brownlib._base.dates.formats import guess_format


def labels(series):
    return [str(label).removesuffix(" 00:00:00") for label in series.index]


@pytest.mark.parametrize(
    "cells, pattern, expected",
    [
        ("2024030201 2024030123 2024030200", "%Y%m%d%H", ["2024-03-01 23:00:00", "2024-03-02"]),
        ("2022.11 2022.09 2022.1", "%Y.%m", ["2022-09", "2022-10"]),
        ("3012024 1012024 2012024", "%d%m%Y", ["2024-01-01", "2024-01-02"]),
        ("KW1/2021 KW52/2020 KW53/2020", "KW%V/%Y", ["2020-12-21", "2020-12-28"]),
        ("w03-2023 w01-2023 w02-2023", "w%U-%Y", ["2023-01-01", "2023-01-08"]),
        ("März~24 Januar~24 feb~24", "%B~%y", ["2024-01", "2024-02"]),
        ("2024K1 2023K3 2023K4", "%YK%q", ["2023Q3", "2023Q4"]),
        ("AD2023 AD2021 AD2022", "AD%Y", ["2021", "2022"]),
        (
            "2024-03-31_03+0200 2024-03-31_00+0100 2024-03-31_01+0100",
            "%Y-%m-%d_%H%z",
            ["2024-03-31 00:00:00+01:00", "2024-03-31 01:00:00+01:00"],
        ),
    ],
)
def test_a_format_gives_the_order_and_the_dates(read, cells, pattern, expected):
    rows = (f"{cell};{value}" for cell, value in zip(cells.split(), (7, 5, 6), strict=True))
    series = read("|".join(["when;v", *rows]), time_format=pattern)
    assert series.tolist() == [5, 6, 7]
    assert labels(series)[:2] == expected


@pytest.mark.parametrize(
    "days", ["Dec 30,Dec 31,Jan 01", "Feb 28,Feb 29,Mar 01", "Feb 27,Feb 28,Mar 01"]
)
@pytest.mark.parametrize("way", [1, -1])
def test_days_without_a_year_run_on_over_its_end(read, days, way):
    rows = [f"{day},{value}" for value, day in enumerate(days.split(","))][::way]
    series = read("|".join(["day,v", *rows]), time_format="%b %d")
    assert series.to_dict() == {1: 0, 2: 1, 3: 2}


def test_times_in_several_columns_with_any_names(read):
    content = "v,a,b|7,2024,1|5,2023,11|6,2023,12"
    for options in ({}, {"time_format": "%Y %m"}):
        series = read(content, time=["a", 3], **options)
        assert (labels(series), series.tolist()) == (["2023-11", "2023-12", "2024-01"], [5, 6, 7])


def test_a_format_reads_the_headings_of_a_wide_table(read):
    series = read("shop,m01y24,m02y24,m03y24|north,5,6,7", time_format="m%my%y")
    assert (labels(series), series.tolist()) == (["2024-01", "2024-02", "2024-03"], [5, 6, 7])


def test_a_second_column_of_dates_is_named_and_can_be_chosen(read):
    content = "ordered,sent,v|2024-01-01,2024-02-02,5|2024-01-02,2024-02-01,6"
    assert '"sent" holds dates too' in read(content).attrs["notices"][0]
    assert read(content, time="sent").tolist() == [6, 5]


def test_even_numbers_before_the_values_are_not_passed_over_in_silence(read):
    content = "tick,v|30,4|10,2|20,3|0,1"
    assert "pass --time tick" in read(content, "v").attrs["notices"][0]
    assert read(content, time="tick").tolist() == [1, 2, 3, 4]


def test_unknown_times_in_order_are_read_with_a_warning(read):
    series = read("when,v|Week 6 2023,5|Week 7 2023,6|Week 8 2023,7")
    assert series.tolist() == [5, 6, 7]
    assert '--time-format "Week %V %G"' in series.attrs["notices"][0]


def test_unknown_times_that_run_backward_are_rejected(error_of):
    message = error_of("mes,v|styczeń 2024,7|grudzień 2023,6|wrzesień 2023,5")
    assert '"mes" may hold times' in message and "Sort the rows" in message


@pytest.mark.parametrize(
    "options, expected",
    [
        ({"time_format": "dd.mm.yyyy"}, "takes codes of strptime"),
        ({"time_format": "%Y-%K"}, "unknown or repeated"),
        ({"time_format": "%Y%Y"}, "unknown or repeated"),
        ({"time_format": "%d.%m.%Y"}, 'row 2: "2024-01" does not fit the format'),
        ({"time": "v", "column": "v"}, "both --time and --column"),
        ({"time": "when"}, 'no column "when"'),
        ({"rows": "3"}, "takes FIRST:LAST"),
        ({"rows": "0:2"}, "takes FIRST:LAST"),
        ({"rows": "3:2"}, "takes FIRST:LAST"),
        ({"rows": "9:"}, "The file has 4 rows"),
        ({"total": "day"}, "its times are months"),
        ({"total": "hour"}, "Choose from: day"),
    ],
)
def test_a_bad_option_is_named(error_of, options, expected):
    assert expected in error_of("date,v|2024-01,5|2024-02,6|2024-03,7", **options)


@pytest.mark.parametrize(
    "cells, expected",
    [
        (["20240130", "20240131", "20240201"], "%Y%m%d"),
        (["30012024", "31012024", "01022024"], "%d%m%Y"),
        (["2024年1月", "2024年2月", "2024年3月"], "%Y年%m月"),
        (["01_02_2024", "02_02_2024", "03_02_2024"], None),
        (["101", "102", "103"], None),
        (["201503", "198711", "204402"], None),
        (["north", "south", "east"], None),
    ],
)
def test_a_format_is_guessed_only_where_one_reading_fits_best(cells, expected):
    assert guess_format(cells) == expected


TABLE = "A title; with 3 parts; or 4||year,a,b|2020,1,5|2021,2,6|2022,3,7|2023,4,8|the end,9,9"


@pytest.mark.parametrize(
    "rows, expected",
    [("3:7", [5, 6, 7, 8]), ((3, 5), [5, 6]), (":6", [5, 6, 7]), ("5:7", [6, 7, 8])],
)
def test_rows_count_as_in_a_spreadsheet_and_keep_the_header(read, rows, expected):
    assert read(TABLE, "b", rows=rows).tolist() == expected


def test_a_fault_within_the_rows_has_its_row_in_the_file(error_of):
    assert "row 6:" in error_of(TABLE.replace("3,7", "3,x"), "b", rows="3:7")


SALES = (
    "date,item,amount|2024-03-01,tea,3|2024-03-01,tea,3|2024-03-01,bun,2|2024-03-02,tea,6"
    "|2024-03-02,bun,4|2024-03-04,tea,9|2024-03-04,tea,-1"
)


def test_a_step_without_rows_is_zero(read):
    series = read(SALES, total="day")
    assert series.tolist() == [8, 10, 0, 8]
    assert series.attrs["notices"] == [
        'sales.csv: the sums take "tea", "bun" of "item" together.',
        "sales.csv: summed 7 rows into 4 days, with 0 for 1 without a row: 2024-03-03. "
        "If such a day was only not recorded, pass --gaps interpolate.",
    ]
    assert read(SALES, total="day", gaps="interpolate").tolist() == [8, 10, 9, 8]


def test_interpolation_is_not_advised_for_many_steps_and_does_not_revive_a_series(read):
    buns = read(SALES, total="day", where="item=bun", gaps="interpolate")
    assert buns.tolist() == [2, 4, 0, 0]
    sparse = read("date,v|2024-01-01,1|2024-01-02,2|2024-01-09,3", total="day")
    assert "--gaps" not in sparse.attrs["notices"][0]


MONTHS = [f"{month:%b %Y}" for month in pd.date_range("2023-01", periods=12, freq="MS")]


def with_the_header_repeated(times):
    rows = [f"{time},{100 + at}" for at, time in enumerate(times)]
    return "|".join(["Month,v", *rows[:6], "Month,v", *rows[6:]])


def test_a_format_reads_times_that_are_marked_as_provisional(read, error_of):
    content = with_the_header_repeated([*MONTHS[:-1], "Dec 2023 (p)"])
    assert '--time-format "%b %Y"' in error_of(content)
    assert read(content, time_format="%b %Y").tolist() == list(range(100, 112))


def test_a_format_that_would_cost_the_newest_value_is_not_advised_and_says_so(read, error_of):
    content = with_the_header_repeated([*MONTHS[:-1], "Dec 2023 so far"])
    assert '--time-format "%b %Y"' not in error_of(content)
    assert '"Month", "Dec 2023 so far"' in read(content, time_format="%b %Y").attrs["notices"][0]


def test_the_numbers_of_invoices_are_not_the_column_advised(error_of):
    content = "date,invoice,amount|2024-01-01,101,7.5|2024-01-02,104,3|2024-01-03,105,6"
    assert "(--column amount)" in error_of(content)


def test_each_series_of_transactions_runs_to_the_end_of_the_file(read):
    assert read(SALES, total="day", where="item=bun").tolist() == [2, 4, 0, 0]


def ones(first, last, step="D"):
    return "|".join(["date,v", *(f"{day},1" for day in pd.date_range(first, last, freq=step))])


@pytest.mark.parametrize(
    "step, first, last, expected",
    [
        ("week", "2024-01-01", "2024-01-21", {"2024-01-01": 7, "2024-01-08": 7, "2024-01-15": 7}),
        ("month", "2024-01-01", "2024-03-31", {"2024-01": 31, "2024-02": 29, "2024-03": 31}),
        ("quarter", "2024-01-01", "2024-06-30", {"2024Q1": 91, "2024Q2": 91}),
        ("year", "2023-01-01", "2024-12-31", {"2023": 365, "2024": 366}),
    ],
)
def test_whole_steps_count_their_days_and_get_no_warning(read, step, first, last, expected):
    series = read(ones(first, last), total=step)
    assert dict(zip(labels(series), series, strict=True)) == expected
    assert len(series.attrs["notices"]) == 1


def test_unfinished_steps_are_named_with_the_rows_that_leave_them_out(read):
    content = ones("2024-01-20", "2024-04-10")
    _, first, last = read(content, total="month").attrs["notices"]
    assert "first month, 2024-01, may be unfinished" in first and first.endswith("--rows 14:83.")
    assert "last month, 2024-04, may be unfinished" in last and last.endswith("--rows 1:73.")
    assert read(content, total="month", rows="14:73").tolist() == [29, 31]


def test_a_day_that_stops_early_is_unfinished_but_a_week_without_its_weekend_is_not(read):
    hours = read(ones("2024-01-01", "2024-01-04 11:00", "h"), total="day")
    assert "last day, 2024-01-04, may be unfinished" in hours.attrs["notices"][1]
    assert len(read(ones("2024-01-01", "2024-01-26", "B"), total="week").attrs["notices"]) == 1


def test_a_transaction_with_a_mistyped_date_is_not_lost(error_of):
    content = SALES.replace("2024-03-02,bun", "2024-03-0x,bun")
    assert "row 6" in error_of(content, total="day", time_format="%Y-%m-%d")


@pytest.mark.parametrize(
    "week", ["Mon Tue Wed Thu", "Mon Wed Fri", "Sat Sun", "Tue Wed Thu Fri Sat"]
)
def test_days_that_are_never_recorded_are_no_gaps(read, week):
    days = pd.bdate_range("2024-01-01", periods=24, freq="C", weekmask=week)
    series = read("|".join(["date,v", *(f"{day.date()},{day.day}" for day in days)]))
    assert series.tolist() == days.day.tolist()


FISCAL = ["Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Jan", "Feb", "Mar"]


@pytest.mark.parametrize(
    "times",
    [
        [f"FY{year} {month}" for year in (21, 22) for month in FISCAL],
        [f"Q{quarter} FY{year}" for year in range(15, 21) for quarter in (1, 2, 3, 4)],
        [f"{year}-P{period:02}" for year in (2021, 2022) for period in range(1, 14)],
    ],
    ids=["fiscal months", "fiscal quarters", "thirteen periods"],
)
def test_labels_whose_words_change_their_meaning_keep_their_order(read, times):
    series = read("|".join(["Period,v", *(f"{time},{at}" for at, time in enumerate(times))]))
    assert series.tolist() == list(range(len(times)))
    assert "%" not in series.attrs["notices"][0]


def test_numbers_that_fall_from_row_to_row_are_named(read):
    content = "posted,v|45261,4|45231,3|45200,2|45170,1"
    assert '"posted" falls' in read(content, "v").attrs["notices"][0]
    assert read(content, time="posted").tolist() == [1, 2, 3, 4]


def test_a_span_of_hours_is_no_offset_from_utc(read):
    series = read("day,span,v|2024-01-01,22:00-23:00,6|2024-01-01,23:00-24:00,7")
    assert labels(series) == ["2024-01-01 22:00:00", "2024-01-01 23:00:00"]


def test_totals_in_transactions_are_not_counted_twice_and_dates_may_be_given_once(read):
    content = "date,item,v|2024-01-01,tea,1|,bun,2|,Daily total,3|2024-01-02,tea,5|,bun,2|,Total,7"
    series = read(content, total="day")
    assert series.tolist() == [3, 7]
    assert "left out 2 rows" in series.attrs["notices"][0]


def test_one_series_of_several_is_not_told_to_cut_the_file(read):
    days = pd.date_range("2024-01-01", "2024-04-10")
    content = "|".join(["date,shop,v", *(f"{day},{shop},1" for shop in "ab" for day in days)])
    assert read(content, total="month", where="shop=a").attrs["notices"][1].endswith("its rows.")
