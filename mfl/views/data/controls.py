"""The controls of the page "Your data": files, settings and the guess at the columns."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from mfl.formats.decoding import CODE_PAGES
from mfl.formats.tables.cells import written
from mfl.formats.tables.guessing import with_column
from mfl.formats.tables.table import PLACING, POSITIONS, Shape, Table, placing
from mfl.formats.tables.values.vocabulary import Field, Role, guess_columns, role
from mfl.model.validation import MAX_FACILITIES, MAX_NUMBER, InputError
from mfl.views.data.draft import Draft, File, start
from mfl.views.shared import page
from mfl.views.shared.controls import bound

_SHAPES = {
    Shape.MARKED: "Sites or customers, by type",
    Shape.BOTH: "Both site and customer",
    Shape.SITES: "Sites",
    Shape.CUSTOMERS: "Customers",
    Shape.COSTS_BY_CUSTOMER: "A customer's costs to sites",
    Shape.COSTS_BY_SITE: "A site's costs to customers",
    Shape.UNUSED: "Not used",
}
_POSITIONS = dict(zip(POSITIONS, ("Latitude, longitude", "x and y", "City name"), strict=True))
_LABELS = {Field.X: "x", Field.Y: "y", Field.COST: "Opening cost", Field.K: "Connections"}
_HELP = {
    Field.WEIGHT: "A customer's connection costs are multiplied by its weight, such as its demand.",
    Field.K: "How many sites this customer must be connected to, if not the same for all.",
}
_TWINS = {Field.X: Field.LONGITUDE, Field.Y: Field.LATITUDE, Field.LONGITUDE: Field.X, Field.LATITUDE: Field.Y}
_NONE = -1
_MOST_TYPES = 30


def current() -> Draft | None:
    draft: Draft | None = st.session_state.get("draft")
    return draft


def revise(make: Callable[[], Draft | None]) -> None:
    """Replace the draft. If the new one is refused, the old one stays."""
    try:
        st.session_state["draft"] = make()
    except InputError as refusal:
        st.session_state["draft refusal"] = str(refusal)


def refusal() -> None:
    if message := st.session_state.pop("draft refusal", None):
        page.error(message)


def tied(key: str, value: object, change: Callable[[Draft, Any], Draft]) -> dict[str, Any]:
    """Arguments that show `value` in a widget, and revise the draft when it changes."""

    def apply(new: Any) -> None:
        if draft := current():
            revise(lambda: change(draft, new))

    return bound(f"draft {key}", value, apply)


def _uploader(label: str, take: Callable[[list[File]], Draft], *, several: bool) -> None:
    """The draft keeps the files, which an uploader forgets on leaving the page; a new key empties it."""
    key = f"upload {label} {st.session_state.setdefault('uploads', 0)}"

    def uploaded() -> None:
        if found := st.session_state[key]:
            revise(lambda: take([(file.name, file.getvalue()) for file in (found if several else [found])]))
            st.session_state["uploads"] += 1

    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=uploaded)


def upload(label: str) -> None:
    _uploader(label, start, several=True)


def settings(draft: Draft) -> None:
    choices, outcome = draft.choices, draft.outcome
    st.number_input(
        "Connections per customer, k",
        min_value=1,
        max_value=MAX_FACILITIES,
        help="With 2, every customer still has a site when one fails.",
        **tied("k", choices.k or (draft.complete.k if draft.complete else 1), lambda now, k: now.choosing(k=k)),
    )
    flag = getattr(outcome.refusal, "flag", "")
    cost = choices.opening_cost if outcome.stand_in_cost is None else outcome.stand_in_cost
    if cost is not None or "--opening-cost" in flag:
        st.number_input(
            "Opening cost of a site",
            value=None,
            min_value=0.0,
            max_value=MAX_NUMBER,
            step=1.0,
            format="%.12g",
            help="For the sites that have none in the file.",
            **tied("opening cost", cost, lambda now, cost: now.choosing(opening_cost=cost)),
        )
    upload("Choose other files")
    if len(draft.tables) == 1 and not draft.tables[0].shape.is_matrix:
        _uploader("Add a second table", lambda files: draft.with_second(files[0]), several=False)
    if draft.tables:
        with st.expander("Numbers and letters", expanded="--decimal" in flag):
            marks = {"": "Find out", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
            _select(
                "Decimal mark",
                marks,
                "decimal",
                choices.decimal or "",
                lambda now, mark: now.choosing(decimal=mark or None),
            )
            pages = {"": "Find out", **CODE_PAGES}
            _select(
                "Encoding", pages, "encoding", choices.encoding or "", lambda now, code: now.with_encoding(code or None)
            )
    st.button("Back to the templates", on_click=revise, args=(lambda: None,), width="stretch")


def _select(
    label: str, options: Mapping[Any, str], key: str, value: object, change: Callable[[Draft, Any], Draft], **more: Any
) -> None:
    # The browser holds a choice by its label, so other labels need another widget.
    named = f"{key} {hash(tuple(options.values()))}"
    st.selectbox(label, list(options), format_func=options.__getitem__, **tied(named, value, change), **more)


def table_choice(draft: Draft) -> int:
    """Which of several tables to show."""
    if len(draft.tables) < 2:
        return 0
    first_used = next((i for i, table in enumerate(draft.tables) if table.shape is not Shape.UNUSED), 0)
    return st.segmented_control(
        "Table",
        range(len(draft.tables)),
        default=first_used,
        required=True,
        format_func=lambda i: page.plain(draft.tables[i].name),
        key=f"table {st.session_state.get('uploads')}",
        label_visibility="collapsed",
    )


def columns(draft: Draft, index: int) -> None:
    """One list for each thing that a column can be, set to the guess."""
    table = draft.tables[index]
    with st.container(horizontal=True, gap="small"):
        _select(
            "Each row is",
            _SHAPES,
            f"{index} shape",
            table.shape,
            lambda now, shape: _reshaped(now, index, shape),
            width=236,
        )
        if table.shape.is_matrix or table.shape is Shape.UNUSED:
            return
        position = draft.positions.get(index) or table.position or _nearest_position(table)
        _select(
            "Placed by",
            _POSITIONS,
            f"{index} position",
            position,
            lambda now, new: _placed_by(now, index, new),
            width=190,
        )
        for field in placing(position):
            _column(table, index, field, position)
    with st.container(horizontal=True, gap="small"):
        fields = [Field.ROLE] * (table.shape is Shape.MARKED) + [Field.NAME]
        fields += [Field.COST] * (table.shape is not Shape.CUSTOMERS)
        fields += [Field.WEIGHT, Field.K] * (table.shape is not Shape.SITES)
        for field in fields:
            _column(table, index, field, position)
        if table.shape is Shape.MARKED and Field.ROLE in table.columns:
            _site_words(table, index)


def _nearest_position(table: Table) -> tuple[Field, ...]:
    return next((fields for fields in POSITIONS if set(fields) & set(table.columns)), POSITIONS[0])


def _column(table: Table, index: int, field: Field, position: tuple[Field, ...]) -> None:
    def change(draft: Draft, column: int) -> Draft:
        old = draft.tables[index]
        new = with_column(old, field, None if column == _NONE else column)
        for other in position:  # taking the longitude's column for the latitude exchanges the two
            if field in position and other is not field and old.columns.get(other) == column:
                new = with_column(new, other, old.columns.get(field))
        return replace(draft, positions=draft.positions | {index: position}).with_table(index, new)

    options = {_NONE: "(none)"} | {j: table.heading(j) for j in range(len(table.header))}
    label = _LABELS.get(field, field.capitalize())
    _select(
        label, options, f"{index} {field}", table.columns.get(field, _NONE), change, help=_HELP.get(field), width=160
    )


def _reshaped(draft: Draft, index: int, shape: Shape) -> Draft:
    table = draft.tables[index]
    if shape is not Shape.MARKED:
        table = with_column(table, Field.ROLE, None)
    return draft.with_table(index, replace(table, shape=shape))


def _placed_by(draft: Draft, index: int, position: tuple[Field, ...]) -> Draft:
    """Another way to place the rows, starting from the columns that most likely serve it."""
    table = draft.tables[index]
    known = {**guess_columns([*table.header]), **table.columns}
    known |= {twin: table.columns[field] for field, twin in _TWINS.items() if field in table.columns}
    columns = {field: j for field, j in table.columns.items() if field not in PLACING}
    columns |= {field: known[field] for field in placing(position) if field in known}
    return replace(draft, positions=draft.positions | {index: position}).with_table(
        index, replace(table, columns=columns)
    )


def _site_words(table: Table, index: int) -> None:
    """Where the type column has words of the user's own, they say which mean a site."""
    words = list(dict.fromkeys(written(row.cells[table.columns[Field.ROLE]]) for row in table.rows))
    if all(role(word) or not word for word in words) or len(words) > _MOST_TYPES:
        return

    def change(draft: Draft, sites: list[str]) -> Draft:
        roles = {word: Role.SITE if word in sites else Role.CUSTOMER for word in words if word}
        both = {word: Role.BOTH for word in sites if role(word) is Role.BOTH}
        return draft.with_table(index, replace(draft.tables[index], roles=roles | both))

    settled = all(word in table.roles for word in words if word)
    sites = [word for word in words if settled and table.roles.get(word) in (Role.SITE, Role.BOTH)]
    st.multiselect(
        "Which types are sites?",
        [word for word in words if word],
        placeholder="Choose them",
        help="All other types are customers.",
        **tied(f"{index} sites", sites, change),
    )
