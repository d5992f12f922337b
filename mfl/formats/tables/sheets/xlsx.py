"""XLSX workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from datetime import datetime, time, timedelta
from itertools import repeat
from typing import Any

from mfl.formats.tables.cells import MAX_CELLS, Cell, Row, tidied, unsaved
from mfl.formats.tables.sheets.grid import Grid, Range, is_duration, number_cell
from mfl.model.validation import InputError

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_FORMULA_WITH_VALUE = re.compile(rb"</(?:\w+:)?f><(?:\w+:)?v>(?!0<|<)")
_TO_BE_WORKED_OUT = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_MERGED = re.compile(rb"mergeCell [^>]*ref=.([A-Z]+\d+:[A-Z]+\d+)")
_ROW = re.compile(rb"<(?:\w+:)?row\b(?=(?:[^>]*\sr=.(\d+))?)(?=([^>]*\shidden=.[1t])?)")
_MOST_STYLES = 140_000  # Excel allows 65,490 for cells, and as many with names


def grids(data: bytes, archive: zipfile.ZipFile) -> Iterator[Grid]:
    from openpyxl.reader.excel import ExcelReader  # slow to import, and most files are not workbooks

    def somewhere(pattern: re.Pattern[bytes], folder: str) -> bool:
        return any(pattern.search(archive.read(name)) for name in archive.namelist() if name.startswith(folder))

    def opened(*, values: bool) -> Any:
        reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
        reader.read()
        for sheet in stack.enter_context(closing(reader.wb)).worksheets:
            sheet.reset_dimensions()  # some programs state them wrongly, which would cut rows off
        return reader

    _refuse_padding(archive)
    # Some programs save 0 for every formula, and ask the spreadsheet to work them out on opening.
    zeros = somewhere(_TO_BE_WORKED_OUT, "xl/workbook") and not somewhere(_FORMULA_WITH_VALUE, "xl/worksheets")
    with ExitStack() as stack:
        reader = opened(values=True)
        paths = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
        # openpyxl gives a cell's value or its formula, never both; and row by row, nothing of what is merged or hidden.
        formulas = opened(values=False).wb.worksheets if somewhere(_FORMULA, "xl/worksheets") else repeat(None)
        for sheet, twin in zip(reader.wb.worksheets, formulas, strict=False):
            merged, hidden = _merged_and_hidden(archive.read(paths[sheet.title]))
            yield Grid(sheet.title, sheet.sheet_state == "visible", _rows(sheet, twin, zeros), merged, hidden)


def _refuse_padding(archive: zipfile.ZipFile) -> None:
    """openpyxl builds a whole row, and all styles, before we see any of them. Counting the tags takes far less."""
    for part in archive.infolist():
        xml = archive.read(part) if part.filename.endswith((".xml", ".rels")) and "pivot" not in part.filename else b""
        tags = xml.count(b"<") - xml.count(b"</")
        styles = max(xml.count(b"<xf") + xml.count(b":xf "), tags // 3) if "styles" in part.filename else 0
        # What a spreadsheet writes has an address in every cell, and so packs to a few tags a byte.
        if styles > _MOST_STYLES or tags > min(2 * MAX_CELLS, 200_000 + 20 * part.compress_size):
            what = "styles" if styles else "empty or repeated entries"
            raise InputError(f"The workbook is swollen with {styles or tags:,} {what}. Save the sheet as CSV.")


def _merged_and_hidden(xml: bytes) -> tuple[list[Range], set[int]]:
    from openpyxl.utils import range_boundaries

    corners: list[Any] = [range_boundaries(found.decode()) for found in _MERGED.findall(xml)]
    hidden, number = set[int](), 0
    for stated, is_hidden in _ROW.findall(xml) if b"hidden=" in xml else ():
        number = int(stated or number + 1)
        hidden.update([number] if is_hidden else [])
    return [(range(top, bottom + 1), range(left - 1, right)) for left, top, right, bottom in corners], hidden


def _rows(sheet: Any, formulas: Any, zero_is_unsaved: bool) -> Iterator[Row]:
    twins = formulas.iter_rows() if formulas else repeat(())
    for number, (raw, twin) in enumerate(zip(sheet.iter_rows(), twins, strict=False), 1):
        if not raw and number % 10_000:  # a gap can be a million rows long; a few of them keep the limits checked
            continue
        cells = [_cell(cell) for cell in raw]
        for j, (cell, formula) in enumerate(zip(raw, twin, strict=False)):
            no_value = cell.value is None and cell.data_type != "str"  # "str" is a formula that gave ""
            if formula.data_type == "f" and (no_value or (zero_is_unsaved and cell.value == 0)):
                cells[j] = unsaved(number, j)
        yield Row(number, cells)


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if type(value) in (int, float):
        return number_cell(value, cell.number_format)
    if isinstance(value, time | timedelta | datetime):
        from openpyxl.utils.datetime import to_excel

        days = to_excel(value, cell.parent.parent.epoch)  # type: ignore[no-untyped-call]
        if is_duration(days, cell.number_format):
            return number_cell(days, cell.number_format)
    # Excel writes a character that XML cannot hold, such as a carriage return, as _x000D_.
    return tidied(re.sub(r"_x(00[01][0-9A-F]|005F)_", lambda code: chr(int(code[1], 16)), str(value), flags=re.I))
