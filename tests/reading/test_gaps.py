import pytest

from brownlib import fit, read_series
from brownlib._base.dates.grid import future_index, infer_period

TRADING_DAYS = "date,close|2024-07-08,5|2024-07-05,4|2024-07-03,3|2024-07-02,2|2024-07-01,1"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("10|12||14|16", "row 3: the value is missing"),
        ('v|10|12|""|14|16', "row 4: the value is missing"),
        ("v|10|12|n/a|14|16", 'row 4: "n/a" is not a number'),
        ("10,12,,14,16", "column C: the value is missing"),
        ("t,v|1,10|2,12|3,|4,14|5,16", "row 4: the value is missing"),
        ("t,v|1,10|2,12|4,14|5,16", "row 4: 3 is missing"),
        ("year,v|2019,10|2020,12|2022,14|2023,16", "row 4: 2021 is missing"),
        ("m,v|2024-01,10|2024-02,12|2024-04,14|2024-05,16", "row 4: 2024-03 is missing"),
        ("m,v|2024-05,16|2024-04,14|2024-02,12|2024-01,10", "row 3: 2024-03 is missing"),
        ("d;v|01.01.2024;10|01.02.2024;12|01.04.2024;14|01.05.2024;16", "row 4: 2024-03-01 is"),
        ("m,v|Jan,10|Feb,12|Apr,14|May,16", 'row 4: the times skip from "Feb" to "Apr"'),
    ],
)
def test_a_gap_is_rejected_and_filled_only_on_request(read, error_of, text, fault):
    assert error_of(text).startswith(f"sales.csv, {fault}")
    assert "--gaps interpolate" in error_of(text)
    y = read(text, gaps="interpolate")
    assert y.tolist() == [10, 12, 13, 14, 16]
    assert "filled 1 gap by linear interpolation" in y.attrs["notices"][-1]


@pytest.mark.parametrize("gaps", ["refuse", "interpolate"])
@pytest.mark.parametrize("missing", ["", "NA", "..", ":", "***", "#N/A", "[x]"])
def test_missing_values_at_the_ends_are_trimmed_and_never_invented(read, gaps, missing):
    y = read(f"year,v|2019,{missing}|2020,5|2021,6|2022,{missing}|2023,{missing}", gaps=gaps)
    assert y.to_dict() == {2020: 5, 2021: 6}
    before, after = y.attrs["notices"]
    assert "trimmed 1 missing value" in before and "before the first: row 2." in before
    assert "trimmed 2 missing values" in after and "after the last: row 5 to row 6." in after


def test_a_series_with_no_value_is_rejected(error_of):
    assert "row 2: the value is missing, and no other" in error_of("t,a,b|1,,5|2,,6", "a")


@pytest.mark.parametrize("code", ["-999", "-999.0", "-9999", "-99.99", "-99", "9999.9", "99999"])
def test_a_code_for_a_missing_value_is_rejected_with_its_rows(read, error_of, code):
    text = f"t,v|1,21|2,{code}|3,23|4,22|5,{code}"
    message = error_of(text)
    assert message.startswith(f'sales.csv, row 3: "{code}", here and in row 6, looks like a code')
    assert f"--missing {code.removesuffix('.0')} " in message
    assert "row 3" in error_of(text, missing=code) and "--gaps" in error_of(text, missing=code)
    assert read(text, missing=float(code), gaps="interpolate").tolist() == [21, 22, 23, 22]
    assert read(text, missing="none").tolist() == [21, float(code), 23, 22, float(code)]


@pytest.mark.parametrize(
    "values", ["950|999|1020|980", "120|999|400|35", "-1500|-999|300|20", "4.99|9.99|5.49|4.99"]
)
def test_nines_among_their_like_are_data(read, values):
    assert read(values).tolist() == [float(value) for value in values.split("|")]


def test_a_negative_code_stands_out_from_values_that_are_never_negative(error_of):
    assert "looks like a code" in error_of("0|2500|-999|7000")


def test_naming_one_code_does_not_excuse_another(read, error_of):
    text = "v|5|6|7|-999|-9999"
    assert "--missing -9999" in error_of(text, missing=-999)
    assert read(text, missing=[-999, -9999]).tolist() == [5, 6, 7]


