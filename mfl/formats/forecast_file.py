"""A file of customers, as a scenario's forecast."""

from collections.abc import Sequence

from mfl.formats.choices import Choices, attributed
from mfl.formats.files import File, examine
from mfl.formats.tables.arranging import arranged
from mfl.formats.tables.past import as_past, forecast
from mfl.formats.tables.table import Shape
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Client, Scenario
from mfl.model.validation import InputError, shown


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
        used = [table for table in arranged(found) if table.shape not in (Shape.UNUSED, Shape.SITES)] or found
        table = max(used, key=lambda table: table.shape.gives_costs)
        notes += [f"The table {shown(other.name)} is not used." for other in found if other.name != table.name]
        return forecast(as_past(table), scenario, Choices(), notes)
