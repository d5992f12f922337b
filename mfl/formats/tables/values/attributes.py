"""What a row says of its site or its customer, in a table of any shape."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from typing import Any

from mfl.formats.choices import Choices
from mfl.formats.contents import UNCAPACITATED, Place, Point, is_idle
from mfl.formats.tables.cells import WIDE, Cell, Row, folded, row_numbers, written
from mfl.formats.tables.profile import Column
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.values import dates
from mfl.formats.tables.values.numbers import Numbers
from mfl.formats.tables.values.vocabulary import Field, word_lists, words_of
from mfl.model.validation import MAX_FACILITIES, InputError
from mfl.model.words import listed

_MARKS = word_lists("marks")
_OFFERS = {
    Field.OPEN: "could mark the sites that are already open, which then cost nothing to open",
    Field.DATE: "holds dates, which could set the order of arrival",
}


def marked(cell: Cell, field: Field) -> bool | None:
    """Whether a cell says that its site is open, or planned; None if it says neither yes nor no."""
    word = written(cell) if written(cell) in _MARKS["yes"] else folded(written(cell))
    if word in _MARKS["yes"] or word in _MARKS[field]:
        return True
    return False if not word or any(word in words for words in _MARKS.values()) else None


def can_be(column: Column, field: Field | None) -> bool:
    """A heading such as "planned" may as well stand over years."""
    return field not in (Field.OPEN, Field.PLANNED) or None not in [marked(cell, field) for cell in column.sample]


def offers(table: Table) -> dict[Field, Column]:
    """The columns that would change the problem if the user chose them."""
    found: dict[Field, Column] = {}
    for column in table.spare[:WIDE]:
        cells, words = column.words, set(words_of(column.heading))
        says_open = words & _MARKS["open"] or any(folded(cell) in _MARKS["open"] for cell in cells)
        if says_open and can_be(column, Field.OPEN) and any(marked(cell, Field.OPEN) for cell in cells):
            found.setdefault(Field.OPEN, column)
        elif dates.holds_dates(cells) and (words & {"date", "day"} or not max(cells).isdigit()):
            found.setdefault(Field.DATE, column)
    idle = {Shape.SITES: Field.DATE, Shape.CUSTOMERS: Field.OPEN}.get(table.shape)
    return {field: column for field, column in found.items() if field not in table.fields and field is not idle}


def note_unused(table: Table, used: Collection[Column | None], notes: list[str]) -> None:
    """Name each other column, and say why it is not used where the user may have counted on it."""
    offered, others = {column: field for field, column in offers(table).items()}, []
    capacities = table.fields.get(Field.CAPACITY)
    for column in (its for its in table.columns if (its not in used or its is capacities) and not its.empty):
        field = column.field
        if column in offered:
            notes.append(f"Column {column} {_OFFERS[offered[column]]}. It is not used unless you choose it.")
        elif field is Field.CAPACITY or column is capacities:
            notes.append(f"Column {column} is not used as a limit: {UNCAPACITATED}.")
        elif field and field in (Field.COST, Field.WEIGHT) and table.fields.get(field, column) is not column:
            notes.append(f"Column {table.fields[field]} is taken as the {field}; {column} could be too.")
        else:
            others.append(str(column))
    if others:
        notes.append(f"Columns not used: {listed(others, 20)}.")


class Attributes:
    """Reads places from rows, and keeps track of the columns that it has used."""

    def __init__(self, table: Table, choices: Choices, notes: list[str]) -> None:
        self._table, self._choices, self._notes = table, choices, notes
        self.numbers, self._quietly = Numbers(table, choices, notes), Numbers(table, choices, [])
        self.used: dict[Field, Column] = {}

    @property
    def sources(self) -> dict[Field, str]:
        return {field: f"column {column}" for field, column in self.used.items()}

    def currencies(self, *columns: Column) -> frozenset[str]:
        """Those of the opening costs and of `columns`."""
        priced = [*columns, *([self.used[Field.COST]] if Field.COST in self.used else [])]
        return self.numbers.currencies(priced, (column.heading for column in priced))

    def places(
        self, fields: Iterable[Field], rows: Sequence[Row], name: Column | None, points: Sequence[Point | None] = ()
    ) -> list[Place]:
        columns = {field: self._table.fields[field] for field in fields if field in self._table.fields}
        self.used |= columns
        said: list[dict[str, Any]] = [{"name": name.name(row) or None} if name else {} for row in rows]
        for field, column in columns.items():
            # A row with the weight 0 needs no date.
            needed = [i for i, its in enumerate(said) if field is not Field.DATE or not is_idle(its.get("weight"))]
            for i, value in zip(needed, self.values(field, column, [rows[i] for i in needed]), strict=True):
                said[i][field.value] = value
                if field is Field.COST and value is None:
                    said[i]["gap"] = column.where(rows[i])
        if weights := columns.get(Field.WEIGHT):
            if idle := [row for row, its in zip(rows, said, strict=True) if is_idle(its["weight"])]:
                self._notes.append(f"Column {weights} is 0 in {row_numbers(idle)}: no customer is placed there.")
            if empty := [row for row, its in zip(rows, said, strict=True) if its["weight"] is None]:
                self._notes.append(f"Column {weights} is empty in {row_numbers(empty)}: the weight is 1.")
        return [Place(point=points[i] if points else None, **its) for i, its in enumerate(said)]

    def values(self, field: Field, column: Column, rows: Sequence[Row]) -> Sequence[Any]:
        """The cells of a column in these rows, as values of the field."""
        if field is Field.KEY:
            return [column.name(row) or None for row in rows]
        if field is Field.CAPACITY:  # they change no answer, so "unlimited" is no reason to refuse a file
            with suppress(InputError):
                return self._quietly.amounts(column, rows)
            return [None] * len(rows)
        if field is Field.DATE:
            return dates.read(column, rows, self._choices.dates, self._notes)
        if field in (Field.OPEN, Field.PLANNED):
            marks = [marked(cell, field) for cell in column.cells(rows)]
            if None in marks:
                raise column.fault(rows[marks.index(None)], "Write yes or no.")
            return marks
        amounts = self.numbers.amounts(column, rows)
        for row, k in zip(rows, amounts, strict=True) if field is Field.K else ():
            if k is not None and not (k.is_integer() and 1 <= k <= MAX_FACILITIES):
                raise column.fault(row, f"Use a whole number from 1 to {MAX_FACILITIES:,}.")
        return [int(k) if k else None for k in amounts] if field is Field.K else amounts
