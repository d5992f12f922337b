"""ODS, the workbooks of LibreOffice.

Read from their XML, because the libraries give an error or a formula without a value as an empty cell, which would
pass for "no link", and write out repeated cells before any limit can be checked.
"""

import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from mfl.formats.tables.cells import Cell, Row, Unsaved, check_extent, money, tidied, unsaved
from mfl.formats.tables.sheets.grid import Grid, Range, clock
from mfl.formats.tables.values.numerals import currency_in

_NAMESPACE = "{{urn:oasis:names:tc:opendocument:xmlns:{}:1.0}}"
_OFFICE, _TABLE, _TEXT, _STYLE = map(_NAMESPACE.format, ("office", "table", "text", "style"))
_SPACES = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_PERIOD = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#[A-Z]|Err:")


def grids(archive: zipfile.ZipFile) -> Iterator[Grid]:
    unseen, rows, merged, hidden, number, cells = set(), list[Row](), list[Range](), set[int](), 0, 0
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag == f"{_TABLE}table-row":
                numbers = range(number + 1, number + 1 + _count(element, "rows-repeated"))
                if row := _row(element, numbers, merged):
                    check_extent(0, cells := cells + len(numbers) * len(row))
                    rows += [Row(its, [*row]) for its in numbers]
                    hidden.update(numbers if element.get(f"{_TABLE}visibility") in ("collapse", "filter") else ())
                number += len(numbers)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                shows = element.get(f"{_TABLE}style-name") not in unseen
                yield Grid(element.get(f"{_TABLE}name", ""), shows, rows, merged, hidden)
                rows, merged, hidden, number = [], [], set(), 0
                element.clear()
            elif element.tag == f"{_STYLE}style" and any(part.get(f"{_TABLE}display") == "false" for part in element):
                unseen.add(element.get(f"{_STYLE}name"))


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _row(element: Element, numbers: range, merged: list[Range]) -> list[Cell]:
    """Without the empty cells at its end, of which a row may state thousands."""
    cells: list[Cell] = []
    column = 0
    for part in element:
        repeats, cell = _count(part, "columns-repeated"), _cell(part)
        if isinstance(cell, Unsaved):
            cell = unsaved(numbers[0], column)
        if cell != "":
            height, width = _count(part, "rows-spanned"), _count(part, "columns-spanned")
            check_extent(0, (column + repeats) * len(numbers))
            cells += [""] * (column - len(cells)) + [cell] * repeats
            if height * width > 1:
                merged += [(range(top, top + height), range(column, column + width)) for top in numbers]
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
    if kind == "time" and (period := _PERIOD.fullmatch(stated or "")):
        return clock(sum(float(part) / per for part, per in zip(period.groups("0"), (1, 24, 1440, 86400), strict=True)))
    return tidied(stated) if stated and kind != "time" else text
