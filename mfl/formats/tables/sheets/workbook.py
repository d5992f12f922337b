"""XLSX workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from mfl.formats.tables.cells import Cell, Row, Sheet, check_extent, tidied
from mfl.model.validation import InputError, shown

MAX_UNPACKED_BYTES = 60_000_000
_LAST_ROW = 1_048_576  # of any worksheet
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def recognises(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read(data: bytes, notes: list[str]) -> list[Sheet]:
    """The sheets that show and are not empty. A formula counts as the value that was saved with it."""
    if data.startswith(_OLD_EXCEL):
        raise InputError("This is an old Excel file (XLS), or has a password. Save it as XLSX without one, or as CSV.")
    try:
        _check_archive(data)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
            return list(_sheets(data, notes))
    except InputError:
        raise
    except Exception:  # damage surfaces as almost any error of zipfile, zlib, the XML parser or openpyxl
        raise InputError("The workbook is damaged. Open it in a spreadsheet and save it again.") from None


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES or len(parts) > 10_000:
            raise InputError(
                f"The workbook unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB, which is the limit. "
                "Save the sheet that you need as CSV."
            )
        if not any(part.filename.startswith("xl/") and part.filename.endswith(".xml") for part in parts):
            raise InputError("This archive is not an XLSX workbook. Unpack it, or save the table as XLSX or CSV.")
        for part in parts:
            # A part may lie about its size, or grow through XML entities; no spreadsheet writes either.
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(part) as stream:
                if b"<!ENTITY" in stream.read(part.file_size + 1).replace(b"\0", b""):
                    raise zipfile.BadZipFile


def _sheets(data: bytes, notes: list[str]) -> Iterator[Sheet]:
    from openpyxl import load_workbook  # slow to import, and most files are not workbooks

    cells = letters = 0
    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)) as book:
        worksheets: list[Any] = book.worksheets
        for sheet in worksheets:
            if sheet.sheet_state != "visible":
                notes.append(f"The hidden sheet {shown(sheet.title)} is not used.")
                continue
            sheet.reset_dimensions()  # some programs state them wrongly, which would cut rows off
            rows: list[Row] = []
            for number, raw in enumerate(sheet.iter_rows(), 1):
                row = [_cell(cell) for cell in raw]
                cells += len(row) or 1
                letters += sum(len(cell) for cell in row if isinstance(cell, str))  # cells can share one long text
                if number > _LAST_ROW or letters > MAX_UNPACKED_BYTES:
                    raise zipfile.BadZipFile
                if any(cell != "" for cell in row):
                    rows.append(Row(number, row))
                check_extent(len(rows), cells)
            if rows:
                yield Sheet(sheet.title, rows)


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if type(value) not in (int, float):
        return tidied(str(value))
    if type(value) is int and (value >= 10**15 or re.fullmatch("00+", cell.number_format)):
        return str(value).zfill(cell.number_format.count("0"))  # a code, such as 7 shown as 007
    return float(value)
