"""Whether a table is a cost matrix, which way round, and where its rows' names are."""

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from mfl.formats.tables.cells import Cell, folded, written
from mfl.formats.tables.shapes import places
from mfl.formats.tables.table import SAMPLE, WIDE, Fit, Shape, Strength, Table
from mfl.formats.tables.values.attributes import holds_marks
from mfl.formats.tables.values.codes import counts_up, look_like_codes, whole_and_distinct
from mfl.formats.tables.values.numerals import is_no_link, mostly_numbers, plain, stands_for_number
from mfl.formats.tables.values.vocabulary import (
    Field,
    Role,
    first_role,
    is_corner,
    is_fact,
    is_measure,
    plain_meaning,
    words_of,
)
from mfl.model.validation import shown

_EXTRAS = (Field.COST, Field.WEIGHT, Field.K, Field.CAPACITY, Field.PLANNED)
_ALSO_NAMES = {"price", "rent", "k", "min", "max", "cap", "count", "east", "north", "key", "open"}
_TELLS = {
    Field.COST: {"fixed", "opening", "setup"},
    Field.CAPACITY: {"capacity", "capacities", "availability", "available", "throughput", "kapazitat", "capacite"},
    Field.WEIGHT: {"demand", "demands", "requirement", "requirements", "required", "population", "demanded"},
}
_ON_THE_RIM = {  # these could name a place, but not at the end of an edge
    **dict.fromkeys(("limit", "stock", "inventory", "production"), Field.CAPACITY),
    **dict.fromkeys(("need", "needs", "needed", "dem"), Field.WEIGHT),
    "investment": Field.COST,
}
_ENDS = 3


def labelled(labels: Sequence[str]) -> dict[int, Field | None]:
    """The labels along an edge that name no place, with what they mean if that is known."""
    found: dict[int, Field | None] = {}
    measures = [at for at, label in enumerate(labels) if is_measure(label) and not plain_meaning(label)]
    # Where most are measures, as "North cost" and "South cost", they name places.
    if 2 * len(measures) < sum(plain_meaning(label) not in _EXTRAS for label in labels[:WIDE]):
        found |= dict.fromkeys(measures)
    for at, label in enumerate(labels):
        field, word = plain_meaning(label) or _amount(label, labels), folded(label)
        field = field or (_ON_THE_RIM.get(word) if at >= len(labels) - _ENDS else None)
        if word in _ALSO_NAMES and _ENDS <= at < len(labels) - _ENDS:
            continue
        if label == "K" and ("J" in labels or "L" in labels):  # among sites named A, B, C, the K is a site
            continue
        if field in _EXTRAS:
            found[at] = field
        elif field in (Field.LATITUDE, Field.LONGITUDE) or (is_fact(label) and word not in ("east", "north")):
            found[at] = None
    return dict(sorted(found.items()))


def _amount(label: str, labels: Sequence[str]) -> Field | None:
    """What a longer label such as "Low capacity" means, unless it is one of a series: "Demand 1", "Demand 2"."""
    words = set(words_of(label))
    field = next((field for field, tells in _TELLS.items() if words & tells), None)
    if field is None or (field is Field.COST and not words & {"cost", "costs", "charge"}):
        return None
    if field is Field.WEIGHT and (len(words) > 2 or words & {"point", "zone", "node", "area", "center", "centre"}):
        return None
    is_series = sum(bool(set(words_of(other)) & words & _TELLS[field]) for other in labels[:WIDE]) > max(
        len(labels) / 2, 1
    )
    return None if is_series or _stem(label) != label else field


def _stem(label: str) -> str:
    """Without the number or letter that makes it one of a series."""
    return re.sub(r"\d{1,3}$|\b[A-Z]$", "", label)


def fits(table: Table) -> list[Fit]:
    """Several where the first column can be names as well as costs."""
    texts = [j for j in range(len(table.header[:WIDE])) if _holds_text(table.sample(j))]
    options, why = _first_column(table, texts)
    if options == [0] and 1 in texts:
        # Numbers of the rows, or the name of a whole group, can stand before the names.
        first, second = (len(set(table.sample(j)) - {""}) for j in (0, 1))
        options = [int(second > first or (second == first and 0 not in texts))]
    found = [_fit(table, names, texts, why if len(options) > 1 else "") for names in options]
    return [replace(fit, strength=max(other.strength for other in found)) for fit in found]


