"""Whether a table is a cost matrix, which way round, and where its rows' names are."""

import re
from collections.abc import Collection, Mapping, Sequence
from statistics import median

from mfl.formats.tables.cells import SAMPLE, WIDE, folded
from mfl.formats.tables.geography import cities
from mfl.formats.tables.profile import Column
from mfl.formats.tables.shapes import places
from mfl.formats.tables.table import Fit, Shape, Strength, Table
from mfl.formats.tables.values import numerals, vocabulary
from mfl.formats.tables.values.attributes import can_be
from mfl.formats.tables.values.numerals import counts_up, is_no_link, plain, stands_for_number
from mfl.formats.tables.values.vocabulary import EXTRAS, Field, Role, Way, first_role, is_corner, is_fact, plain_meaning

_TELLS = {Field(field): words for field, words in vocabulary.word_lists("amounts").items()}
_ON_THE_RIM = {word: Field(field) for field, words in vocabulary.word_lists("rim").items() for word in words}
_ENDS = 3


def labelled(labels: Sequence[str]) -> dict[int, Field | None]:
    """The labels along an edge that name no place, with what they mean if that is known."""
    found: dict[int, Field | None] = {}
    measures = [at for at, label in enumerate(labels) if vocabulary.is_measure(label) and not plain_meaning(label)]
    # Where most are measures, as "North cost" and "South cost", they name places.
    if 2 * len(measures) < sum(plain_meaning(label) not in EXTRAS for label in labels[:WIDE]):
        found |= dict.fromkeys(measures)
    for at, label in enumerate(labels):
        field, word = plain_meaning(label) or _amount(label, labels), folded(label)
        field = field or (_ON_THE_RIM.get(word) if at >= len(labels) - _ENDS else None)
        if word in vocabulary.WORDS["also_names"] and _ENDS <= at < len(labels) - _ENDS:
            continue
        if label == "K" and ("J" in labels or "L" in labels):  # among sites named A, B, C, the K is a site
            continue
        if field in EXTRAS:
            found[at] = field
        elif field in (Field.LATITUDE, Field.LONGITUDE) or (is_fact(label) and word not in ("east", "north")):
            found[at] = None
    return dict(sorted(found.items()))


def _amount(label: str, labels: Sequence[str]) -> Field | None:
    """What a longer label such as "Low capacity" means, unless it is one of a series: "Demand 1", "Demand 2"."""
    words = set(vocabulary.words_of(label))
    field = next((field for field, tells in _TELLS.items() if words & tells), None)
    if field is None or (field is Field.COST and not words & {"cost", "costs", "charge"}):
        return None
    if field is Field.WEIGHT and (len(words) > 2 or words & {"point", "zone", "node", "area", "center", "centre"}):
        return None
    alike = sum(bool(set(vocabulary.words_of(other)) & words & _TELLS[field]) for other in labels[:WIDE])
    return None if alike > max(len(labels) / 2, 1) or _stem(label) != label else field


def _stem(label: str) -> str:
    """Without the number or letter that makes it one of a series."""
    return re.sub(r"\d{1,3}$|\b[A-Z]$", "", label)


def described(fields: Mapping[Field, Column], *, by_site: bool) -> Fit:
    shape = Shape.COSTS_BY_SITE if by_site else Shape.COSTS_BY_CUSTOMER
    words = f"a cost matrix with a row for each {'site' if by_site else 'customer'}"
    return Fit(Strength.LIKELY, shape, fields, words, f"--rows {shape}")


def fits(table: Table) -> list[Fit]:
    """Two where the first column can be names as well as costs."""
    first, columns = table.columns[0], table.columns[:WIDE]
    texts = [column for column in columns if _holds_text(column) or (column.timed and not are_times(columns))]
    options = [first] if first in texts else _names(table, texts)
    if options == [first] and (second := next((column for column in texts if column.at == 1), None)):
        # Numbers of the rows, or the name of a whole group, can stand before the names.
        lead = len(set(second.filled)) - len(set(first.filled))
        options = [second if lead > 0 or (lead == 0 and first not in texts) else first]
    found = [_fit(table, names, texts) for names in options]
    for i, (fit, names) in enumerate(zip(found, options, strict=True)) if len(found) > 1 else ():
        words = f"{fit.words}, in which column {first} holds {'their names' if names else 'costs'}"
        flag = f'{fit.flag} --column "name={names.label if names else ""}"'
        found[i] = fit._replace(strength=max(other.strength for other in found), words=words, flag=flag)
    return found


