import datetime
import io
import math
import zipfile
from pathlib import Path

import pytest

from mfl import Client, Facility, InputError, Scenario
from mfl.formats.tables.sheets.workbook import MAX_UNPACKED_BYTES
from tests.formats.reading import read, saved, workbook

SITES = [["name", "x", "y", "cost"], ["007", 1.234, 2, "1,500.25"]]
CUSTOMERS = [["name", "x", "y", "demand"], ["NA", 3, 4, 5]]
MEANT = Scenario([Facility(name="007", x=1.234, y=2, cost=1500.25)], [Client(name="NA", x=3, y=4, weight=5)])
CASES = Path(__file__).parent / "cases"
STYLES = b'<xf numFmtId="0" fontId="0"/>' * 600_000
SHEET = "xl/worksheets/sheet1.xml"


def repacked(change, part=SHEET, book=None):
    stream = io.BytesIO()
    source = zipfile.ZipFile(io.BytesIO(saved(book or workbook(Data=SITES))))
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name)) if name == part else source.read(name))
    return stream.getvalue()


def number(value, more=""):
    return f'<table:table-cell office:value-type="float" office:value="{value}" {more}/>'


def words(text, more=""):
    return f'<table:table-cell office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>'


def open_document(last_cell, last_row="", first_cell=None):
    """An ODS cost matrix for the sites A and B, that ends in this cell."""
    rows = [("", words("customer") + words("A") + words("B")), ("", words("cost") + number(5) + number(6))]
    rows.append((last_row, words("u") + (first_cell or number(1)) + last_cell))
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = "".join(f"<table:table-row {more}>{cells}</table:table-row>" for more, cells in rows)
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<office:body {spaces}><table:table>{body}</table:table></office:body>")
    return stream.getvalue()


def matrix_ending_in(cell, ask_to_calculate=False):
    """The same as XLSX, with the XML of the last cell given."""
    book = workbook(Data=[["customer", "A", "B"], ["cost", 5, 6], ["u", 1, 777]])
    book.calculation.fullCalcOnLoad = ask_to_calculate
    return repacked(lambda xml: xml.replace(b'<c r="C3" t="n"><v>777</v></c>', cell), book=book)


@pytest.mark.parametrize(
    ("content", "cost"),
    [
        (open_document(number(2, 'table:formula="of:=1+1"')), 2),
        (open_document(words("#N/A")), math.inf),
        (matrix_ending_in(b'<c r="C3"><f>1-1</f><v>0</v></c>'), 0),
        (matrix_ending_in(b'<c r="C3" t="str"><f>""</f><v></v></c>'), math.inf),
        (matrix_ending_in(b'<c r="C3" t="e"><f>NA()</f><v>#N/A</v></c>'), math.inf),
    ],
    ids=range(5),
)
def test_a_formula_counts_as_its_saved_value(content, cost):
    scenario, notes = read(content)
    assert (scenario.matrix[0, 1], "no such link" in notes) == (cost, cost == math.inf)


@pytest.mark.parametrize(
    "content",
    [
        open_document('<table:table-cell table:formula="of:=1+1"/>'),
        matrix_ending_in(b'<c r="C3"><f>1+1</f><v></v></c>'),
        matrix_ending_in(b'<c r="C3"><f>1+1</f><v>0</v></c>', ask_to_calculate=True),
        (Path(__file__).parent / "fixtures" / "unsaved-formula.xls").read_bytes(),
    ],
    ids=range(4),
)
def test_a_formula_without_a_saved_value_is_refused_with_its_cell(content):
    with pytest.raises(InputError, match=r"the formula in C3 has no saved value\. Open the workbook"):
        read(content)


def test_an_unsaved_formula_that_is_not_used_does_no_harm():
    assert read(saved(workbook(Data=[[*SITES[0], "double"], [*SITES[1], "=D2*2"]])))[0].facilities == MEANT.facilities


def test_an_error_is_no_missing_link():
    with pytest.raises(InputError, match="column 'B' holds '#DIV/0!'"):
        read(open_document(words("#DIV/0!", 'table:formula="of:=1/0" office:string-value=""')))


