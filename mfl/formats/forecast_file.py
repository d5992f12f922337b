"""A file of customers, as a scenario's forecast."""

from collections.abc import Sequence

from mfl.formats.choices import Choices, attributed
from mfl.formats.files import File, examine
from mfl.formats.tables.past import candidates, forecast
from mfl.model.costs import GreatCircle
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
