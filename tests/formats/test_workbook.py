import datetime
import io
import zipfile

import pytest

from mfl import Client, Facility, InputError, Scenario
from mfl.formats.tables.sheets.workbook import MAX_UNPACKED_BYTES
from tests.formats.reading import read, saved, workbook

SITES = [["name", "x", "y", "cost"], ["007", 1.234, 2, "1,500.25"]]
CUSTOMERS = [["name", "x", "y", "demand"], ["NA", 3, 4, 5]]
MEANT = Scenario([Facility(name="007", x=1.234, y=2, cost=1500.25)], [Client(name="NA", x=3, y=4, weight=5)])
SHEET = "xl/worksheets/sheet1.xml"


def repacked(change, part=SHEET):
    stream = io.BytesIO()
    source = zipfile.ZipFile(io.BytesIO(saved(workbook(Data=SITES))))
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name)) if name == part else source.read(name))
    return stream.getvalue()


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
        (lambda: saved(workbook(Data=[])), "empty"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(500), "old Excel file"),
    ],
)
def test_damaged_and_swollen_workbooks_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        read(make())
