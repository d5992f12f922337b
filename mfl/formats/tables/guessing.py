"""From a sheet to a table: finds the header, and guesses what the rows and columns are."""

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median_low

from mfl.formats.tables.cells import Cell, Row, Sheet, check_extent, folded, written
from mfl.formats.tables.geography import cities
from mfl.formats.tables.table import PLACING, Shape, Table, placing, row_numbers
from mfl.formats.tables.values.numerals import UNIT, numeral
from mfl.formats.tables.values.vocabulary import Field, Role, first_role, guess_columns, is_total, plain_meaning, role
from mfl.model.validation import InputError, shown

_SAMPLE, _WIDE = 50, 200  # the rows and columns that a guess looks at
_SLASH = re.compile(r"[/\\]")  # as in "customer / site"
_UNIT_CELL = re.compile(rf"[(\[]\D*[)\]]|{UNIT}|:?-+:?|m|°|deg|degrees|text", re.IGNORECASE)
_COORDINATES = {Field.X, Field.Y, Field.LATITUDE, Field.LONGITUDE}


def guess(sheet: Sheet, notes: list[str]) -> Table:
    """Every row that is left out is named in `notes`."""
    table = _trimmed(_framed(sheet, notes), notes)
    if shape := _matrix_shape(table):
        return replace(table, shape=shape)
    table = replace(table, columns=_columns(table))
    if Field.ROLE in table.columns:
        return replace(table, shape=Shape.MARKED, roles=_roles(table, table.columns[Field.ROLE]))
    return table


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if cell != ""]


def _extent(row: Row) -> int:
    return max(j for j, cell in enumerate(row.cells) if cell != "") + 1


def _header(rows: Sequence[Row]) -> tuple[int, bool]:
    """The index of the table's first row, and whether that is a header."""

    def known(row: Row) -> int:
        count = len(guess_columns(row.cells[:_WIDE]))
        return count if count > max(1, sum(numeral(cell) is not None for cell in row.cells[:_WIDE])) else 0

    best = max(range(len(rows)), key=lambda i: known(rows[i]))
    if known(rows[best]):
        return best, True
    width = median_low(map(_extent, rows))
    first = next(i for i, row in enumerate(rows) if _extent(row) >= width and len(_filled(row)) >= min(width - 1, 2))
    cells = rows[first].cells
    if cells[0] == "" or plain_meaning(cells[0]) or _SLASH.search(written(cells[0])):
        return first, True
    return first, not (any(map(numeral, cells)) or cities.find(written(cells[0])))


def _framed(sheet: Sheet, notes: list[str]) -> Table:
    if not sheet.rows:
        raise InputError("The file is empty. Save it again, or choose another.")
    first, has_header = _header(sheet.rows[:_SAMPLE])
    if first:
        notes.append(f"Left out as a title above the table: {row_numbers(sheet.rows[:first])}.")
    top, rows = sheet.rows[first], sheet.rows[first:]
    width = max(map(_extent, rows))
    if sheet.separator and width > len(top.cells):
        row = next(row for row in rows if _extent(row) > len(top.cells))
        raise InputError(
            f"Row {row.number} has {_extent(row)} cells, and row {top.number} has {len(top.cells)}. "
            f"Put quotes around a value that holds {shown(sheet.separator)}, or give each column a heading."
        )
    check_extent(len(rows), len(rows) * width)
    margin = min(next(j for j, cell in enumerate(row.cells) if cell != "") for row in rows)
    rows = [Row(number, (cells + [""] * (width - len(cells)))[margin:width]) for number, cells in rows]
    header = [written(cell) if has_header else "" for cell in rows[0].cells]
    columns = guess_columns([*header])
    return Table(
        name=sheet.name,
        header=header,
        rows=rows[has_header:],
        shape=Shape.BOTH,
        columns=columns,
        separator=sheet.separator,
    )


def _trimmed(table: Table, notes: list[str]) -> Table:
    """Without a row of units at the top, and totals and footnotes at the bottom."""
    rows = table.rows
    start, end = 0, len(rows)
    if end > 1 and all(_UNIT_CELL.fullmatch(written(cell)) for cell in _filled(rows[0])):
        notes.append(f"Left out as units: {row_numbers(rows[:1])}.")
        start = 1
    while end > start + 1 and _is_remark(table, rows[end - 1]):
        end -= 1
    # A lone cell right under the table is more likely a row that was cut short.
    while end < len(rows) and rows[end].number == rows[end - 1].number + 1:
        end += 1
    if end < len(rows):
        notes.append(f"Left out as a remark below the table: {row_numbers(rows[end:])}.")
    if end > start + 1 and is_total(_first_word(rows[end - 1])):
        end -= 1
        notes.append(f"Left out as totals: {row_numbers([rows[end]])}.")
    return replace(table, rows=rows[start:end])


def _is_remark(table: Table, row: Row) -> bool:
    return len(_filled(row)) == 1 and numeral(_filled(row)[0]) is None and bool(_COORDINATES & set(table.columns))


def _first_word(row: Row) -> Cell:
    return next((cell for cell in _filled(row) if numeral(cell) is None), "")


