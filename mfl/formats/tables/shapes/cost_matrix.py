"""Sites and customers from a cost matrix, with their names along its edges."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mfl.formats.choices import Choices
from mfl.formats.contents import UNCAPACITATED, Contents, Place, is_idle
from mfl.formats.tables.cells import WIDE, row_numbers
from mfl.formats.tables.profile import Column
from mfl.formats.tables.shapes.matrix_fit import are_times, labelled
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.totals import summing
from mfl.formats.tables.values.attributes import Attributes, note_unused
from mfl.formats.tables.values.numerals import is_no_link, stands_for_number
from mfl.formats.tables.values.vocabulary import AMOUNTS, OF_CUSTOMERS, OF_SITES, Field, meaning
from mfl.model.arrays import Floats
from mfl.model.validation import InputError, check_size, shown, text
from mfl.model.words import counted, listed


def place_columns(table: Table) -> list[Column]:
    """Not so a column of totals or of remarks, or an empty one without a heading. Times and numbers do not mix."""
    names = table.fields.get(Field.NAME)
    others = [column for column in table.columns if column is not names]
    spare = {others[at] for at in labelled([column.heading for column in others])} | set(table.fields.values())

    def holds_costs(column: Column) -> bool:
        filled = (cell for row in table.rows if (cell := row.cells[column.at]) != "" and not is_no_link(cell))
        if (first := next(filled, None)) is None:
            return bool(column.heading) or not column.empty
        is_index = names and column.at == 0 and not column.heading and any(table.header)
        return not is_index and (stands_for_number(first) or any(map(stands_for_number, filled)))

    timed = are_times(table.columns[:WIDE])
    return [column for column in others if column not in spare and holds_costs(column) and (timed or not column.timed)]


def read(table: Table, choices: Choices, notes: list[str]) -> Contents:
    by_site, names, columns = table.shape is Shape.COSTS_BY_SITE, table.fields.get(Field.NAME), place_columns(table)
    down = [names.name(row) if names else "" for row in table.rows]
    labels = labelled(down)
    rows = [row for i, row in enumerate(table.rows) if i not in labels]
    left = [name for i, name in enumerate(down) if i not in labels]
    check_size(*((len(rows), len(columns)) if by_site else (len(columns), len(rows))))
    if not rows or not columns:
        raise InputError("A cost matrix needs names along its top and its left edge, and costs between. Add them.")
    attributes = Attributes(table, choices, notes)
    links = np.array([attributes.numbers.costs(column, rows) for column in columns]).T
    if sums := summing([column.heading for column in columns], links.T):
        notes.append(f"Left out as totals: column {listed([str(columns[j]) for j in sorted(sums)], 6)}.")
    used, links = {names, *columns}, np.delete(links, [*sums], axis=1)
    columns = [column for j, column in enumerate(columns) if j not in sums]
    top = [Place(name=text(column.heading, f"The heading of column {column.at + 1}") or None) for column in columns]

    # Where both edges have the same places, a column or a row can be about them as sites or as customers.
    square = [place.name for place in top] == left
    sites = attributes.places(OF_SITES, rows, names) if by_site or square else top
    customers = attributes.places(OF_CUSTOMERS, rows, names) if not by_site or square else top
    wanted = {*OF_SITES, *OF_CUSTOMERS} - set(table.fields) if square else set(OF_CUSTOMERS if by_site else OF_SITES)
    extras = {field: i for i, field in reversed(labels.items()) if field and field in wanted}
    for field, i in extras.items():
        side = sites if field in OF_SITES else customers
        for j, column in enumerate(columns):
            said: dict[str, Any] = {field.value: attributes.values(field, column, [table.rows[i]])[0]}
            gap = column.where(table.rows[i]) if said == {"cost": None} else side[j].gap
            side[j] = replace(side[j], gap=gap, **said)

    note_unused(table, used | set(attributes.used.values()), notes)
    for i in (i for i in labels if i not in extras.values() or labels[i] is Field.CAPACITY):
        why = f" as a limit: {UNCAPACITATED}" if labels[i] is Field.CAPACITY else ""
        notes.append(f"Row {table.rows[i].number}, {shown(down[i])}, is not used{why}.")
    way = f"with a row for each {'site' if by_site else 'customer'}"
    sources = attributes.sources | {field: f"row {shown(down[i])}" for field, i in extras.items()}
    cost_label = down[extras[Field.COST]] if Field.COST in extras else ""
    _note_doubts(table, left, columns, links, notes)
    if cost_label and "cost" not in cost_label.lower():
        notes.append(f"{shown(cost_label)} is taken as the opening costs of a cost matrix, not as a customer.")
    if Field.WEIGHT in sources:
        notes.append("Each customer's costs are multiplied by its weight.")
    if Field.WEIGHT in extras and (idle := [shown(place.name) for place in customers if is_idle(place.weight)]):
        notes.append(f"With the weight 0, and so no customer: {listed(idle, 6)}.")
    if (missing := np.argwhere(np.isnan(links))).size and choices.gaps != "mirror":
        first = columns[missing[0, 1]].where(rows[missing[0, 0]])
        notes.append(f"{first} has no cost, so there is no such link ({counted(len(missing), 'cell')} in all).")
    if Field.COST not in sources:
        notes.append(f"Read as a cost matrix {way}.")
    currencies = attributes.numbers.currencies(columns, ()) | attributes.currencies()
    currencies = currencies or attributes.numbers.currencies((), [cost_label, names.heading if names else ""])
    links, sources[Field.LINK] = np.nan_to_num(links.T if by_site else links, nan=np.inf), f"the matrix, {way}"
    return Contents(sites, customers, links, sources=sources, currencies=currencies)


def _note_doubts(table: Table, left: Sequence[str], columns: Sequence[Column], links: Floats, notes: list[str]) -> None:
    kinds = ("customer", "site") if table.shape is Shape.COSTS_BY_SITE else ("site", "customer")
    if Field.NAME not in table.fields:
        notes.append(f"The rows have no names: column {columns[0]} is the first {kinds[0]}.")
    if not any(table.header):
        notes.append(f"The columns have no names: {row_numbers(table.rows[:1])} is the first {kinds[1]}.")
    elif unnamed := [str(column) for column in columns if not column.heading]:
        notes.append(f"Without a heading, and taken as a {kinds[0]}: column {listed(unnamed)}.")
    edges = (("Column", kinds[0], [column.heading for column in columns], links.T), ("Row", kinds[1], left, links))
    # Supplies and demands under names that we do not know add up to the same, or leave their corner empty.
    supply, demand, corner = np.nansum(links[:-1, -1]), np.nansum(links[-1, :-1]), links[-1, -1]
    balanced = min(links.shape) > 2 and supply == demand > 0 and (np.isnan(corner) or corner == supply)
    only_gap = min(links.shape) > 2 and np.isnan(corner) and np.isnan(links).sum() == 1
    for line, kind, labels, costs in edges:
        for at in (0, len(labels) - 1) if len(labels) > 2 else ():
            ours, usual = ((meaning(label) or [None])[0] in AMOUNTS for label in (labels[at], labels[1]))
            if (ours and not usual) or _looks_different(costs, at) or ((balanced or only_gap) and at):
                label = shown(labels[at]) if labels[at] else f"number {at + 1}"
                notes.append(f"{line} {label} is taken as a {kind}, though it is unlike the others. Is it one?")


def _looks_different(costs: Floats, at: int) -> bool:
    """As a line of capacities or totals does, under a heading that we do not know."""
    line, others = np.nan_to_num(costs[at]), np.nan_to_num(np.delete(costs, at, axis=0))
    is_sum = line.any() and np.allclose(line, others.sum(axis=0))
    return len(line) > 2 and bool(is_sum or line.min() > 3 * others.max() > 0)
