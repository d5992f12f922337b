"""From tables to a scenario."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from mfl.formats.choices import ChoiceNeededError, Choices
from mfl.formats.tables.shapes import cost_matrix, places
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.costs import CostModel, Euclidean, GreatCircle, Matrix
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.validation import InputError, number, shown


def assemble(tables: Sequence[Table], choices: Choices, notes: list[str]) -> Scenario:
    """Customers arrive in the order of their rows."""
    if choices.opening_cost is not None:
        number(choices.opening_cost, "The opening cost")
    used = [table for table in tables if table.shape is not Shape.UNUSED]
    notes.extend(f"The table {shown(table.name)} is not used." for table in tables if table.shape is Shape.UNUSED)
    if len(used) > 1 and any(table.shape.is_matrix for table in used):
        raise InputError("A cost matrix names both sites and customers. Use it without a second table.")
    facilities: list[Facility] = []
    clients: list[Client] = []
    for table in used:
        with attributed(table.name if len(tables) > 1 else "", notes):
            if not table.rows:
                raise InputError("The table has no rows under its header. Add some, or choose another file.")
            sites, customers = (cost_matrix if table.shape.is_matrix else places).read(table, choices, notes)
        facilities += sites
        clients += customers
    if not facilities:
        raise InputError("No row is a site, so no customer can be served. Add sites, or say which rows they are.")
    if not clients:
        notes.append("No row is a customer.")
    scenario = Scenario(facilities, clients, 1 if choices.k is None else choices.k, _costs(used, choices))
    scenario.require_facilities()
    return scenario


def _costs(tables: Sequence[Table], choices: Choices) -> CostModel:
    if tables[0].shape.is_matrix:
        return Matrix()
    flat = [table for table in tables if Field.X in table.position]
    if flat and len(flat) < len(tables):
        raise InputError(
            f"{shown(flat[0].name)} has x and y, and the other table has places on Earth. Use one kind in both."
        )
    return Euclidean() if flat else GreatCircle(choices.price_per_km)


@contextmanager
def attributed(name: str, notes: list[str]) -> Iterator[None]:
    """Start the notes and errors from inside with the name of their file or sheet, if one is given."""
    prefix, before = f"{name}: " if name else "", len(notes)
    try:
        yield
    except ChoiceNeededError as error:
        raise ChoiceNeededError(prefix + error.question, error.flag) from None
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    finally:
        notes[before:] = [prefix + note for note in notes[before:]]
