"""A file of past customers, as the forecast from which a plan is made."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mfl.formats import contents
from mfl.formats.choices import Choices, attributed
from mfl.formats.contents import Contents, Place
from mfl.formats.files import File, examine
from mfl.formats.tables.arranging import as_list, describes, leaning
from mfl.formats.tables.assembly import read_table
from mfl.formats.tables.cells import loosely
from mfl.formats.tables.guessing import with_shape
from mfl.formats.tables.joining import joined
from mfl.formats.tables.table import Shape, Table
from mfl.model.costs import GreatCircle, Spatial
from mfl.model.scenario import Client, Scenario
from mfl.model.validation import InputError, shown
from mfl.model.words import listed


def read_forecast(file: File, scenario: Scenario, notes: list[str]) -> Sequence[Client]:
    """From a table, or from a scenario file, of which only the clients count."""
    with attributed(file[0], notes):
        found = examine(file, Choices(), notes)
        if isinstance(found, Scenario):
            if not found.clients:
                raise InputError("It has no clients, so there is nothing to plan for. Choose another file.")
            if isinstance(found.costs, GreatCircle) != isinstance(scenario.costs, GreatCircle):
                raise InputError("Only one of the two files has places on Earth. Use one kind in both.")
            return found.clients
        if not isinstance(found, list):
            raise InputError("It is no table and no scenario file. Give the expected customers a row each.")
        table, *others = candidates(found)
        if others:
            sheets = listed([shown(each.name) for each in (table, *others)])
            raise InputError(f"{sheets} can each hold the expected customers. Save the right one as a file of its own.")
        notes += [f"The table {shown(other.name)} is not used." for other in found if other.name != table.name]
        return forecast(table, scenario, Choices(), notes)


def candidates(tables: Sequence[Table]) -> list[Table]:
    """The sheets that can hold past customers. Of several, only the user knows which: today's are among them."""
    alone = [*map(as_list, tables)] if len(tables) > 1 else tables
    fitting = [its for its in alone if its.shape.gives_costs or (describes(its) and leaning(its) < 2)]
    return [*map(as_past, fitting or alone)]


def as_past(table: Table) -> Table:
    """Where nothing says otherwise, each row is a customer."""
    return with_shape(table, Shape.CUSTOMERS) if table.shape is Shape.BOTH else table


def forecast(table: Table, scenario: Scenario, choices: Choices, notes: list[str]) -> list[Client]:
    """The table's customers, with costs to the scenario's sites."""
    spatial = isinstance(scenario.costs, Spatial)
    if spatial and table.shape.gives_costs:
        raise InputError("Today's costs are distances, so the past customers need positions, not costs. Add them.")
    past = read_table(table, "", choices, notes, placed=spatial, once=False)
    if not past.customers:
        raise InputError("No row is a customer, so there is nothing to plan for. Say which rows are.")
    if spatial and past.on_earth != isinstance(scenario.costs, GreatCircle):
        raise InputError("One table has x and y, and the other has places on Earth. Use one kind in both.")
    if not spatial and past.links is None:
        past = _with_todays_costs(past, scenario)
    elif not spatial:
        today = Contents(sites=[Place(name=name) for name in scenario.names], customers=[])
        past = joined(past, table.name, today, "today's sites", decides=True, notes=notes)
    return contents.clients(past)


def _with_todays_costs(past: Contents, scenario: Scenario) -> Contents:
    rows = {loosely(client.name): i for i, client in enumerate(scenario.clients) if client.name}
    if unknown := [shown(place.name) for place in past.customers if loosely(place.name or "") not in rows]:
        cure = "Give the past customers as a table of costs too."
        raise InputError(f"Today's table has no costs for {listed(unknown, 6)}. {cure}")
    at = np.array([rows[loosely(place.name or "")] for place in past.customers])
    return replace(past, links=scenario.distances[at])
