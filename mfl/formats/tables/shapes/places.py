"""A table that has a row for each place."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from mfl.formats.choices import ChoiceNeededError, Choices, Topic
from mfl.formats.contents import Contents
from mfl.formats.tables.cells import WIDE, Row, folded, row_numbers, written
from mfl.formats.tables.geography import cities, points, positions
from mfl.formats.tables.profile import Column
from mfl.formats.tables.table import PLACING, POSITIONS, Fit, Shape, Strength, Table
from mfl.formats.tables.values.attributes import Attributes, can_be, note_unused
from mfl.formats.tables.values.numbers import Numbers
from mfl.formats.tables.values.vocabulary import COORDINATES, OF_CUSTOMERS, OF_SITES, Field, Role, role
from mfl.model.validation import check_size
from mfl.model.words import counted

_EVERY_ROW = {Shape.BOTH: Role.BOTH, Shape.SITES: Role.SITE, Shape.CUSTOMERS: Role.CUSTOMER}


def fit(table: Table, *, by_content: bool) -> Fit:
    """`table.fields` are the guess from the headings alone. To check it `by_content` may load the list of cities."""
    fields = _fields(table) if by_content else table.fields
    shape, position = Shape.MARKED if Field.ROLE in fields else Shape.BOTH, replace(table, fields=fields).position
    if not position:
        return Fit(Strength.POSSIBLE, shape, fields, "a list of places, if it has positions", "--column FIELD=HEADING")
    words = f"a list of places, placed by {' and '.join(str(fields[field]) for field in position)}"
    return Fit(Strength.SURE if is_plain(table) else Strength.LIKELY, shape, fields, words, f"--rows {shape}")


def by_values(table: Table, unplaced: Fit) -> list[Fit]:
    """The readings in which columns under headings that we do not know hold degrees. They are asked, never taken."""
    found = []
    for north, east in points.like_degrees(table):
        fields = {**unplaced.fields, Field.LATITUDE: north, Field.LONGITUDE: east}
        words = f"a list of places with the latitude in {north} and the longitude in {east}"
        flag = f'--column "latitude={north.label}" --column "longitude={east.label}"'
        found.append(Fit(unplaced.strength, unplaced.shape, fields, words, flag))
    return found


def is_plain(table: Table) -> bool:
    """Columns X and Y alone do not prove it: they may be two sites."""
    if Field.X in table.position:
        return Field.COST in table.fields or folded(table.columns[0].heading) == "name"
    return Field.LATITUDE in table.position


def _fields(table: Table) -> dict[Field, Column]:
    """The guess from the headings, checked against what the columns hold."""
    fields = {field: column for field, column in table.fields.items() if can_be(column, field)}
    headed_type = fields.pop(Field.ROLE, None)
    free = [column for column in table.columns[:WIDE] if column not in fields.values()]
    if types := [column for column in free if _holds_roles(column.words, headed=column is headed_type)]:
        fields[Field.ROLE] = types[0]
    texts = [its for its in free if its not in (headed_type, *types) and len(its.values) < len(its.filled)]
    if not table.position and not COORDINATES & set(fields):
        names = [fields[Field.NAME]] if Field.NAME in fields else []
        if towns := [column for column in (*names, *texts) if cities.are_cities(column.words)]:
            fields[Field.CITY] = towns[0]
    if Field.NAME not in fields and (Field.CITY in fields or table.columns[0] in texts):
        fields[Field.NAME] = fields.get(Field.CITY, table.columns[0])
    spare = PLACING.difference(POSITIONS.get(replace(table, fields=fields).position, PLACING))
    return {field: column for field, column in fields.items() if field not in spare}


def _holds_roles(words: Sequence[str], *, headed: bool) -> bool:
    """A column headed "type" may as well say retail and wholesale."""
    roles = [role(word) for word in words]
    return any(roles) if headed else {Role.SITE, Role.CUSTOMER} <= set(roles) and 2 * roles.count(None) < len(roles)


def roles_of(table: Table, column: Column) -> dict[str, Role]:
    """What the words in a column mean. A store is a customer beside warehouses, and a site beside customers."""
    words = dict.fromkeys(map(written, column.cells(table.rows)))
    roles = {word: found for word in words if (found := role(word))}
    unknown = [word for word in words if word and word not in roles]
    known = set(roles.values())
    if len(known) == 1 and all(folded(word).rstrip("s") in ("store", "shop", "city", "town") for word in unknown):
        roles |= dict.fromkeys(unknown, Role.CUSTOMER if Role.SITE in known else Role.SITE)
    return roles


def read(table: Table, choices: Choices, notes: list[str], *, placed: bool, once: bool) -> Contents:
    """A list need not be `placed` if another table has the positions or the costs. To join, it names each `once`."""
    if once and {Field.NAME, Field.WEIGHT} <= set(table.fields) and table.shape is not Shape.SITES:
        table = _summed(table, Numbers(table, choices, notes), notes)
    attributes, roles = Attributes(table, choices, notes), _roles(table)
    if table.position and placed:
        check_size(len(roles) - roles.count(Role.CUSTOMER), len(roles) - roles.count(Role.SITE))
    placed = placed or bool(table.position)
    at = positions.locate(table, attributes.numbers, choices.cities, notes) if placed else [None] * len(roles)
    found, used = [], [Field.NAME, Field.COST, Field.WEIGHT, *POSITIONS.get(table.position, ())]
    for other, fields, lacking in ((Role.CUSTOMER, OF_SITES, Field.COST), (Role.SITE, OF_CUSTOMERS, Field.WEIGHT)):
        kept = [i for i, its in enumerate(roles) if its is not other and (at[i] or not placed)]
        rows, wanted = [table.rows[i] for i in kept], (Field.KEY, *fields) if kept else ()
        found.append(attributes.places(wanted, rows, table.fields.get(Field.NAME), [at[i] for i in kept]))
        column, others = table.fields.get(lacking), compress(table.rows, (its is other for its in roles))
        if column and (given := [row for row in others if row.cells[column.at] not in ("", "0", "-", 0)]):
            notes.append(f"A {other} has no {lacking}: column {column} is not used in {row_numbers(given)}.")
    used += [Field.ROLE] if table.shape is Shape.MARKED else []
    parts = [its for axis in table.position if Field.LATITUDE in used for its in points.companions(table, axis)]
    note_unused(table, {*attributes.used.values(), *map(table.fields.get, used), *parts}, notes)
    on_earth = placed and Field.X not in table.position
    return Contents(found[0], found[1], None, on_earth, attributes.sources, attributes.currencies())


def _summed(table: Table, numbers: Numbers, notes: list[str]) -> Table:
    """With one row for those that differ only in their weight and in spare columns, such as a product or a month."""
    weights, groups = table.fields[Field.WEIGHT], defaultdict(list)
    telling = [column for field, column in table.fields.items() if field not in (Field.WEIGHT, Field.CAPACITY)]
    for row in table.rows:
        groups[tuple(row.cells[column.at] for column in telling)].append(row)
    if len(groups) == len(table.rows):
        return table
    amounts = iter(numbers.amounts(weights, [row for group in groups.values() for row in group]))
    rows = [Row(first.number, [*first.cells]) for first, *_ in groups.values()]
    for row, group in zip(rows, groups.values(), strict=True):
        given = [amount for _, amount in zip(group, amounts, strict=False) if amount is not None]
        row.cells[weights.at] = float(sum(given)) if given else ""
    counts = f"{len(table.rows):,} rows give {counted(len(rows), 'customer')}"
    notes.append(f"A customer's weight is the sum of its rows in column {weights}: {counts}.")
    return replace(table, rows=rows)


def _roles(table: Table) -> list[Role]:
    if table.shape in _EVERY_ROW:
        return [_EVERY_ROW[table.shape]] * len(table.rows)
    if (column := table.fields.get(Field.ROLE)) is None:
        question = "No column says site or customer. Choose the one that does."
        raise ChoiceNeededError(question, "--column type=HEADING", Topic.TABLE)
    for row in table.rows:
        if written(row.cells[column.at]) not in table.roles:
            raise column.fault(row, "Write facility (or site), client (or customer), or both.")
    return [table.roles[written(cell)] for cell in column.cells(table.rows)]