def _matrix_shape(table: Table) -> Shape | None:
    """Which way round a cost matrix is; None for any other table."""
    corner, *across = table.header
    ends = [written(row.cells[0]) for row in (*table.rows[:3], *table.rows[-3:])]  # where a row of costs would be
    top, left = [plain_meaning(label) for label in across], [plain_meaning(label) for label in ends]
    if not any(across) or not _mostly_numbers(table) or _plainly_places(table):
        return None
    if Field.COST in left:
        return Shape.COSTS_BY_CUSTOMER
    if set(top) - {None, Field.COST, Field.WEIGHT, Field.K} or None not in top:
        return None
    # Short of a sign, numbers under headings that we do not know are more likely coordinates.
    same_names = set(across) & set(ends) - {""}
    hinted = not corner or _SLASH.search(corner) or first_role(corner) or top.count(None) > 3
    if not same_names and (table.position or not hinted):
        return None
    if Field.COST in top or Field.WEIGHT in left:
        return Shape.COSTS_BY_SITE
    rows_are = first_role(corner) or first_role(ends[0])
    by_site = rows_are is Role.SITE if rows_are else first_role(across[0]) is Role.CUSTOMER
    return Shape.COSTS_BY_SITE if by_site and Field.WEIGHT not in top else Shape.COSTS_BY_CUSTOMER


def _mostly_numbers(table: Table) -> bool:
    body = [cell for row in table.rows[:_SAMPLE] for cell in row.cells[1:_WIDE] if cell != ""]
    return 2 * sum(numeral(cell) is not None for cell in body) > len(body)


def _plainly_places(table: Table) -> bool:
    """Columns X and Y alone do not prove it: they may be two sites."""
    if Field.X in table.position:
        return Field.COST in table.columns or folded(table.header[0]) == "name"
    return Field.LATITUDE in table.position


def _columns(table: Table) -> dict[Field, int]:
    """The guess from the headings, checked against what the columns hold."""
    columns = dict(table.columns)
    headed_type = columns.pop(Field.ROLE, None)
    sample = table.rows[:_SAMPLE] + table.rows[_SAMPLE:][-_SAMPLE:]
    words = [[written(row.cells[j]) for row in sample] for j in range(len(table.header[:_WIDE]))]
    free = [j for j in range(len(words)) if j not in columns.values()]

    if types := [j for j in free if _holds_roles(words[j], headed=j == headed_type)]:
        columns[Field.ROLE] = types[0]
    texts = [j for j in free if j not in (headed_type, *types) and any(word and not numeral(word) for word in words[j])]
    if not table.position and not _COORDINATES & set(columns):
        names = [j for j in range(len(words)) if j == columns.get(Field.NAME)]
        if towns := [j for j in (*names, *texts) if _holds_cities(words[j])]:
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


def _holds_cities(words: Sequence[str]) -> bool:
    return 2 * sum(len(word) > 2 and bool(cities.find(word)) for word in words) > len(words)


def _roles(table: Table, column: int) -> dict[str, Role]:
    """A store is a customer beside warehouses, and a site beside customers."""
    words = dict.fromkeys(written(row.cells[column]) for row in table.rows)
    roles = {word: found for word in words if (found := role(word))}
    unknown = [word for word in words if word and word not in roles]
    known = set(roles.values())
    if len(known) == 1 and all(folded(word).rstrip("s") in ("store", "shop", "city", "town") for word in unknown):
        roles |= dict.fromkeys(unknown, Role.CUSTOMER if Role.SITE in known else Role.SITE)
    return roles


def with_column(table: Table, field: Field, column: int | None) -> Table:
    """The table with one guess corrected. A column has one meaning, though any may also be the name."""
    columns = {
        other: j
        for other, j in table.columns.items()
        if other is not field and (j != column or Field.NAME in (field, other))
    }
    if column is None:
        unmarked = field is Field.ROLE and table.shape is Shape.MARKED
        return replace(table, columns=columns, shape=Shape.BOTH if unmarked else table.shape)
    table = replace(table, columns=columns | {field: column})
    return replace(table, shape=Shape.MARKED, roles=_roles(table, column)) if field is Field.ROLE else table


def leaning(table: Table) -> int:
    """Above 0 for a table that looks like sites, below 0 for one that looks like customers."""
    named = first_role(table.name) or first_role(" ".join(table.header))
    by_name = 2 * (named is Role.SITE) - 2 * (named is Role.CUSTOMER)
    return by_name + (Field.COST in table.columns) - (Field.WEIGHT in table.columns)


def paired(tables: Sequence[Table]) -> list[Table]:
    """Of a workbook's tables, one that is complete by itself, or else one of sites and one of customers."""
    usable = [table for table in tables if table.position or table.shape.is_matrix] or tables[:1]

    shapes = {id(usable[0]): usable[0].shape}
    if len(usable) > 1 and usable[0].shape is Shape.BOTH:
        plain = [table for table in usable if table.shape is Shape.BOTH]
        sites = max(plain, key=leaning)
        if others := [table for table in plain if table is not sites]:
            shapes = {id(sites): Shape.SITES, id(min(others, key=leaning)): Shape.CUSTOMERS}
    return [replace(table, shape=shapes.get(id(table), Shape.UNUSED)) for table in tables]
