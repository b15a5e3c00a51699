"""Exports that name their times poorly, or not at all."""

import calendar

import pandas as pd
import pytest

from brownlib._base.dates.grid import future_index, infer_period
from brownlib.cli import main

MONTHS = calendar.month_abbr[1:]
# 24 months from January 2022, with the values 100 to 123.
MONTHLY = [(2022 + at // 12, at % 12 + 1, 100 + at) for at in range(24)]
GRID = {year: [str(v) for y, _, v in MONTHLY if y == year] for year in (2022, 2023)}


def assert_monthly(y):
    assert y.tolist() == list(range(100, 124))
    assert (str(y.index[0]), str(y.index[-1])) == ("2022-01", "2023-12")


def messages(y):
    return " ".join(y.attrs["notices"])


@pytest.mark.parametrize("form", ["{y}-S{h}", "{y}H{h}", "H{h} {y}"])
def test_half_years_are_dates(read, form):
    rows = [f"DE,{form.format(y=y, h=h)},{y % 10}{h}" for y in (2023, 2022) for h in (2, 1)]
    y = read("|".join(["geo,when,value", *rows]))
    assert y.tolist() == [21, 22, 31, 32]
    assert (str(future_index(y.index, 1)[0]), infer_period(y.index)) == ("2024-01", 2)


def test_the_message_on_unknown_times_names_their_column(read):
    y = read("geo,period,value|DE,winter,1|DE,spring,2|DE,summer,4")
    assert '"period" holds no dates' in messages(y)


@pytest.mark.parametrize("extra", [[], ["Annual"]], ids=["alone", "after-sum"])
def test_a_grid_may_have_its_years_last(read, extra):
    rows = [[*values, *["7"] * len(extra), str(year)] for year, values in GRID.items()]
    y = read("|".join(map(",".join, [[*MONTHS, *extra, "Year"], *rows])))
    assert_monthly(y)
    assert '"Year"' not in messages(y)
    assert ('"Annual"' in messages(y)) == bool(extra)


def test_a_wide_table_may_have_its_names_last(read):
    y = read("2021Q1,2021Q2,2021Q3,shop|1,2,3,north|5,6,8,south", where="shop=south")
    assert y.tolist() == [5, 6, 8]


def test_a_grid_with_no_header_is_told_to_get_one(error_of):
    rows = [",".join([str(year), *values]) for year, values in GRID.items()]
    assert "add a header: Year, Jan, Feb" in error_of("|".join(rows))


def test_numbers_in_the_footnote_of_a_spaced_grid_are_no_data(read):
    rows = [["Year", *MONTHS], *([str(year), *values] for year, values in GRID.items())]
    y = read("|".join([*map(" ".join, rows), "", "Divide by 100 to get degrees."]))
    assert_monthly(y)
    assert 'left out the note "Divide"' in messages(y)


@pytest.mark.parametrize("header", ["", "# decimal monthly|# date average|"], ids=["none", "late"])
def test_unnamed_months_are_known_by_their_numbers(read, header):
    rows = [f"{y} {m:02} {y + (m - 0.5) / 12:.3f} {value}" for y, m, value in MONTHLY]
    y = read(header + "|".join(rows), 4)
    assert_monthly(y)
    assert "took column 2, which has no name, as the month" in messages(y)


def test_unnamed_days_are_known_by_their_numbers(read):
    days = pd.date_range("2022-01-01", "2024-01-31")
    y = read("|".join(f"{day:%Y;%m;%d};{at}" for at, day in enumerate(days)))
    assert y.index.tolist() == days.tolist()
    assert y.tolist() == list(range(len(days)))


def test_named_numbers_from_1_to_12_are_no_months(error_of):
    rows = [f"{year},{store},{value}" for year, store, value in MONTHLY]
    assert "--by store" in error_of("|".join(["year,store,sales", *rows]))


def test_months_with_a_gap_say_what_even_spacing_costs(read, error_of):
    text = "|".join(f"{y}-{m:02},{value}" for y, m, value in MONTHLY if value != 105)
    assert "drops the dates" in error_of(text)
    assert "1 to 23: the last is 2023-12" in messages(read(text, evenly_spaced=True))


@pytest.mark.parametrize("cell", ["1.2M", "950.5K", "$3 bn"])
def test_a_letter_for_the_scale_is_not_taken_for_a_missing_value(error_of, cell):
    assert "Write it in full" in error_of(f"year,volume|2020,5|2021,{cell}|2022,7")


def test_the_hint_prefers_a_column_called_value(error_of):
    assert "(--column Value)" in error_of("Year,Area Code,Value|2020,4,1|2021,4,2|2022,4,5")


def test_words_are_not_said_to_be_half_a_number(error_of):
    assert "one number" not in error_of("year,note|2020,low,5|2021,high,6|2022,low")


def test_by_does_not_warn_of_names_that_it_keeps_apart(tmp_path, capsys):
    rows = [f"{name},{name[0]},{y},{y % 7}" for name in ("Chad", "Peru") for y in range(2015, 2021)]
    path = tmp_path / "wide.csv"
    path.write_text("\n".join(["Entity,Code,Year,GDP", *rows]))
    assert main(["forecast", str(path), "--by", "Code", "--model", "naive"]) == 0
    assert "read as one series" not in capsys.readouterr().err


def test_mm_is_a_month_only_beside_years_that_repeat(read):
    assert_monthly(read("|".join(["yyyy mm tmax", *(f"{y} {m} {v}" for y, m, v in MONTHLY)])))
    rain = "|".join(["yyyy,mm,tmax", *(f"{2000 + mm},{mm},7.5" for mm in range(1, 13))])
    assert read(rain, "mm").index.tolist() == list(range(2001, 2013))


@pytest.mark.parametrize("direction", [1, -1], ids=["oldest-first", "newest-first"])
@pytest.mark.parametrize("start", [4, 7, 10])
def test_months_of_fiscal_years_fall_in_their_calendar_years(read, error_of, start, direction):
    rows = [(y - (m < start), MONTHS[m - 1], value) for y, m, value in MONTHLY][::direction]
    spans = [f"{y}/{y % 100 + 1},{month},{value}" for y, month, value in rows]
    assert_monthly(read("|".join(["Year,Month,Sales", *spans])))
    bare = [f"{y},{month},{value}" for y, month, value in rows]
    assert f'start with "{MONTHS[start - 1]}"' in error_of("|".join(["Year,Month,Sales", *bare]))


def test_months_that_are_merely_unsorted_keep_their_years(read):
    rows = sorted((y, MONTHS[m - 1], value) for y, m, value in MONTHLY)
    assert_monthly(read("|".join(["Year,Month,Sales", *(f"{y},{m},{v}" for y, m, v in rows)])))
