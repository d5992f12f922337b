"""Whether a table is a list of links, and which columns hold the site, the customer and the cost."""

import re
from itertools import combinations
from typing import NamedTuple

from mfl.formats.tables.cells import Cell, written
from mfl.formats.tables.table import Fit, Shape, Strength, Table
from mfl.formats.tables.values.attributes import holds_marks
from mfl.formats.tables.values.numerals import mostly_numbers, numeral
from mfl.formats.tables.values.vocabulary import (
    Field,
    Role,
    first_role,
    is_fact,
    is_identifier,
    link_cost,
    link_end,
    meaning,
    plain_meaning,
    words_of,
)
from mfl.model.validation import shown

_ROWS, _COLUMNS = 5_000, 30  # that the guess looks at
_ONE_OF_MANY = re.compile(r"[a-z][ _]?[A-Z]$|\d$")  # "Depot A" over numbers is one site's column in a matrix
_OF_PLACES = (Field.COST, Field.WEIGHT, Field.K, Field.CAPACITY, Field.PLANNED)


class _End(NamedTuple):
    """A column that may name one end of each link."""

    column: int
    cells: list[Cell]
    names: set[Cell]
    numeric: bool
    headed: Role | bool | None  # see link_end

    @property
    def repeats(self) -> bool:
        return 1 < len(self.names) < len(self.cells)


def fits(table: Table) -> list[Fit]:
    """Several where either end can be the sites, or several columns the cost."""
    ends = [end for j in range(len(table.header[:_COLUMNS])) if (end := _end(table, j))]
    pairs = [
        (_strength(table, a, b), a, b) for a, b in combinations(ends, 2) if a.headed is None or a.headed is not b.headed
    ]
    pairs.sort(key=lambda pair: (pair[0], sum(end.headed is not None for end in pair[1:])), reverse=True)
    for strength, a, b in pairs[:5]:
        if strength and (costs := _cost_columns(table, a, b)):
            ways = _directions(table, a, b)
            return [
                _fit(table, strength, site, customer, cost, len(costs) > 1) for site, customer in ways for cost in costs
            ]
    return [Fit(Strength.NONE, Shape.LINKS, {}, "a list of links", "--rows links")]


def _end(table: Table, j: int) -> _End | None:
    heading, cells = table.header[j], [row.cells[j] for row in table.rows[:_ROWS]]
    numeric, headed = mostly_numbers(table.sample(j)), link_end(heading)
    if numeric and _ONE_OF_MANY.search(heading) and not is_identifier(heading):
        headed = None
    if headed is None:
        naming = (meaning(heading) or [None])[0] in (None, Field.NAME, Field.CITY, Field.STATE, Field.COUNTRY)
        other = link_cost(heading) is not None or (is_fact(heading) and not is_identifier(heading))
        if other or not naming or (numeric and not all(written(cell).isdigit() for cell in table.sample(j))):
            return None
    return _End(j, cells, set(cells), numeric, headed)


def _strength(table: Table, a: _End, b: _End) -> Strength:
    count, pairs = len(a.cells), len(set(zip(a.cells, b.cells, strict=True)))
    headed = [end.headed for end in (a, b) if end.headed is not None]
    if pairs == max(len(a.names), len(b.names)) < count:  # one column only describes the other
        return Strength.LIKELY if len(headed) == 2 and not table.position else Strength.NONE
    crossed = a.repeats and b.repeats and pairs > 0.9 * count
    dense = 2 * pairs >= len(a.names) * len(b.names)
    worded = not a.numeric and not b.numeric
    # The start of a long list may all be one site's.
    begun = bool(table.rest) and any(
        len(end.names) == 1 and (end.headed is not None or not end.numeric) for end in (a, b)
    )
    if len(headed) == 2 and (crossed or (begun and not table.position)):
        return Strength.SURE
    if table.position and not (crossed and dense and Field.CITY in table.position):
        return Strength.NONE
    if len(headed) == 2:
        return Strength.SURE if worded else Strength.LIKELY
    if pairs == count and dense and (crossed or begun):
        priced = any(link_cost(heading) is not None for heading in table.header)
        if worded or (count > 5 and (headed or priced)):
            return Strength.SURE
        return Strength.LIKELY if priced or count > 5 else Strength.NONE  # a few small numbers pair up by chance
    return Strength.LIKELY if crossed and worded else Strength.NONE


