"""The files on the page "Your data", with the user's corrections, until they become a scenario."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mfl.board.workspace import require_showable
from mfl.formats.choices import ChoiceNeededError, Choices
from mfl.formats.files import examine
from mfl.formats.tables.assembly import assemble, attributed
from mfl.formats.tables.geography import cities
from mfl.formats.tables.geography.positions import city_names
from mfl.formats.tables.guessing import leaning
from mfl.formats.tables.shapes.places import NO_OPENING_COSTS
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_NUMBER, InputError, shown

File = tuple[str, bytes]


@dataclass(frozen=True)
class Assembled:
    scenario: Scenario | None = None
    notes: Sequence[str] = ()
    refusal: InputError | None = None
    stand_in_cost: float | None = None  # the opening cost that we made up, for want of any


@dataclass(frozen=True)
class Draft:
    """Holds either `tables`, or a scenario that came `complete`."""

    files: Sequence[File]
    choices: Choices
    notes: Sequence[str]
    tables: Sequence[Table] = ()
    complete: Scenario | None = None
    positions: dict[int, tuple[Field, ...]] = field(
        default_factory=dict
    )  # by table, while its columns are being chosen

    def choosing(self, **choices: object) -> "Draft":
        return replace(self, choices=replace(self.choices, **choices))  # type: ignore[arg-type]

    def with_table(self, index: int, table: Table) -> "Draft":
        return replace(self, tables=[*self.tables[:index], table, *self.tables[index + 1 :]])

    def with_encoding(self, encoding: str | None) -> "Draft":
        """Read again, with the corrections kept."""
        fresh = start(self.files, replace(self.choices, encoding=encoding))
        if [len(table.header) for table in fresh.tables] != [len(table.header) for table in self.tables]:
            return fresh
        pairs = zip(self.tables, fresh.tables, strict=True)
        tables = [
            replace(old, header=new.header, rows=new.rows, roles={**new.roles, **old.roles}) for old, new in pairs
        ]
        return replace(fresh, tables=tables, positions=self.positions)

    def with_second(self, file: File) -> "Draft":
        """With another file, and the corrections to the first kept."""
        fresh = start([*self.files, file], self.choices)
        first = self.tables[0]
        kept = replace(first, shape=fresh.tables[0].shape) if first.shape is Shape.BOTH else first
        return replace(fresh, positions=self.positions).with_table(0, kept)

    @cached_property
    def outcome(self) -> Assembled:
        notes, choices, stand_in = [*self.notes], self.choices, None
        try:
            if self.complete is not None:
                scenario = replace(self.complete, k=choices.k or self.complete.k)
            elif choices.opening_cost is not None:
                scenario = assemble(self.tables, choices, notes)
            else:
                scenario, stand_in = self._without_given_cost(notes)
            require_showable(scenario)
        except InputError as refusal:
            return Assembled(notes=notes, refusal=refusal)
        return Assembled(scenario, notes, stand_in_cost=stand_in)

    def _without_given_cost(self, notes: list[str]) -> tuple[Scenario, float | None]:
        """A file with no opening costs at all gets one at which a few sites open."""
        try:
            return assemble(self.tables, self.choices, notes), None
        except ChoiceNeededError as error:
            if not error.question.endswith(NO_OPENING_COSTS):
                raise
            notes[:] = self.notes
        free = assemble(self.tables, replace(self.choices, opening_cost=0.0), [])
        require_showable(free)
        links = free.matrix[np.isfinite(free.matrix)]
        cost = min(float(f"{links.sum() / len(free.facilities) / 12:.2g}"), MAX_NUMBER) or 1.0
        return assemble(self.tables, replace(self.choices, opening_cost=cost), notes), cost

    @cached_property
    def doubtful_cities(self) -> dict[str, cities.Match]:
        """The names that are not exactly one city; first those that the user must settle."""
        matches: dict[str, cities.Match] = {}
        for table in self.tables:
            if Field.CITY in table.position and table.shape is not Shape.UNUSED and not table.shape.is_matrix:
                with suppress(InputError):  # the outcome tells of it
                    matches |= cities.match(city_names(table))
        doubtful = [(name, match) for name, match in matches.items() if len(match.options) != 1]
        return dict(sorted(doubtful, key=lambda entry: entry[1].city is not None))


def start(files: Sequence[File], choices: Choices | None = None) -> Draft:
    if len(files) > 2:
        raise InputError(f"{len(files)} files are too many. Choose one, or one of sites and one of customers.")
    choices = choices or Choices()
    notes: list[str] = []
    tables: list[Table] = []
    for name, data in files:
        with attributed(name if len(files) > 1 else "", notes):
            found = examine(data, name, replace(choices, k=None), notes)
        if not isinstance(found, Scenario):
            tables += found
        elif len(files) > 1:
            raise InputError(f"{shown(name)} has both sites and customers already. Choose it alone.")
        else:
            return Draft(files, choices, notes, complete=found)
    plain = [table for table in tables if table.shape is Shape.BOTH]
    if len(files) > 1 and len(plain) == 2:
        sites = max(plain, key=leaning)
        shapes = {id(table): Shape.SITES if table is sites else Shape.CUSTOMERS for table in plain}
        tables = [replace(table, shape=shapes.get(id(table), table.shape)) for table in tables]
    return Draft(files, choices, notes, tables)
