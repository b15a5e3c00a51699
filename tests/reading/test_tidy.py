"""Files of several series, grids and stacked frequencies, in the shapes that publishers use."""

import pytest

LONG = "unique_id,ds,y|a,2024-01,1|a,2024-02,2|b,2024-01,5|b,2024-02,6"
WIDE = "Country Name,Code,2020,2021,2022|Aland,ALA,1,2,3|Bland,BLA,4,5,6|Cland,CLA,,,"


def labelled(y):
    return {str(time).removesuffix(" 00:00:00"): value for time, value in y.items()}


@pytest.mark.parametrize("options", [{}, {"evenly_spaced": True}, {"column": "y"}], ids=str)
@pytest.mark.parametrize("times", ["2024-01 2024-02", "2020 2021", "1 2"])
def test_a_long_file_is_rejected_with_its_ids(error_of, times, options):
    rows = [f"{name},{time},{ord(name)}.5" for name in "ab" for time in times.split()]
    message = error_of("|".join(["unique_id,ds,y", *rows]), **options)
    assert 'told apart by "unique_id" ("a", "b")' in message
    assert "--where unique_id=a" in message and "--by unique_id" in message


@pytest.mark.parametrize(
    "where", ["unique_id=b", ["Unique ID = B"], {"unique_id": "b"}, {1: "b"}], ids=str
)
def test_where_takes_one_series(read, where):
    assert labelled(read(LONG, where=where)) == {"2024-01": 5, "2024-02": 6}


@pytest.mark.parametrize(
    ("where", "advice"),
    [
        ("unique_id=c", 'no row has "c" in "unique_id". Choose from: "a", "b".'),
        ("shop=a", 'no column "shop". Choose one with --where'),
        ("a", "--where takes COLUMN=VALUE"),
        (["unique_id=a", "frequency=month"], "only one frequency"),
    ],
    ids=["value", "column", "form", "frequency"],
)
def test_a_wrong_where_says_what_there_is(error_of, where, advice):
    assert advice in error_of(LONG, where=where)


def test_an_id_that_is_spelled_otherwise_is_not_dropped_in_silence(read):
    y = read("shop,year,v|North,2020,1|north,2021,2|north,2022,3", where="shop=north")
    assert len(y) == 2 and 'left out the rows with "North"' in y.attrs["notices"][0]


def test_rows_keep_their_numbers_when_some_are_chosen(error_of):
    assert "row 5: " in error_of(LONG.replace(",6", ",x6"), where="unique_id=b")


def test_ids_may_be_numbers_and_may_take_two_columns(read, error_of):
    cells = [(day, store, item) for day in (1, 2, 3) for store in (1, 2) for item in ("tea", "jam")]
    rows = [f"{n},2024-01-0{d},{s},{i},{n % 5},0" for n, (d, s, i) in enumerate(cells)]
    text = "|".join(["id,date,store,family,sales,promo", *rows])
    assert "--where store=1 --where family=tea" in error_of(text)
    assert read(text, "sales", where={"store": 2, "family": "jam"}).tolist() == [3, 2, 1]


def test_an_id_that_is_written_once_holds_for_its_block(read, error_of):
    text = "shop,year,v|a,2020,1|,2021,2|,2022,3|b,2020,4|,2021,5|,2022,6"
    assert '"shop" ("a", "b")' in error_of(text)
    assert read(text, where="shop=b").tolist() == [4, 5, 6]


def test_one_repeated_date_is_no_second_series(error_of):
    assert "duplicate" in error_of("year,state,v|2020,final,1|2021,early,2|2021,final,3")


def test_names_that_follow_one_another_are_pointed_out(read):
    y = read("ticker,year,v|FB,2020,1|FB,2021,2|META,2022,3|META,2023,4")
    assert len(y) == 4 and '"ticker" changes from "FB" to "META" in row 4' in y.attrs["notices"][0]


def test_the_other_series_settle_the_decimal_separator(read):
    text = "id;t;v|a;1;1.200|a;2;1.300|b;1;2.000,5|b;2;7"
    assert read(text, where="id=a").tolist() == [1200, 1300]


def test_a_series_may_be_called_total(read):
    assert read(LONG.replace("|b", "|Total"), where="unique_id=Total").tolist() == [5, 6]
    assert read(WIDE.replace("Bland", "Total"), "Total").tolist() == [4, 5, 6]


@pytest.mark.parametrize(
    "options",
    [{"column": "bland"}, {"column": "BLA"}, {"column": 3}, {"where": "Country Name=Bland"}],
    ids=str,
)
def test_a_row_of_a_wide_file_by_any_of_its_labels(read, options):
    assert read(WIDE, **options).to_dict() == {2020: 4, 2021: 5, 2022: 6}


