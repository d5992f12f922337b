"""Which of several sheets or files are used, and for what."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from mfl.formats.tables.cells import Row, folded, written
from mfl.formats.tables.guessing import with_fit, with_shape
from mfl.formats.tables.joining import loosely
from mfl.formats.tables.shapes.cost_matrix import place_columns
from mfl.formats.tables.table import PLACING, WIDE, Fit, Shape, Strength, Table
from mfl.formats.tables.values.numerals import mostly_numbers, numeral
from mfl.formats.tables.values.vocabulary import Field, Role, first_role, is_identifier, link_cost, plain_meaning

_RESULTS = {"solution", "result", "results", "assignment", "assignments", "allocation", "flow", "flows", "output"}
_DESCRIBING = {Field.COST, Field.WEIGHT, Field.K, Field.PLANNED}
_LISTS = {Role.SITE: Shape.SITES, Role.CUSTOMER: Shape.CUSTOMERS}


def arranged(tables: Sequence[Table]) -> list[Table]:
    """At most one table of costs, with the lists that describe its sites and customers; or else lists alone."""
    if len(tables) < 2:
        return [*tables]
    tables = [_by_its_name(table) or _as_list(table) for table in tables]
    costs = [i for i, table in enumerate(tables) if table.shape.gives_costs]
    lists = {i: table for i, table in enumerate(tables) if table.shape.lists_places and _describes(table)}
    costs = [i for i in costs if _is_about(tables[i], lists.values())]
    costs = [i for i in costs if _rank(tables[i]) == min(_rank(tables[j]) for j in costs)]
    if not costs:
        used = _lists_alone(lists)
    else:
        roles = _roles({i: _without_cities(table) for i, table in lists.items()})
        turned = _turned(tables[costs[0]], roles.values())
        names = dict(zip((Shape.SITES, Shape.CUSTOMERS), _names(turned), strict=True))
        keyed = {i: _keyed(table, names.get(table.shape, set().union(*names.values()))) for i, table in roles.items()}
        # Equally likely tables of costs all stay, so that the user is asked.
        used = {i: tables[i] for i in costs} | {costs[0]: turned} | {i: t for i, t in keyed.items() if t}
    used = used or {0: tables[0]}
    return [used.get(i) or with_shape(table, Shape.UNUSED) for i, table in enumerate(tables)]


def as_customers(tables: Sequence[Table], first: int) -> list[Table]:
    """As `arranged`, where the user says that the tables from `first` on hold the customers, and the others do not."""

    def as_role(part: Sequence[Table], ours: Shape, theirs: Shape) -> list[Table]:
        shapes = {Shape.BOTH: ours, theirs: Shape.UNUSED}
        return [with_shape(table, shapes.get(table.shape, table.shape)) for table in map(_as_list, arranged(part))]

    shaped = as_role(tables[:first], Shape.SITES, Shape.CUSTOMERS)
    shaped += as_role(tables[first:], Shape.CUSTOMERS, Shape.SITES)
    used = [table for table in shaped if table.shape is not Shape.UNUSED]
    joined = iter(arranged(used) if any(table.shape.gives_costs for table in used) else used)
    return [table if table.shape is Shape.UNUSED else next(joined) for table in shaped]


def _by_its_name(table: Table) -> Table | None:
    """A sheet called "Demand" or "Fixed costs" needs no heading to say so, and may run along one row."""
    title = re.sub(r"\.\w{3,4}$", "", table.name)
    field = plain_meaning(title) if link_cost(title) is None else None
    if field not in (Field.COST, Field.WEIGHT) or not table.fits or table.shape is Shape.LINKS or table.position:
        return None
    shape = Shape.SITES if field is Field.COST else Shape.CUSTOMERS
    if len(table.rows) == 1 and field not in table.fits[0].columns:
        ((number, cells),) = table.rows
        pairs = [(name, cell) for name, cell in zip(table.header, cells, strict=True) if name and numeral(cell)]
        if len(pairs) > 1:
            rows = [Row(number, [*pair]) for pair in pairs]
            return Table(
                name=table.name, header=["name", title], rows=rows, shape=shape, columns={Field.NAME: 0, field: 1}
            )
    if table.shape.is_matrix and len(place_columns(table)) > 3:
        return None
    table = with_fit(table, table.fits[0])
    free = [j for j in range(len(table.header)) if j not in table.columns.values() and mostly_numbers(table.sample(j))]
    if field in table.columns:
        return table
    return replace(table, shape=shape, columns={**table.columns, field: free[0]} if len(free) == 1 else table.columns)


def _as_list(table: Table) -> Table:
    """Beside other tables, names with a cost or a demand are a list, though alone they might be a small matrix."""
    if not table.fits or not (table.rivals or table.shape.is_matrix):
        return table
    listing = table.fits[0]
    weak = max(fit.strength for fit in table.fits) is Strength.POSSIBLE
    if weak and link_cost(table.name) is not None and not _DESCRIBING & set(listing.columns):
        return with_fit(table, table.fits[1]) if table.fits[1].strength else table
    titled = first_role(table.name) and link_cost(table.name) is None and "matrix" not in folded(table.name)
    narrow = table.shape.is_matrix and len(place_columns(table)) < 4 and _DESCRIBING & set(listing.columns)
    return with_fit(table, listing) if weak or (titled and narrow) else table


def _describes(table: Table) -> bool:
    return bool(table.rows) and bool(
        table.position or _DESCRIBING & set(table.columns) or first_role(table.name) or table.shape is not Shape.BOTH
    )


def _rank(table: Table) -> int:
    """Of several tables of costs, the one whose name says money goes before distance, and that before time."""
    rank = link_cost(table.name)
    return 3 if rank is None else rank


def _is_about(costs: Table, lists: Collection[Table]) -> bool:
    """Not so a table of results, or of something else, such as each customer's sales by month."""
    if set(folded(costs.name).split()) & _RESULTS:
        return False
    placed = [table for table in lists if table.position]
    complete = len(placed) > 1 or any(table.shape is Shape.MARKED or Field.COST in table.columns for table in placed)
    headings = costs.header if costs.shape is Shape.LINKS else costs.header[:1]
    if not complete or any(link_cost(label) is not None for label in (costs.name, *headings)):
        return True
    # A row or a column for each site and for each customer is no chance, whatever their names.
    if len(placed) == 2 and sorted(map(len, _names(costs))) == sorted(len(table.rows) for table in placed):
        return True
    known = {name for table in lists for j in range(len(table.header[:WIDE])) for name in _column(table, j)}
    return any(all(not edge or edge & known for edge in _names(way)) for way in _ways(costs))