def _holds_text(cells: Sequence[Cell]) -> bool:
    """Numbered rows with an "opening cost" among them are names too."""
    words = [cell for cell in cells if cell != "" and not is_no_link(cell) and not stands_for_number(cell)]
    return bool(words) and (not mostly_numbers(cells) or bool(labelled([*map(written, words)])))


def _first_column(table: Table, texts: Sequence[int]) -> tuple[list[int | None], str]:
    """Where the rows' names can be; with several answers, also the column in doubt."""
    if 0 in texts:
        return [0], ""
    corner, cells = table.header[0], [row.cells[0] for row in table.rows[:SAMPLE]]
    for j in texts:
        words = [*map(written, table.sample(j))]
        named = is_corner(table.header[j]) and any(table.header) and len(set(words)) == len(words)
        if set(labelled(words).values()) - {None} or (named and not is_corner(corner)):
            return [j], ""
    one_of_many = _stem(corner) != corner and not corner.isdigit() and _stem(corner) in map(_stem, table.header[1:])
    if plain_meaning(corner) in _EXTRAS or (one_of_many and not is_fact(corner)):
        return [None], ""
    if first_role(corner) and any((plain(cell) or 0) % 1 for cell in cells):  # a site called Depot
        return [None], ""
    if any(table.header) and (is_corner(corner) or {*map(written, cells)} <= set(table.header[1:])):
        return [0], ""
    if not whole_and_distinct(cells):
        return [None], ""
    values = [int(written(cell)) for cell in cells]
    body = [cell for row in table.rows[:SAMPLE] for cell in row.cells[1:WIDE]]
    in_turn, rising, coded = counts_up(cells), values == sorted(values), look_like_codes(cells, body)
    if (in_turn and len(cells) > 2) or (coded and (corner.isdigit() or (rising and len(cells) > 3))):
        return [0], ""
    series = {_stem(heading) for heading in table.header[1:WIDE] if not plain_meaning(heading)}
    if corner and len(series) == 1 and all(series) and len(table.header) > 3:  # "Parcel" before "S1", "S2" and "S3"
        return [0], ""
    if in_turn or coded or (len(cells) > 3 and (rising or _stands_apart(values, body))):
        return [0, None], f"column {shown(table.heading(0))}"
    return [None], ""


def _stands_apart(first: Sequence[int], body: Sequence[Cell]) -> bool:
    """Whether whole numbers stand before fractions, or before far smaller numbers."""
    others = [value for value in map(plain, body) if value is not None]
    return bool(others) and (
        4 * sum(value % 1 > 0 for value in others) > 3 * len(others) or median(first) > 3 * max(others)
    )


def _fit(table: Table, names: int | None, texts: Sequence[int], doubtful: str) -> Fit:
    others = [j for j in range(len(table.header)) if j != names]
    extras = {others[at]: field for at, field in labelled([table.header[j] for j in others]).items()}
    columns = {field: j for j, field in reversed(extras.items()) if field}
    if Field.PLANNED in columns and not holds_marks(table.sample(columns[Field.PLANNED]), Field.PLANNED):
        del columns[Field.PLANNED]
    across = [j for j in others if j not in extras and j not in texts]
    ends = table.rows[:SAMPLE] + table.rows[SAMPLE:][-SAMPLE:]
    down = [] if names is None else [written(row.cells[names]) for row in ends]
    left = set(labelled(down).values())
    top = [table.header[j] for j in across]
    same_places = len({*map(folded, top)} & {*map(folded, down)} - {""}) > (min(len(top), len(down)) > 1)
    corner = "" if names is None else table.header[names]

    by_site = _by_site(corner, top, down, set(columns), left, same_places)
    shape = Shape.COSTS_BY_SITE if by_site else Shape.COSTS_BY_CUSTOMER
    strength = _strength(table, names, across, down, Field.COST in left, same_places)
    words, flag = f"a cost matrix with a row for each {'site' if by_site else 'customer'}", f"--rows {shape}"
    if doubtful:
        words += f", in which {doubtful} holds {'their names' if names == 0 else 'costs'}"
        flag += f' --column "name={"" if names is None else table.heading(names)}"'
    return Fit(strength, shape, columns | ({} if names is None else {Field.NAME: names}), words, flag)


