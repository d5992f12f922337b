"""The files on the page "Your data", with the user's corrections, until they become a scenario."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mfl.board.state import require_showable
from mfl.formats.choices import ChoiceNeededError, Choices, Topic, attributed
from mfl.formats.contents import Contents, Reading, settle
from mfl.formats.files import File, examine, examine_all
from mfl.formats.tables import doubts
from mfl.formats.tables.arranging import arranged
from mfl.formats.tables.assembly import assemble
from mfl.formats.tables.geography import cities
from mfl.formats.tables.geography.positions import city_names
from mfl.formats.tables.guessing import with_shape
from mfl.formats.tables.past import candidates, forecast
from mfl.formats.tables.profile import Column
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_NUMBER, InputError, shown
from mfl.model.words import counted, listed
from mfl.scenarios.plans import doubt, forecast_optimum, with_plan

_MOST_FILES = 5
_PLAN_SECONDS = 10.0


@dataclass(frozen=True)
class Assembled:
    reading: Reading | None = None
    notes: Sequence[str] = ()
    refusal: InputError | None = None
    stand_in_cost: float | None = None  # the opening cost that we made up, for want of any

    @property
    def scenario(self) -> Scenario | None:
        return self.reading.scenario if self.reading else None

    @cached_property
    def placeholder(self) -> float | None:
        """A cost that may stand for "no route"."""
        return doubts.placeholder(self.scenario.distances) if self.scenario and self.scenario.clients else None


@dataclass(frozen=True)
class Draft:
    """Holds `tables`, or what came `complete`, or the question that keeps the file from being read."""

    files: Sequence[File]
    choices: Choices
    notes: Sequence[str]
    tables: Sequence[Table] = ()
    complete: Scenario | Contents | ChoiceNeededError | None = None
    past: Table | None = None  # customers to make a plan from
    past_name: str = ""  # of their file
    past_sheets: Sequence[Table] = ()  # those in it that can hold them
    past_notes: Sequence[str] = ()
    positions: dict[int, tuple[Field, ...]] = field(default_factory=dict)  # by table, while its columns are chosen

    @property
    def all_tables(self) -> list[Table]:
        return [*self.tables, self.past] if self.past else [*self.tables]

    def choosing(self, **choices: object) -> "Draft":
        chosen = replace(self.choices, **choices)  # type: ignore[arg-type]
        if (chosen.encoding, chosen.layout) == (self.choices.encoding, self.choices.layout):
            return replace(self, choices=chosen)
        return self._read_again(chosen)

    def answering(self, index: int, **answers: object) -> "Draft":
        """With choices that hold for one table alone."""
        table = self.all_tables[index]
        return self.with_table(index, replace(table, answers={**table.answers, **answers}))

    def with_table(self, index: int, table: Table) -> "Draft":
        if index == len(self.tables):
            return replace(self, past=table)
        return replace(self, tables=[*self.tables[:index], table, *self.tables[index + 1 :]])

    def _read_again(self, choices: Choices) -> "Draft":
        """With the corrections kept."""
        fresh = start(self.files, choices)
        again = replace(self, choices=choices, notes=fresh.notes, complete=fresh.complete)
        if [len(table.columns) for table in fresh.tables] != [len(table.columns) for table in self.tables]:
            return replace(again, tables=fresh.tables, positions={})
        return replace(again, tables=[*map(_corrected_as, self.tables, fresh.tables)])

    def with_another(self, file: File) -> "Draft":
        """With one more file, and the corrections to the others kept."""
        files, notes = [*self.files, file], list[str]()
        _check_count(len(files))
        fresh = [table for its in examine_all(files, self.choices, notes) for table in its]
        # A new piece of a list of links joins the earlier ones, and so makes another table of them.
        known = {(table.name, len(table.rows), *table.header): table for table in reversed(self.tables)}
        tables = [known.pop((table.name, len(table.rows), *table.header), table) for table in fresh]
        return replace(self, files=files, tables=arranged(tables), notes=notes)

    def with_costs_from(self, index: int) -> "Draft":
        """With the other tables of costs not used."""
        tables = [
            with_shape(table, Shape.UNUSED) if table.shape.gives_costs and i != index else table
            for i, table in enumerate(self.tables)
        ]
        return replace(self, tables=tables)

    def with_past(self, file: File) -> "Draft":
        notes: list[str] = []
        with attributed(file[0], notes):
            found = examine(file, self.choices, notes)
        if not isinstance(found, list):
            raise InputError(f"{shown(file[0])} is no table. Give the past customers a row each, as today's have.")
        sheets = candidates(found)
        past = sheets[0] if len(sheets) == 1 else None
        if past:
            notes += [f"The table {shown(other.name)} is not used." for other in found if other.name != past.name]
        return replace(self, past=past, past_name=file[0], past_sheets=sheets, past_notes=notes)

    def without_past(self) -> "Draft":
        return replace(self, past=None, past_name="", past_sheets=(), past_notes=())

    @cached_property
    def outcome(self) -> Assembled:
        notes, choices, stand_in = [*self.notes], self.choices, None
        if isinstance(self.complete, ChoiceNeededError):
            return Assembled(refusal=self.complete)
        try:
            found = self.complete or assemble(self.tables, choices, notes)
            if isinstance(found, Contents) and choices.opening_cost is None and not found.has_opening_costs:
                stand_in = _stand_in_cost(found, choices)
                choices = replace(choices, opening_cost=stand_in)
            reading = settle(found, choices, notes)
            require_showable(reading.scenario)
            if stand_in is not None:
                sites = [replace(site, made_up=site.cost > 0) for site in reading.scenario.facilities]
                reading = reading._replace(scenario=replace(reading.scenario, facilities=sites))
            if self.past_sheets and not self.past:
                question = f"Which sheet of {shown(self.past_name)} holds the past customers?"
                raise ChoiceNeededError(question, "", Topic.TABLE)
            if self.past and self.past.shape is not Shape.UNUSED:
                reading = self._planned(reading, self.past, notes)
        except InputError as refusal:
            return Assembled(notes=notes, refusal=refusal, stand_in_cost=stand_in)
        return Assembled(reading, notes, stand_in_cost=stand_in)

    def _planned(self, reading: Reading, past: Table, notes: list[str]) -> Reading:
        notes += self.past_notes
        with attributed(past.name, notes):
            clients = forecast(past, reading.scenario, self.choices, notes)
            require_showable(replace(reading.scenario, clients=clients))
            best = forecast_optimum(reading.scenario, clients, _PLAN_SECONDS)
        names = listed([reading.scenario.names[j] for j in best.open], 8)
        said = f"The plan is to open {names}, as is best for the {counted(len(clients), 'past customer')}."
        notes[:0] = [f"The plan is to open {names}. {doubt(best)}" if doubt(best) else said]
        if reading.scenario.planned:
            notes.insert(1, "It replaces the plan in the file.")
        return Reading(
            with_plan(reading.scenario, best.open, clients), f"{reading.origins}; a plan from {shown(past.name)}"
        )

    @cached_property
    def doubtful_cities(self) -> dict[str, cities.Match]:
        """The names that are not exactly one city; first those that the user must settle."""
        matches: dict[str, cities.Match] = {}
        for table in self.all_tables:
            if Field.CITY in table.position and table.shape.lists_places and not table.rivals:
                with suppress(InputError):  # the outcome tells of it
                    matches |= cities.match(city_names(table))
        doubtful = [(name, match) for name, match in matches.items() if len(match.options) != 1]
        return dict(sorted(doubtful, key=lambda entry: entry[1].city is not None))


def _corrected_as(old: Table, new: Table) -> Table:
    """The same table read anew, with what the user had said of it."""

    def moved(fields: Mapping[Field, Column]) -> dict[Field, Column]:
        return {field: new.columns[column.at] for field, column in fields.items()}

    rivals, roles = [fit._replace(fields=moved(fit.fields)) for fit in old.rivals], {**new.roles, **old.roles}
    new = replace(new, shape=old.shape, fields=moved(old.fields), rivals=rivals, roles=roles)
    return replace(new, assumed=old.assumed, answers=old.answers)


def _stand_in_cost(found: Contents, choices: Choices) -> float:
    """One at which a few sites open."""
    free = settle(found, replace(choices, opening_cost=0.0, k=1), []).scenario
    require_showable(free)
    links = free.matrix[np.isfinite(free.matrix)]
    return min(float(f"{links.sum() / len(free.facilities) / 12:.2g}"), MAX_NUMBER) or 1.0


def _check_count(files: int) -> None:
    if files > _MOST_FILES:
        raise InputError(f"{files} files are too many. Choose up to {_MOST_FILES}, such as sites, customers and costs.")


def start(files: Sequence[File], choices: Choices | None = None) -> Draft:
    _check_count(len(files))
    choices = choices or Choices()
    notes: list[str] = []
    if len(files) > 1:
        return Draft(files, choices, notes, arranged([t for its in examine_all(files, choices, notes) for t in its]))
    try:
        found = examine(files[0], replace(choices, k=None), notes)
    except ChoiceNeededError as question:
        return Draft(files, choices, notes, complete=question)
    return (
        Draft(files, choices, notes, arranged(found))
        if isinstance(found, list)
        else Draft(files, choices, notes, complete=found)
    )
