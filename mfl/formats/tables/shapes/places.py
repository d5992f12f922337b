"""A table that has a row for each place."""

from collections.abc import Sequence
from dataclasses import replace

from mfl.formats.choices import ChoiceNeededError, Choices, Topic
from mfl.formats.contents import Contents
from mfl.formats.tables.cells import folded, written
from mfl.formats.tables.geography import cities, positions
from mfl.formats.tables.table import PLACING, WIDE, Fit, Shape, Strength, Table, placing, row_numbers
from mfl.formats.tables.values.attributes import OF_CUSTOMERS, OF_SITES, Attributes, holds_marks, note_unused
from mfl.formats.tables.values.numerals import numeral
from mfl.formats.tables.values.vocabulary import COORDINATES, Field, Role, role
from mfl.model.validation import check_size, shown

_EVERY_ROW = {Shape.BOTH: Role.BOTH, Shape.SITES: Role.SITE, Shape.CUSTOMERS: Role.CUSTOMER}


def fit(table: Table, *, by_content: bool) -> Fit:
    """`table.columns` are the guess from the headings alone. To check it `by_content` may load the list of cities."""
    columns = _columns(table) if by_content else dict(table.columns)
    shape, position = Shape.MARKED if Field.ROLE in columns else Shape.BOTH, replace(table, columns=columns).position
    if not position:
        return Fit(Strength.POSSIBLE, shape, columns, "a list of places, if it has positions", "--column FIELD=HEADING")
    strength = Strength.SURE if is_plain(table) else Strength.LIKELY
    placed_by = " and ".join(shown(table.heading(columns[field])) for field in position)
    return Fit(strength, shape, columns, f"a list of places, placed by {placed_by}", f"--rows {shape}")


def is_plain(table: Table) -> bool:
    """Columns X and Y alone do not prove it: they may be two sites."""
    if Field.X in table.position:
        return Field.COST in table.columns or folded(table.header[0]) == "name"
    return Field.LATITUDE in table.position


def _columns(table: Table) -> dict[Field, int]:
    """The guess from the headings, checked against what the columns hold."""
    columns = dict(table.columns)
    headed_type = columns.pop(Field.ROLE, None)
    if Field.PLANNED in columns and not holds_marks(table.sample(columns[Field.PLANNED]), Field.PLANNED):
        del columns[Field.PLANNED]
    words = [[*map(written, table.sample(j))] for j in range(len(table.header[:WIDE]))]
    free = [j for j in range(len(words)) if j not in columns.values()]

    if types := [j for j in free if _holds_roles(words[j], headed=j == headed_type)]:
        columns[Field.ROLE] = types[0]
    texts = [j for j in free if j not in (headed_type, *types) and any(word and not numeral(word) for word in words[j])]
    if not table.position and not COORDINATES & set(columns):
        names = [j for j in range(len(words)) if j == columns.get(Field.NAME)]
        if towns := [j for j in (*names, *texts) if holds_cities(words[j])]:
            columns[Field.CITY] = towns[0]
    if Field.NAME not in columns and (Field.CITY in columns or 0 in texts):
        columns[Field.NAME] = columns.get(Field.CITY, 0)
    position = replace(table, columns=columns).position
    spare = PLACING - set(placing(position)) if position else set()
    return {field: column for field, column in columns.items() if field not in spare}


def _holds_roles(words: Sequence[str], *, headed: bool) -> bool:
    """A column headed "type" may as well say retail and wholesale."""
    roles = [role(word) for word in words]
    return any(roles) if headed else {Role.SITE, Role.CUSTOMER} <= set(roles) and 2 * roles.count(None) < len(roles)


def holds_cities(words: Sequence[str]) -> bool:
    return 2 * sum(len(word) > 2 and bool(cities.find(word)) for word in words) > len(words)


def roles_of(table: Table, column: int) -> dict[str, Role]:
    """What the words in a column mean. A store is a customer beside warehouses, and a site beside customers."""
    words = dict.fromkeys(written(row.cells[column]) for row in table.rows)
    roles = {word: found for word in words if (found := role(word))}
    unknown = [word for word in words if word and word not in roles]
    known = set(roles.values())
    if len(known) == 1 and all(folded(word).rstrip("s") in ("store", "shop", "city", "town") for word in unknown):
        roles |= dict.fromkeys(unknown, Role.CUSTOMER if Role.SITE in known else Role.SITE)
    return roles


def read(table: Table, choices: Choices, notes: list[str], *, placed: bool) -> Contents:
    """Unless it must be `placed`, a list can do without positions: another table gives them, or the costs."""
    roles = _roles(table)
    if table.position and placed:
        check_size(len(roles) - roles.count(Role.CUSTOMER), len(roles) - roles.count(Role.SITE))
    fields = [
        Field.KEY,
        *OF_SITES * (table.shape is not Shape.CUSTOMERS),
        *OF_CUSTOMERS * (table.shape is not Shape.SITES),
    ]
    attributes = Attributes(table, fields, choices, notes)
    placed = placed or bool(table.position)
    points = positions.locate(table, attributes.numbers, choices.cities, notes) if placed else [None] * len(roles)
    _note_unused(table, roles, notes)
    found = []
    for other, reader in ((Role.CUSTOMER, attributes.sites), (Role.SITE, attributes.customers)):
        kept = [i for i, its in enumerate(roles) if its is not other and (points[i] or not placed)]
        found.append(reader([table.rows[i] for i in kept], table.columns.get(Field.NAME), [points[i] for i in kept]))
    return Contents(
        sites=found[0],
        customers=found[1],
        on_earth=placed and Field.X not in table.position,
        sources=attributes.sources,
        currencies=attributes.currencies(),
    )


def _roles(table: Table) -> list[Role]:
    if table.shape in _EVERY_ROW:
        return [_EVERY_ROW[table.shape]] * len(table.rows)
    if (column := table.columns.get(Field.ROLE)) is None:
        question = "No column says site or customer. Choose the one that does."
        raise ChoiceNeededError(question, "--column type=HEADING", Topic.TABLE)
    for row in table.rows:
        if written(row.cells[column]) not in table.roles:
            raise table.fault(row, column, "Write facility (or site), client (or customer), or both.")
    return [table.roles[written(row.cells[column])] for row in table.rows]


def _note_unused(table: Table, roles: Sequence[Role], notes: list[str]) -> None:
    idle = {Field.CAPACITY, Field.SITE, Field.CUSTOMER, Field.LINK, *(PLACING - set(placing(table.position)))}
    idle |= {Field.ROLE} if table.shape is not Shape.MARKED else set()
    idle |= {Shape.SITES: {Field.K, Field.DATE}, Shape.CUSTOMERS: {Field.OPEN, Field.PLANNED}}.get(table.shape, set())
    used = {j for field, j in table.columns.items() if field not in idle} | positions.companion_columns(table)
    unused = [j for j in range(len(table.header)) if j not in used and any(row.cells[j] != "" for row in table.rows)]
    note_unused(table, unused, notes)
    for field, without in ((Field.COST, Role.CUSTOMER), (Field.WEIGHT, Role.SITE)):
        if field in table.columns:
            j = table.columns[field]
            pairs = zip(table.rows, roles, strict=True)
            if rows := [row for row, its in pairs if its is without and row.cells[j] not in ("", "0", "-", 0)]:
                notes.append(f"A {without} has no {field}: {table.source(field)} is not used in {row_numbers(rows)}.")
