import pytest

from brownlib import read_series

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
        ("m,v|Jan,10|Feb,12|Apr,14|May,16", "row 4: 3 is missing"),
    ],
)
def test_a_gap_is_refused_and_filled_only_on_request(read, refusal, text, fault):
    assert refusal(text).startswith(f"sales.csv, {fault}")
    assert "--gaps interpolate" in refusal(text)
    y = read(text, gaps="interpolate")
    assert y.tolist() == [10, 12, 13, 14, 16]
    assert "filled 1 gap by linear interpolation" in y.attrs["notices"][-1]


@pytest.mark.parametrize(("text", "row"), [("t,v|1,|2,5|3,6", 2), ("t,v|1,4|2,|3,6|4,|5,", 5)])
def test_a_gap_at_an_end_is_not_invented(refusal, text, row):
    assert f"row {row}: the value is missing" in refusal(text, gaps="interpolate")


def test_a_mistyped_year_is_not_filled_past_the_limit(refusal):
    text = "t,v|2024-01-01 00:00,1|2024-01-01 00:01,2|2204-01-01 00:02,3"
    assert "row 4: filling the gap" in refusal(text, gaps="interpolate")


def test_newest_first_is_sorted_with_a_warning(tmp_path):
    (tmp_path / "a.csv").write_text("year,v\n2023,3\n2022,2\n2021,1\n")
    with pytest.warns(UserWarning, match="newest first; they are now sorted"):
        y = read_series(tmp_path / "a.csv")
    assert list(y.items()) == [(2021, 1), (2022, 2), (2023, 3)]


def test_a_duplicate_date_names_both_rows(refusal):
    message = refusal("d,v|2024-01-01,1|2024-01-02,2|2024-01-02,3")
    assert "row 4: 2024-01-02 is a duplicate: it is also in row 3" in message


def test_trading_days_can_be_taken_as_even_steps(read, refusal):
    assert "row 3: 2024-07-04 is missing" in refusal(TRADING_DAYS)
    assert "--evenly-spaced" in refusal(TRADING_DAYS)
    assert read(TRADING_DAYS, evenly_spaced=True).to_dict() == {n: n for n in range(1, 6)}
    # The holiday is filled; the weekend is no gap.
    assert read(TRADING_DAYS, gaps="interpolate").tolist() == [1, 2, 3, 3.5, 4, 5]


def test_uneven_dates(read, refusal):
    text = "d,v|2024-01-01,1|2024-01-08,2|2024-01-15,3|2024-01-25,4"
    assert "row 5: the dates are not evenly spaced" in refusal(text, gaps="interpolate")
    assert read(text, evenly_spaced=True).tolist() == [1, 2, 3, 4]
