"""Sites and customers from a cost matrix with their names along its edges."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mfl.formats.choices import Choices
from mfl.formats.tables.cells import Row
from mfl.formats.tables.shapes.places import opening_costs
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.values.numerals import Numbers, numeral
from mfl.formats.tables.values.vocabulary import Field, is_total, plain_meaning
from mfl.model.scenario import Client, Facility
from mfl.model.validation import InputError, check_size, shown, text
from mfl.model.words import counted

_NO_LINK = {"-", "–", "—", "x", "na", "n/a", "none", "null", "inf", "infinity", "∞"}


class _Edge(NamedTuple):
    """The labels along one edge: those of places, and where the others, such as "opening cost", are."""

    names: dict[int, str]
    extras: dict[Field, int]


def _edge(labels: Sequence[str], fields: Sequence[Field]) -> _Edge:
    edge = _Edge({}, {})
    for at, label in enumerate(labels):
        field = plain_meaning(label) if at < 3 or at >= len(labels) - 3 else None
        # Among sites named A, B, C, the K is a site.
        if field and field in fields and field not in edge.extras and not (label == "K" and "J" in labels):
            edge.extras[field] = at
        else:
            edge.names[at] = label
    return edge


def _is_place(table: Table, rows: Sequence[Row], column: int, notes: list[str]) -> bool:
    """Not so a column of totals or of remarks, or an empty one without a heading."""
    filled = [row.cells[column] for row in rows if row.cells[column] != ""]
    if is_total(table.header[column]) or (filled and not any(map(numeral, filled))):
        notes.append(f"Column {shown(table.heading(column))} holds totals or text, and is not used.")
        return False
    return bool(filled or table.header[column])


def read(table: Table, choices: Choices, notes: list[str]) -> tuple[list[Facility], list[Client]]:
    by_site = table.shape is Shape.COSTS_BY_SITE
    rows = [
        Row(number, ["" if isinstance(cell, str) and cell.lower() in _NO_LINK else cell for cell in cells])
        for number, cells in table.rows
    ]
    columns = [j for j in range(1, len(table.header)) if _is_place(table, rows, j, notes)]
    down = [table.label(row, 0) for row in table.rows]
    across = [text(table.header[j], f"The heading of column {j + 1}") for j in columns]
    sites = _edge(down if by_site else across, (Field.WEIGHT, Field.K))
    customers = _edge(across if by_site else down, (Field.COST,))
    check_size(len(sites.names), len(customers.names))
    if not sites.names or not customers.names:
        raise InputError("A cost matrix needs names along its top and its left edge, and costs between. Add them.")

    numbers = Numbers(table, choices.decimal, notes)
    grid = np.array([numbers.column(j, rows) for j in columns], dtype=float)  # NaN where empty
    grid = grid if by_site else grid.T  # a row for each customer

    def where(customer: int, site: int) -> str:
        return table.where(rows[site], columns[customer]) if by_site else table.where(rows[customer], columns[site])

    def extra(customer: int | None, site: int | None) -> float | None:
        return (
            None if customer is None or site is None or np.isnan(grid[customer, site]) else float(grid[customer, site])
        )

    cost_at = customers.extras.get(Field.COST)
    costs = [extra(cost_at, j) for j in sites.names]
    gap = (
        "" if cost_at is None or None not in costs else f"{where(cost_at, [*sites.names][costs.index(None)])} is empty"
    )
    facilities = [
        Facility(name=name, cost=cost)
        for name, cost in zip(sites.names.values(), opening_costs(costs, gap, choices, notes), strict=True)
    ]
    links = np.nan_to_num(grid[np.ix_([*customers.names], [*sites.names])], nan=np.inf)
    clients = []
    for (i, name), row in zip(customers.names.items(), links, strict=True):
        weight, k = (extra(i, sites.extras.get(field)) for field in (Field.WEIGHT, Field.K))
        try:
            clients.append(Client(name=name, costs=row, weight=1.0 if weight is None else weight, k=k))  # type: ignore[arg-type]
        except InputError as error:
            raise InputError(f"Customer {shown(name)}: {error}") from None

    if cost_at is None:
        notes.append(f"Read as a cost matrix with a row for each {'site' if by_site else 'customer'}.")
    elif "cost" not in (label := (across if by_site else down)[cost_at]).lower():
        notes.append(f"{shown(label)} is taken as the opening costs of a cost matrix, not as a customer.")
    if Field.WEIGHT in sites.extras:
        notes.append("Each customer's costs are multiplied by its weight.")
    if missing := int(np.isinf(links).sum()):
        i, j = np.argwhere(np.isinf(links))[0]
        first = where([*customers.names][i], [*sites.names][j])
        notes.append(f"{first} has no cost, so there is no such link ({counted(missing, 'cell')} in all).")
    return facilities, clients
