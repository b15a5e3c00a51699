import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("15,08|16,31", [15.08, 16.31]),
        ("price|15,28|16,31|17,5", [15.28, 16.31, 17.5]),
        ('"15,08"|"16,31"', [15.08, 16.31]),
        ("Цена, грн|15,08|16|17,5", [15.08, 16, 17.5]),
        ("1,234.5|2,000", [1234.5, 2000]),
        ("1.234,5|2.000", [1234.5, 2000]),
        ("1,234|1,234,567", [1234, 1234567]),
        ("1,234|0,987", [1.234, 0.987]),
        ("sales|987|1,012|1,250", [987, 1012, 1250]),
        ("1 234,5|12\xa0345|1\u202f000", [1234.5, 12345, 1000]),
        ("Sales volume|1 234|5 678|3 100", [1234, 5678, 3100]),
        ("1'234.5|12,34,567", [1234.5, 1234567]),
        ("1.234|2.345", [1.234, 2.345]),
        ("−5|+6|(7)|8-|-.5", [-5, 6, -7, -8, -0.5]),
        ("1e3|1.5E-02", [1000, 0.015]),
        ("1,5E+03|2", [1500, 2]),
        ("$1,200.50|-$3|($4)|5", [1200.5, -3, -4, 5]),
        ("12,5 грн|13 грн", [12.5, 13]),
        ("5.1 p|6 e|7.5 bp|8(P)|9 [r]", [5.1, 6, 7.5, 8, 9]),
        ("5%|6.5 %", [5, 6.5]),
        ('\'5|="6"| 7 ', [5, 6, 7]),
    ],
)
def test_spellings(read, text, values):
    assert read(text).tolist() == values


@pytest.mark.parametrize(
    "text",
    [
        "sales|1,234|2,345|3,456",
        "1,234|5,678|2,345",
        "1,234|2,345|3,456",
        'year,sales|2020,"1,234"|2021,"2,345"',
        "year;sales|2020;1,234|2021;2,345",
    ],
)
def test_three_digits_after_a_comma_throughout_need_the_flag(read, error_of, text):
    assert "--decimal" in error_of(text)
    assert read(text, decimal=",").iloc[0] == 1.234
    assert read(text, decimal=".").iloc[0] == 1234


def test_three_digits_after_a_point_throughout_get_a_message(read):
    text = 'year,v|2020,"3.410"|2021,"3.388"'
    assert read(text).tolist() == [3.41, 3.388]
    assert "--decimal , if it is 3410" in read(text).attrs["notices"][0]
    assert read(text, decimal=",").tolist() == [3410, 3388]


def test_a_point_is_in_doubt_among_semicolons(read, error_of):
    text = "year;sales|2020;1.234|2021;2.345"
    assert error_of(text).startswith('sales.csv, row 2: "1.234" is ambiguous')
    assert read(text, decimal=",").tolist() == [1234, 2345]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("abc", "not a number"),
        ("1_000", "not a number"),
        ("1.2.3", "not a number"),
        ("12*", "not a number"),
        ("inf", "infinite"),
        ("-Infinity", "infinite"),
        ("1e999", "beyond"),
        ("2,5", "decimal separator"),
        ("3%", "unit"),
    ],
)
@pytest.mark.parametrize("gaps", ["refuse", "interpolate"])
def test_a_faulty_value_is_rejected_with_its_row(error_of, cell, cause, gaps):
    message = error_of(f"Title||year;v|2020;1.5|2021;{cell}|2022;4", gaps=gaps)
    assert message.startswith(f'sales.csv, row 5: "{cell}"')
    assert cause in message


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.integers(-(10**11), 10**11), min_size=2, max_size=8),
    st.sampled_from([",.", ".,", " ,", "'.", "\xa0,"]),
)
def test_any_amounts_come_back_in_any_convention(read, cents, marks):
    cells = [f"{c / 100:,.2f}".translate(str.maketrans(",.", marks)) for c in cents]
    assert read("|".join(["amount", *cells])).tolist() == [c / 100 for c in cents]