def test_a_code_may_be_text_and_may_stand_for_a_value(read, error_of):
    trends = "Month,tea|2023-01,<1|2023-02,<1|2023-03,<1|2023-04,2"
    assert 'Pass --missing "<1=0.5"' in error_of(trends)
    assert read(trends, missing="<1=0.5").tolist() == [0.5, 0.5, 0.5, 2]
    assert read(trends, missing={"<1": 0}).tolist() == [0, 0, 0, 2]
    assert "--missing M --gaps interpolate." in error_of("t,v|1,4|2,M|3,6")
    assert read("t,v|1,4|2,M|3,6", missing="M", gaps="interpolate").tolist() == [4, 5, 6]
    assert "CODE=NUMBER" in error_of(trends, missing="<1=few")


@pytest.mark.parametrize("cell", ["508*", "508 **", "†508", "~508", "508¹"])
def test_a_value_with_a_footnote_is_not_advised_away(read, error_of, cell):
    text = f"t,v|1,500|2,{cell}|3,502|4,503"
    message = error_of(text)
    assert f"--missing {cell}=508 to read it as 508." in message.replace('"', "")
    assert "interpolate" not in message
    assert read(text, missing=f"{cell}=508").tolist() == [500, 508, 502, 503]


def test_a_footnoted_value_keeps_the_decimal_separator_of_its_column(error_of):
    assert '--missing "1.508*=1508"' in error_of("t;v|1;1.500,5|2;1.508*|3;1.502,5")


@pytest.mark.parametrize(
    "cells", [("5 DR", "6 CR", "7 CR"), ("5 Dr", "6", "7"), ("5 D", "6 C", "7 C")]
)
def test_debits_and_credits_are_not_taken_for_flags(error_of, cells):
    message = error_of("t,v|1,{}|2,{}|3,{}".format(*cells))
    assert f'row 2: "{cells[0]}" seems to be marked as a debit or a credit' in message


@pytest.mark.parametrize(
    "cells", [("5 CR", "6 CR", "7 CR"), ("5 d", "6 c", "7"), ("5 C", "6", "7")]
)
def test_one_side_throughout_and_flags_of_statistics_are_read(read, cells):
    assert read("t,v|1,{}|2,{}|3,{}".format(*cells)).tolist() == [5, 6, 7]


def test_a_mistyped_year_is_not_filled_past_the_limit(error_of):
    text = "t,v|2024-01-01 00:00,1|2024-01-01 00:01,2|2204-01-01 00:02,3"
    assert "row 4: filling the gap" in error_of(text, gaps="interpolate")


def test_newest_first_is_sorted_with_a_warning(tmp_path):
    (tmp_path / "a.csv").write_text("year,v\n2023,3\n2022,2\n2021,1\n")
    with pytest.warns(UserWarning, match="newest first; they are now sorted"):
        y = read_series(tmp_path / "a.csv")
    assert list(y.items()) == [(2021, 1), (2022, 2), (2023, 3)]


def test_a_duplicate_date_names_both_rows(error_of):
    message = error_of("d,v|2024-01-01,1|2024-01-02,2|2024-01-02,3")
    assert "row 4: 2024-01-02 is a duplicate: it is also in row 3" in message


def test_trading_days_can_be_taken_as_even_steps(read, error_of):
    assert "row 3: 2024-07-04 is missing" in error_of(TRADING_DAYS)
    assert "--evenly-spaced" in error_of(TRADING_DAYS)
    y = read(TRADING_DAYS, evenly_spaced=True)
    assert (y.tolist(), y.index.day.tolist()) == ([1, 2, 3, 4, 5], [1, 2, 3, 5, 8])
    assert future_index(y.index, 5).day.tolist() == [9, 10, 11, 12, 15]
    # The holiday has shifted the weekdays, so five steps are no season.
    assert infer_period(y.index) is None
    assert fit(y[:-1], "naive").interval(1).index.day.tolist() == [8]
    # The holiday is filled; the weekend is no gap.
    assert read(TRADING_DAYS, gaps="interpolate").tolist() == [1, 2, 3, 3.5, 4, 5]


def test_uneven_dates(read, error_of):
    text = "d,v|2024-01-01,1|2024-01-08,2|2024-01-15,3|2024-01-25,4"
    assert "row 5: the dates are not evenly spaced" in error_of(text, gaps="interpolate")
    assert read(text, evenly_spaced=True).tolist() == [1, 2, 3, 4]
