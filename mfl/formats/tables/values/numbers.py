"""The numbers in a table's columns. What 1.234 means is settled by its column, else by the user, else by the table."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from mfl.formats.choices import Choices, which
from mfl.formats.tables.cells import Cell, Row, written
from mfl.formats.tables.profile import Column
from mfl.formats.tables.table import Table
from mfl.formats.tables.values.numerals import CLOCK, CURRENCY, Numeral, currency_in, is_no_link, numeral
from mfl.formats.tables.values.vocabulary import COORDINATES, Field, has_factor
from mfl.model.arrays import Floats
from mfl.model.validation import MAX_NUMBER, shown

_FRACTIONS = {None: "", "point": r"(?:\.[0-9]++)?", "comma": "(?:,[0-9]++)?"}
_UNSIGNED = {mark: re.compile(rf"(?:[0-9]{{1,15}}+{part}\n)*+") for mark, part in _FRACTIONS.items()}  # a line each


class Numbers:
    """A column can be read in several parts."""

    def __init__(self, table: Table, choices: Choices, notes: list[str]) -> None:
        self._table, self._choices, self._notes = table, choices, notes
        self._noted: set[str] = set()
        self._marks: dict[Column, dict[str, Row]] = {}  # for each column, the first row with each decimal mark
        self._units: dict[Column, dict[str, Row]] = {}

    def amounts(self, column: Column, rows: Sequence[Row]) -> list[float | None]:
        """One value for each row, None for an empty cell. Beside a matrix, words such as NaN count as empty."""
        return self._read(column, rows, column.cells(rows), gaps=self._table.shape.is_matrix)

    def coordinates(self, column: Column) -> list[float]:
        rows = self._table.rows
        values = self._read(column, rows, column.cells(rows), gaps=False)
        if None in values:
            raise column.fault(rows[values.index(None)], "Give the row its position, or remove it.")
        return [value for value in values if value is not None]

    def costs(self, column: Column, rows: Sequence[Row]) -> Floats:
        """Those of links, with NaN for none."""
        cells, no_link = column.cells(rows), self._choices.no_link
        if no_link is not None:
            cells = ["" if no_link in (numeral(cell) or ())[:2] else cell for cell in cells]
        for row, found in zip(rows, map(numeral, cells), strict=True) if column.timed else ():
            if found and found.likely and found.unit != CLOCK:
                raise column.fault(row, "The column's other costs are times: write it as h:mm too.")
        return np.array(self._read(column, rows, cells, gaps=True), dtype=float)

    def currencies(self, columns: Iterable[Column], headings: Iterable[str]) -> frozenset[str]:
        """Those that the cells read so far in these columns show, or else those that the headings name."""
        units = {unit for column in columns for unit in self._units.get(column, ())}
        found = {unit for unit in units if re.fullmatch(CURRENCY, unit, re.IGNORECASE)}
        return frozenset(found or filter(None, map(currency_in, headings)))

    def _note_once(self, topic: str, note: str) -> None:
        if topic not in self._noted:
            self._noted.add(topic)
            self._notes.append(note)

    def _read(self, column: Column, rows: Sequence[Row], cells: list[Cell], *, gaps: bool) -> list[float | None]:
        least = -MAX_NUMBER if column in map(self._table.fields.get, self._table.position) and not gaps else 0
        if column not in self._marks and has_factor(column.heading) and any(map(numeral, cells)):
            self._notes.append(f"Column {column} is read as written, not multiplied by a thousand or a million.")
        marks, units = self._marks.setdefault(column, {}), self._units.setdefault(column, {})
        # Most long columns have nothing left to settle.
        lines = "\n".join([*map(str, cells), ""]) if self._table.separator else "?"
        if _UNSIGNED[next(iter(marks), None)].fullmatch(lines):
            return [*map(float, lines.replace(",", ".").split())]

        numerals, unclear = [*map(numeral, cells)], []
        for row, cell, found in zip(rows, cells, numerals, strict=True):
            if cell == "" or (gaps and is_no_link(cell)):
                continue
            if found is None or (found.unit == CLOCK and (least or not column.timed)):
                raise column.fault(row, "Use a plain number, such as 1250 or 12.5.")
            if mark := found.mark:
                marks.setdefault(mark, row)
            elif found.point != found.comma:
                unclear.append((row, found))
            if found.unit == CLOCK and found.likely:
                self._note_once(CLOCK, f"Times are read as minutes: {shown(cell)} is {found.likely:.6g}.")
            elif found.unit not in ("", CLOCK):
                units.setdefault(found.unit, row)
        for seen, what in ((marks, "decimal mark"), (units, "unit")):
            if len(seen) > 1:
                first, second, *_ = seen.values()
                other = f"{written(cell := first.cells[column.at])} {getattr(cell, 'currency', '')}".strip()
                raise column.fault(second, f"Row {first.number} has {shown(other)}: use one {what} in a column.")
        if unclear and not marks:
            marks[self._settle(unclear, column)] = unclear[0][0]
        mark = next(iter(marks), "point")
        values: list[float | None] = [getattr(found, mark) if found else None for found in numerals]
        for row, value in zip(rows, values, strict=True):
            if value is not None and not least <= value <= MAX_NUMBER:
                raise column.fault(row, f"Use a number from {least:g} to {MAX_NUMBER:g}{', or none' if gaps else ''}.")
        return values

    def _settle(self, unclear: Sequence[tuple[Row, Numeral]], column: Column) -> str:
        (row, found), separator, chosen = unclear[0], self._table.separator, self._choices.decimal
        cells = [written(row.cells[column.at]) for row, _ in unclear]
        mark = self._table_mark or self._likely_mark(cells, column)
        said = f"{column.where(row)} holds {shown(cells[0])}"
        if chosen and chosen != mark:
            self._note_once("mark", f"{said}, taken as {getattr(found, chosen):.12g} by your decimal mark.")
        if chosen:
            return chosen
        if mark is None:
            question = f"{said}, which can be {found.point:.12g} or {found.comma:.12g}. Choose the decimal mark."
            raise which(question, "decimal", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"})
        as_programs_write = mark == "point" and "," not in cells[0] and separator != ";"
        if not (as_programs_write and (self._table_mark or separator == ",")):
            cure = "If that is wrong, choose the decimal mark."
            self._note_once("mark", f"{said}, taken as {getattr(found, mark):.12g}. {cure}")
        return mark

    def _likely_mark(self, cells: Sequence[str], column: Column) -> str | None:
        separator = self._table.separator
        seen, other = ("comma", "point") if "," in cells[0] else ("point", "comma")
        if separator == ",":
            return "point"
        if all(re.search(r"[.,]\d00", cell) for cell in cells):  # 42.000 and 12,500: few pad their decimals so
            return other if separator == ";" or seen == "comma" else None
        is_position = column in (self._table.fields.get(Field.X), self._table.fields.get(Field.Y))
        return seen if is_position or (seen == "point" and separator != ";") else None

    @cached_property
    def _table_mark(self) -> str | None:
        """The decimal mark that the table's other numbers agree on."""
        table, numeric = self._table, (*COORDINATES, Field.COST, Field.WEIGHT, Field.LINK)
        columns = [table.fields[field] for field in numeric if field in table.fields]
        if table.shape.is_matrix:
            columns = [column for column in table.columns if column is not table.fields.get(Field.NAME)]
        marks = {found.mark for its in columns for found in map(numeral, its.cells(table.rows)) if found} - {None}
        return marks.pop() if len(marks) == 1 else None
