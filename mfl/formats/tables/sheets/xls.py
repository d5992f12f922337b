"""XLS, the workbooks of Excel 97 to 2003."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd

from mfl.formats.tables.cells import Cell, Row, tidied, unsaved
from mfl.formats.tables.sheets.formatting import number_cell
from mfl.model.validation import InputError

_FORMULA, _PASSWORD = 0x0006, 0x002F  # kinds of record


def worksheets(data: bytes) -> Iterator[tuple[str, bool, Iterator[Row]]]:
    log = io.StringIO()  # xlrd would print its remarks
    blanks = _unsaved_formulas(_records(data, log))
    with xlrd.open_workbook(
        file_contents=data, logfile=log, formatting_info=True, on_demand=True, ragged_rows=True
    ) as book:
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            yield sheet.name, not sheet.visibility, _rows(book, sheet, blanks)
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
        if kind == _FORMULA:
            row, column, _, value = struct.unpack_from("<HHH8s", stream, at + 4)
            if (value[0], value[6:]) != (3, b"\xff\xff"):
                return set()
            blanks.add((row, column))
        at += 4 + length
    return blanks


def _rows(book: Any, sheet: Any, blanks: set[tuple[int, int]]) -> Iterator[Row]:
    for i in range(sheet.nrows):
        cells = [
            unsaved(i + 1, j)
            if (i, j) in blanks and cell.ctype == xlrd.XL_CELL_TEXT and not cell.value
            else _cell(book, cell)
            for j, cell in enumerate(sheet.row(i))
        ]
        yield Row(i + 1, cells)


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return number_cell(cell.value, getattr(style, "format_str", None) or "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else tidied(cell.value)