def test_what_a_wide_file_lacks_is_named(error_of):
    assert '--where "Country Name=Aland"' in error_of(WIDE)
    assert 'no series "Dland"' in error_of(WIDE, "Dland")
    assert "no other is a number" in error_of(WIDE, "Cland")
    assert "--column 2 is the first" in error_of("2020,2021,2022,2023|1,2,3,4|5,6,7,8")


YEARLY = {
    "Our World in Data": (
        "Entity,Code,Year,CO₂|Africa,,2020,9|Africa,,2021,8|Chad,TCD,2020,1|Chad,TCD,2021,2|"
        "Chad,TCD,2022,3",
        "Code=TCD",
    ),
    "Eurostat CSV": (
        "DATAFLOW,LAST UPDATE,freq,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG|"
        + "|".join(
            f"ESTAT:X(1.0),15/03/24 23:00:00,A,{geo},{2019 + n},{n * k},p"
            for geo, k in (("AT", 7), ("DE", 1))
            for n in (1, 2, 3)
        ),
        "geo=DE",
    ),
    "Eurostat TSV": (
        "freq,unit,geo\\TIME_PERIOD\t2019 \t2020 \t2021 \t2022 |A,NR,AT\t5 \t6 \t7 \t8 |"
        "A,NR,DE\t: \t1 b\t2 \t3 p",
        "geo=DE",
    ),
    "Eurostat sheet": (
        "Data extracted on 01/02/2024|Unit,,Number||TIME,2020,,2021,,2022,|GEO (Labels),,,,,,|"
        "Austria,5,,6,,:,|Germany,1,b,2,,3,p||Special value|:,not available|Flags:|p,provisional",
        "TIME=Germany",
    ),
    "World Bank DataBank": (
        "Series Name,Country Name,2019 [YR2019],2020 [YR2020],2021 [YR2021],2022 [YR2022]|"
        "GDP,Chad,..,1,2,3|GDP,Peru,4,5,6,7|,,,,,|Data from database: WDI,,,,,|Last Updated: today",
        "Country Name=Chad",
    ),
    "R's names": ('"","id","X2020","X2021","X2022"|"1","a",7,8,9|"2","b",1,2,3', "id=b"),
    "starred headings": ("item,2020,2021*,2022 (p)|tea,1,2,3", None),
}


@pytest.mark.parametrize("name", YEARLY)
def test_yearly_exports(read, name):
    text, where = YEARLY[name]
    assert read(text, where=where).to_dict() == {2020: 1, 2021: 2, 2022: 3}


TWELVE = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
MONTHLY = {
    "GISTEMP": f"Land-Ocean: Global Means|Year,{TWELVE},J-D,D-N,DJF|"
    f"2022,{'***,' * 10}1,2,***,***,.5|2023,3,4{',***' * 12},.7",
    "NASA POWER": "-BEGIN HEADER-|Dates (month/day/year): 01/01/2022 through 12/31/2023|"
    f"-END HEADER-|PARAMETER,YEAR,{TWELVE.upper()},ANN|T2M,2022,{',' * 10}1,2,9|T2M,2023,3,4",
    "BLS table": f"Series Id:,CUUR0000SA0|Years:,2022 to 2023||Year,{TWELVE},HALF1,HALF2|"
    f"2022,{',' * 10}1,2,8,9|2023,3,4(P){',' * 12}",
    "BLS rows": "series_id\tyear\tperiod\tvalue\tfootnote_codes|CU0\t2022\tM11\t1\t|"
    "CU0\t2022\tM12\t2\t|CU0\t2022\tM13\t9\t|CU0\t2023\tM01\t3\t|CU0\t2023\tM02\t4\tP",
    "ONS": "Title,CPI|CDID,D7G7|Release date,15-03-2023|Important notes,|2021,9|2022,9|2022 Q3,8|"
    "2022 Q4,8|2022 NOV,1|2022 DEC,2|2023 JAN,3|2023 FEB,4",
    "IMF": "Country,2022,2022Q4,2022M11,2022M12,2023M01,2023M02|Chad,9,8,1,2,3,4",
    "NOAA": "# comment|year,month,decimal date,average|2022,11,2022.875,1|2022,12,2022.958,2|"
    "2023,1,2023.042,3|2023,2,2023.125,4",
    "numbered months": f"Year,1,2,3,4,5,6,7,8,9,10,11,12|2022,{',' * 10}1,2|2023,3,4",
    "years with a point": f"Year,{TWELVE}|2022.0,{',' * 10}1,2|2023.0,3,4",
    "fiscal years": "Year,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Jan,Feb,Mar|2022/23,,,,,,,,1,2,3,4,",
}


