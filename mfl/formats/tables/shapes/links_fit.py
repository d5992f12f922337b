"""Whether a table is a list of links, and which columns hold the site, the customer and the cost."""

from collections.abc import Mapping
from itertools import combinations

from mfl.formats.tables.profile import Column
from mfl.formats.tables.table import Fit, Shape, Strength, Table
from mfl.formats.tables.values.attributes import can_be
from mfl.formats.tables.values.vocabulary import EXTRAS, Field, Role, Way, first_role, is_fact, ways_in, words_of

_COLUMNS = 30  # that the guess looks at


def described(fields: Mapping[Field, Column], *, name_cost: bool = False) -> Fit:
    site, cost = fields[Field.SITE], fields[Field.LINK]
    words, flag = f"a list of links in which {site} has the sites", f'--column "site={site.label}"'
    if name_cost:
        words, flag = f"{words} and {cost} the costs", f'{flag} --column "link={cost.label}"'
    return Fit(Strength.LIKELY, Shape.LINKS, fields, words, flag)


def fits(table: Table) -> list[Fit]:
    """Several where either end can be the sites, or several columns the cost."""
    pairs = [(_strength(table, a, b), a, b) for a, b in combinations(filter(_can_name, table.columns[:_COLUMNS]), 2)]
    pairs.sort(key=lambda pair: (pair[0], len({end.end for end in pair[1:]} - {None})), reverse=True)
    for strength, a, b in pairs[:5]:
        if strength and (costs := _cost_columns(table, a, b)):
            ways, assumed = _directions(table, a, b)
            found = [described(_fields(table, *way, cost), name_cost=len(costs) > 1) for way in ways for cost in costs]
            return [fit._replace(strength=strength, assumed=assumed) for fit in found]
    # Pairs of positions are no list of places, though they lack a cost.
    unpriced = any(strength is Strength.SURE and _axes(table, a) and _axes(table, b) for strength, a, b in pairs)
    return [Fit(Strength.SURE if unpriced else Strength.NONE, Shape.LINKS, {}, "a list of links", "--rows links")]


def _can_name(column: Column) -> bool:
    naming = column.field in (None, Field.NAME, Field.CITY, Field.STATE, Field.COUNTRY) and column.cost_rank is None
    naming &= column.identifies or not is_fact(column.heading)
    return bool(column.end) or (naming and (not column.numeric or all(map(str.isdigit, column.words))))


def _axes(table: Table, end: Column) -> list[Column]:
    """The coordinates of one end, as routing programs write them beside each link."""
    axes = [its for its in table.columns[:_COLUMNS] if its.is_axis and len(its.names) > 1 and "" not in end.names]
    return [axis for axis in axes if axis.follows(end)]


def _strength(table: Table, a: Column, b: Column) -> Strength:
    count, pairs = len(a.head), len(set(zip(a.head, b.head, strict=True)))
    headed = len({a.end, b.end} - {None})  # two tiers, such as plants and warehouses, count once
    # The start of a long list may all be one site's.
    begun = bool(table.rest) and any(len(end.names) == 1 and (end.end or not end.numeric) for end in (a, b))
    crossed = all(1 < len(end.names) < count for end in (a, b)) and pairs > 0.9 * count
    if pairs == max(len(a.names), len(b.names)) < count:  # one column only describes the other
        return Strength.LIKELY if headed == 2 and not table.position else Strength.NONE
    placed = sum(len(_axes(table, end)) > 1 for end in (a, b)) if crossed or begun else 0
    measured = any(column.cost_rank for column in table.columns)  # by a distance or a time
    if (headed == 2 and (crossed or (begun and not table.position))) or placed + measured > 1:
        return Strength.SURE
    dense, worded = 2 * pairs >= len(a.names) * len(b.names), not a.numeric and not b.numeric
    if table.position and not (crossed and dense and Field.CITY in table.position):
        return Strength.NONE
    if headed == 2:
        return Strength.SURE if worded else Strength.LIKELY
    if pairs == count and dense and (crossed or begun):
        priced = any(column.cost_rank is not None for column in table.columns)
        if worded or (count > 5 and (headed or priced)):
            return Strength.SURE
        return Strength.LIKELY if priced or count > 5 else Strength.NONE  # a few small numbers pair up by chance
    return Strength.LIKELY if crossed and worded else Strength.NONE