def test_a_currency_format_and_a_line_break_in_a_name():
    book = workbook(Data=[SITES[0], ["North_x000D_\nGate", 1, 2, 3]])
    book["Data"]["D2"].number_format = "#,##0.00 [$€-407]"
    book["Data"]["B2"].number_format = "[$-409]0.0"
    scenario, _ = read(saved(book))
    assert (scenario.names, scenario.wording.currency) == (("North Gate",), "€")


def test_sheets_pair_up_in_any_order_and_the_others_are_named():
    book = workbook(About=[["Our plan"], ["Draft"]], One=CUSTOMERS, Old=SITES, Two=[["Plan"], [], *SITES])
    book["Old"].sheet_state = "hidden"
    scenario, notes = read(saved(book))
    assert scenario == MEANT
    assert all(part in notes for part in ("'About' is not used", "'Old' is not used", "Two: Left out as a title"))


def test_a_number_shown_with_leading_zeros_keeps_them():
    book = workbook(Data=[SITES[0], [7, 1, 2, 3], [8, 1, 2, 3]])
    book["Data"]["A2"].number_format = "000"
    assert read(saved(book))[0].names == ("007", "8")


@pytest.mark.parametrize("cell", [datetime.date(2030, 3, 1), True, "#DIV/0!", "=1+1"])
def test_a_cell_without_a_number_is_named_with_its_sheet(cell):
    with pytest.raises(InputError, match="Sites: Row 3, column 'cost'"):
        read(saved(workbook(Sites=[*SITES, ["B", 1, 2, cell]], Customers=CUSTOMERS)))


def test_a_stray_cell_far_to_the_right_is_named_and_left_out():
    scenario, notes = read(saved(workbook(Data=[*SITES, *[SITES[1]] * 400, {16_384: "x"}])))
    assert len(scenario.facilities) == 401 and "XFD403" in notes


def test_merged_hidden_and_timed_cells_in_ods():
    time = 'office:value-type="time" office:time-value="PT01H24M00S" table:number-columns-spanned="2"'
    data = open_document("<table:covered-table-cell/>", 'table:visibility="filter"', f"<table:table-cell {time}/>")
    scenario, notes = read(data)
    assert scenario.matrix.tolist() == [[84, 84]]
    assert all(part in notes for part in ("all the same: row 3", "B3:C3", "as minutes"))


def test_merged_hidden_and_timed_cells_a_far_date_and_empty_formulas_in_xls():
    scenario, notes = read((Path(__file__).parent / "fixtures" / "odd-cells.xls").read_bytes(), opening_cost=1)
    assert scenario.matrix.tolist() == [[30, 90], [45, math.inf], [60, 60]]
    assert all(part in notes for part in ("all the same: row 2", "B4:C4", "not used: 'since'"))


def test_a_wrongly_stated_extent_cuts_nothing_off():
    assert read(repacked(lambda xml: xml.replace(b"A1:D2", b"A1:A1")))[0].facilities == MEANT.facilities


@pytest.mark.timeout(10)
@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: saved(workbook(Data=SITES))[:-200], "damaged"),
        (lambda: repacked(lambda xml: xml[:-40]), "damaged"),
        (lambda: repacked(lambda xml: b'<!DOCTYPE w [<!ENTITY a "b">]>' + xml), "damaged"),
        (lambda: repacked(lambda xml: xml.replace(b'<row r="2"', b'<row r="2000000000"')), "damaged"),
        (lambda: repacked(lambda xml: xml + b" " * MAX_UNPACKED_BYTES), "unpacks to over 60 MB"),
        (lambda: saved(workbook(Data=[{16_000: 1}] * 1000)), "over 5,000,000 cells"),
        (lambda: repacked(lambda xml: xml.replace(b"</row>", b"<c/>" * 14_000_000 + b"</row>", 1)), "14,000,0.. empty"),
        (lambda: repacked(lambda xml: xml.replace(b"</cellXfs>", STYLES + b"</cellXfs>"), "xl/styles.xml"), "styles"),
        (lambda: saved(workbook(Data=[])), "empty"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(500), "damaged"),
        (lambda: (CASES / "i5-old-workbook.xls").read_bytes()[:2000], "damaged"),
        (lambda: open_document(number(1, 'table:number-columns-repeated="2000000000"')), "over 5,000,000 cells"),
        (lambda: open_document(number(1), 'table:number-rows-repeated="2000000000"'), "over 5,000,000 cells"),
    ],
)
def test_damaged_and_swollen_workbooks_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        read(make())