@pytest.mark.parametrize("name", MONTHLY)
def test_monthly_exports(read, name):
    assert labelled(read(MONTHLY[name])) == {"2022-11": 1, "2022-12": 2, "2023-01": 3, "2023-02": 4}


def test_what_a_grid_leaves_out_is_named_and_can_be_chosen(read):
    text = "Year,Q1,Q2,Q3,Q4,Annual|2021,1,2,3,4,10|2022,5,6,7,8,26"
    assert any('"Annual"' in message for message in read(text).attrs["notices"])
    assert read(text, "annual").to_dict() == {2021: 10, 2022: 26}
    assert read(text, "2022").tolist() == [5, 6, 7, 8]


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ("Year,Sum,Q1,Q2,Q3,Q4|2021,10,1,2,3,4|2022,26,5,6,7,8", '"Sum"'),
        ("Year,Q1,Q2,Q3,Q4|2021,1,2,3,4|2022,5,6,7,8|Average,3,4,5,6", '"Average"'),
        ("Quarter,2021,2022|Q1,1,5|Q2,2,6|Q3,3,7|Q4,4,8|Total,10,26", '"Total"'),
        ("Year Q1 Q2 Q3 Q4|2021 1 2 3 4||Year Q1 Q2 Q3 Q4|2022 5 6 7 8", '"Year" in row 4'),
        ("Year Q1 Q2 Q3 Q4 ann|2021 1 2 3 4 10|2022 5 6 7 8", "row 3 is short"),
    ],
)
def test_a_grid_is_read_without_its_sums(read, text, left_out):
    y = read(text)
    assert (y.name, str(y.index[0]), y.tolist()) == (None, "2021Q1", [1, 2, 3, 4, 5, 6, 7, 8])
    assert any(left_out in message for message in y.attrs["notices"])


def test_values_that_look_like_years_stay_values(read):
    assert read("Jan,Feb,Mar|2010,2020,2015").tolist() == [2010, 2020, 2015]


def test_a_series_may_be_coarser_than_the_rest_of_its_file(read):
    text = "freq,TIME_PERIOD,v|A,2022,1|A,2023,2|Q,2023-Q3,1|Q,2023-Q4,2|Q,2024-Q1,3"
    assert read(text, where="freq=A").to_dict() == {2022: 1, 2023: 2}


@pytest.mark.parametrize("header", ["id,year,y", "maa,vuosi,y"])
def test_series_may_take_turns(read, error_of, header):
    a, b = ("1", "2") if header.startswith("id") else "ab"
    text = f"{header}|{a},2020,1.5|{b},2020,2|{a},2021,3|{b},2021,5|{a},2022,6|{b},2022,7"
    assert "it holds 2 series" in error_of(text)
    assert read(text, where={1: b}).to_dict() == {2020: 2, 2021: 5, 2022: 7}


def test_a_fault_in_a_grid_has_its_row_and_column(error_of):
    assert "row 3, column C: " in error_of("Year,Q1,Q2,Q3,Q4|2021,1,2,3,4|2022,5,,7,8")


def test_a_grid_from_april_needs_to_say_which_years(error_of):
    assert "writing the years as 2020/21" in error_of(MONTHLY["fiscal years"].replace("/23", ""))


def test_stacked_frequencies_are_named_and_can_be_chosen(read):
    y = read(MONTHLY["ONS"], "d7g7")
    assert y.name == "CPI"
    assert "read the 4 months, and left out 2 quarters and 2 years" in y.attrs["notices"][-1]
    assert labelled(read(MONTHLY["ONS"], where="frequency=quarter")) == {"2022Q3": 8, "2022Q4": 8}
    assert read(MONTHLY["ONS"], where="frequency=year").to_dict() == {2021: 9, 2022: 9}


def test_months_that_head_columns_beside_dates_are_names(read):
    assert read("date,Mar 2025,Jun 2025|2024-01-01,1,5|2024-01-02,2,6", "Jun 2025").tolist() == [
        5,
        6,
    ]


def test_an_empty_where_does_not_choose_the_blank_rows(error_of):
    assert 'no row has "" in "date"' in error_of(
        "date;v|11.2023;10||12.2023;11", where={"date": ""}
    )


def test_several_series_name_the_one_command_that_takes_by(error_of):
    assert "brownlib forecast --by unique_id" in error_of(LONG)
