"""Numbers as people write them: 1,234.5, 1.234,5, € 12, (7), 52°31′N."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from mfl.formats.choices import ChoiceNeededError
from mfl.formats.tables.cells import Cell, Row, written
from mfl.formats.tables.table import Table
from mfl.formats.tables.values.vocabulary import Field, has_factor
from mfl.model.validation import MAX_NUMBER, shown

# Listed one by one, because an unknown word may be a factor: 5 k is not 5.
UNIT = (
    r"(?:US|[ACR]|NZ|HK)?\$|[€£¥￥₹₩₽₺₪₫₱฿]|zł|kč|kr\.?|ft|fr\.|rs\.?|円|元|euros?|dollars?"
    r"|USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|INR|PLN|CZK|HUF|SEK|NOK|DKK|BRL|MXN|ZAR|AED|SGD|HKD|KRW|TRY"
    r"|km|kg|t|units?|pcs|people"
)
_SIGNS = str.maketrans("−–－＋．，’\u00a0\u202f\u2009", "---+.,'   ")
_PLAIN = re.compile(r"-?\d+(?:\.(?:\d{1,2}|\d{4,}))?")
_DRESSED = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+])? ?(?P<before>{UNIT})? ?(?P<inner>[-(])?"
    rf"(?P<digits>[\d.,](?:[\d.,' ]*[\d.])?)(?P<power>e[-+]?\d+)?(?:[.,]--?)?"
    rf" ?(?P<after>{UNIT})?(?P<close>[-)])?",
    re.IGNORECASE,
)
_NO_MONEY = re.compile(r"[$€£] *-|- +[$€£]")  # how a spreadsheet's accounting format saves 0
_POINT = re.compile(r"(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+")
_COMMA = re.compile(r"(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?|,\d+")
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(rf"([-+NSEW]?) ?{_PART} ?(?:[°º] ?(?:{_PART} ?['′] ?(?:{_PART} ?(?:[\"″”]|'')? ?)?)?)?([NSEW]?)")


class Numeral(NamedTuple):
    """A cell's value if its decimal mark is a point, and if it is a comma; None where it cannot be."""

    point: float | None
    comma: float | None
    unit: str = ""


def numeral(cell: Cell) -> Numeral | None:
    if isinstance(cell, float):
        return Numeral(cell, cell)
    if _PLAIN.fullmatch(cell):
        return Numeral(float(cell), None if "." in cell else float(cell))
    found = _DRESSED.fullmatch(cell.translate(_SIGNS)) if len(cell) < 100 else None
    if not found:
        return Numeral(0.0, 0.0) if _NO_MONEY.fullmatch(cell) else None
    marks = "".join(found[part] or "" for part in ("open", "sign", "inner", "close"))
    if marks not in ("", "+", "-", "()"):
        return None
    digits, power, sign = found["digits"], found["power"] or "", "" if marks in ("", "+") else "-"
    point = float(sign + re.sub("[, ']", "", digits) + power) if _POINT.fullmatch(digits) else None
    comma = float(sign + re.sub("[. ']", "", digits).replace(",", ".") + power) if _COMMA.fullmatch(digits) else None
    if power and point is not None and comma is not None and point != comma:  # 1.234E+05 groups no thousands
        point, comma = (point, None) if "." in digits else (None, comma)
    unit = (found["before"] or found["after"] or "").upper()
    return None if point is None and comma is None else Numeral(point, comma, unit)


def angle(cell: Cell, sides: str) -> float | None:
    """Degrees. `sides` is "NS" or "EW". No angle reaches a thousand, so either mark is a decimal one."""
    if isinstance(cell, float) or _PLAIN.fullmatch(cell):
        return float(cell)
    if found := _ANGLE.fullmatch(cell.translate(_SIGNS).upper()):
        side = found[1] + found[5]
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.group(2, 3, 4))
        if side not in ("", "+", "-", *sides) or minutes >= 60 or seconds > 60:
            return None
        return (degrees + minutes / 60 + seconds / 3600) * (-1 if side in ("-", "S", "W") else 1)
    number = numeral(cell)
    return None if number is None or number.unit else number.comma if number.point is None else number.point


