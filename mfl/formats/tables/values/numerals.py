"""Numbers as people write them: 1,234.5, 1.234,5, € 12, (7)."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from mfl.formats.choices import which
from mfl.formats.tables.cells import Cell, Money, Row, Unsaved, written
from mfl.formats.tables.table import Table
from mfl.formats.tables.values.vocabulary import Field, has_factor
from mfl.model.validation import MAX_NUMBER, shown

# Listed one by one, because an unknown word may be a factor: 5 k is not 5.
_SIGN = r"(?:US|[ACR]|NZ|HK)?\$|[€£¥￥₹₩₽₺₪₫₱฿円元]"
_CODE = "USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|INR|PLN|CZK|HUF|SEK|NOK|DKK|BRL|MXN|ZAR|AED|SGD|HKD|KRW|TRY"
_CURRENCY = rf"{_SIGN}|zł|kč|kr\.?|fr\.|rs\.?|euros?|dollars?|{_CODE}"
UNIT = rf"{_CURRENCY}|ft|km|mi|miles|mins?|kg|t|units?|pcs|people"
SIGNS = str.maketrans("−–－＋．，’\u00a0\u202f\u2009", "---+.,'   ")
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
_UNSIGNED = {  # a column of numbers, a line each, by its decimal mark
    mark: re.compile(rf"(?:[0-9]{{1,15}}+{fraction}\n)*+")
    for mark, fraction in ((None, ""), ("point", r"(?:\.[0-9]++)?"), ("comma", "(?:,[0-9]++)?"))
}
_NAMED_CURRENCY = re.compile(
    rf"{_SIGN}|(?<![^\W_])(?:(?-i:{_CODE})|usd|eur|gbp|chf|euros?|dollars?|zł|kč)(?![^\W_])", re.IGNORECASE
)
_NO_LINK = {
    *("-", "--", "–", "—", "x", "na", "n/a", "n.a.", "<na>", "nan", "none", "null", "inf", "+inf", "infinity", "∞"),
    *("#n/a", "#nv", "#n/d", "#n/b"),  # what a failed look-up shows, in English and some other languages
}


class Numeral(NamedTuple):
    """A cell's value if its decimal mark is a point, and if it is a comma; None where it cannot be."""

    point: float | None
    comma: float | None
    unit: str = ""


def numeral(cell: Cell) -> Numeral | None:
    if isinstance(cell, float):
        return Numeral(float(cell), float(cell), cell.currency if isinstance(cell, Money) else "")
    if _PLAIN.fullmatch(cell):
        return Numeral(float(cell), None if "." in cell else float(cell))
    found = _DRESSED.fullmatch(cell.translate(SIGNS)) if len(cell) < 100 else None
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
    unit = _spelt((found["before"] or found["after"] or "").upper())
    return None if point is None and comma is None else Numeral(point, comma, unit)


def plain(cell: Cell) -> float | None:
    """The most likely value, for a guess at what a column is."""
    found = numeral(cell)
    return None if found is None else found.comma if found.point is None else found.point