def are_times(columns: Sequence[Column]) -> bool:
    """Otherwise a column of times is a remark, such as when each customer opens."""
    amounts = [column for column in columns[1:] if any(column.values) and column.field not in EXTRAS]
    return 2 * sum(column.timed for column in columns) > len(amounts)


def _holds_text(column: Column) -> bool:
    """Numbered rows with an "opening cost" among them are names too."""
    words = [str(cell) for cell in column.sample if cell != "" and not is_no_link(cell) and not stands_for_number(cell)]
    return bool(words) and (not column.numeric or bool(labelled(words)))


def _names(table: Table, texts: Sequence[Column]) -> Sequence[Column | None]:
    """Where the rows' names can be, if the first column holds numbers."""
    first, (corner, *headings) = table.columns[0], table.header
    for column in texts:
        named = is_corner(column.heading) and any(table.header) and len(set(column.words)) == len(column.words)
        if any(labelled(column.words).values()) or (named and not is_corner(corner)):
            return [column]
    cells = first.words[:SAMPLE]
    one_of_many = _stem(corner) != corner and not corner.isdigit() and _stem(corner) in map(_stem, headings)
    is_site = first_role(corner) and any(value % 1 for value in first.values)  # one called Depot
    if first.plain_field in EXTRAS or (one_of_many and not is_fact(corner)) or is_site:
        return [None]
    if any(table.header) and (is_corner(corner) or set(cells) <= set(headings)):
        return [first]
    if not numerals.whole_and_distinct(cells):
        return [None]
    values, body = [*map(int, cells)], [value for column in table.columns[1:WIDE] for value in column.values]
    in_turn, rising, coded = counts_up(cells), values == sorted(values), numerals.look_like_codes(cells, body)
    series = {_stem(column.heading) for column in table.columns[1:WIDE] if not column.plain_field}
    before_a_series = corner and len(series) == 1 and all(series) and len(headings) > 2  # "Parcel", then "S1" to "S3"
    if (in_turn and len(cells) > 2) or (coded and (corner.isdigit() or (rising and len(cells) > 3))) or before_a_series:
        return [first]
    # Whole numbers stand apart before fractions, or before far smaller numbers.
    apart = body and (4 * sum(value % 1 > 0 for value in body) > 3 * len(body) or median(values) > 3 * max(body))
    return [first, None] if in_turn or coded or (len(cells) > 3 and (rising or apart)) else [None]


def _fit(table: Table, names: Column | None, texts: Sequence[Column]) -> Fit:
    others = [column for column in table.columns if column is not names]
    extras = {others[at]: field for at, field in labelled([column.heading for column in others]).items()}
    fields = {field: column for column, field in reversed(extras.items()) if field and can_be(column, field)}
    across = [column for column in others if column not in extras and column not in texts]
    corner, down = (names.heading, names.words) if names else ("", [])
    top, left = [column.heading for column in across], labelled(down)
    same = len({*map(folded, top)} & {*map(folded, down)} - {""}) > (min(len(top), len(down)) > 1)
    halves = [*map(vocabulary.end_named, re.split(r"[/\\]", corner, maxsplit=1))]
    said = _by_amounts(fields, left.values()) or (_by_words(*halves) if halves[0] else None)
    first_names = [] if same else [first_role("".join(edge[:1])) for edge in (down, top)]
    rows_are = said or first_role(corner) or _by_words(*first_names)
    # As in a list of links, origins are the sites. Where they are far the more, the table starts at the customers.
    ways, rows, columns = vocabulary.ways_in(corner), len(table.rows) - len(left), len(across)
    origins = ways[0] if len({*ways}) == 2 or len(ways) == len(vocabulary.words_of(corner)) == 1 else None
    by_site = rows_are is Role.SITE if rows_are else origins is Way.FROM and rows <= 2 * columns
    fewer_origins = origins and (rows <= columns if origins is Way.FROM else columns <= rows)
    settled = said or (rows_are and (len(halves) == 1 or not first_role(corner))) or fewer_origins
    symmetric = same and across[0].values[:SAMPLE] == [its.values[0] for its in across[:SAMPLE] if its.values]
    proved = Field.COST in left.values() or same or (len(top) > 1 and all(map(first_role, top[:WIDE])))
    fit = described(fields | ({Field.NAME: names} if names else {}), by_site=by_site)
    strength = _strength(table, names, across, Field.COST in left.values() or same, same)
    return fit._replace(strength=strength, assumed=not settled and not symmetric, proved=proved)


