import datetime
import io
import struct
import zipfile

import pytest
from openpyxl import load_workbook
from openpyxl.comments import Comment

from solver.errors import InputError
from solver.files.cells.numbers import Percentage
from solver.files.cells.sheet import UNCALCULATED
from solver.files.cells.workbooks import read_workbook
from tests.builders import saved, workbook

ODS_PARTS = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)
ONE = '<table:table-cell office:value-type="float" office:value="1" {}/>'


def cells(data):
    return [
        (sheet.name, sheet.hidden, [(row.number, row.cells) for row in sheet.rows]) for sheet in read_workbook(data)
    ]


@pytest.fixture(scope="module")
def varied():
    rows = [["Coût  total", None, None, "=x"], [], [0.1, 7, 7, 7], [datetime.date(2024, 5, 7), "#DIV/0!"]]
    book = load_workbook(io.BytesIO(workbook(Data=rows, Secret=[["a"]])))
    book["Data"]["D1"].data_type = "s"
    book["Data"]["A1"].comment = Comment("not a part of the name", "")
    book["Secret"].sheet_state = "hidden"
    return saved(book)


@pytest.mark.parametrize("extension", ["ods", "xls"])
def test_other_formats_give_the_same_cells(varied, extension, through_libreoffice):
    expected = cells(varied)
    found = cells(through_libreoffice(varied, extension))
    assert found[0][2][0][1].pop(1).split() == expected[0][2][0][1].pop(1).split()
    assert found == expected


def test_a_strict_workbook_gives_the_same_cells(varied):
    source, target = zipfile.ZipFile(io.BytesIO(varied)), io.BytesIO()
    with zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            part = source.read(name).replace(b"<workbook ", b'<workbook conformance="strict" ')
            for area, rest in ((b"spreadsheetml", b"main"), (b"officeDocument", b"relationships")):
                ordinary = b"http://schemas.openxmlformats.org/%s/2006/%s" % (area, rest)
                part = part.replace(ordinary, b"http://purl.oclc.org/ooxml/%s/%s" % (area, rest))
            archive.writestr(name, part)
    assert cells(target.getvalue()) == cells(varied)


def ods(rows, before=""):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        table = f'<table:table table:name="Data">{rows}</table:table>'
        archive.writestr(
            "content.xml", f"{before}<office:document-content {ODS_PARTS}>{table}</office:document-content>"
        )
    return target.getvalue()


def test_an_ods_cell_in_the_far_corner_costs_nothing():
    gap = '<table:table-row table:number-rows-repeated="1048575"><table:table-cell/></table:table-row>'
    last = (
        f'<table:table-row><table:table-cell table:number-columns-repeated="16383"/>{ONE.format("")}</table:table-row>'
    )
    assert cells(ods(gap + last)) == [("Data", False, [(1_048_576, {16_384: 1.0})])]