def _directions(table: Table, a: Column, b: Column) -> tuple[list[tuple[Column, Column]], bool]:
    """The sites first, and whether that is only assumed."""

    def by_amounts(end: Column) -> Role | None:
        owners = ((Field.COST, Role.SITE), (Field.WEIGHT, Role.CUSTOMER))
        known = [role for field, role in owners if field in table.fields and table.fields[field].follows(end)]
        return known[0] if known else None

    for says in (lambda end: end.end, by_amounts, lambda end: first_role(end.words[0])):
        for site, customer in ((a, b), (b, a)):
            if says(site) is not says(customer) and (says(site) is Role.SITE or says(customer) is Role.CUSTOMER):
                return [(site, customer)], False
    # Origins are sites, unless there are more of them: GIS programs start at the customers.
    ways = [[end.end] if isinstance(end.end, Way) else ways_in(end.heading)[:1] for end in (a, b)]
    origin, destination = (b, a) if Way.FROM in ways[1] or Way.TO in ways[0] else (a, b)
    same_places = 2 * len(a.names & b.names) > len(a.names | b.names) and not a.numeric
    ordered = a.end or b.end or _axes(table, a) or _axes(table, b)
    if same_places or (ordered and len(origin.names) <= len(destination.names)):
        return [(origin, destination)], not same_places and not any(ways)
    return [(origin, destination), (destination, origin)], False


def _cost_columns(table: Table, a: Column, b: Column) -> list[Column]:
    """Money goes before distance, and that before time. Among amounts of money or unknown headings, none goes first."""
    numeric = [column for column in table.columns[:_COLUMNS] if column.numeric and column not in (a, b)]
    ranks = {column: _rank(column) for column in numeric if column.cost_rank is not None}
    spare = [column for column in numeric if column.heading or not any(table.header)]  # not the numbers of the rows
    unknown = [column for column in spare if not column.field and not is_fact(column.heading)]
    if not ranks:
        unknown = [its for its in unknown if its not in _axes(table, a) + _axes(table, b)]
        of_a_graph = {a.end, b.end} != {Role.CUSTOMER, None}  # and not each customer's weights by product
        weights = [column for column in numeric if words_of(column.heading) == ("weight",) and of_a_graph]
        return [column for column in unknown if not column.timed][:3] or unknown[:3] or weights
    # A cost that is one number for each site, beside a distance, is its opening cost.
    varying = [column for column in ranks if not column.follows(a) and not column.follows(b)]
    best = min(varying or ranks, key=ranks.__getitem__)
    return [column for column in varying if ranks[column] == ranks[best] <= 0][:3] or [best]


def _rank(column: Column) -> int:
    """A total goes before its parts, a price per km is not what a link costs, and a time of day is the last resort."""
    words = set(words_of(column.heading))
    if column.cost_rank:
        return column.cost_rank + 2 * bool(column.timed and words & {"departure", "arrival", "start", "end"})
    return 3 if words & {"km", "mile", "hour"} and ("per" in words or "/" in column.heading) else -("total" in words)


def _fields(table: Table, site: Column, customer: Column, link: Column) -> dict[Field, Column]:
    others = sorted((its for its in table.columns if its not in (site, customer, link)), key=lambda its: its.rank)
    fields = {its.field: its for its in others[::-1] if its.field and its.field in EXTRAS and can_be(its, its.field)}
    cost = fields.get(Field.COST)
    if cost and cost.cost_rank is not None and not (cost.plain_field and cost.follows(site)):
        del fields[Field.COST]
    if Field.CAPACITY in fields and not fields[Field.CAPACITY].follows(site):  # that of each link
        del fields[Field.CAPACITY]
    return fields | {Field.SITE: site, Field.CUSTOMER: customer, Field.LINK: link}
