"""Which of several sheets or files are used, and for what."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from mfl.formats.tables.cells import WIDE, Row, folded, loosely, written
from mfl.formats.tables.guessing import turned, with_fit, with_shape
from mfl.formats.tables.profile import Column
from mfl.formats.tables.shapes.cost_matrix import place_columns
from mfl.formats.tables.shapes.matrix_fit import labelled
from mfl.formats.tables.table import PLACING, Shape, Strength, Table, studied
from mfl.formats.tables.values.vocabulary import OF_LINKS, WORDS, Field, Role, first_role, link_cost, plain_meaning

_DESCRIBING = {Field.COST, Field.WEIGHT, Field.K, Field.PLANNED}
_LISTS = {Shape.SITES: Role.SITE, Shape.CUSTOMERS: Role.CUSTOMER}


def arranged(tables: Sequence[Table]) -> list[Table]:
    """At most one table of costs, with the lists that describe its sites and customers; or else lists alone."""
    if len(tables) < 2:
        return [*tables]
    tables = [_by_its_name(table, tables) or as_list(table) for table in tables]
    lists = {i: table for i, table in enumerate(tables) if table.shape.lists_places and describes(table)}
    ranks = {i: _rank(its) for i, its in enumerate(tables) if its.shape.gives_costs and _is_about(its, lists.values())}
    if costs := [i for i in ranks if ranks[i] == min(ranks.values())]:
        tiers = ranks[costs[0]][0]  # then the warehouses may be the customers
        roles = {i: _with_role(_without_cities(table), by_name=not tiers) for i, table in lists.items()}
        base = _best_way(tables[costs[0]], roles.values())
        names = dict(zip(_LISTS, _names(base), strict=True))
        keyed = {i: _keyed(table, names.get(table.shape, set().union(*names.values()))) for i, table in roles.items()}
        # Equally likely tables of costs all stay, so that the user is asked.
        used = {i: tables[i] for i in costs} | {costs[0]: base} | {i: table for i, table in keyed.items() if table}
    else:
        used = _lists_alone(lists) or {0: tables[0]}
    return [used.get(i) or with_shape(table, Shape.UNUSED) for i, table in enumerate(tables)]


def _by_its_name(table: Table, tables: Sequence[Table]) -> Table | None:
    """A sheet called "Demand" or "Fixed costs" needs no heading to say so, and may have its places along the top."""
    field = plain_meaning(table.title) if link_cost(table.title) is None else None
    has_costs = table.shape is Shape.LINKS and (field is Field.COST or any(its.cost_rank for its in table.columns))
    if field not in (Field.COST, Field.WEIGHT) or not table.fits or has_costs or table.position:
        return None
    shape, listing = Shape.SITES if field is Field.COST else Shape.CUSTOMERS, with_fit(table, table.fits[0])
    free = [its for its in listing.spare if its.numeric and folded(its.heading) not in ("year", "month", "week")]
    if field not in listing.fields and len(free) > 1:
        known = {name for its in tables if its is not table for edge in _names(its) for name in edge}
        by_month = {loosely(its.heading) for its in free} <= known and not labelled(table.columns[0].words)
        if len(table.rows) == 1 or (by_month and field is Field.WEIGHT):
            rows = [Row(row.number, [its.heading, row.cells[its.at]]) for row in table.rows for its in free]
            return replace(studied(table.name, ["name", table.title], rows, table.separator), shape=shape)
    if table.shape.is_matrix and len(place_columns(table)) > 3:
        return None
    added: dict[Field, Column] = {field: free[0]} if len(free) == 1 else {}
    return listing if field in listing.fields else replace(listing, shape=shape, fields={**listing.fields, **added})


def as_list(table: Table) -> Table:
    """Beside other tables, names with a cost or a demand are a list, though alone they might be a small matrix."""
    if not (table.rivals or table.shape.is_matrix) or not table.fits:
        return table
    listing, matrix, *_ = table.fits
    weak, describing = max(fit.strength for fit in table.fits) is Strength.POSSIBLE, _DESCRIBING & set(listing.fields)
    if weak and link_cost(table.name) is not None and not describing:
        return with_fit(table, matrix) if matrix.strength else table
    titled = first_role(table.name) and link_cost(table.name) is None and "matrix" not in folded(table.name)
    narrow = table.shape.is_matrix and len(place_columns(table)) < 4 and describing
    return with_fit(table, listing) if (weak and not table.position) or (titled and narrow) else table


def describes(table: Table) -> bool:
    telling = table.position or _DESCRIBING & set(table.fields) or first_role(table.name)
    return bool(table.rows and (telling or table.shape is not Shape.BOTH))


def _rank(costs: Table) -> tuple[bool, int]:
    """A name that says money goes before distance, and that before time. Links among one kind of place come last."""
    ends = {column.end for field, column in costs.fields.items() if field in (Field.SITE, Field.CUSTOMER)}
    rank = link_cost(costs.name)
    return ends in ({Role.SITE}, {Role.CUSTOMER}), 3 if rank is None else rank


def _is_about(costs: Table, lists: Collection[Table]) -> bool:
    """Not so a table of results, or of something else, such as each customer's sales by month."""
    placed = [table for table in lists if table.position]
    complete = len(placed) > 1 or any(table.shape is Shape.MARKED or Field.COST in table.fields for table in placed)
    among_themselves = complete and _rank(costs)[0] and set.intersection(*_names(costs))
    if among_themselves or set(folded(costs.name).split()) & WORDS["results"]:
        return False
    headings = costs.header if costs.shape is Shape.LINKS else costs.header[:1]
    if not complete or any(link_cost(label) is not None for label in (costs.name, *headings)):
        return True
    # A row or a column for each site and for each customer is no chance, whatever their names.
    if len(placed) == 2 and sorted(map(len, _names(costs))) == sorted(len(table.rows) for table in placed):
        return True
    known = {name for table in lists for column in table.columns[:WIDE] for name in column.keys}
    return any(all(not edge or edge & known for edge in _names(way)) for way in _ways(costs))


