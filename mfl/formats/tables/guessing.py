"""What a table is. Each shape says how well the whole table fits it: one clear winner is read, and a tie is asked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from mfl.formats.choices import ChoiceNeededError, Topic
from mfl.formats.tables.cells import Sheet, collected
from mfl.formats.tables.framing import framed
from mfl.formats.tables.geography import points, positions
from mfl.formats.tables.shapes import links, links_fit, matrix_fit, places
from mfl.formats.tables.table import Fit, Shape, Strength, Table
from mfl.formats.tables.values.vocabulary import Field


def guess(sheet: Sheet, notes: list[str]) -> Table:
    said: list[str] = []
    table = framed(sheet, said)
    table = _judged(table if table.rest else points.split(table, said))
    # Only what is or may be a list of links is read without holding all of its rows.
    may_be_links = table.shape is Shape.LINKS or (
        table.rivals and len(table.header) <= 5 and points.split(table, []) is table
    )
    if sheet.rest and not may_be_links:
        return guess(replace(sheet, rows=collected(chain([sheet.rows], sheet.rest())), rest=None), notes)
    notes += said
    return table


def _judged(table: Table) -> Table:
    linked = links_fit.fits(table)
    is_sure = linked[0].strength is Strength.SURE
    others = [places.fit(table, by_content=not is_sure), *matrix_fit.fits(table)]
    # A list of links repeats its names as no other shape does, and rows without names cannot show otherwise.
    others = [
        replace(fit, strength=min(fit.strength, Strength.LIKELY))
        if is_sure or (linked[0].strength is Strength.LIKELY and Field.NAME not in fit.columns)
        else fit
        for fit in others
    ]
    fits = [*others, *linked]
    best = [fit for fit in fits if fit.strength == max(fit.strength for fit in fits)]
    return replace(with_fit(replace(table, fits=fits), best[0]), rivals=best if len(best) > 1 else ())


def require_settled(table: Table) -> None:
    if not table.rivals:
        return
    question = f"The table can be read as {', or as '.join(fit.words for fit in table.rivals)}. Say which it is."
    if table.rivals[0].strength is Strength.POSSIBLE and table.shape.lists_places:
        question = f"{positions.why_unplaced(table)} {question}"
    raise ChoiceNeededError(question, " or ".join(fit.flag for fit in table.rivals), Topic.TABLE)


def with_fit(table: Table, fit: Fit) -> Table:
    roles = places.roles_of(table, fit.columns[Field.ROLE]) if Field.ROLE in fit.columns else {}
    return replace(table, shape=fit.shape, columns=fit.columns, roles=roles, rivals=())


def _kin(a: Shape, b: Shape) -> bool:
    return (a.is_matrix, a is Shape.LINKS) == (b.is_matrix, b is Shape.LINKS)


def with_shape(table: Table, shape: Shape) -> Table:
    """The table as the user says it is. Another kind of shape brings its own guess at the columns."""
    if shape is Shape.UNUSED:
        return replace(table, shape=shape, rivals=())
    fits: Sequence[Fit] = [replace(fit, shape=shape) for fit in table.fits if _kin(fit.shape, shape)]
    if fits and (table.shape is Shape.UNUSED or not _kin(table.shape, shape)):
        table = replace(with_fit(table, fits[0]), rivals=fits)
    rivals = [replace(fit, shape=shape) for fit in table.rivals if _kin(fit.shape, shape)]
    return replace(table, shape=shape, rivals=rivals if len(rivals) > 1 else ())


def with_column(table: Table, field: Field, column: int | None) -> Table:
    """The table with one guess corrected. A column has one meaning, though in a list any may also name the row."""
    if field in links.FIELDS and column is not None and table.shape is not Shape.LINKS:
        table = with_shape(table, Shape.LINKS)
    agreeing = [fit for fit in table.rivals if fit.columns.get(field) == column]
    one_kind = all(_kin(fit.shape, table.shape) for fit in table.rivals)
    if one_kind and 0 < len(agreeing) < len(table.rivals):
        return replace(with_fit(table, agreeing[0]), rivals=agreeing if len(agreeing) > 1 else ())
    changed = replace(table, columns=_corrected(table, table.columns, field, column))
    if not (changed.position and not table.position) and field not in links.FIELDS:
        rivals = [replace(fit, columns=_corrected(table, fit.columns, field, column)) for fit in table.rivals]
        changed = replace(changed, rivals=rivals)
    else:
        changed = replace(changed, rivals=())
    if field is not Field.ROLE or not table.shape.lists_places:
        return changed
    if column is None:
        return replace(changed, shape=Shape.BOTH if table.shape is Shape.MARKED else table.shape)
    return replace(changed, shape=Shape.MARKED, roles=places.roles_of(table, column))


def _corrected(table: Table, columns: Mapping[Field, int], field: Field, column: int | None) -> dict[Field, int]:
    naming = {Field.NAME, Field.KEY} if table.shape.lists_places else set()
    kept = {other: j for other, j in columns.items() if other is not field and (j != column or {field, other} & naming)}
    # Taking the customers' column for the sites exchanges the two.
    for one, other in ((Field.SITE, Field.CUSTOMER), (Field.CUSTOMER, Field.SITE)):
        if field is one and one in columns and columns.get(other) == column is not None:
            kept[other] = columns[one]
    return kept if column is None else kept | {field: column}
