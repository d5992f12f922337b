"""From a sheet to a table: finds the header, and leaves out what stands around and among the rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median_low

from mfl.formats.tables.cells import SAMPLE, WIDE, Row, Sheet, check_extent, row_numbers, written
from mfl.formats.tables.geography import cities
from mfl.formats.tables.sheets import spaced
from mfl.formats.tables.table import Table, studied
from mfl.formats.tables.totals import without_totals
from mfl.formats.tables.values import numerals
from mfl.formats.tables.values.numerals import UNIT, counts_up, mostly_numbers, numeral, plain, stands_for_number
from mfl.formats.tables.values.vocabulary import COORDINATES, guess_columns, is_corner, link_cost, link_end, meaning
from mfl.model.validation import InputError, shown

_UNIT_CELL = re.compile(rf"[(\[]\D*[)\]]|{UNIT}|:?-+:?|m|°|deg|degrees|text", re.IGNORECASE)
_REMARK = re.compile(r"\*|(sources?|notes?|quelle|fuente) ?:", re.IGNORECASE)


def framed(sheet: Sheet, notes: list[str]) -> Table:
    """Every row that is left out is named in `notes`."""
    if not sheet.rows:
        raise InputError("The file is empty. Save it again, or choose another.")
    start = spaced.with_names_whole(sheet.rows[:SAMPLE], False) if sheet.separator == " " else sheet.rows[:SAMPLE]
    first, has_header = (0, True) if sheet.bare else _header(start)
    for top, below in pairwise(start[first : first + 2]) if has_header and not sheet.separator else ():
        # Of two tiers of headings, which share a merged one, the lower counts.
        shared = any(a == b != "" for a, b in zip(top.cells, below.cells, strict=False))
        if shared and len(below.filled) > len(top.filled) and not _numbers(below) and not _are_units(below, top):
            first += 1
    if first:
        notes.append(f"Left out as a title above the table: {row_numbers(sheet.rows[:first])}.")
    rows = sheet.rows[first:]
    if has_header and _numbers(rows[0]) > 1 and rows[0].cells[0] != "" and not _known(rows[0]):
        notes.append(f"The numbers in row {rows[0].number} are taken as the names of the columns.")
    if sheet.separator == " ":
        rows = spaced.with_names_whole(spaced.regrouped(sheet.text, rows, notes) if has_header else rows, has_header)
    if sheet.separator and has_header and _lacks_corner(rows):
        rows = [Row(rows[0].number, ["", *rows[0].cells]), *rows[1:]]
    top, width = rows[0], max(map(_extent, rows))
    if sheet.separator == " " and has_header and len(rows) > 1:
        width = max(width, len(top.cells))
    check_extent(0, len(rows) * width)
    margin = min(next(j for j, cell in enumerate(row.cells) if cell != "") for row in rows)

    def fitted(row: Row) -> Row:
        if len(row.cells) > len(top.cells) and sheet.separator and _extent(row) > len(top.cells):
            counts = f"Row {row.number} has {_extent(row)} cells, and row {top.number} has {len(top.cells)}"
            cure = f"Put quotes around a value that holds {shown(sheet.separator)}, or give each column a heading."
            raise InputError(f"{counts}. {cure}")
        if len(row.cells) == width and not margin:
            return row
        return Row(row.number, (row.cells + [""] * (width - len(row.cells)))[margin:width])

    def rest() -> Iterator[list[Row]]:
        for batch in sheet.rest() if sheet.rest else ():
            yield [*map(fitted, batch)] if margin or {len(row.cells) for row in batch} - {width} else batch

    rows = [*map(fitted, rows)]
    header, body = [written(cell) if has_header else "" for cell in rows[0].cells], rows[has_header:]
    if not sheet.bare:
        if len(body) > 1 and _are_units(body[0], Row(0, [*header])):
            notes.append(f"Left out as units: {row_numbers([body.pop(0)])}.")
        body = without_totals(header, body if sheet.rest else _without_remarks(header, body, notes), notes)
    return replace(studied(sheet.name, header, body, sheet.separator), rest=rest if sheet.rest else None)


def _extent(row: Row) -> int:
    return len(row.cells) if row.cells[-1] != "" else max(j for j, cell in enumerate(row.cells) if cell != "") + 1


def _numbers(row: Row) -> int:
    return sum(numeral(cell) is not None for cell in row.cells[:WIDE])


def _known(row: Row) -> int:
    """How many of a row's cells are usual headings, if that is enough to make it a header."""
    cells = row.cells[:WIDE]
    count = len(guess_columns(cells))
    if not _numbers(row):
        count += sum(not meaning(cell) and (link_end(cell), link_cost(cell)) != (None, None) for cell in cells)
    return count if count > max(1, _numbers(row)) else 0


