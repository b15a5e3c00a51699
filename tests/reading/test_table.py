import pytest

# Each of these holds the values 12, 15.5, 11 and 18.
UNDATED = [
    "12|15.5|11|18",
    "||sales|12|15.5|11|18|||",
    "Sales, 2024||sales|12|15,5|11|18",
    "007|12|15.5|11|18",
    "12,15.5,11,18",
    "12, 15.5, 11, 18",
    "12 15,5 11 18",
    "sales;12;15,5;11;18",
    "a,b,c,d|12,15.5,11,18",
    "t,1,2,3,4|y,12,15.5,11,18",
    ",sales|0,12|1,15.5|2,11|3,18",
    ",0|0,12|1,15.5|2,11|3,18",
    "Unnamed: 0,sales|0,12|1,15.5|2,11|3,18",
    '"x"|"1",12|"2",15.5|"3",11|"4",18',
    "№;Продажі|1;12|2;15,5|3;11|4;18",
    "1,12|2,15.5|3,11|4,18",
    "# t y|  1   12|  2   15.5|  3   11|  4   18",
    "time,y|0.1,12|0.2,15.5|0.3,11|0.4,18",
    "shop,sales|A,12|B,15.5|C,11|D,18",
    "sales,note|12,|15.5,strike|11,|18,",
    "sales|12|15.5|11|18||Source: the till",
]
YEARLY = [
    "year,sales|2020,12|2021,15.5|2022,11|2023,18",
    "2020,12|2021,15.5|2022,11|2023,18",
    "year\tsales|2020\t12|2021\t15,5|2022\t11|2023\t18",
    "sep=;|year;sales|2020;12|2021;15,5|2022;11|2023;18",
    '"year" , "sales"| 2020 , 12 | 2021 , 15.5 | 2022 , 11 | 2023 , 18 ',
    "Sales, in tonnes;;|;;|;year;sales|;2020;12|;2021;15,5|;2022;11|;2023;18|;;",
    "Report no.,17|Made on,2024-05-01||year,sales|2020,12|2021,15.5|2022,11|2023,18",
    "2024|year,sales|2020,12|2021,15.5|2022,11|2023,18",
    "year,sales|,tonnes|2020,12|2021,15.5|2022,11|2023,18",
    "year,sales|2020,12||2021,15.5|2022,11|,|2023,18",
    "year,sales,|2020,12,|2021,15.5,|2022,11,|2023,18,",
    "sales,year|12,2020|15.5,2021|11,2022|18,2023",
    ",year,sales|0,2020,12|1,2021,15.5|2,2022,11|3,2023,18",
    "year,index|2020,12|2021,15.5|2022,11|2023,18",
    "year,007|2020,12|2021,15.5|2022,11|2023,18",
    "Vuosi,myynti|2020,12|2021,15.5|2022,11|2023,18",
    'year,sales,note|2020,12,"a; b"|2021,15.5,"two|lines"|2022,11,|2023,18,Total recall',
    "year,sales|2020,12|2021,15.5|2022,11|2023,18|Source: ONS, 2024|* provisional",
    "Title||,2020,2021,2022,2023|sales,12,15.5,11,18",
    "2023;2022;2021;2020|18;11;15,5;12",
]


@pytest.mark.parametrize("text", UNDATED)
def test_layouts_without_dates(read, text):
    assert read(text).to_dict() == {1: 12, 2: 15.5, 3: 11, 4: 18}


@pytest.mark.parametrize("text", YEARLY)
def test_layouts_with_years(read, text):
    assert list(read(text).items()) == [(2020, 12), (2021, 15.5), (2022, 11), (2023, 18)]


def test_whole_numbers_beside_a_count_are_two_columns(read, error_of):
    assert read("t,y|1,12|2,15|3,11").tolist() == [12, 15, 11]
    assert read("2020,112|2021,115|2022,111").tolist() == [112, 115, 111]
    # With no header, nothing tells these from 1.12, 2.15 and 3.11.
    assert "--separator" in error_of("1,12|2,15|3,11")
    assert read("1,12|2,15|3,11", separator=",").tolist() == [12, 15, 11]
    assert read("1,12|2,15|3,11", decimal=",").tolist() == [1.12, 2.15, 3.11]


def test_dates_across_with_several_series(read, error_of):
    text = "item,Jan 2024,Feb 2024,Mar 2024|tea,1,2,3|jam,4,x,6"
    assert '"tea", "jam"' in error_of(text)
    assert read(text, "tea").tolist() == [1, 2, 3]
    assert error_of(text, "jam").startswith('sales.csv, column C: "x"')


