"""ODS, the workbooks of LibreOffice.

Read from their XML, because the libraries give an error or a formula without a value as an empty cell, which would
pass for "no link", and write out repeated cells before any limit can be checked.
"""

import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from mfl.formats.tables.cells import Cell, Row, Unsaved, check_extent, money, tidied, unsaved
from mfl.formats.tables.values.numerals import currency_in

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_SPACES = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_ERROR = re.compile(r"#[A-Z]|Err:")


def worksheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, bool, list[Row]]]:
    hidden, rows, number, cells = set(), list[Row](), 0, 0
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag == f"{_TABLE}table-row":
                repeats = _repeats(element, "rows")
                if row := _row(element, number + 1):
                    check_extent(0, cells := cells + repeats * len(row))
                    rows += [Row(number + 1 + i, row) for i in range(repeats)]
                number += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                yield element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}style-name") not in hidden, rows
                rows, number = [], 0
                element.clear()
            elif element.tag == f"{_STYLE}style" and any(part.get(f"{_TABLE}display") == "false" for part in element):
                hidden.add(element.get(f"{_STYLE}name"))


def _repeats(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}-repeated", 1)), 1)


def _row(element: Element, number: int) -> list[Cell]:
    """Without the empty cells at its end, of which a row may state thousands."""
    cells: list[Cell] = []
    column = 0
    for part in element:
        repeats, cell = _repeats(part, "columns"), _cell(part)
        if isinstance(cell, Unsaved):
            cell = unsaved(number, column)
        if cell != "":
            check_extent(0, column + repeats)
            cells += [""] * (column - len(cells)) + [cell] * repeats
        column += repeats
    return cells


def _cell(element: Element) -> Cell:
    for part in element.iter():
        if part.tag in _SPACES:
            part.text = " "
    text = tidied(" ".join("".join(line.itertext()) for line in element.findall(f"{_TEXT}p")))
    kind, value = element.get(f"{_OFFICE}value-type"), element.get(f"{_OFFICE}value")
    if _ERROR.match(text):  # its value may be 0
        return text
    if value and kind in ("float", "currency", "percentage"):
        is_code = re.fullmatch(r"0\d+", text) and int(text) == float(value)  # such as 7 shown as 007
        return text if is_code else money(float(value), currency_in(text) or element.get(f"{_OFFICE}currency", ""))
    stated = element.get(f"{_OFFICE}{kind}-value")
    shows_nothing = stated is None and kind != "string" and element.find(f"{_TEXT}p") is None
    if element.get(f"{_TABLE}formula") and shows_nothing:
        return Unsaved()
    return tidied(stated) if stated and kind != "time" else text
