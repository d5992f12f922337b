"""One table to a sheet: tables that stand side by side are parted, and a list of links in several sheets is joined."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from mfl.formats.tables.cells import Row, Sheet, folded, written
from mfl.formats.tables.guessing import judged
from mfl.formats.tables.table import Shape, Table, studied
from mfl.formats.tables.values.numerals import numeral
from mfl.formats.tables.values.vocabulary import Field, first_role, is_corner, link_cost, link_end, plain_meaning
from mfl.model.validation import shown
from mfl.model.words import letters, listed

_FAR = 50  # empty columns, beyond which a few cells are strays


def parted(sheet: Sheet, notes: list[str]) -> list[Sheet]:
    """An empty column parts two tables if their headings repeat, or if the right one has rows of its own."""
    if sheet.rest or sheet.separator == " " or not sheet.rows:
        return [sheet]
    used = sorted({j for row in sheet.rows for j, cell in enumerate(row.cells) if cell != ""})
    for gap, start in [(a + 1, b) for a, b in pairwise(used) if b > a + 1][:20]:
        left, right = _part(sheet, 0, gap), _part(sheet, start, used[-1] + 1)
        if start - gap > _FAR and sum(len(row.filled) for row in right.rows) < min(10, len(left.rows) * gap):
            cells = [f"{letters(start + j)}{n}" for n, row in right.rows for j, cell in enumerate(row) if cell != ""]
            notes.append(f"Left out, as far from the table: {listed(cells)} of {shown(sheet.name)}.")
            return parted(left, notes)
        ours, theirs = ([row for row in part.rows if len(row.filled) > 1] for part in (left, right))
        if len(ours) > 1 and len(theirs) > 1:
            shared = [cell for cell in theirs[0].filled if cell in ours[0].cells and not numeral(cell)]
            names = is_corner(corner := theirs[0].cells[0]) or link_end(corner)
            longer = theirs[-1].number - ours[-1].number
            if len(shared) > 1 or longer > 0 or (names and (shared or longer)):
                parts = [_titled(left, 0, sheet), *parted(_titled(right, start, sheet), notes)]
                notes.append(f"Read as two tables side by side: {shown(parts[0].name)} and {shown(parts[1].name)}.")
                return parts
    return [sheet]


def _part(sheet: Sheet, start: int, end: int) -> Sheet:
    rows = (Row(row.number, row.cells[start:end]) for row in sheet.rows)
    return replace(sheet, rows=[row for row in rows if row.filled])


def _titled(part: Sheet, start: int, sheet: Sheet) -> Sheet:
    """By its own title, or else by the sheet's name, unless that would make both parts sites or both customers."""
    top, title = part.rows[0].filled, sheet.name if sheet.name and not first_role(sheet.name) else "Table"
    return replace(part, name=f"{written(top[0])[:30] if len(top) == 1 else title} (from column {letters(start)})")


class _InSheet(int):
    """A row's number, which names its sheet too."""

    sheet = ""

    def __str__(self) -> str:
        return f"{int(self)} of {shown(self.sheet)}"


def stacked(files: Sequence[Sequence[Table]], apart: Collection[str], notes: list[str]) -> list[list[Table]]:
    """The tables of each file, with those that are pieces of one list of links joined in the place of the first."""
    alike = defaultdict(list)
    for table in (table for tables in files for table in tables if table.rows and table.name not in apart):
        telling = [column.heading for column in table.columns if column.end or column.cost_rank is not None]
        alike[frozenset(map(folded, telling or table.header))].append(table)
    replaced: dict[Table, list[Table]] = {}
    for pieces in alike.values():
        if len(pieces) > 1 and (whole := _stack(pieces, named=False) or _stack(pieces, named=True)):
            notes.append(f"Joined into one list of links: {listed([shown(piece.name) for piece in pieces], 6)}.")
            replaced |= {piece: [] for piece in pieces} | {pieces[0]: [whole]}
    return [[new for table in tables for new in replaced.get(table, [table])] for tables in files]


def _stack(pieces: Sequence[Table], *, named: bool) -> Table | None:
    """Each piece has pairs of its own, and one site, or places that another has. Its title may have `named` one end."""
    first, rows, sheets = pieces[0], [], []
    priced = any(column.cost_rank is not None for column in first.columns) or len(first.columns) <= 3 - named
    of_lists = any(plain_meaning(piece.title) or link_cost(piece.title) is not None for piece in pieces)
    if not priced or (named and (of_lists or first.shape is Shape.LINKS or len(first.position) > 1)):
        return None
    header = {folded(column.label): column.heading for piece in pieces for column in piece.columns}
    for piece in pieces:
        at = {folded(column.label): column.at for column in reversed(piece.columns)}
        for row in piece.whole().rows:
            cells = [row.cells[at[key]] if key in at else "" for key in header]
            rows.append(Row(number := _InSheet(row.number), [piece.title, *cells] if named else cells))
            number.sheet = piece.name
            sheets.append(piece)
    end = "customer" if any(column.end in ("site", "from") for column in first.columns) else "site"
    name = f"{first.name} to {pieces[-1].name}"
    whole = judged(studied(name, [end] * named + [*header.values()], rows, first.separator))
    if whole.shape is not Shape.LINKS:
        return None
    ends = [whole.fields[field].cells(rows) for field in (Field.SITE, Field.CUSTOMER)]
    spread = [len({*zip(names, sheets, strict=True)}) for names in ends]  # counted once for each piece that has them
    shared = sum(spread) > sum(len({*names}) for names in ends) or (not named and len(pieces) in spread)
    return whole if shared and len({*zip(*ends, strict=True)}) == len(rows) else None