def is_no_link(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _NO_LINK


def stands_for_number(cell: Cell) -> bool:
    """Also an error or a formula without its value: a column of those is a column of numbers gone wrong."""
    return numeral(cell) is not None or isinstance(cell, Unsaved) or str(cell).startswith(("#", "Err:"))


def mostly_numbers(cells: Iterable[Cell]) -> bool:
    given = [stands_for_number(cell) for cell in cells if cell != "" and not is_no_link(cell)]
    return 2 * sum(given) > len(given)


def currency_in(text: str) -> str:
    """The currency that a heading such as "cost (€)" or "rent_usd" names. Thousands of euros are no euros."""
    found = _NAMED_CURRENCY.search(text)
    return _spelt(found[0]) if found and not has_factor(text) else ""


def _spelt(currency: str) -> str:
    usual = {"EURO": "€", "EUROS": "€", "DOLLAR": "$", "DOLLARS": "$", "ZŁ": "zł", "KČ": "Kč", "KR": "kr", "KR.": "kr"}
    return usual.get(currency.upper(), currency.upper() if currency.isalpha() and len(currency) == 3 else currency)


class Numbers:
    """Reads a table's columns. What 1.234 means is settled by its column, else by the user, else by the table.

    A column can be read in several parts.
    """

    def __init__(self, table: Table, decimal: str | None, notes: list[str]) -> None:
        self._table, self._decimal, self._notes = table, decimal, notes
        self._noted = False
        self._marks: dict[int, dict[str, Row]] = {}  # for each column, the first row with each decimal mark
        self._units: dict[int, dict[str, Row]] = {}

    def column(self, column: int, rows: Sequence[Row], least: float = 0.0, *, gaps: bool = False) -> list[float | None]:
        """One value for each row, None for an empty cell. With `gaps`, words such as NaN count as empty."""
        table, cells = self._table, [row.cells[column] for row in rows]
        if column not in self._marks and has_factor(table.header[column]) and any(map(numeral, cells)):
            heading = shown(table.header[column])
            self._notes.append(f"Column {heading} is read as written, not multiplied by a thousand or a million.")
        marks, units = self._marks.setdefault(column, {}), self._units.setdefault(column, {})
        # Most long columns have nothing left to settle.
        lines, mark = "\n".join([*map(str, cells), ""]) if table.separator else "?", next(iter(marks), None)
        if _UNSIGNED[mark].fullmatch(lines):
            return [*map(float, lines.replace(",", ".").split())]

        cells = ["" if gaps and is_no_link(cell) else cell for cell in cells]
        numerals = [numeral(cell) if cell != "" else None for cell in cells]
        unclear = []
        for row, cell, found in zip(rows, cells, numerals, strict=True):
            if found is None:
                if cell != "":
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
                other = shown(f"{written(first.cells[column])} {getattr(first.cells[column], 'currency', '')}".strip())
                raise table.fault(second, column, f"Row {first.number} has {other}: use one {what} in a column.")
        if unclear and not marks:
            marks[self._settle(unclear, column)] = unclear[0][0]
        mark = next(iter(marks), "point")
        values: list[float | None] = [getattr(found, mark) if found else None for found in numerals]
        for row, value in zip(rows, values, strict=True):
            if value is not None and not least <= value <= MAX_NUMBER:
                raise table.fault(row, column, f"Use a number from {least:g} to {MAX_NUMBER:g}.")
        return values

    def currencies(self, columns: Iterable[int | None]) -> frozenset[str]:
        """Those that the cells read so far in these columns show."""
        units = {unit for column in columns if column is not None for unit in self._units.get(column, ())}
        return frozenset(unit for unit in units if re.fullmatch(_CURRENCY, unit, re.IGNORECASE))

    def _settle(self, unclear: Sequence[tuple[Row, Numeral]], column: int) -> str:
        if self._decimal:
            return self._decimal
        table, (row, found) = self._table, unclear[0]
        cells = [written(row.cells[column]) for row, _ in unclear]
        mark = self._table_mark or self._likely_mark(cells, column)
        said = f"{table.where(row, column)} holds {shown(cells[0])}"
        if mark is None:
            question = f"{said}, which can be {found.point:.12g} or {found.comma:.12g}. Choose the decimal mark."
            raise which(question, "decimal", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"})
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
        numeric = (Field.LATITUDE, Field.LONGITUDE, Field.X, Field.Y, Field.COST, Field.WEIGHT, Field.LINK)
        columns = [table.columns[field] for field in numeric if field in table.columns]
        if table.shape.is_matrix:
            columns = [j for j in range(len(table.header)) if j != table.columns.get(Field.NAME)]
        cells = (row.cells[j] for row in table.rows for j in columns)
        marks = {
            "comma" if found.point is None else "point"
            for found in map(numeral, cells)
            if found and (found.point is None or found.comma is None)
        }
        return marks.pop() if len(marks) == 1 else None
