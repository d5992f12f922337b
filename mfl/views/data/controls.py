"""The controls of the page "Your data": files, settings and the guess at the columns."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from mfl.formats.benchmarks.layouts import LAYOUTS
from mfl.formats.choices import ChoiceNeededError, Topic
from mfl.formats.decoding import CODE_PAGES
from mfl.formats.files import File
from mfl.formats.tables.cells import written
from mfl.formats.tables.guessing import with_column, with_shape
from mfl.formats.tables.shapes import links
from mfl.formats.tables.table import PLACING, POSITIONS, Shape, Table, placing
from mfl.formats.tables.values.attributes import OF_CUSTOMERS, OF_SITES
from mfl.formats.tables.values.dates import DAY_FIRST, MONTH_FIRST
from mfl.formats.tables.values.vocabulary import Field, Role, guess_columns, role
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_FACILITIES, MAX_NUMBER, InputError
from mfl.model.words import letters
from mfl.views.data.draft import Draft, start
from mfl.views.shared import page
from mfl.views.shared.controls import bound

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
    Field.CAPACITY: "Only to keep it apart from the costs: an open site can serve any number of customers.",
}
_SETTINGS = {
    "decimal": ("Decimal mark", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}),
    "encoding": ("Encoding", CODE_PAGES),
    "dates": ("Dates", {DAY_FIRST: "Day first: 31/01/2030", MONTH_FIRST: "Month first: 01/31/2030"}),
    "gaps": ("A missing cost between the same places", {"mirror": "That of the way back", "no-link": "No link"}),
    "layout": ("Layout", {name: name for name in LAYOUTS}),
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
        **tied(
            "k",
            choices.k or (draft.complete.k if isinstance(draft.complete, Scenario) else 1),
            lambda now, k: now.choosing(k=k),
        ),
    )
    asked = isinstance(outcome.refusal, ChoiceNeededError) and outcome.refusal.topic is Topic.OPENING_COST
    cost = choices.opening_cost if outcome.stand_in_cost is None else outcome.stand_in_cost
    if cost is not None or asked:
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
    if draft.tables:
        _uploader("Add another table", lambda files: draft.with_another(files[0]), several=False)
    with st.expander("Plan from past customers", expanded=draft.past is not None):
        if draft.past:
            st.button(
                page.plain(f"Do without {draft.past.name}"), on_click=revise, args=(lambda: replace(draft, past=None),)
            )
        else:
            label = (
                "A table of earlier customers, such as last year's. The sites that are best for them become the plan."
            )
            _uploader(label, lambda files: draft.with_past(files[0]), several=False)
    # The others are asked for where they matter, and shown here once they are answered.
    if names := [
        name for name in _SETTINGS if getattr(choices, name) or (draft.tables and name in ("decimal", "encoding"))
    ]:
        with st.expander("Numbers and letters"):
            for name in names:
                _setting(name, getattr(choices, name))
    st.button("Back to the templates", on_click=revise, args=(lambda: None,), width="stretch")


def _setting(name: str, value: str | None) -> None:
    label, options = _SETTINGS[name]
    _select(label, {"": "Find out", **options}, name, value or "", lambda now, new: now.choosing(**{name: new or None}))


def _select(
    label: str, options: Mapping[Any, str], key: str, value: object, change: Callable[[Draft, Any], Draft], **more: Any
) -> None:
    # The browser holds a choice by its label, so other labels need another widget.
    named = f"{key} {hash(tuple(options.values()))}"
    st.selectbox(label, list(options), format_func=options.__getitem__, **tied(named, value, change), **more)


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


def columns(draft: Draft, index: int) -> None:
    """One list for each thing that a column can be, set to the guess."""
    table = draft.all_tables[index]
    position = draft.positions.get(index) or table.position or _nearest_position(table)
    with st.container(horizontal=True, gap="small", vertical_alignment="bottom"):
        _select(
            "Each row is",
            _SHAPES,
            f"{index} shape",
            table.shape,
            lambda now, shape: _reshaped(now, index, shape),
            width=260,
        )
        if table.shape is Shape.UNUSED:
            return
        if table.shape.is_matrix:
            _described(table, index, [Field.NAME], ())
            return
        if table.shape.lists_places:
            _select(
                "Placed by",
                _POSITIONS,
                f"{index} position",
                position,
                lambda now, new: _placed_by(now, index, new),
                width=190,
            )
        for field in placing(position) if table.shape.lists_places else links.FIELDS:
            _column(table, index, field, position)
    with st.container(horizontal=True, gap="small", vertical_alignment="bottom"):
        naming = [Field.ROLE] * (table.shape is Shape.MARKED) + [Field.NAME] * table.shape.lists_places
        _described(table, index, naming, position)
        if table.shape is Shape.MARKED and Field.ROLE in table.columns:
            _site_words(table, index)


def _described(table: Table, index: int, naming: list[Field], position: tuple[Field, ...]) -> None:
    """The columns that say something of a site or a customer. The rarer ones are folded away."""
    fields = [*OF_SITES] * (table.shape not in (Shape.CUSTOMERS, Shape.COSTS_BY_CUSTOMER))
    fields += [*OF_CUSTOMERS] * (table.shape not in (Shape.SITES, Shape.COSTS_BY_SITE))
    usual = [field for field in fields if field in (Field.COST, Field.WEIGHT, Field.K)]
    for field in (*naming, *usual):
        _column(table, index, field, position)
    with st.popover("More"):
        for field in (*fields, Field.CAPACITY if table.shape.gives_costs else Field.KEY):
            if field not in usual:
                _column(table, index, field, position)


def _nearest_position(table: Table) -> tuple[Field, ...]:
    return next((fields for fields in POSITIONS if set(fields) & set(table.columns)), POSITIONS[0])


def _column(table: Table, index: int, field: Field, position: tuple[Field, ...]) -> None:
    def change(draft: Draft, column: int) -> Draft:
        old = draft.all_tables[index]
        new = with_column(old, field, None if column == _NONE else column)
        for other in position:  # taking the longitude's column for the latitude exchanges the two
            if field in position and other is not field and old.columns.get(other) == column:
                new = with_column(new, other, old.columns.get(field))
        kept = {index: position} if position else {}
        return replace(draft, positions=draft.positions | kept).with_table(index, new)

    # The browser holds a choice by its label, so no two columns may share one.
    counts = Counter(table.header)
    options = {_NONE: "(none)"} | {
        j: heading if heading and counts[heading] == 1 else f"{heading} (column {letters(j)})".strip()
        for j, heading in enumerate(table.header)
    }
    label = _LABELS.get(field, field.capitalize())
    _select(
        label, options, f"{index} {field}", table.columns.get(field, _NONE), change, help=_HELP.get(field), width=150
    )


def _reshaped(draft: Draft, index: int, shape: Shape) -> Draft:
    table = draft.all_tables[index]
    table = with_shape(table, shape)
    return draft.with_table(index, table if shape is Shape.MARKED else with_column(table, Field.ROLE, None))


def _placed_by(draft: Draft, index: int, position: tuple[Field, ...]) -> Draft:
    """Another way to place the rows, starting from the columns that most likely serve it."""
    table = draft.all_tables[index]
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