def _ways(costs: Table) -> list[Table]:
    return [with_fit(costs, fit) for fit in costs.rivals if fit.shape.gives_costs] or [costs]


def _keys(table: Table, field: Field = Field.NAME) -> set[str]:
    return table.fields[field].keys if field in table.fields else set()


def _names(costs: Table) -> tuple[set[str], set[str]]:
    """Those of the sites and those of the customers."""
    if costs.shape is Shape.LINKS:
        return _keys(costs, Field.SITE), _keys(costs, Field.CUSTOMER)
    top = {loosely(column.heading) for column in place_columns(costs)} - {""}
    return (_keys(costs), top) if costs.shape is Shape.COSTS_BY_SITE else (top, _keys(costs))


def _without_cities(table: Table) -> Table:
    """Where the costs are given, no one should be asked which Springfield is meant."""
    unplaced = {field: column for field, column in table.fields.items() if field not in PLACING}
    return replace(table, fields=unplaced) if Field.CITY in table.position else table


def leaning(table: Table, by_name: bool = True) -> int:
    """Above 0 for a table that looks like sites, below 0 for one that looks like customers."""
    named = (first_role(table.name) or first_role(" ".join(table.header))) if by_name else None
    by_amounts = (Field.COST in table.fields or Field.CAPACITY in table.fields) - (Field.WEIGHT in table.fields)
    chosen = 10 * (table.shape is Shape.SITES) - 10 * (table.shape is Shape.CUSTOMERS)
    return chosen + 2 * (named is Role.SITE) - 2 * (named is Role.CUSTOMER) + by_amounts


def _with_role(table: Table, by_name: bool = True) -> Table:
    """Beside a table of costs. A list that leans neither way, or has costs and weights, is about both."""
    both = {Field.COST, Field.WEIGHT} <= set(table.fields) and not first_role(table.name)
    if table.shape is not Shape.BOTH or both or not (lean := leaning(table, by_name)):
        return table
    return with_shape(table, Shape.SITES if lean > 0 else Shape.CUSTOMERS)