@pytest.mark.parametrize("column", ["Net sales", " net  SALES ", "net_sales", 3, "3"])
def test_a_column_by_name_or_number(read, column):
    y = read("year,cost, Net sales |2020,1,5|2021,2,6", column)
    assert (y.name, y.tolist()) == ("Net sales", [5, 6])


def test_a_name_comes_before_a_number(read):
    text = "date,007,7,2|2024-01-01,1,5,8|2024-01-02,2,6,9"
    assert [read(text, name).iloc[0] for name in ("007", "7", "2")] == [1, 5, 8]


@pytest.mark.parametrize(
    "text", ["a,b|1,10|2,20|3,30", "year,a,b|2020,5,6|2021,7,8", "a;b|5;6|n/a;8|n/a;9"]
)
def test_several_value_columns_need_the_flag(error_of, text):
    assert '"a", "b". Choose one with --column' in error_of(text)


def test_an_unknown_or_doubled_name_lists_the_choices(error_of):
    assert '"year", "sales"' in error_of("year,sales|2020,1|2021,2", "sale")
    assert "--column 1, --column 2" in error_of("v;v|5;1|3;2", "v")


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("v|1O|2|3", "row 2"),
        ("v|1|abc|3|4", "row 3"),
        ("v|1|2|abc", "row 4"),
        ("year,v|2020,abc|2021,2|2022,3", "row 2"),
        ("year,v|2020,a|2021,b|2022,3", "row 2"),
        ("date,v|soon,1|2024-01-02,2|2024-01-03,3", "row 2"),
        ("2024-13-01,1|2024-01-02,2|2024-01-03,3", "row 1"),
        ("year,v|2020,1|2021,2|,3", "row 4"),
        ("year,v|2020,1|2021,2||Total,3", "row 5"),
        ("shop;v|A;1|B;2|Разом;3", "row 4"),
        ("a,b,c,Total|1,2,3,6", "column D"),
        ("year,v|2020,987|2021,1,234|2022,990", "row 3"),
        ('year,v,note|2020,1,"oops|2021,2,|2022,3,', "row 2"),
    ],
)
def test_no_row_is_dropped_or_taken_for_what_it_is_not(error_of, text, place):
    assert error_of(text).startswith(f"sales.csv, {place}: ")


def test_titles_and_footnotes_are_reported(read):
    assert read("Tea||year,v|2020,1|2021,2||Source: us").attrs["notices"] == [
        'sales.csv: left out the note "Source: us" in row 7.',
        'sales.csv: took "Tea" in row 1 as a title, not as data.',
    ]


def test_a_clean_file_has_no_messages(read):
    assert read("date,v|2024-01-01,1.234|2024-01-02,2.34").attrs["notices"] == []


def test_an_empty_row_under_the_header_of_a_single_column_is_mentioned(read):
    y = read("value||2|3")
    assert y.tolist() == [2, 3]
    assert y.attrs["notices"] == ["sales.csv: row 2 is empty; the series starts below it."]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("2023|10|12|11|14", "2023 in row 1 is read as a value"),
        ("v|10|12|11|14|47", "row 6 is the sum"),
    ],
)
def test_a_heading_or_total_that_passes_for_a_value_is_pointed_out(read, text, doubt):
    y = read(text)
    assert len(y) == 5
    assert doubt in y.attrs["notices"][0]


@pytest.mark.parametrize(
    ("header", "hint"),
    [("Price,Open,Change %", "Price"), ("Adj Close,b,c", '"Adj Close"'), ("v,v,w", "2")],
)
def test_the_hint_names_the_first_column_of_values(error_of, header, hint):
    message = error_of(f"Date,{header}|2024-03-01,40.5,39.9,0.2%|2024-03-02,40.1,40.2,0.3%")
    assert f"(--column {hint})" in message


def test_a_header_may_be_shorter_than_the_rows(read, error_of):
    y = read("year,month,mean,days|2023,1,400.00,-9.99,-0.99|2023,2,400.50,-9.99,-0.99", "mean")
    assert y.tolist() == [400, 400.5]
    assert "names 4 of 5 columns" in y.attrs["notices"][0]
    assert read("year mean|2020 4.5 -9|2021 5.5 -9", "mean").tolist() == [4.5, 5.5]
    assert read("date,mean,n|2023-01,4.25,28,12|2023-02,4.5,27,14", "mean").tolist() == [4.25, 4.5]
    for cut in ("1,234|2021,2,345", "1,234.5|2021,2,345.5", "1,5|2021,2,5"):
        assert "is one number, put it in quotes" in error_of(f"year,v|2020,{cut}")
