"""From tables, with the user's corrections, to what they say together."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from mfl.formats.choices import ChoiceNeededError, Choices, Topic, attributed
from mfl.formats.contents import Contents, Sources
from mfl.formats.tables.cells import Unsaved
from mfl.formats.tables.guessing import require_settled
from mfl.formats.tables.joining import joined, summed, with_gaps_settled
from mfl.formats.tables.shapes import cost_matrix, links, places
from mfl.formats.tables.table import Shape, Table, unsaved_fault
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.validation import InputError, check_size, shown
from mfl.model.words import listed


def assemble(tables: Sequence[Table], choices: Choices, notes: list[str]) -> Contents:
    """The base is the table of costs, or else the lists with positions. The other lists are joined to it by name."""
    used = [table for table in tables if table.shape is not Shape.UNUSED]
    notes.extend(f"The table {shown(table.name)} is not used." for table in tables if table.shape is Shape.UNUSED)
    costs = [table for table in used if table.shape.gives_costs]
    if len(costs) > 1:
        question = f"{listed([shown(table.name) for table in costs])} can each give the costs. Use one of them."
        raise ChoiceNeededError(question, f'--table "{costs[-1].name}=unused"', Topic.TABLE)
    base = costs or [table for table in used if table.position] or used
    if not base:
        raise InputError("No table is used. Say what the rows of one are.")
    flat = [table for table in base if Field.X in table.position]
    if flat and len(flat) < len(base):
        raise InputError(
            f"{shown(flat[0].name)} has x and y, and the other table has places on Earth. Use one kind in both."
        )

    def read(table: Table) -> Contents:
        return read_table(
            table, table.name if len(tables) > 1 else "", choices, notes, placed=not costs and is_base(table)
        )

    def is_base(table: Table) -> bool:
        return any(table is other for other in base)

    if costs:
        lone_matrix = len(used) == 1 and costs[0].shape.is_matrix
        found = with_gaps_settled(read(costs[0]), choices.gaps, notes, lone_matrix=lone_matrix)
    else:
        found = summed([*map(read, base)])
    base_name = listed([table.name for table in base])
    for table in used:
        if not is_base(table):
            decides = bool(costs) and table.shape is not Shape.BOTH
            found = joined(found, base_name, read(table), table.name, decides=decides, notes=notes)
    check_size(len(found.sites), len(found.customers))
    return _with_all_points_or_none(found)


def read_table(table: Table, name: str, choices: Choices, notes: list[str], *, placed: bool) -> Contents:
    """`name` is for telling the table from others."""
    with attributed(name, notes):
        if unsaved := [heading for heading in table.header if isinstance(heading, Unsaved)]:
            raise unsaved_fault("The header", unsaved[0])
        if not table.rows:
            raise InputError("The table has no rows under its header. Add some, or choose another file.")
        require_settled(table)
        if table.shape is Shape.LINKS:
            found = links.read(table, choices, notes)
        elif table.shape.is_matrix:
            found = cost_matrix.read(table.whole(), choices, notes)
        else:
            found = places.read(table.whole(), choices, notes, placed=placed)
    if not name:
        return found
    said = {what: source and f"{source} of {shown(name)}" for what, source in asdict(found.sources).items()}
    said["links"] = found.sources.links and f"{shown(name)}: {found.sources.links}"
    sites = [replace(site, gap=f"{name}: {site.gap}") if site.gap else site for site in found.sites]
    return replace(found, sites=sites, sources=Sources(**said))


def _with_all_points_or_none(found: Contents) -> Contents:
    """Beside a table of costs, positions are only for the picture."""
    if found.links is None or len({place.point is None for place in (*found.sites, *found.customers)}) < 2:
        return found
    sites, customers = ([replace(place, point=None) for place in side] for side in (found.sites, found.customers))
    return replace(found, sites=sites, customers=customers)
