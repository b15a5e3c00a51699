import datetime
import io
import re
import subprocess
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt

MONTHS = [datetime.date(2024, month, 1) for month in (1, 2, 3)]
VALUES = [1.234, 2.345, 3.0]


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def by_pandas(engine):
    stream = io.BytesIO()
    frame = pd.DataFrame({"Дата": MONTHS, "Продажі": VALUES})
    frame.to_excel(stream, engine=engine, startrow=2, startcol=1)
    return stream.getvalue()


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    sheet.write(0, 0, "Дата")
    sheet.write(0, 1, "Продажі")
    for row, (month, value) in enumerate(zip(MONTHS, VALUES, strict=True), 1):
        sheet.write(row, 0, month, xlwt.easyxf(num_format_str="DD.MM.YYYY"))
        sheet.write(row, 1, value)
    return saved(book)


def edited(data, member, old, new):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as copy:
        assert old in source.read(member)
        for name in source.namelist():
            content = source.read(name)
            copy.writestr(name, content.replace(old, new) if name == member else content)
    return stream.getvalue()


@pytest.mark.parametrize(
    "make",
    [lambda: by_pandas("openpyxl"), lambda: by_pandas("odf"), xls],
    ids=["xlsx", "ods", "xls"],
)
def test_each_format_is_known_by_its_content(read, make):
    y = read(make())
    assert (y.name, y.tolist(), list(y.index.date)) == ("Продажі", VALUES, MONTHS)
    assert y.attrs["notices"] == []


def test_the_decimal_separator_applies_only_to_numbers_typed_as_text(read):
    assert read(xlsx(A=[["v"], [1.234], ["2,5"], ["1.000"]])).tolist() == [1.234, 2.5, 1000]


@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", True, "soon"])
def test_rows_are_numbered_as_in_the_spreadsheet(error_of, cell):
    message = error_of(xlsx(A=[[], [], [None, "v"], [None, 1], [None, 2], [None, cell]]))
    assert message.startswith(f'sales.csv, row 6: "{cell}" is not a number')


def test_sheets(read, error_of):
    tea, jam = [[1], [2], [3]], [[4], [5], [6]]
    assert read(xlsx(About=[["Made in", 2024]], Tea=tea, Empty=[])).tolist() == [1, 2, 3]
    both = xlsx(Tea=tea, Jam=jam)
    assert '"Tea", "Jam". Choose one with --sheet' in error_of(both)
    assert read(both, sheet="jam").tolist() == read(both, sheet=2).tolist() == [4, 5, 6]
    assert 'no sheet "Ham"' in error_of(both, sheet="Ham")


def test_a_far_cell_is_rejected_before_its_span_is_allocated(error_of):
    far = edited(xlsx(A=[[1], [2]]), "xl/worksheets/sheet1.xml", b'r="A2"', b'r="XFD1048576"')
    assert "spans 17,179,869,184 cells" in error_of(far)
    row = b'<table:table-row table:number-rows-repeated="999999999">'
    repeated = edited(by_pandas("odf"), "content.xml", b"<table:table-row>", row)
    assert "the limit is 1,048,576" in error_of(repeated)


def test_a_wrong_claim_of_size_does_no_harm(read):
    claim = edited(xlsx(A=[[1], [2]]), "xl/worksheets/sheet1.xml", b"A1:A2", b"A1:XFD1048576")
    assert read(claim).tolist() == [1, 2]


def test_the_unpacked_size_is_limited(error_of):
    data = bytearray(xlsx(A=[[1], [2]]))
    size = data.index(b"PK\x01\x02") + 24
    data[size : size + 4] = (600_000_000).to_bytes(4, "little")
    assert "unpacks to 600 MB; the limit is 500 MB" in error_of(bytes(data))


def test_only_a_workbook_needs_calamine(error_of, monkeypatch):
    code = "import sys, brownlib.reading; sys.exit('python_calamine' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert "Save the sheet as CSV" in error_of(xlsx(A=[[1], [2]]))


