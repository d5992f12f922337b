"""XLSX workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import repeat
from typing import Any

from mfl.formats.tables.cells import Cell, Row, tidied, unsaved
from mfl.formats.tables.sheets.formatting import number_cell

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_FORMULA_WITH_VALUE = re.compile(rb"</(?:\w+:)?f><(?:\w+:)?v>(?!0<|<)")
_TO_BE_WORKED_OUT = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


def worksheets(data: bytes, archive: zipfile.ZipFile) -> Iterator[tuple[str, bool, Iterator[Row]]]:
    from openpyxl import load_workbook  # slow to import, and most files are not workbooks

    def somewhere(pattern: re.Pattern[bytes], folder: str) -> bool:
        return any(pattern.search(archive.read(name)) for name in archive.namelist() if name.startswith(folder))

    # Some programs save 0 for every formula, and ask the spreadsheet to work them out on opening.
    zero_is_unsaved = somewhere(_TO_BE_WORKED_OUT, "xl/workbook") and not somewhere(
        _FORMULA_WITH_VALUE, "xl/worksheets"
    )
    with ExitStack() as stack:

        def opened(*, values: bool) -> list[Any]:
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
            sheets: list[Any] = stack.enter_context(closing(book)).worksheets
            for sheet in sheets:
                sheet.reset_dimensions()  # some programs state them wrongly, which would cut rows off
            return sheets

        # openpyxl gives a cell's value or its formula, never both.
        formulas = opened(values=False) if somewhere(_FORMULA, "xl/worksheets") else repeat(None)
        for sheet, twin in zip(opened(values=True), formulas, strict=False):
            yield sheet.title, sheet.sheet_state == "visible", _rows(sheet, twin, zero_is_unsaved)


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
    # Excel writes a character that XML cannot hold, such as a carriage return, as _x000D_.
    return tidied(re.sub(r"_x(00[01][0-9A-F]|005F)_", lambda code: chr(int(code[1], 16)), str(value), flags=re.I))
