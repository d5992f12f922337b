"""What a table is. Each shape says how well the profiles fit it: one clear winner is read, and a tie is asked."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain

from mfl.formats.choices import ChoiceNeededError, Topic
from mfl.formats.tables.cells import Sheet, collected
from mfl.formats.tables.framing import framed
from mfl.formats.tables.geography import points, positions
from mfl.formats.tables.profile import Column
from mfl.formats.tables.shapes import links_fit, matrix_fit, places
from mfl.formats.tables.table import PLACING, POSITIONS, Fit, Shape, Strength, Table
from mfl.formats.tables.values.vocabulary import OF_LINKS, Field

_OTHER_END = {Field.SITE: Field.CUSTOMER, Field.CUSTOMER: Field.SITE}


def guess(sheet: Sheet, notes: list[str]) -> Table:
    said: list[str] = []
    table = framed(sheet, said)
    table = judged(table if table.rest else points.split(table, said))
    # Only what is or may be a list of links is read without holding all of its rows.
    if sheet.rest and Shape.LINKS not in (table.shape, *(fit.shape for fit in table.rivals)):
        return guess(replace(sheet, rows=collected(chain([sheet.rows], sheet.rest())), rest=None), notes)
    notes += said
    return table


def judged(table: Table) -> Table:
    linked = links_fit.fits(table)
    is_sure = linked[0].strength is Strength.SURE
    listing, matrices = places.fit(table, by_content=not is_sure), matrix_fit.fits(table)
    # A list of links repeats its names as no other shape does, and rows without names cannot show otherwise.
    fits = [listing, *matrices, *linked]
    for i, fit in enumerate(fits[: -len(linked)]):
        if is_sure or (linked[0].strength is Strength.LIKELY and Field.NAME not in fit.fields):
            fits[i] = fit._replace(strength=min(fit.strength, Strength.LIKELY))
    best = [fit for fit in fits if fit.strength == max(fit.strength for fit in fits)]
    in_doubt = listing.strength is Strength.POSSIBLE and not is_sure and not matrices[0].proved
    if in_doubt and (by_values := places.by_values(table, listing)):
        best = [*by_values, *([fit for fit in best if fit is not listing] or matrices[:1])]
    return replace(with_fit(replace(table, fits=fits), best[0]), rivals=best if len(best) > 1 else ())


def require_settled(table: Table) -> None:
    if table.rivals:
        question = f"The table can be read as {', or as '.join(fit.words for fit in table.rivals)}. Say which it is."
        if table.shape.lists_places and not table.position:
            question = f"{positions.why_unplaced(table)} {question}"
        raise ChoiceNeededError(question, " or ".join(fit.flag for fit in table.rivals), Topic.TABLE)


def with_fit(table: Table, fit: Fit) -> Table:
    roles = places.roles_of(table, fit.fields[Field.ROLE]) if Field.ROLE in fit.fields else {}
    return replace(table, shape=fit.shape, fields=fit.fields, roles=roles, rivals=(), assumed=fit.assumed)


def turned(costs: Table) -> Fit:
    """The reading of a table of costs in which sites and customers have changed places."""
    if costs.shape is Shape.LINKS:
        return links_fit.described({_OTHER_END.get(field, field): column for field, column in costs.fields.items()})
    return matrix_fit.described(costs.fields, by_site=costs.shape is not Shape.COSTS_BY_SITE)


def _kin(a: Shape, b: Shape) -> bool:
    return (a.is_matrix, a is Shape.LINKS) == (b.is_matrix, b is Shape.LINKS)


def with_shape(table: Table, shape: Shape) -> Table:
    """The table as the user says it is. Another kind of shape brings its own guess at the columns."""
    if shape is Shape.UNUSED:
        return replace(table, shape=shape, rivals=(), assumed=False)
    fits = [fit for fit in table.fits if _kin(fit.shape, shape)]
    if fits and (table.shape is Shape.UNUSED or not _kin(table.shape, shape)):
        table = replace(with_fit(table, fits[0]), rivals=fits)
    rivals = [fit._replace(shape=shape, assumed=False) for fit in table.rivals if _kin(fit.shape, shape)]
    assumed = table.assumed and shape is Shape.LINKS
    return replace(table, shape=shape, rivals=rivals if len(rivals) > 1 else (), assumed=assumed)


def with_column(table: Table, field: Field, column: Column | None) -> Table:
    """The table with one guess corrected. A column has one meaning, though in a list any may also name the row."""
    if field in OF_LINKS and column and table.shape is not Shape.LINKS:
        table = with_shape(table, Shape.LINKS)
    if field in PLACING and column and table.rivals and table.shape.lists_places and table.position:
        guessed = () if field in POSITIONS[table.position] else table.position  # the user's word replaces that
        table = replace(table, fields={its: old for its, old in table.fields.items() if its not in guessed}, rivals=())
    agreeing = [fit for fit in table.rivals if fit.fields.get(field) is column]
    if all(_kin(fit.shape, table.shape) for fit in table.rivals) and 0 < len(agreeing) < len(table.rivals):
        return replace(with_fit(table, agreeing[0]), rivals=agreeing if len(agreeing) > 1 else ())
    changed = replace(table, fields=_corrected(table, table.fields, field, column), rivals=())
    if field in _OTHER_END or (table.assumed and table.shape is Shape.LINKS and not {*OF_LINKS} <= {*changed.fields}):
        return replace(changed, assumed=False)
    if field is not Field.LINK and (table.position or not changed.position):
        rivals = [fit._replace(fields=_corrected(table, fit.fields, field, column)) for fit in table.rivals]
        changed = replace(changed, rivals=rivals)
    if field is not Field.ROLE or not table.shape.lists_places:
        return changed
    if column is None:
        return replace(changed, shape=Shape.BOTH if table.shape is Shape.MARKED else table.shape)
    return replace(changed, shape=Shape.MARKED, roles=places.roles_of(table, column))


def _corrected(table: Table, fields: Mapping[Field, Column], field: Field, new: Column | None) -> dict[Field, Column]:
    naming = {Field.NAME, Field.KEY} if table.shape.lists_places else set()
    kept = {its: old for its, old in fields.items() if its is not field and (old is not new or {field, its} & naming)}
    if new and field in _OTHER_END and field in fields and fields.get(_OTHER_END[field]) is new:
        kept[_OTHER_END[field]] = fields[field]  # taking the customers' column for the sites exchanges the two
    return kept | {field: new} if new else kept
