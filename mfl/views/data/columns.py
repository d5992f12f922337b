"""The lists with which a user corrects the guess at a table's rows and columns."""

from collections import Counter
from dataclasses import replace

import streamlit as st

from mfl.formats.tables.cells import written
from mfl.formats.tables.guessing import with_column, with_shape
from mfl.formats.tables.table import PLACING, POSITIONS, Shape, Table
from mfl.formats.tables.values.vocabulary import OF_CUSTOMERS, OF_LINKS, OF_SITES, Field, Role, guess_columns, role
from mfl.model.words import letters
from mfl.views.data.controls import select, tied
from mfl.views.data.draft import Draft
from mfl.views.shared import page

_SHAPES = {
    Shape.MARKED: "Sites or customers, by type",
    Shape.BOTH: "Both site and customer",
    Shape.SITES: "Sites",
    Shape.CUSTOMERS: "Customers",
    Shape.COSTS_BY_CUSTOMER: "A customer's costs to sites",
    Shape.COSTS_BY_SITE: "A site's costs to customers",
    Shape.LINKS: "One site's cost to one customer",
    Shape.UNUSED: "Not used",
}
_POSITIONS = dict(zip(POSITIONS, ("Latitude, longitude", "x and y", "City name"), strict=True))
_LABELS = {
    Field.X: "x",
    Field.Y: "y",
    Field.COST: "Opening cost",
    Field.K: "Connections",
    Field.LINK: "Cost of the link",
    Field.OPEN: "Already open",
    Field.DATE: "Date of arrival",
    Field.KEY: "Name in other tables",
}
_HELP = {
    Field.WEIGHT: "A customer's connection costs are multiplied by its weight, such as its demand.",
    Field.K: "How many sites this customer must be connected to, if not the same for all.",
    Field.OPEN: "Yes or no. A site that is already open costs nothing to open.",
    Field.PLANNED: "Yes or no. The algorithms that follow a plan open these sites first.",
    Field.CAPACITY: "In the unit of the weights. It limits nothing, but the Briefing flags a site that exceeds it.",
}
_TWINS = {Field.X: Field.LONGITUDE, Field.Y: Field.LATITUDE, Field.LONGITUDE: Field.X, Field.LATITUDE: Field.Y}
_NONE = -1
_MOST_TYPES = 30


def table_choice(draft: Draft) -> int:
    """Which of several tables to show."""
    tables = draft.all_tables
    if len(tables) < 2:
        return 0
    first_used = next((i for i, table in enumerate(tables) if table.shape is not Shape.UNUSED), 0)
    return st.segmented_control(
        "Table",
        range(len(tables)),
        default=first_used,
        required=True,
        format_func=lambda i: page.plain(tables[i].name),
        key=f"table {st.session_state.get('uploads')} {len(tables)}",
        label_visibility="collapsed",
    )


def choose(draft: Draft, index: int) -> None:
    """One list for each thing that a column can be, set to the guess."""
    table = draft.all_tables[index]
    position = draft.positions.get(index) or table.position or _nearest_position(table)
    with st.container(horizontal=True, gap="small", vertical_alignment="bottom"):
        select(
            "Each row is",
            _SHAPES,
            f"{index} shape",
            table.shape,
            lambda now, shape: _reshaped(now, index, shape),
            width=250,
        )
        if table.shape is Shape.UNUSED:
            return
        if table.shape.is_matrix:
            _described(table, index, [Field.NAME], ())
            return
        if table.shape.lists_places:
            select(
                "Placed by",
                _POSITIONS,
                f"{index} position",
                position,
                lambda now, new: _placed_by(now, index, new),
                width=175,
            )
        for field in POSITIONS[position] if table.shape.lists_places else OF_LINKS:
            _column(table, index, field, position)
    with st.container(horizontal=True, gap="small", vertical_alignment="bottom"):
        naming = [Field.ROLE] * (table.shape is Shape.MARKED) + [Field.NAME] * table.shape.lists_places
        _described(table, index, naming, position)
        if table.shape is Shape.MARKED and Field.ROLE in table.fields:
            _site_words(table, index)


