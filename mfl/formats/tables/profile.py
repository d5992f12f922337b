"""The profile of a column: what its heading means, and what its values look like. Shapes are judged by these."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from mfl.formats.tables.cells import SAMPLE, WIDE, Cell, Row, Unsaved, loosely, written
from mfl.formats.tables.values import vocabulary
from mfl.formats.tables.values.numerals import CLOCK, mostly_numbers, numeral
from mfl.formats.tables.values.vocabulary import COORDINATES, Field, is_identifier, link_cost, link_end
from mfl.model.validation import MAX_TEXT, InputError, shown, text
from mfl.model.words import letters

_ONE_OF_MANY = re.compile(r"[a-z][ _]?[A-Z]$|\d$")  # "Depot A" over numbers is one site's column in a matrix
_HEAD = 5_000  # the rows in which repeated names are looked for


class Column:
    """In a message it stands as its heading, in quotes."""

    def __init__(self, at: int, heading: str, rows: Sequence[Row], separator: str) -> None:
        self.at, self.heading, self.label, self._rows = at, heading, heading or letters(at), rows
        found: tuple[Field | None, int] = vocabulary.meaning(heading) or (None, 0)
        self.field, self.rank = found
        self.plain_field, self.cost_rank = vocabulary.plain_meaning(heading), link_cost(heading)
        self.identifies = is_identifier(heading)
        some = SAMPLE if at < WIDE else 2
        self.sample = self.cells([*rows[:some], *rows[max(some, len(rows) - some) :]])  # the first and the last
        self.words = [*map(written, self.sample)]
        self.filled = [word for word in self.words if word]
        self.numeric = mostly_numbers(self.sample)
        numerals = [*filter(None, map(numeral, self.sample))]
        commas = any(its.mark == "comma" for its in numerals) or (separator == ";" and "," in "".join(self.words))
        self.values = [its.comma if commas and its.comma is not None else its.likely for its in numerals]
        times = sum(its.unit == CLOCK for its in numerals)
        self.timed = 0 < times >= sum(its.unit != CLOCK and its.likely != 0 for its in numerals)
        places = sorted(len(f"{abs(value) % 1:.7f}".rstrip("0")) - 2 for value in self.values)
        self.decimals = places[len(places) // 2] if places and not self.timed else 0  # of most values
        self.is_axis = self.field in COORDINATES or (self.decimals > 2 and self.cost_rank is None)  # or may be one
        one_of_many = self.numeric and _ONE_OF_MANY.search(heading) and not self.identifies
        self.end = None if one_of_many else link_end(heading)

    def __str__(self) -> str:
        return shown(self.label)

    @cached_property
    def head(self) -> list[Cell]:
        return self.cells(self._rows[:_HEAD])

    @cached_property
    def names(self) -> set[Cell]:
        return set(self.head)

    @cached_property
    def keys(self) -> set[str]:
        """All of its names, as other tables may spell them."""
        return {loosely(written(cell)) for cell in set(self.cells(self._rows))} - {""}

    @property
    def empty(self) -> bool:
        return all(row.cells[self.at] == "" for row in self._rows)

    def follows(self, other: "Column") -> bool:
        """Whether it has one value for each of the other's names, which repeat."""
        first: dict[Cell, object] = {}
        given = ((name, numeral(cell) or cell) for name, cell in zip(other.head, self.head, strict=True) if cell != "")
        return len(other.names) < len(other.head) and all(first.setdefault(name, its) == its for name, its in given)

    def cells(self, rows: Iterable[Row]) -> list[Cell]:
        at = self.at
        return [row.cells[at] for row in rows]

    def name(self, row: Row) -> str:
        name = written(row.cells[self.at])
        if isinstance(name, Unsaved):
            raise name.fault(self.where(row))
        return name if len(name) <= MAX_TEXT else text(name, self.where(row))

    def where(self, row: Row) -> str:
        return f"Row {row.number}, column {self}"

    def fault(self, row: Row, cure: str) -> InputError:
        if isinstance(cell := written(row.cells[self.at]), Unsaved):
            return cell.fault(self.where(row))
        return InputError(f"{self.where(row)} {f'holds {shown(cell)}' if cell else 'is empty'}. {cure}")