def xls_ending_in(write):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, cell in enumerate(["v", 1, 2, 3]):
        sheet.write(row, 0, cell)
    write(sheet)
    return saved(book)


def ods_ending_in(cell):
    stream = io.BytesIO()
    pd.DataFrame({"v": [1, 2, 3]}).to_excel(stream, engine="odf", index=False)
    row = b"<table:table-row>%b</table:table-row></table:table>" % cell.encode()
    return edited(stream.getvalue(), "content.xml", b"</table:table>", row)


@pytest.mark.parametrize(("code", "name"), [(0x07, "#DIV/0!"), (0x2A, "#N/A"), (0x00, "#NULL!")])
def test_an_error_at_the_end_of_an_xls_column_is_named(read, error_of, code, name):
    constant = xls_ending_in(lambda sheet: sheet.row(4).set_cell_error(0, code))
    formula = xls_ending_in(lambda sheet: sheet.write(4, 0, xlwt.Formula("1/0")))
    failed = formula.replace(b"\3\0\0\0\0\0\xff\xff", b"\2\0%c\0\0\0\xff\xff" % code)
    for data in (constant, failed):
        assert error_of(data).startswith(f'sales.csv, row 5: "{name}" is not a number')
        assert read(data, missing=name).tolist() == [1, 2, 3]


def test_an_error_on_another_xls_sheet_does_no_harm(read):
    data = xls_ending_in(lambda sheet: sheet.parent.add_sheet("B").row(2).set_cell_error(0, 0x07))
    assert read(data, sheet="Data").tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    "stored",
    [
        'office:value-type="string" office:string-value=""',
        'office:value-type="float" office:value="0"',
    ],
    ids=["as empty text", "as zero"],
)
def test_an_error_at_the_end_of_an_ods_column_is_named(error_of, stored):
    cell = f'<table:table-cell table:formula="of:=1/0" {stored}><text:p>#DIV/0!</text:p>'
    message = error_of(ods_ending_in(f"{cell}</table:table-cell>"))
    assert message.startswith('sales.csv, row 5: "#DIV/0!" is not a number')


def test_a_formula_with_no_stored_value_is_named(read, error_of):
    fault = 'row 5: "=1+3" is a formula with no stored value'
    assert fault in error_of(xlsx(A=[["v"], [1], [2], [3], ["=1+3"]]))
    assert fault in error_of(ods_ending_in('<table:table-cell table:formula="of:=1+3"/>'))
    # In xls it cannot be told from a formula that gives "", as many are meant to.
    y = read(xls_ending_in(lambda sheet: sheet.write(4, 0, xlwt.Formula("1+3"))))
    assert "the formula in A5 has no stored value" in y.attrs["notices"][0]


def test_a_formula_with_a_stored_value_is_that_value(read):
    data = xlsx(A=[["v"], [1], [2], [3], ["=1+3"]])
    sheet = zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    empty = re.search(rb"<v ?/>|<v></v>", sheet)[0]
    assert read(edited(data, "xl/worksheets/sheet1.xml", empty, b"<v>4</v>")).iloc[-1] == 4
    cell = '<table:table-cell table:formula="of:=1+3" office:value-type="float" office:value="4"/>'
    assert read(ods_ending_in(cell)).iloc[-1] == 4


def test_cells_that_do_not_name_their_place_count_toward_the_limit(error_of):
    archive, copy = zipfile.ZipFile(io.BytesIO(xlsx(data=[[1]]))), io.BytesIO()
    far_row = b'<row r="100000">' + b"<c><v>1</v></c>" * 600 + b"</row></sheetData>"
    with zipfile.ZipFile(copy, "w") as out:
        for name in archive.namelist():
            out.writestr(name, archive.read(name).replace(b"</sheetData>", far_row))
    assert "it spans 60,000,000 cells" in error_of(copy.getvalue())


def test_a_far_cell_that_is_only_formatted_does_not_count_toward_the_limit(read):
    far_row = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    data = edited(xlsx(A=[[1], [2]]), "xl/worksheets/sheet1.xml", b"</sheetData>", far_row)
    assert read(data).tolist() == [1, 2]