def _described(table: Table, index: int, naming: list[Field], position: tuple[Field, ...]) -> None:
    """The columns that say something of a site or a customer. The rarer ones are folded away."""
    fields = [*OF_SITES] * (table.shape not in (Shape.CUSTOMERS, Shape.COSTS_BY_CUSTOMER))
    fields += [*OF_CUSTOMERS] * (table.shape not in (Shape.SITES, Shape.COSTS_BY_SITE))
    usual = [field for field in fields if field in (Field.COST, Field.WEIGHT, Field.K)]
    for field in (*naming, *usual):
        _column(table, index, field, position)
    with st.popover("More"):
        for field in fields if table.shape.gives_costs else [*fields, Field.KEY]:
            if field not in usual:
                _column(table, index, field, position)


def _nearest_position(table: Table) -> tuple[Field, ...]:
    return next((fields for fields in POSITIONS if set(fields) & set(table.fields)), next(iter(POSITIONS)))


def _column(table: Table, index: int, field: Field, position: tuple[Field, ...]) -> None:
    def change(draft: Draft, at: int) -> Draft:
        old = draft.all_tables[index]
        column = None if at == _NONE else old.columns[at]
        new = with_column(old, field, column)
        for other in position:  # taking the longitude's column for the latitude exchanges the two
            if field in position and other is not field and column and old.fields.get(other) is column:
                new = with_column(new, other, old.fields.get(field))
        kept = {index: position} if position else {}
        return replace(draft, positions=draft.positions | kept).with_table(index, new)

    # The browser holds a choice by its label, so no two columns may share one.
    counts = Counter(table.header)
    options = {_NONE: "(none)"} | {
        j: heading if heading and counts[heading] == 1 else f"{heading} (column {letters(j)})".strip()
        for j, heading in enumerate(table.header)
    }
    label = _LABELS.get(field, field.capitalize())
    chosen = table.fields[field].at if field in table.fields else _NONE
    select(label, options, f"{index} {field}", chosen, change, help=_HELP.get(field), width=130)


def _reshaped(draft: Draft, index: int, shape: Shape) -> Draft:
    table = draft.all_tables[index]
    table = with_shape(table, shape)
    return draft.with_table(index, table if shape is Shape.MARKED else with_column(table, Field.ROLE, None))


def _placed_by(draft: Draft, index: int, position: tuple[Field, ...]) -> Draft:
    """Another way to place the rows, starting from the columns that most likely serve it."""
    table = draft.all_tables[index]
    known = {field: table.columns[at] for field, at in guess_columns(table.header).items()} | dict(table.fields)
    known |= {twin: table.fields[field] for field, twin in _TWINS.items() if field in table.fields}
    columns = {field: j for field, j in table.fields.items() if field not in PLACING}
    columns |= {field: known[field] for field in POSITIONS[position] if field in known}
    return replace(draft, positions=draft.positions | {index: position}).with_table(
        index, replace(table, fields=columns)
    )


def _site_words(table: Table, index: int) -> None:
    """Where the type column has words of the user's own, they say which mean a site."""
    words = list(dict.fromkeys(written(row.cells[table.fields[Field.ROLE].at]) for row in table.rows))
    if all(role(word) or not word for word in words) or len(words) > _MOST_TYPES:
        return

    def change(draft: Draft, sites: list[str]) -> Draft:
        roles = {word: Role.SITE if word in sites else Role.CUSTOMER for word in words if word}
        both = {word: Role.BOTH for word in sites if role(word) is Role.BOTH}
        return draft.with_table(index, replace(draft.all_tables[index], roles=roles | both))

    settled = all(word in table.roles for word in words if word)
    sites = [word for word in words if settled and table.roles.get(word) in (Role.SITE, Role.BOTH)]
    st.multiselect(
        "Which types are sites?",
        [word for word in words if word],
        placeholder="Choose them",
        help="All other types are customers.",
        **tied(f"{index} sites", sites, change),
    )