def _ways(costs: Table) -> list[Table]:
    return [with_fit(costs, fit) for fit in costs.rivals if fit.shape.gives_costs] or [costs]


def _column(table: Table, column: int | None) -> set[str]:
    return set() if column is None else {loosely(written(row.cells[column])) for row in table.rows} - {""}


def _names(costs: Table) -> tuple[set[str], set[str]]:
    """Those of the sites and those of the customers."""
    if costs.shape is Shape.LINKS:
        return _column(costs, costs.columns.get(Field.SITE)), _column(costs, costs.columns.get(Field.CUSTOMER))
    down = _column(costs, costs.columns.get(Field.NAME))
    top = {loosely(costs.header[j]) for j in place_columns(costs)} - {""}
    return (down, top) if costs.shape is Shape.COSTS_BY_SITE else (top, down)


def _without_cities(table: Table) -> Table:
    """Where the costs are given, no one should be asked which Springfield is meant."""
    if Field.CITY not in table.position:
        return table
    return replace(table, columns={field: j for field, j in table.columns.items() if field not in PLACING})


def _leaning(table: Table) -> int:
    """Above 0 for a table that looks like sites, below 0 for one that looks like customers."""
    named = first_role(table.name) or first_role(" ".join(table.header))
    by_name = 2 * (named is Role.SITE) - 2 * (named is Role.CUSTOMER)
    of_sites = Field.COST in table.columns or Field.CAPACITY in table.columns
    chosen = 10 * (table.shape is Shape.SITES) - 10 * (table.shape is Shape.CUSTOMERS)
    return chosen + by_name + of_sites - (Field.WEIGHT in table.columns)


def _roles(lists: dict[int, Table]) -> dict[int, Table]:
    """Beside a table of costs. A list that leans neither way, or has costs and weights, is about both."""

    def shaped(table: Table) -> Table:
        both = {Field.COST, Field.WEIGHT} <= set(table.columns) and not first_role(table.name)
        if table.shape is not Shape.BOTH or both or not _leaning(table):
            return table
        return replace(table, shape=Shape.SITES if _leaning(table) > 0 else Shape.CUSTOMERS)

    return {i: shaped(table) for i, table in lists.items()}


