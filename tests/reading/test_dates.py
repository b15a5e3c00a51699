import datetime

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from brownlib._base.dates.grid import future_index, infer_period, label_text


def table(dates, header="date"):
    return "|".join([f"{header};v", *(f"{d};{v}" for v, d in enumerate(dates.split("|"), 10))])


def following(y):
    return label_text(future_index(y.index, 1)[0])


@pytest.mark.parametrize(
    ("dates", "after"),
    [
        ("2024-01-03|2024-01-04|2024-01-05|2024-01-08", "2024-01-09"),
        ("2019|2020|2021|2022|2023", "2024"),
        ("2010/11|2011/12|2012/13", "2013"),
        ("2001-02|2002-03|2003-04", "2004"),
        ("1998-1999|1999-2000|2000-2001", "2001"),
        ("FY2019|FY2020|FY2021", "2022"),
        ("01.01.2024|02.01.2024", "2024-01-03"),
        ("01.01.2024|01.02.2024|01.03.2024", "2024-04-01"),
        ("1/12/2024|1/13/2024", "2024-01-14"),
        ("12/01/24|13/01/24", "2024-01-14"),
        ("11/1/2023|12/1/2023|1/1/2024", "2024-02-01"),
        ("2024/1/31|2024/2/29", "2024-03-31"),
        ("20240130|20240131", "2024-02-01"),
        ("45321|45322", "2024-02-01"),
        ("1704067200|1704153600", "2024-01-03"),
        ("30-Jan-24|31-Jan-24", "2024-02-01"),
        ("January 30th, 2024|Wed, Jan 31, 2024", "2024-02-01"),
        ("30 января 2024 г.|31 января 2024 г.", "2024-02-01"),
        ("2023-11|2023-12", "2024-01"),
        ("202311|202312", "2024-01"),
        ("11.2023|12.2023", "2024-01"),
        ("2023M11|2023M12", "2024-01"),
        ("Nov-49|Dec-49", "1950-01"),
        ("Sept 2023|October 2023", "2023-11"),
        ("листопад 2023|Грудень 2023 р.", "2024-01"),
        ("ноя.23|дек.23", "2024-01"),
        ("2023Q3|2023-Q4", "2024Q1"),
        ("Q3 2023|4Q23", "2024Q1"),
        ("III кв. 2023|IV квартал 2023", "2024Q1"),
        ("2024-W01|2024-W02", "2024-01-15"),
        ("2023-11|2023-12|2023-13", "2023-04-03"),
        ("2023-51|2023-52|2024-01", "2024-01-08"),
        ("2021|2022*|2023*", "2024"),
        ("2021 [note 1]|2022p|2023 (e)", "2024"),
        ("Nov 2023|Dec 2023 (p)", "2024-01"),
        ("2023.75|2023.83|2023.92", "2024-01"),
        ("2023.792|2023.875|2023.958", "2024-01"),
        ("2023.25|2023.5|2023.75", "2024Q1"),
        ("2024-01-01 00:00:00|2024-01-02 00:00:00", "2024-01-03"),
        ("2024-01-01T22:00|2024-01-01T23:00", "2024-01-02"),
        ("1/13/2024 11:00 AM|1/13/2024 12:00 PM", "2024-01-13 13:00:00"),
        ("2024-03-31T02:00+02:00|2024-03-31T04:00+03:00", "2024-03-31 05:00:00+03:00"),
        ("2024-03-09 00:00-05:00|2024-03-10 00:00-05:00|2024-03-11 00:00-04:00", "2024-03-12"),
    ],
)
def test_spellings(read, dates, after):
    y = read(table(dates))
    assert y.tolist() == list(range(10, 11 + dates.count("|")))
    assert following(y) == after


