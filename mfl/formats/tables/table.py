"""A table, with what its rows and columns are taken to mean."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum, StrEnum
from itertools import chain
from typing import Any, NamedTuple

from mfl.formats.tables.cells import Row, collected
from mfl.formats.tables.profile import Column
from mfl.formats.tables.values.vocabulary import Field, Role, guess_columns

# The ways to say where a row is, the most exact first; each with the fields that can narrow it.
POSITIONS = {
    (Field.LATITUDE, Field.LONGITUDE): (Field.LATITUDE, Field.LONGITUDE),
    (Field.X, Field.Y): (Field.X, Field.Y),
    (Field.CITY,): (Field.CITY, Field.STATE, Field.COUNTRY),
}
PLACING = set(chain(*POSITIONS.values()))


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


class Fit(NamedTuple):
    """One way to read a table. `words` say what and why, and can follow "as"; `flag` chooses it in the command line."""

    strength: Strength
    shape: Shape
    fields: Mapping[Field, Column]
    words: str = ""
    flag: str = ""
    assumed: bool = False  # which end holds the sites rests on a default, and not on evidence
    proved: bool = False  # by words, so that what the values look like cannot shake it


@dataclass(frozen=True, kw_only=True, eq=False)
class Table:
    """Every row has a cell for each column. To correct a guess, replace `shape`, `fields` or `roles`."""

    name: str
    columns: Sequence[Column]
    rows: list[Row]
    fields: Mapping[Field, Column]
    shape: Shape = Shape.BOTH
    roles: Mapping[str, Role] = field(default_factory=dict)  # what the words in the type column mean
    separator: str = ""
    rest: Callable[[], Iterator[list[Row]]] | None = None  # the rows after `rows`, of a long text
    fits: Sequence[Fit] = ()  # every reading that was weighed: as places, as a matrix, as links
    rivals: Sequence[Fit] = ()  # those among which the user must choose
    assumed: bool = False  # see Fit
    answers: Mapping[str, Any] = field(default_factory=dict)  # the `Choices` that hold for this table alone

    @property
    def title(self) -> str:
        return re.sub(r"\.[a-zA-Z]{3,4}$", "", self.name)

    @property
    def header(self) -> list[str]:
        return [column.heading for column in self.columns]

    @property
    def position(self) -> tuple[Field, ...]:
        return next((fields for fields in POSITIONS if all(field in self.fields for field in fields)), ())

    @property
    def spare(self) -> list[Column]:
        """The columns that no field has."""
        return [column for column in self.columns if column not in self.fields.values()]

    def batches(self) -> Iterator[list[Row]]:
        return chain([self.rows], self.rest() if self.rest else ())

    def whole(self) -> "Table":
        """With all of its rows at hand, if a table may have so many."""
        return replace(self, rows=collected(self.batches()), rest=None)


def studied(name: str, header: Sequence[str], rows: list[Row], separator: str = "") -> Table:
    """The table with a profile of each column, and the fields that the headings alone suggest."""
    columns = [Column(at, heading, rows, separator) for at, heading in enumerate(header)]
    fields = {field: columns[at] for field, at in guess_columns(header).items()}
    return Table(name=name, columns=columns, rows=rows, fields=fields, separator=separator)
