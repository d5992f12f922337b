"""Sites and customers from a table that has a row for each place."""

from collections.abc import Sequence

from mfl.formats.choices import ChoiceNeededError, Choices
from mfl.formats.tables.cells import Row, written
from mfl.formats.tables.geography.positions import Point, locate
from mfl.formats.tables.table import Shape, Table, row_numbers
from mfl.formats.tables.values.numerals import Numbers
from mfl.formats.tables.values.vocabulary import Field, Role, meaning
from mfl.model.scenario import Client, Facility
from mfl.model.validation import MAX_FACILITIES, MAX_NUMBER, InputError, check_size, shown
from mfl.model.words import listed

NO_OPENING_COSTS = "The file does not say what opening a site costs. Give one opening cost for all sites."
_EVERY_ROW = {Shape.BOTH: Role.BOTH, Shape.SITES: Role.SITE, Shape.CUSTOMERS: Role.CUSTOMER}


def read(table: Table, choices: Choices, notes: list[str]) -> tuple[list[Facility], list[Client]]:
    roles = _roles(table)
    if table.position:
        check_size(len(roles) - roles.count(Role.CUSTOMER), len(roles) - roles.count(Role.SITE))
    numbers = Numbers(table, choices.decimal, notes)
    points = locate(table, numbers, choices.cities, notes)
    placed = [(row, point, role) for row, point, role in zip(table.rows, points, roles, strict=True) if point]
    sites = [(row, point) for row, point, role in placed if role is not Role.CUSTOMER]
    customers = [(row, point) for row, point, role in placed if role is not Role.SITE]
    _note_unused(table, roles, notes)
    return _sites(table, sites, numbers, choices, notes), _customers(table, customers, numbers, notes)


def _roles(table: Table) -> list[Role]:
    if table.shape in _EVERY_ROW:
        return [_EVERY_ROW[table.shape]] * len(table.rows)
    if (column := table.columns.get(Field.ROLE)) is None:
        raise ChoiceNeededError("No column says site or customer. Choose the one that does.", "--column type=HEADING")
    for row in table.rows:
        if written(row.cells[column]) not in table.roles:
            raise table.fault(row, column, "Write facility (or site), client (or customer), or both.")
    return [table.roles[written(row.cells[column])] for row in table.rows]


def _values(table: Table, field: Field, rows: Sequence[Row], numbers: Numbers) -> list[float | None]:
    return numbers.column(table.columns[field], rows) if field in table.columns else [None] * len(rows)


def _sites(
    table: Table, sites: Sequence[tuple[Row, Point]], numbers: Numbers, choices: Choices, notes: list[str]
) -> list[Facility]:
    rows = [row for row, _ in sites]
    costs = _values(table, Field.COST, rows, numbers)
    empty = [row for row, cost in zip(rows, costs, strict=True) if cost is None]
    gap = (
        f"{table.where(empty[0], table.columns[Field.COST])} is empty" if empty and Field.COST in table.columns else ""
    )
    return [
        Facility(name=table.label(row, table.columns.get(Field.NAME)), x=x, y=y, cost=cost)
        for (row, (x, y)), cost in zip(sites, opening_costs(costs, gap, choices, notes), strict=True)
    ]


def opening_costs(costs: Sequence[float | None], gap: str, choices: Choices, notes: list[str]) -> list[float]:
    """The file's costs, and the user's where it has none. `gap` names the first empty cell, if there is one."""
    if choices.opening_cost is None:
        if None in costs:
            question = (
                f"{gap}. Fill it in, or give one opening cost for all sites without their own."
                if gap
                else NO_OPENING_COSTS
            )
            raise ChoiceNeededError(question, "--opening-cost C")
    elif costs and None not in costs:
        notes.append("Every site has its own opening cost, so the one that you gave is not used.")
    return [choices.opening_cost or 0.0 if cost is None else cost for cost in costs]


def _customers(
    table: Table, customers: Sequence[tuple[Row, Point]], numbers: Numbers, notes: list[str]
) -> list[Client]:
    rows = [row for row, _ in customers]
    weights, needs = _values(table, Field.WEIGHT, rows, numbers), _values(table, Field.K, rows, numbers)
    clients, idle, unweighted = [], [], []
    for (row, (x, y)), weight, k in zip(customers, weights, needs, strict=True):
        if k is not None and not (k.is_integer() and 1 <= k <= MAX_FACILITIES):
            raise table.fault(row, table.columns[Field.K], f"Use a whole number from 1 to {MAX_FACILITIES:,}.")
        if weight is None and Field.WEIGHT in table.columns:
            unweighted.append(row)
        if weight is not None and weight < 1 / MAX_NUMBER:
            idle.append(row)
            continue
        name = table.label(row, table.columns.get(Field.NAME))
        clients.append(Client(name=name, x=x, y=y, weight=weight or 1.0, k=int(k) if k else None))
    for odd, fate in (
        (idle, "is 0 in {}: no customer is placed there"),
        (unweighted, "is empty in {}: the weight is 1"),
    ):
        if odd:
            notes.append(f"Column {shown(table.heading(table.columns[Field.WEIGHT]))} {fate.format(row_numbers(odd))}.")
    if idle and not clients:
        raise InputError("Every customer has the weight 0. Give weights above 0, or do without that column.")
    return clients


def _note_unused(table: Table, roles: Sequence[Role], notes: list[str]) -> None:
    used = set(table.columns.values())
    unused = [j for j in range(len(table.header)) if j not in used and any(row.cells[j] != "" for row in table.rows)]
    for j in unused[:50]:
        field, _ = meaning(table.header[j]) or (None, 0)
        if field and field in (Field.COST, Field.WEIGHT) and field in table.columns:
            unused.remove(j)
            taken, rival = shown(table.heading(table.columns[field])), shown(table.heading(j))
            notes.append(f"Column {taken} is taken as the {field}; {rival} could be too.")
    if unused:
        notes.append(f"Columns not used: {listed([shown(table.heading(j)) for j in unused], 8)}.")
    for field, role in ((Field.COST, Role.CUSTOMER), (Field.WEIGHT, Role.SITE)):
        if field in table.columns:
            j = table.columns[field]
            pairs = zip(table.rows, roles, strict=True)
            if rows := [row for row, its in pairs if its is role and row.cells[j] not in ("", "0", "-", 0)]:
                notes.append(
                    f"A {role} has no {field}: column {shown(table.heading(j))} is not used in {row_numbers(rows)}."
                )
