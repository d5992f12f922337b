"""Sites and customers from a cost matrix, with their names along its edges."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from mfl.formats.choices import Choices
from mfl.formats.contents import UNCAPACITATED, Contents, Place, is_idle
from mfl.formats.tables.cells import Row, written
from mfl.formats.tables.shapes.matrix_fit import labelled
from mfl.formats.tables.table import Shape, Table, row_numbers
from mfl.formats.tables.values.attributes import OF_CUSTOMERS, OF_SITES, Attributes, mark, note_unused
from mfl.formats.tables.values.numerals import currency_in, is_no_link, stands_for_number
from mfl.formats.tables.values.vocabulary import Field, meaning
from mfl.model.arrays import Floats
from mfl.model.validation import MAX_FACILITIES, InputError, check_size, shown, text, whole
from mfl.model.words import counted, listed

_ATTRIBUTES = {Field.COST: "cost", Field.PLANNED: "planned", Field.WEIGHT: "weight", Field.K: "k"}


def place_columns(table: Table) -> list[int]:
    """Not so a column of totals or of remarks, or an empty one without a heading."""
    others = [j for j in range(len(table.header)) if j != table.columns.get(Field.NAME)]
    spare = {others[at] for at in labelled([table.header[j] for j in others])} | set(table.columns.values())

    def holds_costs(j: int) -> bool:
        filled = (row.cells[j] for row in table.rows if row.cells[j] != "" and not is_no_link(row.cells[j]))
        if (first := next(filled, None)) is None:
            return bool(table.header[j]) or any(row.cells[j] != "" for row in table.rows)
        is_index = j < table.columns.get(Field.NAME, 0) and j == 0 and not table.header[j] and any(table.header)
        return not is_index and (stands_for_number(first) or any(map(stands_for_number, filled)))

    return [j for j in others if j not in spare and holds_costs(j)]


def read(table: Table, choices: Choices, notes: list[str]) -> Contents:
    by_site, names = table.shape is Shape.COSTS_BY_SITE, table.columns.get(Field.NAME)
    columns, labels = place_columns(table), labelled([table.label(row, names) for row in table.rows])
    rows = [row for i, row in enumerate(table.rows) if i not in labels]
    check_size(*((len(rows), len(columns)) if by_site else (len(columns), len(rows))))
    if not rows or not columns:
        raise InputError("A cost matrix needs names along its top and its left edge, and costs between. Add them.")
    top = [Place(name=text(table.header[j], f"The heading of column {j + 1}") or None) for j in columns]
    # Where both edges have the same places, a column or a row can be about them as sites or as customers.
    square = [place.name for place in top] == [table.label(row, names) for row in rows]
    of_rows, of_columns = (OF_SITES, OF_CUSTOMERS) if by_site else (OF_CUSTOMERS, OF_SITES)
    attributes = Attributes(table, [*of_rows, *of_columns * square], choices, notes)
    wanted = set(_ATTRIBUTES) - set(table.columns) if square else set(_ATTRIBUTES) & set(of_columns)
    extras = {field: table.rows[i] for i, field in reversed(labels.items()) if field in wanted}
    _note_unused(table, {names, *columns, *attributes.columns}, labels, extras, notes)

    # The rows of extras are read with the costs, as a column has one decimal mark. NaN is an empty cell.
    given = [*rows, *(row for field, row in extras.items() if field is not Field.PLANNED)]
    grid = np.array([attributes.numbers.column(j, given, gaps=True) for j in columns], dtype=float).T
    links, lines = grid[: len(rows)], iter(grid[len(rows) :].tolist())
    sites = attributes.sites(rows, names) if by_site or square else top
    customers = attributes.customers(rows, names) if not by_site or square else top
    for field, row in extras.items():
        values = [mark(table, row, j, field) for j in columns] if field is Field.PLANNED else next(lines)
        described = partial(_described, field)
        cells = [table.where(row, j) for j in columns]
        if field in OF_SITES:
            sites = [*map(described, sites, values, cells)]
        else:
            customers = [*map(described, customers, values, cells)]

    said = {_ATTRIBUTES[field]: f"row {shown(table.label(row, names))}" for field, row in extras.items()}
    way = f"with a row for each {'site' if by_site else 'customer'}"
    sources = replace(attributes.sources, **said, links=f"the matrix, {way}")
    cost_label = table.label(extras[Field.COST], names) if Field.COST in extras else ""
    _note_doubts(table, rows, columns, links, notes)
    if not sources.cost:
        notes.append(f"Read as a cost matrix {way}.")
    elif cost_label and "cost" not in cost_label.lower():
        notes.append(f"{shown(cost_label)} is taken as the opening costs of a cost matrix, not as a customer.")
    if sources.weight:
        notes.append("Each customer's costs are multiplied by its weight.")
    if Field.WEIGHT in extras and (idle := [shown(place.name) for place in customers if is_idle(place.weight)]):
        notes.append(f"With the weight 0, and so no customer: {listed(idle, 6)}.")
    if (missing := np.argwhere(np.isnan(links))).size and choices.gaps != "mirror":
        first = table.where(rows[missing[0, 0]], columns[missing[0, 1]])
        notes.append(f"{first} has no cost, so there is no such link ({counted(len(missing), 'cell')} in all).")
    labelled_in = {currency_in(cost_label), "" if names is None else currency_in(table.header[names])} - {""}
    return Contents(
        sites=sites,
        customers=customers,
        links=np.nan_to_num(links.T if by_site else links, nan=np.inf),
        sources=sources,
        currencies=attributes.numbers.currencies(columns) | attributes.currencies() or frozenset(labelled_in),
    )


def _described(field: Field, place: Place, value: float, cell: str) -> Place:
    """The place with what one cell in a row of extras says of it."""
    if np.isnan(value):
        return replace(place, gap=cell) if field is Field.COST else place
    said: dict[str, Any] = {_ATTRIBUTES[field]: whole(value, cell, 1, MAX_FACILITIES) if field is Field.K else value}
    return replace(place, **said)


def _note_unused(
    table: Table, used: set[int | None], labels: dict[int, Field | None], extras: dict[Field, Row], notes: list[str]
) -> None:
    unused = [j for j in range(len(table.header)) if j not in used and any(row.cells[j] != "" for row in table.rows)]
    note_unused(table, unused, notes)
    for i, field in labels.items():
        if (row := table.rows[i]) not in extras.values():
            why = f": {UNCAPACITATED}" if field is Field.CAPACITY else ""
            label = shown(table.label(row, table.columns.get(Field.NAME)))
            notes.append(f"Row {row.number}, {label}, is not used{why}.")


def _note_doubts(table: Table, rows: Sequence[Row], columns: Sequence[int], links: Floats, notes: list[str]) -> None:
    names = table.columns.get(Field.NAME)
    kinds = ("customer", "site") if table.shape is Shape.COSTS_BY_SITE else ("site", "customer")
    if names is None:
        notes.append(f"The rows have no names: column {shown(table.heading(columns[0]))} is the first {kinds[0]}.")
    if not any(table.header):
        notes.append(f"The columns have no names: {row_numbers(rows[:1])} is the first {kinds[1]}.")
    elif unnamed := [shown(table.heading(j)) for j in columns if not table.header[j]]:
        notes.append(f"Without a heading, and taken as a {kinds[0]}: column {listed(unnamed)}.")
    edges = (
        ("Column", kinds[0], [table.header[j] for j in columns], links.T),
        ("Row", kinds[1], ["" if names is None else written(row.cells[names]) for row in rows], links),
    )
    # Supplies and demands under names that we do not know add up to the same, or leave their corner empty.
    supply, demand, corner = np.nansum(links[:-1, -1]), np.nansum(links[-1, :-1]), links[-1, -1]
    balanced = min(links.shape) > 2 and supply == demand > 0 and (np.isnan(corner) or corner == supply)
    only_gap = min(links.shape) > 2 and np.isnan(corner) and np.isnan(links).sum() == 1
    for line, kind, labels, costs in edges:
        for at in (0, len(labels) - 1) if len(labels) > 2 else ():
            if _sounds_different(labels, at) or _looks_different(costs, at) or ((balanced or only_gap) and at):
                label = shown(labels[at]) if labels[at] else f"number {at + 1}"
                notes.append(f"{line} {label} is taken as a {kind}, though it is unlike the others. Is it one?")


def _sounds_different(labels: Sequence[str], at: int) -> bool:
    def about_amounts(label: str) -> bool:
        return (meaning(label) or [None])[0] in (Field.COST, Field.WEIGHT, Field.CAPACITY)

    return about_amounts(labels[at]) and not about_amounts(labels[1])


def _looks_different(costs: Floats, at: int) -> bool:
    """As a line of capacities or totals does, under a heading that we do not know."""
    line, others = np.nan_to_num(costs[at]), np.nan_to_num(np.delete(costs, at, axis=0))
    return len(line) > 2 and bool(
        line.min() > 3 * others.max() > 0 or (np.allclose(line, others.sum(axis=0)) and line.any())
    )
