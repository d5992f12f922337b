"""Coordinates as people write them: as -33.875 or 33°52′30″S, over several columns, both in one, or unheaded."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mfl.formats.tables.cells import WIDE, Cell, Row, folded, written
from mfl.formats.tables.geography import cities
from mfl.formats.tables.profile import Column
from mfl.formats.tables.table import Table, studied
from mfl.formats.tables.values.numerals import SIGNS, numeral, plain
from mfl.formats.tables.values.vocabulary import Field, words_of

_DECIMAL = re.compile(r"-?\d+(?:\.\d+)?")
_PART = r"(\d+(?:[.,]\d+)?)"
_FORMS = (
    r"(\d{2,3})(\d\d)(\d\d(?:\.\d+)?)(?=[NSEW])",  # 335230S, as in aviation
    rf"{_PART} ?(?:(?:[°º˚]|DEG) ?(?:{_PART} ?(?:['′‘´`] ?(?:{_PART} ?(?:[\"″”“]|''|′′|´´)?)?)?)?)?",
    rf"(\d{{1,3}})[-: ](\d\d?(?:[.,]\d+)?)(?:[-: ]{_PART})?",
    rf"(\d{{1,3}})D ?{_PART}[M'](?: ?{_PART}[S\"])?",
)
_WRITTEN = [re.compile(rf"([-+NSEW]?) ?{form} ?([NSEW]?)") for form in _FORMS]
_AXES = {Field.LATITUDE: ("lat", "NS"), Field.LONGITUDE: ("lo?ng?", "EW")}
_SIDES = {"n": "N", "north": "N", "s": "S", "south": "S", "e": "E", "east": "E", "w": "W", "west": "W"}
_SAYS_SIDE = {"hemisphere", "hemi", "hem", "dir", "direction", "ref", "ns", "ew", "sn", "we"}
_WKT = re.compile(r"(?:SRID=\d+;)?(?:MULTI)?POINT ?Z?M? ?\({1,2} ?([^\s(),]+) ([^\s(),]+)[^(),]*\){1,2}", re.IGNORECASE)
_PAIRS = (r"(.+?[NS]) ?[,;/]? ?(.+[EW])", r"(.+?) ?[;/] ?(.+)", r"(.+?) ?, (.+)", r"([^,]+),([^,]+)", r"(\S+) (\S+)")
_SAYS_POSITION = {"coordinates", "coordinate", "coords", "coord", "position", "location", "gps", "point", "geo", "xy"}


def angle(cell: Cell, sides: str) -> float | None:
    """Degrees. `sides` is "NS" or "EW". No angle reaches a thousand, so either mark is a decimal one."""
    if isinstance(cell, float) or _DECIMAL.fullmatch(cell):
        return float(cell)
    text = cell.translate(SIGNS).upper()
    if found := next(filter(None, (form.fullmatch(text) for form in _WRITTEN)), None):
        side = found[1] + found[5]
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.group(2, 3, 4))
        if side not in ("", "+", "-", *sides) or minutes >= 60 or seconds > 60:
            return None
        return (degrees + minutes / 60 + seconds / 3600) * (-1 if side in ("-", "S", "W") else 1)
    number = numeral(cell)
    return None if number is None or number.unit else plain(cell)


def side_of(cell: Cell) -> str:
    return _SIDES.get(folded(written(cell)), "?")


def companions(table: Table, field: Field) -> list[Column | None]:
    """The columns that complete one of degrees: its minutes, its seconds and its side."""
    (start, sides), degrees = _AXES[field], table.fields[field]
    spare = {column: folded(column.heading) for column in table.spare[:WIDE]}
    in_parts = re.search(r"(?: |lat|lon|long)d(?:eg|egrees?)?$", folded(degrees.heading))

    def holds_sides(column: Column) -> bool:
        fitting, words = sum(side_of(word) in sides for word in column.filled), set(spare[column].split())
        says_so = bool(words & _SAYS_SIDE or re.match(start, spare[column])) or words == set(sides.lower())
        # A column of regions may say North and South too.
        beside = column.at - degrees.at in (-1, 1, 2, 3) and all(len(word) == 1 for word in column.filled)
        regional = words & {"region", "zone", "area", "district", "territory", "sector"}
        return (fitting > 0 and says_so) or (2 * fitting > len(column.filled) and beside and not regional)

    def part(ending: str, step: int) -> Column | None:
        for column, heading in spare.items() if in_parts else ():
            if re.fullmatch(rf"(?:{start}\w*? ?){'?' * (column.at == degrees.at + step)}(?:{ending})", heading):
                return column
        return None

    return [part("m|min|minutes?", 1), part("s|sec|seconds?", 2), next(filter(holds_sides, spare), None)]


def _pair(cell: Cell) -> tuple[str, str] | None:
    text = re.sub(r"^c?[(\[] ?(.*?) ?[)\]]$", r"\1", written(cell)[:200])
    for form in (_WKT, *_PAIRS):
        if (found := re.fullmatch(form, text)) and all(_degrees(part) is not None for part in found.groups()):
            return found[1], found[2]
    return None


def _degrees(cell: Cell) -> float | None:
    north = angle(cell, "NS")
    return angle(cell, "EW") if north is None else north


def split(table: Table, notes: list[str]) -> Table:
    """The table with two columns in place of one that holds both coordinates."""
    for column in table.columns[:WIDE] if len(table.position) < 2 else ():
        cells, words = column.filled, re.sub("(?<=lat)(?=l)|(?<=[ng])(?=lat)", " ", folded(column.heading)).split()
        axes = [word[:2] for word in words if re.fullmatch("lat(itude)?|lo?ng?(itude)?|x|y", word)]
        is_wkt = any(map(_WKT.fullmatch, cells))
        # 12,5 and 1 200 are single numbers unless the heading says otherwise.
        unmistakable = all(re.match(r"(?![\d.]+,\d+$).*\d[.°].*\d[.°]", cell[:200]) for cell in cells)
        headed = len(axes) == 2 or (set(words) & _SAYS_POSITION and not axes and not column.numeric)
        if (is_wkt or headed or unmistakable) and 2 * sum(_pair(cell) is not None for cell in cells) > len(cells):
            return _split(table, column, is_wkt, axes, notes)
    return table


def _split(table: Table, column: Column, is_wkt: bool, axes: list[str], notes: list[str]) -> Table:
    pairs, j = [_pair(cell) or (cell, "") for cell in column.cells(table.rows)], column.at
    firsts, seconds = ([abs(_degrees(pair[i]) or 0) for pair in pairs] for i in (0, 1))
    if len(axes) == 2:
        names = [{"la": "latitude", "x": "x", "y": "y"}.get(axis, "longitude") for axis in axes]
    else:
        from_r = column.words[0].startswith("c(")  # as the package sf writes a point
        east_first = is_wkt or from_r or (max(firsts) > 90 >= max(seconds))
        on_earth = max(seconds if east_first else firsts) <= 90 and max(firsts + seconds) <= 360
        on_earth &= "xy" not in words_of(column.label) and any(value % 1 for value in firsts + seconds)
        names = ["x", "y"] if not on_earth else ["longitude", "latitude"] if east_first else ["latitude", "longitude"]
        if not (is_wkt and on_earth):
            notes.append(f"Column {column} is taken as {names[0]}, then {names[1]}.")
    rows = [Row(n, [*row[:j], *pair, *row[j + 1 :]]) for (n, row), pair in zip(table.rows, pairs, strict=True)]
    table = studied(table.name, [*table.header[:j], *names, *table.header[j + 1 :]], rows, table.separator)
    return replace(table, fields={**table.fields, **dict(zip(map(Field, names), table.columns[j:], strict=False))})


def like_degrees(table: Table) -> list[tuple[Column, Column]]:
    """Columns that may be a latitude and a longitude by their values alone, the likelier order first."""
    numeric = [its for its in table.columns[:WIDE] if its.numeric and its.field not in (Field.COST, Field.WEIGHT)]
    fine = [its for its in numeric if its.decimals > 1 and max(map(abs, its.values)) <= 180 and len(its.values) > 1]
    for a, b in pairwise(fine):
        ways = [(north, east) for north, east in ((a, b), (b, a)) if max(map(abs, north.values)) <= 90]
        shares = {way: cities.inhabited_share([*zip(way[1].values, way[0].values, strict=False)]) for way in ways}
        decimals, values = min(a.decimals, b.decimals), a.values + b.values
        alike = [other for other in fine if other not in (a, b) and other.decimals >= decimals]
        # Costs too can have many decimals, but they seldom lie close together, or on the map where people live.
        huddled = max(np.ptp(a.values), np.ptp(b.values)) < max(map(abs, values)) / 5
        unlike = any(other.at and other not in (a, b, *alike) for other in numeric)
        signs = [decimals > 3, unlike, huddled, min(values) < 0, max(shares.values(), default=0) >= cities.MOSTLY]
        if ways and sum(signs) - len(alike) > 1:
            return sorted(ways, key=shares.__getitem__, reverse=True)
    return []