def _directions(table: Table, a: _End, b: _End) -> list[tuple[_End, _End]]:
    """The sites first. Origins are sites, unless there are more of them: GIS programs start at the customers."""

    def by_columns(end: _End) -> Role | None:
        owners = ((Field.COST, Role.SITE), (Field.WEIGHT, Role.CUSTOMER))
        return next(
            (r for field, r in owners if field in table.columns and _follows(table, table.columns[field], end)), None
        )

    for says in (lambda end: end.headed, by_columns, lambda end: first_role(written(end.cells[0]))):
        for site, customer in ((a, b), (b, a)):
            roles = says(site), says(customer)
            if roles[0] is not roles[1] and (roles[0] is Role.SITE or roles[1] is Role.CUSTOMER):
                return [(site, customer)]
    origin, destination = (b, a) if b.headed is True or a.headed is False else (a, b)
    known = a.headed is not None or b.headed is not None
    same_places = 2 * len(a.names & b.names) > len(a.names | b.names) and not a.numeric
    if same_places or (known and len(origin.names) <= len(destination.names)):
        return [(origin, destination)]
    return [(origin, destination), (destination, origin)]


def _cost_columns(table: Table, a: _End, b: _End) -> list[int]:
    """Money goes before distance, and that before time. Among amounts of money or unknown headings, none goes first."""
    numeric = [
        j
        for j in range(len(table.header[:_COLUMNS]))
        if j not in (a.column, b.column) and mostly_numbers(table.sample(j))
    ]
    ranked = sorted((rank, j) for j in numeric if (rank := _rank(table.header[j])) is not None)
    # A cost that is one number for each site, beside a distance, is its opening cost.
    varying = [(rank, j) for rank, j in ranked if not (_follows(table, j, a) or _follows(table, j, b))]
    if ranked:
        best, first = (varying or ranked)[0]
        return [j for rank, j in varying if rank == best <= 0][:3] or [first]
    spare = [j for j in numeric if table.header[j] or not any(table.header)]  # not the numbers of the rows
    unknown = [j for j in spare if not meaning(table.header[j]) and not is_fact(table.header[j])]
    return unknown[:3] or [j for j in numeric if words_of(table.header[j]) == ("weight",)]  # as in a graph's edges


def _rank(heading: str) -> int | None:
    """A total goes before its parts, and a price per km is not what a link costs."""
    rank, words = link_cost(heading), set(words_of(heading))
    if rank != 0:
        return rank
    return 3 if words & {"km", "mile", "hour"} and ("per" in words or "/" in heading) else -("total" in words)


def _follows(table: Table, column: int, end: _End) -> bool:
    """Whether the column has one value for each name."""
    given = {
        (name, numeral(row.cells[column]))
        for name, row in zip(end.cells, table.rows, strict=False)
        if row.cells[column] != ""
    }
    return len(given) <= len(end.names) < len(end.cells) and len(given) == len({name for name, _ in given})


def _fit(table: Table, strength: Strength, site: _End, customer: _End, cost: int, name_cost: bool) -> Fit:
    chosen = {Field.SITE: site.column, Field.CUSTOMER: customer.column, Field.LINK: cost}
    ranked = sorted(
        (found[1], j, found[0])
        for j, heading in enumerate(table.header)
        if j not in chosen.values() and (found := meaning(heading))
    )
    columns = {field: j for _, j, field in reversed(ranked) if field in _OF_PLACES}
    if (
        Field.COST in columns
        and link_cost(table.header[columns[Field.COST]]) is not None
        and not (plain_meaning(table.header[columns[Field.COST]]) and _follows(table, columns[Field.COST], site))
    ):
        del columns[Field.COST]
    if Field.PLANNED in columns and not holds_marks(table.sample(columns[Field.PLANNED]), Field.PLANNED):
        del columns[Field.PLANNED]
    words = f"a list of links in which {shown(table.heading(site.column))} has the sites"
    flag = f'--column "site={table.heading(site.column)}"'
    if name_cost:
        words, flag = (
            f"{words} and {shown(table.heading(cost))} the costs",
            f'{flag} --column "link={table.heading(cost)}"',
        )
    return Fit(strength, Shape.LINKS, columns | chosen, words, flag)