def _lists_alone(lists: dict[int, Table]) -> dict[int, Table]:
    """One list that is complete by itself, or one of sites and one of customers; and what others add to them."""
    placed = {i: table for i, table in lists.items() if table.position}
    adding = {i: table for i, table in lists.items() if _DESCRIBING & set(table.fields) and i not in placed}
    # Beside coordinates, a list of the same places' costs or demands is no second set of places, cities or not.
    exact = [_keys(table) for table in placed.values() if Field.CITY not in table.position]
    for i, table in [*placed.items()]:
        if exact and Field.CITY in table.position and _keys(table) <= set().union(*exact):
            adding[i] = _without_cities(placed.pop(i))
    used = dict([*placed.items()][:1])
    plain = [i for i, table in placed.items() if table.shape is not Shape.MARKED]
    if len(plain) > 1 and plain[0] in used:
        sites = max(plain, key=lambda i: leaning(placed[i]))
        customers = min((i for i in plain if i != sites), key=lambda i: leaning(placed[i]))
        used = {i: with_shape(placed[i], shape) for i, shape in zip((sites, customers), _LISTS, strict=True)}
    for i, table in used.items() if adding else ():  # to be joined, a list without names goes by its codes
        if codes := [column for column in table.columns[:WIDE] if column.identifies]:
            used[i] = replace(table, fields={Field.NAME: codes[0], **table.fields})
    names = {name for table in used.values() for name in _keys(table)}
    for i, table in zip(adding, map(_with_role, adding.values()), strict=True):
        # One that shares no name may still be the other half, which lacks only its positions.
        if keyed := _keyed(table, names) if names else None:
            used[i] = keyed
        elif len(used) == 1 and first_role(table.name) and next(iter(used.values())).shape is Shape.BOTH:
            used[i] = table
    return used


def _key(table: Table, names: set[str]) -> Column | None:
    """The column of a list that has most of these names."""
    columns = [*([table.fields[Field.NAME]] if Field.NAME in table.fields else []), *table.spare[:WIDE]]
    return max(columns, key=lambda column: len(column.keys & names), default=None)


def _keyed(table: Table, names: set[str]) -> Table | None:
    """The list, with the column by which the other table names its rows. None if it is about something else."""
    if (key := _key(table, names)) and key.keys & names:
        named = key is table.fields.get(Field.NAME)
        return table if named else replace(table, fields={Field.NAME: key, **table.fields, Field.KEY: key})
    return table if first_role(table.name) or not names or table.position else None


def _best_way(costs: Table, lists: Collection[Table]) -> Table:
    """The table of costs, the way round in which its names agree best with the lists."""

    def mismatch(edges: Sequence[set[str]], shape: Shape, listing: Table) -> int:
        names = edges[shape is Shape.CUSTOMERS]
        if listing.shape is Shape.MARKED and Field.ROLE in listing.fields:
            kinds, wanted = listing.fields[Field.ROLE].at, (_LISTS[shape], Role.BOTH)
            rows = [row for row in listing.rows if listing.roles.get(written(row.cells[kinds])) in wanted]
            listing = replace(studied("", listing.header, rows), shape=shape)
        key = _key(listing, names) if listing.shape is shape and names else None
        return len(key.keys ^ names) if key else 0

    ways = _ways(costs)
    naming = [its.heading for field, its in costs.fields.items() if field in (Field.NAME, Field.SITE, Field.CUSTOMER)]
    # Numbers agree by chance, so they do not overrule a heading.
    if not (any(map(first_role, naming)) and all(name.isdigit() for edge in _names(costs) for name in edge)):
        ways += [with_fit(way, turned(way)) for way in ways if way.shape.is_matrix or {*OF_LINKS} <= {*way.fields}]
    scores = [sum(mismatch(way, side, listing) for side in _LISTS for listing in lists) for way in map(_names, ways)]
    best = [way for way, score in zip(ways, scores, strict=True) if score == min(scores)]
    if len({(way.shape, frozenset(way.fields.items())) for way in best}) == 1:
        return replace(best[0], assumed=False)
    return costs if costs.rivals else best[0]
