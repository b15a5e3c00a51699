import gzip
import io
import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from brownlib import InputError, read_series
from brownlib.reading.source import encoding_of


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((utf, "Продажі") for utf in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("utf-32", "Продажі"),
        ("cp1251", "Продажі"),
        ("cp1251", "Ціна, USD"),
        ("cp1252", "Größe"),
        ("cp1252", "Données (€)"),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(read, encoding, name, newline):
    y = read(newline.join([f"year;{name}", "2020;1,5", "2021;2,5", ""]).encode(encoding))
    assert (y.name, y.to_dict()) == (name, {2020: 1.5, 2021: 2.5})
    assert any("--encoding" in n for n in y.attrs["notices"]) == encoding.startswith("cp")


def test_an_encoding_can_be_named(read, error_of):
    data = "Цена\n1\n2\n".encode("koi8-r")
    assert read(data, encoding="koi8-r").name == "Цена"
    assert "not utf-8 text" in error_of(data, encoding="utf-8")
    assert "unknown encoding 'klingon'" in error_of(data, encoding="klingon")


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"3\n4\n")))
    assert read_series("-").tolist() == [3, 4]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b" \n,,\n", "is empty"),
        (b"date,sales\n", "no column of numbers"),
        pytest.param(gzip.compress(b"1\n2\n"), "not text", id="gzip"),
        pytest.param(bytes(range(256)), "not text", id="every byte"),
        (b"<html><table><tr><td>1", "HTML"),
        (b'{"a": [1, 2]}', "JSON"),
        pytest.param(b"PK\x03\x04 and then nothing", "damaged", id="cut xlsx"),
        pytest.param(b"\xd0\xcf\x11\xe0 and then nothing", "damaged", id="cut xls"),
    ],
)
def test_what_is_no_table_is_rejected(error_of, content, cause):
    assert cause in error_of(content)


def test_a_path_that_is_no_file(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: there is no such file"):
        read_series(tmp_path / "absent.csv")
    with pytest.raises(InputError, match=r"folder|cannot be read"):
        read_series(tmp_path)


def test_limits(tmp_path, error_of):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_series(tmp_path / "big.csv")
    assert "the limit is 1,048,576" in error_of(b"1\n" * 1_048_577)
    assert "the limit is 30,000,000" in error_of(b"1," * 30_000_001)


@pytest.mark.parametrize(
    "option", [{"gaps": "drop"}, {"decimal": ";"}, {"date_order": "dym"}, {"separator": "colon"}]
)
def test_a_bad_option_is_rejected_before_the_file_is_opened(option):
    with pytest.raises(InputError, match="Choose from"):
        read_series("absent.csv", **option)


CELLS = ["", "1", "2", "3", "2,5", "1.234", "2020", "2021", "2024-01-01", "01/02/24", "Jan", "Q1"]
CELLS += ["n/a", "x", "date", "year", "month", "t", "Total", '"', "10:00", "007", "Source: me"]


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=6),
    st.sampled_from(",; \t"),
    st.booleans(),
)
def test_any_jumble_is_read_or_rejected_in_a_sentence(read, rows, separator, lenient):
    options = {"gaps": "interpolate", "evenly_spaced": True} if lenient else {}
    try:
        y = read("|".join(map(separator.join, rows)), **options)
    except InputError as error:
        assert str(error).startswith("sales.csv") and str(error).endswith(".")
    else:
        assert y.notna().all() and y.index.is_monotonic_increasing


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_text_added_to_a_file_has_its_byte_order_and_no_second_bom(read, encoding):
    data = "\ufeffЦена\n1\n".encode(encoding)
    series = read(data + "2\n".encode(encoding_of(data)))
    assert (series.name, series.tolist()) == ("Цена", [1, 2])