def _by_amounts(columns: Collection[Field], rows: Collection[Field | None]) -> Role | None:
    """What the rows are. What belongs to sites lies along them."""
    for of_sites, of_customers in ((Field.COST, Field.LINK), (Field.CAPACITY, Field.WEIGHT)):
        if (for_sites := of_sites in columns or of_customers in rows) != (of_sites in rows or of_customers in columns):
            return Role.SITE if for_sites else Role.CUSTOMER
    return None


def _by_words(down: Role | Way | None = None, across: Role | Way | None = None) -> Role | None:
    """What the rows are, by a word for them or else by one for the columns."""
    if isinstance(down, Role) or not isinstance(across, Role):
        return down if isinstance(down, Role) else None
    return Role.SITE if across is Role.CUSTOMER else Role.CUSTOMER


def _strength(table: Table, names: Column | None, across: Sequence[Column], sure: bool, same: bool) -> Strength:
    if not numerals.mostly_numbers(cell for column in across[:WIDE] for cell in column.sample[:SAMPLE]):
        return Strength.NONE
    if places.is_plain(table):
        return Strength.SURE if same and len(across) > 2 else Strength.NONE
    if sure:
        return Strength.SURE
    top, corner = [column.heading for column in across[:WIDE]], names.heading if names else None
    if not any(table.header):
        square = len(across) == len(table.rows) > 2
        zeros = square and all(plain(row.cells[its.at]) == 0 for row, its in zip(table.rows, across, strict=True))
        wide = names is None and len(across) > 4 and _alike(table, across, 3)  # more than x, y, demand and cost
        return Strength.LIKELY if zeros or wide else Strength.POSSIBLE
    if Field.X in table.position:
        return Strength.LIKELY if all(len(name) == 1 for name in top) and "W" in top else Strength.NONE
    if names and names.filled and 2 * len(set(names.words)) <= len(names.words):  # as the sites of links repeat
        return Strength.POSSIBLE
    if len(top) > 1 and all(map(first_role, top)):
        return Strength.SURE
    of_a_list = any(its.plain_field in (Field.LATITUDE, Field.LONGITUDE, Field.ROLE) for its in table.columns[:WIDE])
    if of_a_list or len(table.columns) - len(across) > max(len(across), 5):
        return Strength.POSSIBLE
    if table.position:  # a column of cities
        return Strength.SURE if len(top) > 1 and cities.are_cities(top) else Strength.POSSIBLE
    if corner is not None and (not corner or corner.isdigit() or re.search(r"[/\\]", corner)):
        return Strength.SURE
    # Short of a sign, two columns of numbers under headings that we do not know are more likely coordinates.
    has_role = bool(corner and first_role(corner))
    if len(across) < (2 if has_role else 3) or not _alike(table, across):
        return Strength.POSSIBLE
    return Strength.SURE if len(across) > 3 or has_role else Strength.LIKELY


def _alike(table: Table, across: Sequence[Column], factor: int = 30) -> bool:
    """Costs are never negative, and most of a matrix's columns are of one size."""
    columns = [column.values for column in across[:WIDE] if column.values]
    sizes = sorted(map(median, columns))
    if not sizes or sum(min(values) < 0 for values in columns) > len(sizes) / 4:
        return False
    middle = sizes[len(sizes) // 2]
    near = sum(middle / factor <= size <= middle * factor for size in sizes)
    return len(table.rows) < 4 or not middle or 4 * near >= 3 * len(sizes)