def _lists_alone(lists: dict[int, Table]) -> dict[int, Table]:
    """One list that is complete by itself, or one of sites and one of customers; and what others add to them."""
    placed = {i: table for i, table in lists.items() if table.position}
    adding = {i: table for i, table in lists.items() if _DESCRIBING & set(table.columns) and i not in placed}
    # Beside coordinates, a list of the same places' costs or demands is no second set of places, cities or not.
    exact = [table for table in placed.values() if Field.CITY not in table.position]
    known = {name for table in exact for name in _column(table, table.columns.get(Field.NAME))}
    for i, table in [*placed.items()]:
        if Field.CITY in table.position and _column(table, table.columns.get(Field.NAME)) <= known and exact:
            adding[i] = _without_cities(placed.pop(i))
    used = {}
    plain = [i for i, table in placed.items() if table.shape is not Shape.MARKED]
    if placed:
        first = next(iter(placed))
        used = {first: placed[first]}
        if first in plain and len(plain) > 1:
            sites = max(plain, key=lambda i: _leaning(placed[i]))
            customers = min((i for i in plain if i != sites), key=lambda i: _leaning(placed[i]))
            used = {
                sites: with_shape(placed[sites], Shape.SITES),
                customers: with_shape(placed[customers], Shape.CUSTOMERS),
            }
    used = {i: _named(table) if adding else table for i, table in used.items()}
    names = {name for table in used.values() for name in _column(table, table.columns.get(Field.NAME))}
    for i, table in _roles(adding).items():
        # One that shares no name may still be the other half, which lacks only its positions.
        if keyed := _keyed(table, names) if names else None:
            used[i] = keyed
        elif len(used) == 1 and first_role(table.name) and next(iter(used.values())).shape is Shape.BOTH:
            used[i] = table
    return used


def _named(table: Table) -> Table:
    """To be joined, a list without names goes by its column of codes."""
    codes = [j for j, heading in enumerate(table.header[:WIDE]) if is_identifier(heading)]
    return replace(table, columns={Field.NAME: codes[0], **table.columns}) if codes else table


def _matches(table: Table, names: set[str]) -> tuple[int | None, set[str]]:
    """The column of a list that has most of these names, and all that it has."""
    name = table.columns.get(Field.NAME)
    spare = [j for j in range(len(table.header[:WIDE])) if j not in table.columns.values()]
    columns = {j: _column(table, j) for j in [name] * (name is not None) + spare}
    best = max(columns, key=lambda j: len(columns[j] & names), default=None)
    return best, columns.get(best, set())


def _keyed(table: Table, names: set[str]) -> Table | None:
    """The list, with the column by which the other table names its rows. None if it is about something else."""
    column, found = _matches(table, names)
    if column is not None and found & names and column != table.columns.get(Field.NAME):
        return replace(table, columns={Field.NAME: column, **table.columns, Field.KEY: column})
    return table if found & names or first_role(table.name) or not names or table.position else None


def _turned(costs: Table, lists: Collection[Table]) -> Table:
    """The table of costs, the way round in which its names agree best with the lists."""

    def mismatch(table: Table) -> int:
        total = 0
        for shape, role, names in zip(_LISTS.values(), _LISTS, _names(table), strict=True):
            for listing in lists:
                if listing.shape is Shape.MARKED:
                    kinds = listing.columns[Field.ROLE]
                    rows = [
                        row for row in listing.rows if listing.roles.get(written(row.cells[kinds])) in (role, Role.BOTH)
                    ]
                    listing = replace(listing, rows=rows, shape=shape)
                if listing.shape is shape and names:
                    total += len(_matches(listing, names)[1] ^ names)
        return total

    ways = _ways(costs)
    naming = [
        costs.header[j] for field, j in costs.columns.items() if field in (Field.NAME, Field.SITE, Field.CUSTOMER)
    ]
    # Numbers agree by chance, so they do not overrule a heading.
    if not (any(map(first_role, naming)) and all(name.isdigit() for edge in _names(costs) for name in edge)):
        ways += [with_fit(way, _reversed(way)) for way in ways]
    scores = [*map(mismatch, ways)]
    best = [way for way, score in zip(ways, scores, strict=True) if score == min(scores)]
    undecided = len({(way.shape, *sorted(way.columns.items())) for way in best}) > 1
    return costs if undecided and costs.rivals else best[0]


def _reversed(costs: Table) -> Fit:
    shape = {Shape.COSTS_BY_SITE: Shape.COSTS_BY_CUSTOMER, Shape.COSTS_BY_CUSTOMER: Shape.COSTS_BY_SITE}
    other = {Field.SITE: Field.CUSTOMER, Field.CUSTOMER: Field.SITE}
    columns = {other.get(field, field): j for field, j in costs.columns.items()}
    return Fit(Strength.LIKELY, shape.get(costs.shape, costs.shape), columns, "", "")
