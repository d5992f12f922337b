"""Degrees as people write them: -33.875, 33.875° S, 33°52′30″S, 33-52-30S, or in several columns."""

import re

from mfl.formats.tables.cells import WIDE, Cell, folded, written
from mfl.formats.tables.profile import Column
from mfl.formats.tables.table import Table
from mfl.formats.tables.values.numerals import SIGNS, numeral, plain
from mfl.formats.tables.values.vocabulary import Field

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