def _header(rows: Sequence[Row]) -> tuple[int, bool]:
    """The index of the table's first row, and whether that is a header."""
    known = [*map(_known, rows)]
    best = known.index(max(known))
    # Names such as "Depot" and "Kansas City" make no header of a row that has figures, and one like it above.
    above = [row for row in rows[:best] if len(row.filled) >= len(rows[best].filled) - 1 > 1]
    if known[best] and not (above and _numbers(rows[best])):
        return best, True
    width = median_low(map(_extent, rows))
    first = next((i for i, row in enumerate(rows) if _is_wide(row, width)), 0)
    return first, _is_header(rows[first], rows[first + 1 :])


def _is_wide(row: Row, width: int) -> bool:
    """A matrix's header may lack its corner."""
    cornerless = _extent(row) == len(row.filled) == width - 1 > 1 and not _numbers(row)
    return cornerless or (_extent(row) >= width and len(row.filled) >= min(width - 1, 2))


def _is_header(top: Row, below: Sequence[Row]) -> bool:
    margin = min(next(j for j, cell in enumerate(row.cells) if cell != "") for row in (top, *below))
    corner, *across = top.cells[margin:]
    if not _numbers(top):
        return any(map(_numbers, below)) or is_corner(corner) or not cities.find(written(corner))
    rows = [top, *below]
    zeros = all(row.cells[margin + 1 + i :][:1] in (["0"], [0]) for i, row in enumerate(rows))
    if zeros and len(across) == len(rows) > 2:
        return False  # a square of distances, whose first place may be called Depot
    numbers = [cell for cell in across if numeral(cell)]
    down = [row.cells[margin] for row in below if len(row.cells) > margin]
    if is_corner(corner) or (not stands_for_number(corner) and mostly_numbers(down)):
        return True
    numbered = [corner, *numbers] if written(corner) in ("0", "1") and counts_up([corner, *numbers]) else numbers
    body = [value for row in below for value in map(plain, row.cells[margin + 1 : WIDE]) if value is not None]
    return (len(numbered) > 2 and counts_up(numbered)) or (len(numbers) > 1 and numerals.look_like_codes(numbers, body))


def _lacks_corner(rows: Sequence[Row]) -> bool:
    """R and pandas write no heading over the rows' names."""
    top, *body = rows
    if any(len(row.cells) != len(top.cells) + 1 for row in body) or all(row.cells[-1] == "" for row in body):
        return False
    names = [row.cells[0] for row in body]
    named = not COORDINATES & set(guess_columns(top.cells)) and not mostly_numbers(names)
    numbered = len(names) > 1 and counts_up(names)
    return len(set(names)) == len(names) and not is_corner(top.cells[0]) and (named or numbered)


def _are_units(row: Row, top: Row) -> bool:
    """A heading that is merged over both rows stands in both."""
    own = row.filled if _numbers(row) else [cell for cell in row.filled if cell not in top.cells[:WIDE]]
    return bool(own) and all(_UNIT_CELL.fullmatch(written(cell)) for cell in own)


def _without_remarks(header: Sequence[str], rows: list[Row], notes: list[str]) -> list[Row]:
    end = len(rows)
    has_figures = COORDINATES & set(guess_columns(header)) or (len(header) > 2 and all(map(_numbers, rows[:2])))
    while has_figures and end > 1 and len(rows[end - 1].filled) == 1 and not _numbers(rows[end - 1]):
        end -= 1
    # A lone cell right under the table is more likely a row that was cut short.
    while end < len(rows) and rows[end].number == rows[end - 1].number + 1:
        if _REMARK.match(written(rows[end].filled[0])):
            break
        end += 1
    if end < len(rows):
        notes.append(f"Left out as a remark below the table: {row_numbers(rows[end:])}.")
    return rows[:end]