class Numbers:
    """Reads a table's columns. What 1.234 means is settled by its column, else by the user, else by the table."""

    def __init__(self, table: Table, decimal: str | None, notes: list[str]) -> None:
        self._table, self._decimal, self._notes = table, decimal, notes
        self._noted = False

    def column(self, column: int, rows: Sequence[Row], least: float = 0.0) -> list[float | None]:
        """One value for each row, None for an empty cell."""
        table = self._table
        numerals = [numeral(row.cells[column]) if row.cells[column] != "" else None for row in rows]
        marks: dict[str, Row] = {}
        units: dict[str, Row] = {}
        unclear = []
        for row, found in zip(rows, numerals, strict=True):
            if found is None:
                if row.cells[column] != "":
                    raise table.fault(row, column, "Use a plain number, such as 1250 or 12.5.")
                continue
            if found.point is None or found.comma is None:
                marks.setdefault("comma" if found.point is None else "point", row)
            elif found.point != found.comma:
                unclear.append((row, found))
            if found.unit:
                units.setdefault(found.unit, row)
        for seen, what in ((marks, "decimal mark"), (units, "unit")):
            if len(seen) > 1:
                first, second, *_ = seen.values()
                other = shown(first.cells[column])
                raise table.fault(second, column, f"Row {first.number} has {other}: use one {what} in a column.")

        if has_factor(table.header[column]) and any(numerals):
            heading = shown(table.header[column])
            self._notes.append(f"Column {heading} is read as written, not multiplied by a thousand or a million.")
        mark = next(iter(marks), None) or (self._settle(unclear, column) if unclear else "point")
        values: list[float | None] = [getattr(found, mark) if found else None for found in numerals]
        for row, value in zip(rows, values, strict=True):
            if value is not None and not least <= value <= MAX_NUMBER:
                raise table.fault(row, column, f"Use a number from {least:g} to {MAX_NUMBER:g}.")
        return values

    def _settle(self, unclear: Sequence[tuple[Row, Numeral]], column: int) -> str:
        if self._decimal:
            return self._decimal
        table, (row, found) = self._table, unclear[0]
        cells = [written(row.cells[column]) for row, _ in unclear]
        mark = self._table_mark or self._likely_mark(cells, column)
        said = f"{table.where(row, column)} holds {shown(cells[0])}"
        if mark is None:
            question = f"{said}, which can be {found.point:.12g} or {found.comma:.12g}. Choose the decimal mark."
            raise ChoiceNeededError(question, "--decimal point or --decimal comma")
        as_programs_write = mark == "point" and "," not in cells[0] and table.separator != ";"
        if not self._noted and not (as_programs_write and (self._table_mark or table.separator == ",")):
            self._noted = True
            value = getattr(found, mark)
            self._notes.append(f"{said}, taken as {value:.12g}. If that is wrong, choose the decimal mark.")
        return mark

    def _likely_mark(self, cells: Sequence[str], column: int) -> str | None:
        separator = self._table.separator
        seen, other = ("comma", "point") if "," in cells[0] else ("point", "comma")
        if separator == ",":
            return "point"
        if all(re.search(r"[.,]\d00", cell) for cell in cells):  # 42.000 and 12,500: few pad their decimals so
            return other if separator == ";" or seen == "comma" else None
        is_position = column in (self._table.columns.get(Field.X), self._table.columns.get(Field.Y))
        return seen if is_position or (seen == "point" and separator != ";") else None

    @cached_property
    def _table_mark(self) -> str | None:
        """The decimal mark that the table's other numbers agree on."""
        table = self._table
        numeric = (Field.LATITUDE, Field.LONGITUDE, Field.X, Field.Y, Field.COST, Field.WEIGHT)
        columns = [table.columns[field] for field in numeric if field in table.columns]
        cells = (
            row.cells[j] for row in table.rows for j in (range(1, len(row.cells)) if table.shape.is_matrix else columns)
        )
        marks = {
            "comma" if found.point is None else "point"
            for found in map(numeral, cells)
            if found and (found.point is None or found.comma is None)
        }
        return marks.pop() if len(marks) == 1 else None
