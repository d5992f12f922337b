"""From tables, with the user's corrections, to what they say together."""

from collections.abc import Sequence
from dataclasses import replace

from mfl.formats.choices import ChoiceNeededError, Choices, Topic, attributed
from mfl.formats.contents import Contents
from mfl.formats.tables import doubts
from mfl.formats.tables.cells import Unsaved
from mfl.formats.tables.guessing import require_settled, turned
from mfl.formats.tables.joining import joined, summed, with_gaps_settled
from mfl.formats.tables.shapes import cost_matrix, links, places
from mfl.formats.tables.table import Shape, Table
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
        raise InputError(f"{shown(flat[0].name)} has x and y, and the other has places on Earth. Use one kind in both.")

    def read(table: Table) -> Contents:
        name = table.name if len(tables) > 1 else ""
        return read_table(table, name, choices, notes, placed=table in base, once=table not in base)

    found = read(costs[0]) if costs else summed([*map(read, base)])
    for table in costs:
        with attributed("", notes, table):
            gaps, lone_matrix = table.answers.get("gaps", choices.gaps), len(used) == 1 and table.shape.is_matrix
            found = with_gaps_settled(found, gaps, notes, lone_matrix=lone_matrix)
    base_name = listed([table.name for table in base])
    for table in (table for table in used if table not in base):
        decides = bool(costs) and table.shape is not Shape.BOTH
        found = joined(found, base_name, read(table), table.name, decides=decides, notes=notes)
    check_size(len(found.sites), len(found.customers))
    doubts.of_the_whole(found, notes)
    if costs and any(place.point is None for place in (*found.sites, *found.customers)):  # all are drawn, or none
        sites, customers = ([replace(place, point=None) for place in side] for side in (found.sites, found.customers))
        return replace(found, sites=sites, customers=customers)
    return found


def read_table(table: Table, name: str, choices: Choices, notes: list[str], *, placed: bool, once: bool) -> Contents:
    """`name` is for telling the table from others. See `places.read` for the last two."""
    choices = replace(choices, **table.answers)
    with attributed(name, notes, table):
        if unsaved := [heading for heading in table.header if isinstance(heading, Unsaved)]:
            raise unsaved[0].fault("The header")
        if not table.rows:
            raise InputError("The table has no rows under its header. Add some, or choose another file.")
        require_settled(table)
        if table.shape is Shape.LINKS:
            found = links.read(table, choices, notes)
        elif table.shape.is_matrix:
            found = cost_matrix.read(table.whole(), choices, notes)
        else:
            found = places.read(table.whole(), choices, notes, placed=placed, once=once)
        if table.assumed:
            other = turned(table)
            notes.append(f"Nothing settles which are the sites: it may also be {other.words} ({other.flag}).")
    if not name:
        return found
    said = {field: f"{source} of {shown(name)}" for field, source in found.sources.items()}
    said |= {Field.LINK: f"{shown(name)}: {found.sources[Field.LINK]}"} if table.shape.gives_costs else {}
    sites = [replace(site, gap=f"{name}: {site.gap}") if site.gap else site for site in found.sites]
    return replace(found, sites=sites, sources=said)
