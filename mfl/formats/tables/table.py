"""A table, with what its rows and columns are taken to mean."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum, StrEnum
from itertools import chain

from mfl.formats.tables.cells import Cell, Row, Unsaved, collected, written
from mfl.formats.tables.values.vocabulary import Field, Role
from mfl.model.validation import MAX_TEXT, InputError, shown, text
from mfl.model.words import letters, listed

SAMPLE, WIDE = 50, 200  # the rows and columns that a guess looks at


class Shape(StrEnum):
    """What the rows are."""

    MARKED = "marked"  # sites and customers, and a column says which
    BOTH = "both"
    SITES = "sites"
    CUSTOMERS = "customers"
    COSTS_BY_CUSTOMER = "costs-by-customer"  # a cost matrix with a row for each customer
    COSTS_BY_SITE = "costs-by-site"
    LINKS = "links"  # a site, a customer and the cost between them
    UNUSED = "unused"

    @property
    def is_matrix(self) -> bool:
        return self in (Shape.COSTS_BY_CUSTOMER, Shape.COSTS_BY_SITE)

    @property
    def gives_costs(self) -> bool:
        return self.is_matrix or self is Shape.LINKS

    @property
    def lists_places(self) -> bool:
        return not self.gives_costs and self is not Shape.UNUSED


class Strength(IntEnum):
    """How well a table fits a shape."""

    NONE = 0
    POSSIBLE = 1  # nothing is against it; too little to read it so unasked
    LIKELY = 2
    SURE = 3


@dataclass(frozen=True)
class Fit:
    """One way to read a table. `words` say what and why, and can follow "as"; `flag` chooses it in the command line."""

    strength: Strength
    shape: Shape
    columns: Mapping[Field, int]
    words: str
    flag: str


# The ways to say where a row is, the most exact first.
POSITIONS = ((Field.LATITUDE, Field.LONGITUDE), (Field.X, Field.Y), (Field.CITY,))


def placing(position: tuple[Field, ...]) -> tuple[Field, ...]:
    """A position's fields, with those that can narrow it."""
    return (*position, Field.STATE, Field.COUNTRY) if Field.CITY in position else position


PLACING = {field for position in POSITIONS for field in placing(position)}


@dataclass(frozen=True, kw_only=True)
class Table:
    """Every row is as wide as the header. To correct a guess, replace `shape`, `columns` or `roles`."""

    name: str
    header: list[str]
    rows: list[Row]
    shape: Shape
    columns: Mapping[Field, int]
    roles: Mapping[str, Role] = field(default_factory=dict)  # what the words in the type column mean
    separator: str = ""
    rest: Callable[[], Iterator[list[Row]]] | None = None  # the rows after `rows`, of a long text
    fits: Sequence[Fit] = ()  # every reading that was weighed
    rivals: Sequence[Fit] = ()  # those among which the user must choose

    def batches(self) -> Iterator[list[Row]]:
        return chain([self.rows], self.rest() if self.rest else ())

    def whole(self) -> "Table":
        """With all of its rows at hand, if a table may have so many."""
        return replace(self, rows=collected(self.batches()), rest=None)

    def sample(self, column: int) -> list[Cell]:
        """What a guess looks at: the column's first and last cells."""
        return [row.cells[column] for row in self.rows[:SAMPLE] + self.rows[SAMPLE:][-SAMPLE:]]

    def source(self, field: Field) -> str:
        """A field's column in words; empty if it has none."""
        return f"column {shown(self.heading(self.columns[field]))}" if field in self.columns else ""

    @property
    def position(self) -> tuple[Field, ...]:
        return next((fields for fields in POSITIONS if all(field in self.columns for field in fields)), ())

    def heading(self, column: int) -> str:
        return self.header[column] or letters(column)

    def where(self, row: Row, column: int) -> str:
        return f"Row {row.number}, column {shown(self.heading(column))}"

    def fault(self, row: Row, column: int, cure: str) -> InputError:
        if isinstance(row.cells[column], Unsaved):
            return unsaved_fault(self.where(row, column), row.cells[column])
        cell = written(row.cells[column])
        return InputError(f"{self.where(row, column)} {f'holds {shown(cell)}' if cell else 'is empty'}. {cure}")

    def label(self, row: Row, column: int | None) -> str:
        """A cell as a name; empty if there is no such column."""
        if column is None:
            return ""
        label = written(row.cells[column])
        if isinstance(label, Unsaved):
            raise unsaved_fault(self.where(row, column), label)
        return label if len(label) <= MAX_TEXT else text(label, self.where(row, column))


def unsaved_fault(where: str, cell: Cell) -> InputError:
    return InputError(
        f"{where}: the {cell} has no saved value. Open the workbook in a spreadsheet and save it, which works it out."
    )


def row_numbers(rows: Sequence[Row]) -> str:
    """row 3; rows 3, 4 and 9."""
    return f"row{'s' * (len(rows) > 1)} {listed([str(row.number) for row in rows], 6)}"
