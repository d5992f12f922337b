"""Workbooks of any kind: what they are, and whether they are safe to open."""

import io
import warnings
import zipfile
from collections.abc import Iterator

from mfl.formats.tables.cells import Sheet
from mfl.formats.tables.sheets import grid, ods, xls, xlsx
from mfl.formats.tables.sheets.grid import MAX_UNPACKED_BYTES, Grid
from mfl.model.validation import InputError

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def recognises(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read(data: bytes, notes: list[str]) -> list[Sheet]:
    """The sheets that show and are not empty. A formula counts as the value that was saved with it."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
            sheets = list(grid.sheets(_grids(data), notes))
    except InputError:
        raise
    except Exception:  # damage surfaces as almost any error of zipfile, zlib, the XML parser, openpyxl or xlrd
        raise InputError("The workbook is damaged. Open it in a spreadsheet and save it again.") from None
    if not sheets:
        raise InputError("The workbook is empty. Save it again, or choose another.")
    return sheets


def _grids(data: bytes) -> Iterator[Grid]:
    if data.startswith(_COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError("The workbook has a password. Save it without one.")
        _check_unpacked(len(data))
        yield from xls.grids(data)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_archive(archive)
        names = archive.namelist()
        if "xl/workbook.bin" in names:
            raise InputError("This is a binary workbook (XLSB). Save it as XLSX.")
        if any(name.startswith("xl/") and name.endswith(".xml") for name in names):
            yield from xlsx.grids(data, archive)
        elif {"content.xml", "mimetype"} <= set(names) and b"spreadsheet" in archive.read("mimetype"):
            yield from ods.grids(archive)
        else:
            raise InputError("This archive is not a workbook. Unpack it, or save the table as XLSX, ODS or CSV.")


def _check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        limit = f"{MAX_UNPACKED_BYTES // 10**6} MB, which is the limit"
        raise InputError(f"The workbook unpacks to over {limit}. Save the sheet that you need as CSV.")


def _check_archive(archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    _check_unpacked(sum(part.file_size for part in parts) + MAX_UNPACKED_BYTES * (len(parts) > 10_000))
    for part in parts:
        # A part may lie about its size, or grow through XML entities; no spreadsheet writes either.
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        with archive.open(part) as stream:
            if b"<!ENTITY" in stream.read(part.file_size + 1).replace(b"\0", b""):
                raise zipfile.BadZipFile
