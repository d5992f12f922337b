"""Degrees as people write them: -33.875, 33.875° S, 33°52′30″S, 33-52-30S."""

import re

from mfl.formats.tables.cells import Cell
from mfl.formats.tables.values.numerals import SIGNS, numeral, plain

_DECIMAL = re.compile(r"-?\d+(?:\.\d+)?")
_PART = r"(\d+(?:[.,]\d+)?)"
_SIDE = r"([NSEW]?)"
_WRITTEN = [
    re.compile(rf"([-+NSEW]?) ?{form} ?{_SIDE}")
    for form in (
        r"(\d{2,3})(\d\d)(\d\d(?:\.\d+)?)(?=[NSEW])",  # 335230S, as in aviation
        rf"{_PART} ?(?:(?:[°º˚]|DEG) ?(?:{_PART} ?(?:['′‘´`] ?(?:{_PART} ?(?:[\"″”“]|''|′′|´´)?)?)?)?)?",
        rf"(\d{{1,3}})[-: ](\d\d?(?:[.,]\d+)?)(?:[-: ]{_PART})?",
        rf"(\d{{1,3}})D ?{_PART}[M'](?: ?{_PART}[S\"])?",
    )
]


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