def _by_site(
    corner: str, top: Sequence[str], down: Sequence[str], columns: set[Field], rows: set[Field | None], same: bool
) -> bool:
    """What belongs to sites lies along them. Then come the names, and otherwise the rows are customers."""
    for of_sites, of_customers in ((Field.COST, None), (Field.CAPACITY, Field.WEIGHT)):
        for_sites = of_sites in columns or (of_customers is not None and of_customers in rows)
        for_customers = of_sites in rows or of_customers in columns
        if for_sites != for_customers:
            return for_sites
    if rows_are := first_role(corner) or (None if same or not down else first_role(down[0])):
        return rows_are is Role.SITE
    return not same and bool(top) and first_role(top[0]) is Role.CUSTOMER


def _strength(
    table: Table, names: int | None, across: Sequence[int], down: Sequence[str], has_cost_row: bool, same_places: bool
) -> Strength:
    body = [row.cells[j] for row in table.rows[:SAMPLE] for j in across[:WIDE]]
    if not across or not mostly_numbers(body):
        return Strength.NONE
    if places.is_plain(table):
        return Strength.SURE if same_places and len(across) > 2 else Strength.NONE
    if has_cost_row or same_places:
        return Strength.SURE
    top = [table.header[j] for j in across[:WIDE]]
    if not any(table.header):
        square = len(across) == len(table.rows) > 2
        zeros = square and all(plain(row.cells[j]) == 0 for row, j in zip(table.rows, across, strict=True))
        wide = names is None and len(across) > 4 and _alike(table, across, 3)  # more than x, y, demand and cost
        return Strength.LIKELY if zeros or wide else Strength.POSSIBLE
    if Field.X in table.position:
        return Strength.LIKELY if all(len(name) == 1 for name in top) and "W" in top else Strength.NONE
    if any(down) and 2 * len(set(down)) <= len(down):  # as the sites of a list of links repeat
        return Strength.POSSIBLE
    if len(top) > 1 and all(map(first_role, top)):
        return Strength.SURE
    if len(table.header) - len(across) > max(len(across), 5) or {Field.LATITUDE, Field.LONGITUDE, Field.ROLE} & {
        plain_meaning(heading) for heading in table.header[:WIDE]
    }:
        return Strength.POSSIBLE
    corner = None if names is None else table.header[names]
    if table.position:  # a column of cities
        return Strength.SURE if len(top) > 1 and places.holds_cities(top) else Strength.POSSIBLE
    if corner is not None and (not corner or corner.isdigit() or re.search(r"[/\\]", corner)):
        return Strength.SURE
    # Short of a sign, two columns of numbers under headings that we do not know are more likely coordinates.
    enough = len(across) > (1 if corner and first_role(corner) else 2)
    if not enough or not _alike(table, across):
        return Strength.POSSIBLE
    return Strength.SURE if len(across) > 3 or (corner and first_role(corner)) else Strength.LIKELY


def _alike(table: Table, across: Sequence[int], factor: int = 30) -> bool:
    """Costs are never negative, and most of a matrix's columns are of one size."""
    columns = [[value for value in map(plain, table.sample(j)) if value is not None] for j in across[:WIDE]]
    sizes = sorted(median(values) for values in columns if values)
    if not sizes or sum(min(values) < 0 for values in columns if values) > len(sizes) / 4:
        return False
    middle = sizes[len(sizes) // 2]
    return (
        len(table.rows) < 4
        or 4 * sum(middle / factor <= size <= middle * factor for size in sizes) >= 3 * len(sizes)
        or not middle
    )