@pytest.mark.parametrize(
    ("header", "dates", "after"),
    [
        ("Year;Month", "2023;11|2023;12|2024;1", "2024-02"),
        ("Рік;Місяць", "2023;листопад|;грудень|2024;січень", "2024-02"),
        ("Month;Year", "Nov;2023|Dec;2023|Jan;2024", "2024-02"),
        ("year;quarter", "2023;3|2023;4|2024;1", "2024Q2"),
        ("Год;Квартал", "2023;III|2023;IV|2024;I", "2024Q2"),
        ("year;period", "2023;Q3|2023;Q4|2024;Q1", "2024Q2"),
        ("year;month;day", "2024;2;28|2024;2;29", "2024-03-01"),
        ("date;time", "13.01.2024;10:00|13.01.2024;11:00", "2024-01-13 12:00:00"),
        ("date;year;month", "2024-01-30;2024;1|2024-01-31;2024;1", "2024-02-01"),
        ("YEAR;MO;DY", "2024;2;28|2024;2;29", "2024-03-01"),
        ("YEAR;DOY", "2024;365|2024;366|2025;1", "2025-01-02"),
        ("year_week", "2024-01|2024-02", "2024-01-15"),
        ("epiweek", "202401|202402", "2024-01-15"),
        # ISO has a week 53 in 2015 and 2020; the epidemiological calendar, in 2014 and 2020.
        ("YEAR;WEEK", "2014;52|2014;53|2015;1", "2015-01-11"),
        ("YEAR;WEEK", "2015;51|2015;52|2016;1", "2016-01-10"),
        ("YEAR;WEEK", "2015;52|2015;53|2016;1", "2016-01-11"),
        ("YEAR;WEEK", "2020;52|2020;53|2021;1", "2021-01-11"),
        ("month", "Nov|Dec|Jan", "14"),
    ],
)
def test_columns_that_give_the_time_together(read, header, dates, after):
    y = read(table(dates, header))
    assert (y.name, following(y)) == ("v", after)


@pytest.mark.parametrize(
    ("header", "dates", "fault"),
    [
        ("year;doy", "2023;364|2023;365|2023;366", '"2023" with "366" is not a date'),
        ("year;week", "2022;51|2022;52|2022;53", '"2022" with "53" is not a date'),
        ("date", "2023-11|2023-12|2023-13|2024-02", '"2023-13" is not a date'),
        # A week before the clocks change, these are plain faults.
        ("date", "2024-10-20 01:00|2024-10-20 02:00|2024-10-20 02:00", "is a duplicate"),
        ("date", "2024-03-17 00:00|2024-03-17 01:00|2024-03-17 03:00", "02:00:00 is missing"),
    ],
)
def test_a_time_that_no_calendar_explains_is_rejected(error_of, header, dates, fault):
    assert fault in error_of(table(dates, header))


def test_the_format_is_stated(read):
    y = read(table("01.01.2024|01.02.2024|01.03.2024"))
    assert infer_period(y.index) == 12
    assert 'day, month, year: "01.03.2024" is 2024-03-01' in y.attrs["notices"][0]


def test_day_and_month_that_fit_either_way_need_the_flag(read, error_of):
    text = table("01/01/2024|01/02/2024|01/03/2024")
    assert 'row 3: the date "01/02/2024" is ambiguous. Pass --date-order' in error_of(text)
    assert following(read(text, date_order="dmy")) == "2024-04-01"
    assert following(read(text, date_order="mdy")) == "2024-01-04"


@pytest.mark.parametrize(
    "dates",
    [
        "13/01/2024|14/01/2024|01/15/2024",
        "2023-02-27|2023-02-28|2023-02-29",
        "2024-01|2024-02|2024-03-01",
        "2024Q3|2024Q4|2024Q5",
    ],
)
def test_one_format_holds_for_the_whole_column(error_of, dates):
    assert error_of(table(dates)).startswith(f'sales.csv, row 4: "{dates.split("|")[-1]}"')


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.dates(datetime.date(1950, 1, 1), datetime.date(2030, 1, 1)),
    st.sampled_from(["D", "B", "W", "MS", "ME", "QE"]),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y/%m/%d", "%d %B %Y", "%b %d, %Y"]),
)
def test_any_regular_dates_come_back(read, first, frequency, spelling):
    dates = pd.date_range(first, periods=26, freq=frequency)
    assert list(read(table("|".join(dates.strftime(spelling)))).index) == list(dates)
