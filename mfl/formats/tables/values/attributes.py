"""What a row says of its site or its customer, in a table of any shape."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from mfl.formats.choices import Choices
from mfl.formats.contents import UNCAPACITATED, Place, Point, Sources, is_idle
from mfl.formats.tables.cells import Cell, Row, folded, written
from mfl.formats.tables.table import WIDE, Shape, Table, row_numbers
from mfl.formats.tables.values import dates
from mfl.formats.tables.values.numerals import Numbers, currency_in
from mfl.formats.tables.values.vocabulary import Field, meaning, words_of
from mfl.model.validation import MAX_FACILITIES, shown
from mfl.model.words import listed

OF_SITES = (Field.COST, Field.OPEN, Field.PLANNED)
OF_CUSTOMERS = (Field.WEIGHT, Field.K, Field.DATE)

_YES = {"1", "yes", "y", "true", "t", "x", "ja", "wahr", "oui", "vrai", "si", "sim", "✓", "✔"}
_NO = {"", "0", "no", "n", "false", "f", "nein", "falsch", "non", "faux", "nao", "na", "n a", "none", "nan"}
_OPEN = {"open", "opened", "existing", "exists", "active", "operating", "operational", "built", "current"}
_PLANNED = {"planned", "plan"}
_NEITHER = {"closed", "candidate", "new", "potential", "proposed", "inactive", "possible", "option", "future"}
_OFFERS = {
    Field.OPEN: "could mark the sites that are already open, which then cost nothing to open",
    Field.DATE: "holds dates, which could set the order of arrival",
}


def marked(cell: Cell, field: Field) -> bool | None:
    """Whether a cell says that its site is open, or planned; None if it says neither yes nor no."""
    word = written(cell) if written(cell) in _YES else folded(written(cell))
    if word in _YES or word in (_OPEN if field is Field.OPEN else _PLANNED):
        return True
    return False if word in _NO or word in _NEITHER or word in _OPEN or word in _PLANNED else None


def holds_marks(cells: Sequence[Cell], field: Field) -> bool:
    return None not in [marked(cell, field) for cell in cells]


def offers(table: Table) -> dict[Field, int]:
    """The columns that would change the problem if the user chose them."""
    found: dict[Field, int] = {}
    for j in range(len(table.header[:WIDE])):
        if j not in table.columns.values():
            cells, words = table.sample(j), set(words_of(table.header[j]))
            says_open = words & _OPEN or any(folded(written(cell)) in _OPEN for cell in cells)
            if says_open and holds_marks(cells, Field.OPEN) and any(marked(cell, Field.OPEN) for cell in cells):
                found.setdefault(Field.OPEN, j)
            elif dates.holds_dates(cells) and (words & {"date", "day"} or not written(max(cells, key=str)).isdigit()):
                found.setdefault(Field.DATE, j)
    idle = {Shape.SITES: Field.DATE, Shape.CUSTOMERS: Field.OPEN}.get(table.shape)
    return {field: j for field, j in found.items() if field not in table.columns and field is not idle}


def note_unused(table: Table, unused: Collection[int], notes: list[str]) -> None:
    """Name each column that is not used, and say why where the user may have counted on it."""
    offered, others = {j: field for field, j in offers(table).items()}, []
    for j in unused:
        heading = shown(table.heading(j))
        field, _ = meaning(table.header[j]) or (None, 0)
        if j in offered:
            notes.append(f"Column {heading} {_OFFERS[offered[j]]}. It is not used unless you choose it.")
        elif field is Field.CAPACITY or j == table.columns.get(Field.CAPACITY):
            notes.append(f"Column {heading} is not used: {UNCAPACITATED}.")
        elif field and field in (Field.COST, Field.WEIGHT) and table.columns.get(field, j) != j:
            taken = shown(table.heading(table.columns[field]))
            notes.append(f"Column {taken} is taken as the {field}; {heading} could be too.")
        else:
            others.append(heading)
    if others:
        notes.append(f"Columns not used: {listed(others, 20)}.")


class Attributes:
    """Reads the columns of `fields`, as far as the table has them."""

    def __init__(self, table: Table, fields: Collection[Field], choices: Choices, notes: list[str]) -> None:
        self._table = replace(table, columns={field: j for field, j in table.columns.items() if field in fields})
        self._choices, self._notes = choices, notes
        self.numbers = Numbers(table, choices.decimal, notes)

    @property
    def columns(self) -> set[int]:
        return set(self._table.columns.values())

    @property
    def sources(self) -> Sources:
        source = self._table.source
        return Sources(
            cost=source(Field.COST),
            already_open=source(Field.OPEN),
            planned=source(Field.PLANNED),
            weight=source(Field.WEIGHT),
            k=source(Field.K),
            arrival=source(Field.DATE),
        )

    def currencies(self, *columns: int) -> frozenset[str]:
        """Those of the opening costs and of `columns`, by their cells or else by their headings."""
        priced = [*columns, *([self._table.columns[Field.COST]] if Field.COST in self._table.columns else [])]
        return self.numbers.currencies(priced) or frozenset(currency_in(self._table.header[j]) for j in priced) - {""}

    def sites(self, rows: Sequence[Row], name: int | None, points: Sequence[Point | None] = ()) -> list[Place]:
        table, column = self._table, self._table.columns.get(Field.COST)
        costs = self._numbers(Field.COST, rows)
        gaps = [
            table.where(row, column) if column is not None and cost is None else None
            for row, cost in zip(rows, costs, strict=True)
        ]
        marks = {"already_open": self._marks(Field.OPEN, rows), "planned": self._marks(Field.PLANNED, rows)}
        return self._places(rows, name, points, cost=costs, gap=gaps, **marks)

    def customers(self, rows: Sequence[Row], name: int | None, points: Sequence[Point | None] = ()) -> list[Place]:
        table = self._table
        weights, needs = self._numbers(Field.WEIGHT, rows), self._numbers(Field.K, rows)
        for row, k in zip(rows, needs, strict=True):
            if k is not None and not (k.is_integer() and 1 <= k <= MAX_FACILITIES):
                raise table.fault(row, table.columns[Field.K], f"Use a whole number from 1 to {MAX_FACILITIES:,}.")
        if Field.WEIGHT in table.columns:
            heading = shown(table.heading(table.columns[Field.WEIGHT]))
            if idle := [row for row, weight in zip(rows, weights, strict=True) if is_idle(weight)]:
                self._notes.append(f"Column {heading} is 0 in {row_numbers(idle)}: no customer is placed there.")
            if empty := [row for row, weight in zip(rows, weights, strict=True) if weight is None]:
                self._notes.append(f"Column {heading} is empty in {row_numbers(empty)}: the weight is 1.")
        arrivals = {}
        if Field.DATE in table.columns:
            arriving = [row for row, weight in zip(rows, weights, strict=True) if not is_idle(weight)]
            days = dates.column(table, table.columns[Field.DATE], arriving, self._choices.dates, self._notes)
            arrivals = {id(row): day for row, day in zip(arriving, days, strict=True)}
        ks = [int(k) if k else None for k in needs]
        return self._places(rows, name, points, weight=weights, k=ks, arrival=[arrivals.get(id(row)) for row in rows])

    def _places(
        self, rows: Sequence[Row], name: int | None, points: Sequence[Point | None], **values: Sequence[Any]
    ) -> list[Place]:
        label, key = self._table.label, self._table.columns.get(Field.KEY)
        return [
            Place(
                name=label(row, name) or None,
                key=label(row, key) or None,
                point=points[i] if points else None,
                **{attribute: column[i] for attribute, column in values.items()},
            )
            for i, row in enumerate(rows)
        ]

    def _numbers(self, field: Field, rows: Sequence[Row]) -> list[float | None]:
        columns = self._table.columns
        return (
            self.numbers.column(columns[field], rows, gaps=self._table.shape.is_matrix)
            if field in columns
            else [None] * len(rows)
        )

    def _marks(self, field: Field, rows: Sequence[Row]) -> list[bool | None]:
        if (column := self._table.columns.get(field)) is None:
            return [None] * len(rows)
        return [mark(self._table, row, column, field) for row in rows]


def mark(table: Table, row: Row, column: int, field: Field) -> bool:
    if (found := marked(row.cells[column], field)) is None:
        raise table.fault(row, column, "Write yes or no.")
    return found
