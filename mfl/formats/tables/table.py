"""A table, with what its rows and columns are taken to mean."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from mfl.formats.tables.cells import Row, written
from mfl.formats.tables.values.vocabulary import Field, Role
from mfl.model.validation import MAX_TEXT, InputError, shown, text
from mfl.model.words import letters, listed


class Shape(StrEnum):
    """What the rows are."""

    MARKED = "marked"  # sites and customers, and a column says which
    BOTH = "both"
    SITES = "sites"
    CUSTOMERS = "customers"
    COSTS_BY_CUSTOMER = "costs-by-customer"  # a cost matrix with a row for each customer
    COSTS_BY_SITE = "costs-by-site"
    UNUSED = "unused"

    @property
    def is_matrix(self) -> bool:
        return self in (Shape.COSTS_BY_CUSTOMER, Shape.COSTS_BY_SITE)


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

    @property
    def position(self) -> tuple[Field, ...]:
        return next((fields for fields in POSITIONS if all(field in self.columns for field in fields)), ())

    def heading(self, column: int) -> str:
        return self.header[column] or letters(column)

    def where(self, row: Row, column: int) -> str:
        return f"Row {row.number}, column {shown(self.heading(column))}"

    def fault(self, row: Row, column: int, cure: str) -> InputError:
        cell = written(row.cells[column])
        return InputError(f"{self.where(row, column)} {f'holds {shown(cell)}' if cell else 'is empty'}. {cure}")

    def label(self, row: Row, column: int | None) -> str:
        """A cell as a name; empty if there is no such column."""
        if column is None:
            return ""
        label = written(row.cells[column])
        return label if len(label) <= MAX_TEXT else text(label, self.where(row, column))


def row_numbers(rows: Sequence[Row]) -> str:
    """row 3; rows 3, 4 and 9."""
    return f"row{'s' * (len(rows) > 1)} {listed([str(row.number) for row in rows], 6)}"