def test_an_ods_value_repeated_a_billion_times_is_refused():
    cell = ONE.format('table:number-columns-repeated="1000"')
    with pytest.raises(InputError, match="too large"):
        read_workbook(ods(f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'))


def test_a_damaged_ods_is_named_as_such():
    for data in (ods("<table:table-row>"), ods("", before='<!DOCTYPE a [<!ENTITY a "b">]>')):
        with pytest.raises(InputError, match="damaged"):
            read_workbook(data)


def test_an_xls_whose_sectors_form_a_loop_is_refused(through_libreoffice):
    data = bytearray(through_libreoffice(workbook(Data=[[1]]), "xls"))
    data[56:60] = struct.pack("<i", 2**30)  # every stream now counts as a small one
    (first,) = struct.unpack("<i", data[60:64])
    data[512 * (first + 1) : 512 * (first + 2)] = bytes(512)  # and each of its sectors leads to the first
    with pytest.raises(InputError, match=r"\.xls workbook cannot be read"):
        read_workbook(bytes(data))


@pytest.mark.parametrize(("part", "name"), [("xl/workbook.bin", ".xlsb"), ("Index/Document.iwa", "Apple Numbers")])
def test_formats_that_are_not_read_are_named(part, name):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w") as archive:
        archive.writestr(part, "")
    with pytest.raises(InputError, match=f"{name}.*xlsx"):
        read_workbook(target.getvalue())


def test_escapes_in_text_are_undone_once(through_libreoffice):
    ((_, _, [(_, row)]),) = cells(workbook(Data=[["two_x000B_lines", "_x005F_x0041_"]]))
    assert row == {1: "two\vlines", 2: "_x0041_"}
    saved_again = through_libreoffice(workbook(Data=[["_x005F_x0041_"]]))
    assert cells(saved_again)[0][2] == [(1, {1: "_x0041_"})]


def edited(data, part, old, new):
    source, target = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    assert old in source.read(part)
    with zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(old, new) if name == part else source.read(name))
    return target.getvalue()


def test_a_rare_character_that_is_escaped_as_two_halves_is_one_character():
    ((_, _, [(_, row)]),) = cells(workbook(Data=[["_xD840__xDC0B_", "half _xD840_"]]))
    assert row == {1: "\U0002000b", 2: "half \ufffd"}


def test_a_formula_that_stores_zero_in_a_workbook_that_was_never_calculated_has_no_value(through_libreoffice):
    written = through_libreoffice(workbook(Data=[["=2-2", "=1+1", 0]]))
    assert cells(written)[0][2] == [(1, {1: 0, 2: 2, 3: 0})]
    flagged = edited(written, "xl/workbook.xml", b"<calcPr ", b'<calcPr fullCalcOnLoad="1" ')
    assert cells(flagged)[0][2] == [(1, {1: UNCALCULATED, 2: 2, 3: 0})]


def test_an_ods_formula_without_a_value_and_a_text_without_a_paragraph():
    row = (
        '<table:table-cell table:formula="of:=1+1"/>'
        '<table:table-cell table:formula="of:=1+1" office:value-type="float"/>'
        '<table:table-cell office:value-type="string" office:string-value="Mill"/>'
        '<table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell>'
    )
    found = cells(ods(f"<table:table-row>{row}</table:table-row>"))
    assert found[0][2] == [(1, {1: UNCALCULATED, 2: UNCALCULATED, 3: "Mill"})]


@pytest.mark.parametrize("code", [27, 31, 36, 50, 58])
def test_a_date_in_an_east_asian_format_is_no_number(code):
    book = load_workbook(io.BytesIO(workbook(Data=[[45419]])))
    book.active["A1"].number_format = "0.00"
    data = edited(saved(book), "xl/styles.xml", b'numFmtId="2"', b'numFmtId="%d"' % code)
    assert cells(data)[0][2][0][1][1].shown == "2024-05-07"


@pytest.mark.parametrize("extension", ["xlsx", "ods", "xls"])
def test_percentages_and_hidden_lines_are_known_in_every_format(extension, through_libreoffice):
    book = load_workbook(io.BytesIO(workbook(Data=[[0.07, 80, 0.8], [1], [2]])))
    book.active["A1"].number_format, book.active["B1"].number_format = "0.0%", '0" %"'
    book.active.row_dimensions[2].hidden = book.active.column_dimensions["C"].hidden = True
    (sheet,) = read_workbook(through_libreoffice(saved(book), extension))
    first = sheet.rows[0].cells
    assert [isinstance(cell, Percentage) for cell in first.values()] == [True, False, False]
    assert (first[1], first[1].points) == (0.07, 7)
    assert (sheet.hidden_rows, sheet.hidden_columns) == ({2}, {3})


@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_a_formula_says_which_cells_of_its_sheet_it_refers_to(extension, through_libreoffice):
    data = workbook(Data=[[1, 2, "=LOG10(SUM($A$1:B1))*A1+Other!A1"]], Other=[[3]])
    sheet = read_workbook(through_libreoffice(data, extension))[0]
    assert list(map(str, sheet.references(1, 3))) == ["A1:B1", "A1"]
    assert sheet.references(1, 1) is None


def test_a_formula_that_was_filled_down_refers_to_its_own_row():
    data, part = workbook(Data=[[1, "=A1*2"], [2, "=A2*2"]]), "xl/worksheets/sheet1.xml"
    data = edited(data, part, b"<f>A1*2</f>", b'<f t="shared" ref="B1:B2" si="0">A1*2</f>')
    (sheet,) = read_workbook(edited(data, part, b"<f>A2*2</f>", b'<f t="shared" si="0"/>'))
    assert list(map(str, sheet.references(2, 2))) == ["A2"]
