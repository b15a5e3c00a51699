"""A known series is written in each layout, among rivals, and must come back as it was."""

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

quick = settings(
    max_examples=20, derandomize=True, suppress_health_check=[HealthCheck.function_scoped_fixture]
)


@st.composite
def series(draw, frequencies="MQ"):
    """Three or more calendar years, of which the first and the last may be unfinished."""
    frequency = draw(st.sampled_from(frequencies))
    in_a_year = 12 if frequency == "M" else 4
    first = pd.Period(str(draw(st.integers(1950, 2020))), frequency)
    first += draw(st.integers(0, in_a_year - 2))
    n = draw(st.integers(2 * in_a_year + 2, 4 * in_a_year))
    eighths = draw(st.lists(st.integers(-400, 4000), min_size=n, max_size=n))
    return pd.Series(eighths, pd.period_range(first, periods=n)) / 4


def part(time):
    return time.strftime("%b" if time.freqstr == "M" else "Q%q")


def padded(y, missing):
    """The cells of whole years."""
    whole = pd.period_range(f"{y.index[0].year}-01", f"{y.index[-1].year}-12", freq=y.index.freq)
    return y.astype(str).reindex(whole, fill_value=missing)


def by_year(y, missing):
    cells = padded(y, missing)
    return {str(year): list(row) for year, row in cells.groupby(cells.index.year)}


def parts(y):
    return list(dict.fromkeys(map(part, padded(y, "").index)))


def down(y, missing):
    return [["time", "value"], *([str(t), v] for t, v in padded(y, missing).items())], {}


def long(y, missing):
    rows = [
        [name, "x", str(t), v]
        for name in ("b", "a")
        for t, v in padded(y + (name == "b"), missing).items()
    ]
    return [["Entity", "Unit", "Period", "value"], *rows], {"where": {"entity": "a"}}


def interleaved(y, missing):
    rows = [
        [str(t), store, v if store == "2" else "5"]
        for t, v in padded(y, missing).items()
        for store in "123"
    ]
    return [["date", "store", "sales"], *rows], {"where": "store=2"}


def in_two_columns(y, missing):
    rows = [[str(t.year), part(t), v] for t, v in padded(y, missing).items()]
    return [["Year", "Period", "value"], *rows], {}


def wide(y, missing):
    cells = padded(y, missing)
    rows = [
        ["Aland", "4", *cells[::-1]],
        ["Bland", "8", *cells],
        ["Cland", "12", *[missing] * len(cells)],
    ]
    return [["Source", "us"], [], ["Name", "Code", *map(str, cells.index)], *rows], {
        "column": "Bland"
    }


def years_by_parts(y, missing):
    rows = [[year, *row, "77"] for year, row in by_year(y, missing).items()]
    return [["A title"], ["Year", *parts(y), "Annual"], *rows], {}


def parts_by_years(y, missing):
    years = by_year(y, missing)
    return [["", *years], *map(list, zip(parts(y), *years.values(), strict=True))], {}


def grids_by_id(y, missing):
    rows = [
        [name, year, *row]
        for name in "ba"
        for year, row in by_year(y + (name == "b"), missing).items()
    ]
    return [["Parameter", "Year", *parts(y)], *rows], {"where": "Parameter=a"}


def under_two_headings(y, missing):
    cells = padded(y, missing)
    years = [str(t.year) if t.month <= 3 and part(t) in ("Jan", "Q1") else "" for t in cells.index]
    return [["", *years], ["", *map(part, cells.index)], ["sales", *cells]], {}


def stacked(y, missing):
    years = [[year, "77"] for year in by_year(y, missing)]
    rows = [[f"{t.year} {part(t).upper()}", str(v)] for t, v in y.items()]
    return [["Title", "Sales"], ["CDID", "D7G7"], ["Notes", ""], *years, *rows], {}


def decimal_years(y, missing):
    times = y.index.year + (y.index.asfreq("M", "start").month - 1) / 12
    rows = [[str(n), f"{t:.3f}", str(v)] for n, (t, v) in enumerate(zip(times, y, strict=True), 1)]
    return [["", "time", "x1"], *rows], {}


LAYOUTS = [
    down, long, interleaved, in_two_columns, wide, years_by_parts, parts_by_years, grids_by_id,
    under_two_headings, stacked, decimal_years,
]  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
@quick
@given(series(), st.sampled_from(["", "NA", "..", "***"]), st.sampled_from(",;\t"))
def test_a_series_comes_back_from_each_layout(read, layout, y, missing, separator):
    rows, options = layout(y, missing)
    back = read("|".join(map(separator.join, rows)), missing="none", **options)
    assert list(back.items()) == list(y.items())


@quick
@given(series(), st.sampled_from([8, 12]))
def test_a_series_comes_back_from_rs_console(read, y, width):
    lines = []
    for start in range(0, len(parts(y)), width):
        block = slice(start, start + width)
        lines.append(
            "    " + "".join(name.replace("Q", "Qtr").rjust(8) for name in parts(y)[block])
        )
        for year, row in by_year(y, "").items():
            lines.append(year + "".join(cell.rjust(8) for cell in row[block]))
    assert list(read("|".join(lines), missing="none").items()) == list(y.items())


@quick
@given(
    st.sampled_from(["Europe/Kyiv", "Europe/London", "America/Chicago", "Australia/Sydney"]),
    st.integers(2008, 2024),
    st.sampled_from(["h", "30min", "15min"]),
    st.booleans(),
    st.booleans(),
)
def test_local_times_come_back_across_a_clock_change(read, zone, year, step, second, backwards):
    hours = pd.date_range(str(year), periods=24 * 365, freq="h", tz=zone)
    change = hours[1:][hours.tz_localize(None).diff()[1:] != pd.Timedelta(hours=1)][int(second)]
    times = pd.date_range(change - pd.Timedelta(hours=4), periods=40, freq=step).tz_localize(None)
    rows = [f"{time},{n}" for n, time in enumerate(times, 100)]
    y = read("|".join(["time,load", *(rows[::-1] if backwards else rows)]))
    assert y.tolist() == list(range(100, 140))
    assert list(y.index) == list(pd.date_range(end=times[-1], periods=40, freq=step))
    assert "the clock changes" in y.attrs["notices"][0]
