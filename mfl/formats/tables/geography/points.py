"""A position in one column, as "52.1, -1.3" or "POINT (-1.3 52.1)", and one spread over many."""

import re
from dataclasses import replace
from typing import NamedTuple

from mfl.formats.tables.cells import Cell, Row, folded, written
from mfl.formats.tables.table import WIDE, Table
from mfl.formats.tables.values.angles import angle
from mfl.formats.tables.values.numerals import mostly_numbers
from mfl.formats.tables.values.vocabulary import Field, guess_columns, words_of
from mfl.model.validation import shown

_WKT = re.compile(r"(?:SRID=\d+;)?(?:MULTI)?POINT ?Z?M? ?\({1,2} ?([^\s(),]+) ([^\s(),]+)[^(),]*\){1,2}", re.IGNORECASE)
_PAIRS = [
    re.compile(form)
    for form in (
        r"(.+?[NS]) ?[,;/]? ?(.+[EW])",
        r"(.+?) ?[;/] ?(.+)",
        r"(.+?) ?, (.+)",
        r"([^,]+),([^,]+)",
        r"(\S+) (\S+)",
    )
]
_SAYS_POSITION = {"coordinates", "coordinate", "coords", "coord", "position", "location", "gps", "point", "geo", "xy"}
_AXES = {Field.LATITUDE: ("lat", "NS"), Field.LONGITUDE: ("lo?ng?", "EW")}
_SIDES = {"n": "N", "north": "N", "s": "S", "south": "S", "e": "E", "east": "E", "w": "W", "west": "W"}
_SAYS_SIDE = {"hemisphere", "hemi", "hem", "dir", "direction", "ref", "ns", "ew", "sn", "we"}


def _pair(cell: Cell) -> tuple[str, str] | None:
    text = re.sub(r"^c?[(\[] ?(.*?) ?[)\]]$", r"\1", written(cell)[:200])
    for form in (_WKT, *_PAIRS):
        if (found := form.fullmatch(text)) and all(_degrees(part) is not None for part in found.groups()):
            return found[1], found[2]
    return None


def _degrees(cell: Cell) -> float | None:
    north = angle(cell, "NS")
    return angle(cell, "EW") if north is None else north


def split(table: Table, notes: list[str]) -> Table:
    """The table with two columns in place of one that holds both coordinates."""
    if Field.LATITUDE in table.position or Field.X in table.position:
        return table
    for j, heading in enumerate(table.header[:WIDE]):
        cells = [written(cell) for cell in table.sample(j) if cell != ""]
        words = folded(heading).replace("latl", "lat l").replace("nlat", "n lat").replace("glat", "g lat").split()
        axes = [word[:2] for word in words if re.fullmatch("lat(itude)?|lo?ng?(itude)?|x|y", word)]
        is_wkt = any(map(_WKT.fullmatch, cells))
        # 12,5 and 1 200 are single numbers unless the heading says otherwise.
        unmistakable = all(
            re.search(r"\d[.°].*\d[.°]", cell) and not re.fullmatch(r"[\d.]+,\d+", cell) for cell in cells
        )
        headed = len(axes) == 2 or (set(words) & _SAYS_POSITION and not axes and not mostly_numbers(cells))
        if (is_wkt or headed or unmistakable) and 2 * sum(_pair(cell) is not None for cell in cells) > len(cells):
            return _split(table, j, is_wkt, axes if len(axes) == 2 else [], notes)
    return table


def _split(table: Table, j: int, is_wkt: bool, axes: list[str], notes: list[str]) -> Table:
    pairs = [_pair(row.cells[j]) or (row.cells[j], "") for row in table.rows]
    firsts, seconds = ([abs(_degrees(pair[i]) or 0) for pair in pairs] for i in (0, 1))
    heading = table.heading(j)
    if axes:
        names = [{"la": "latitude", "x": "x", "y": "y"}.get(axis, "longitude") for axis in axes]
    else:
        from_r = written(table.rows[0].cells[j]).startswith("c(")  # as the package sf writes a point
        east_first = is_wkt or from_r or (max(firsts) > 90 >= max(seconds))
        on_earth = max(seconds if east_first else firsts) <= 90 and max(firsts + seconds) <= 360
        on_earth &= "xy" not in words_of(heading) and any(value % 1 for value in firsts + seconds)
        names = ["x", "y"] if not on_earth else ["longitude", "latitude"] if east_first else ["latitude", "longitude"]
        if not (is_wkt and on_earth):
            notes.append(f"Column {shown(heading)} is taken as {names[0]}, then {names[1]}.")
    header = [*table.header[:j], *names, *table.header[j + 1 :]]
    rows = [
        Row(row.number, [*row.cells[:j], *pair, *row.cells[j + 1 :]])
        for row, pair in zip(table.rows, pairs, strict=True)
    ]
    columns = guess_columns([*header]) | {Field(name): j + i for i, name in enumerate(names)}
    return replace(table, header=header, rows=rows, columns=columns)


class Companions(NamedTuple):
    """The columns that complete one of degrees. `stated` is the side that its own heading names, if any."""

    minutes: int | None
    seconds: int | None
    side: int | None
    stated: str


def side_of(cell: Cell) -> str | None:
    return _SIDES.get(folded(written(cell)))


def companions(table: Table, field: Field) -> Companions:
    start, sides = _AXES[field]
    column = table.columns[field]
    free = {j: folded(heading) for j, heading in enumerate(table.header[:WIDE]) if j not in table.columns.values()}

    def holds_sides(j: int) -> bool:
        cells = [cell for cell in table.sample(j) if cell != ""]
        fitting = sum((side_of(cell) or "?") in sides for cell in cells)
        words = set(free[j].split())
        says_so = bool(words & _SAYS_SIDE or re.match(start, free[j])) or words == set(sides.lower())
        # A column of regions may say North and South too.
        beside = j - column in (-1, 1, 2, 3) and all(len(written(cell)) == 1 for cell in cells)
        regional = words & {"region", "zone", "area", "district", "territory", "sector"}
        return (fitting > 0 and says_so) or (2 * fitting > len(cells) and beside and not regional)

    def part(ending: str, step: int) -> int | None:
        found = (
            j for j in free if re.fullmatch(rf"(?:{start}\w*? ?){'?' * (j == column + step)}(?:{ending})", free[j])
        )
        in_parts = re.search(r"(?: |lat|lon|long)d(?:eg|egrees?)?$", folded(table.header[column]))
        return next(found, None) if in_parts else None

    side = next(filter(holds_sides, free), None)
    stated = {side_of(word) or "" for word in folded(table.header[column]).split()} & set(sides)
    return Companions(
        part("m|min|minutes?", 1), part("s|sec|seconds?", 2), side, stated.pop() if len(stated) == 1 else ""
    )
