"""XLS, the workbooks of Excel 97 to 2003."""

import io
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import xlrd

from mfl.formats.tables.cells import Cell, Row, tidied, unsaved
from mfl.formats.tables.sheets.grid import Grid, is_duration, number_cell
from mfl.model.validation import InputError

_FORMULA, _SHARED_FORMULA, _PASSWORD = 0x0006, 0x04BC, 0x002F  # kinds of record
_EMPTY_TEXT = re.compile(b"\x17\x00[\x00\x01]")  # "" in a formula


def grids(data: bytes) -> Iterator[Grid]:
    log = io.StringIO()  # xlrd would print its remarks
    blanks = _unsaved_formulas(_records(data, log))
    settings = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    with xlrd.open_workbook(file_contents=data, logfile=log, **settings) as book:
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            merged = [(range(top + 1, end + 1), range(left, right)) for top, end, left, right in sheet.merged_cells]
            hidden = {i + 1 for i, row in sheet.rowinfo_map.items() if row.hidden}
            yield Grid(sheet.name, not sheet.visibility, _rows(book, sheet, blanks), merged, hidden)
            book.unload_sheet(index)


def _records(data: bytes, log: io.StringIO) -> bytes:
    document = xlrd.compdoc.CompDoc(data, logfile=log)
    for part in document.dirlist:
        if part.name.lower() in ("workbook", "book") and part.tot_size < document.min_size_std_stream:
            # xlrd would follow a small part's chain of sectors round a loop for ever.
            sector = part.first_SID
            for _ in document.SSAT:
                sector = document.SSAT[sector] if sector >= 0 else sector
            if sector >= 0:
                raise xlrd.compdoc.CompDocError
    if not (stream := document.get_named_stream("Workbook") or document.get_named_stream("Book")):
        raise InputError("This is an old Office file, and no workbook. Save the table as XLSX or CSV.")
    return bytes(stream)


def _unsaved_formulas(stream: bytes) -> set[tuple[int, int]]:
    """Their rows and columns. Programs that work nothing out save "" for all, and xlrd shows only that value."""
    at, blanks = 0, set()
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _PASSWORD:
            raise InputError("The workbook has a password. Save it without one.")
        start = {_FORMULA: 26, _SHARED_FORMULA: 14}.get(kind)
        if start and _EMPTY_TEXT.search(stream, at + start, at + 4 + length):
            return set()  # such a formula can well give ""
        if kind == _FORMULA:
            row, column, _, value = struct.unpack_from("<HHH8s", stream, at + 4)
            if (value[0], value[6:]) != (3, b"\xff\xff"):
                return set()
            blanks.add((row, column))
        at += 4 + length
    return blanks


def _rows(book: Any, sheet: Any, blanks: set[tuple[int, int]]) -> Iterator[Row]:
    for i in range(sheet.nrows):
        cells = [_cell(book, cell) for cell in sheet.row(i)]
        gaps = {j for j, kind in enumerate(sheet.row_types(i)) if kind == xlrd.XL_CELL_TEXT and (i, j) in blanks}
        yield Row(i + 1, [unsaved(i + 1, j) if j in gaps and cell == "" else cell for j, cell in enumerate(cells)])


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        style = getattr(book.format_map.get(book.xf_list[cell.xf_index].format_key), "format_str", None) or ""
        if cell.ctype == xlrd.XL_CELL_NUMBER or is_duration(cell.value, style):
            return number_cell(cell.value, style)
        with suppress(OverflowError, ValueError):
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        return "a date past 9999"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else tidied(cell.value)
