"""What stands between the files and a scenario, with a button for each answer; and the columns on offer."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from mfl.formats.choices import ChoiceNeededError, Topic
from mfl.formats.tables.cells import written
from mfl.formats.tables.guessing import turned, with_column, with_fit
from mfl.formats.tables.profile import Column
from mfl.formats.tables.shapes.cost_matrix import place_columns
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.values.attributes import offers
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.validation import shown
from mfl.model.words import listed
from mfl.views.data.cities import unsettled
from mfl.views.data.controls import revise, tied
from mfl.views.data.draft import Draft
from mfl.views.shared import page

_OFFERS = {
    Field.OPEN: "Sites marked in {} are already open, and cost nothing to open",
    Field.DATE: "Customers arrive by the dates in {}",
}


def ask(draft: Draft) -> None:
    refusal = draft.outcome.refusal
    if not isinstance(refusal, ChoiceNeededError):
        if refusal:
            page.error(refusal)
        return
    if refusal.topic is Topic.CITIES:
        st.warning(page.plain(f"Say in the list below which place is meant by {listed(unsettled(draft), 6)}."))
        return
    asker = next((i for i, table in enumerate(draft.all_tables) if table is refusal.table), None)
    if asker is not None and (table := draft.all_tables[asker]).rivals and (table.position or table.shape.gives_costs):
        st.warning(page.plain(f"{shown(table.name)} can be read in more than one way. Which is right?"))
    else:
        st.warning(page.plain(refusal.question))
    with st.container(horizontal=True):
        for words, choices in refusal.answers.items():
            _answer(words, partial(draft.choosing if asker is None else partial(draft.answering, asker), **choices))
        if refusal.topic is Topic.TABLE:
            _readings(draft, asker)


def _answer(words: str, make: Callable[..., Draft]) -> None:
    st.button(page.plain(words), on_click=revise, args=(make,))


def _readings(draft: Draft, asker: int | None) -> None:
    costs = [i for i, table in enumerate(draft.tables) if table.shape.gives_costs]
    if asker is not None:
        table = draft.all_tables[asker]
        for fit in table.rivals:
            _answer(f"As {fit.words}", partial(draft.with_table, asker, with_fit(table, fit)))
    elif len(costs) > 1:
        for index in costs:
            _answer(f"Use {draft.tables[index].name}", partial(draft.with_costs_from, index))
    else:
        for sheet in draft.past_sheets:
            _answer(sheet.name, partial(replace, draft, past=sheet))


def offer(draft: Draft) -> None:
    """A control for each thing that is never done unasked, and for each reading that rests on a default."""
    controls: list[Callable[[], None]] = []
    for index, table in enumerate(draft.all_tables):
        if table.shape is Shape.UNUSED:
            continue
        if table.assumed and not table.rivals:
            controls.append(partial(_which_way, draft, index))
        if table is not draft.past:
            columns = offers(table) | dict(table.fields)
            controls += [partial(_tick, index, table, field, columns[field]) for field in _OFFERS if field in columns]
            if table.shape.gives_costs and (cost := table.answers.get("no_link") or draft.outcome.placeholder):
                controls.append(partial(_no_link, index, table, cost))
    if controls:
        with st.container(horizontal=True, vertical_alignment="center"):
            for control in controls:
                control()


def _which_way(draft: Draft, index: int) -> None:
    table = draft.all_tables[index]
    other = with_fit(table, turned(table))
    ours, theirs = (listed([shown(name) for name in _sites(way)], 3) for way in (table, other))
    st.markdown(page.plain(f"The sites are taken to be {ours}."), width="content")
    swap = partial(draft.with_table, index, other)
    st.button(page.plain(f"No, they are {theirs}"), key=f"turn {index}", on_click=revise, args=(swap,))


def _sites(costs: Table) -> list[str]:
    if costs.shape is Shape.COSTS_BY_CUSTOMER:
        return [column.label for column in place_columns(costs)]
    names = costs.fields.get(Field.SITE if costs.shape is Shape.LINKS else Field.NAME)
    return [*dict.fromkeys(map(written, names.cells(costs.rows)))] if names else [f"row {n}" for n, _ in costs.rows]


def _no_link(index: int, table: Table, cost: float) -> None:
    def change(draft: Draft, chosen: bool) -> Draft:
        return draft.answering(index, no_link=cost if chosen else None)

    st.checkbox(
        f"A cost of {cost:.15g} means no route", **tied(f"{index} no link", bool(table.answers.get("no_link")), change)
    )


def _tick(index: int, table: Table, field: Field, column: Column) -> None:
    def change(draft: Draft, chosen: bool) -> Draft:
        now = draft.tables[index]
        return draft.with_table(index, with_column(now, field, now.columns[column.at] if chosen else None))

    label = page.plain(_OFFERS[field].format(column))
    st.checkbox(label, **tied(f"{index} offer {field}", field in table.fields, change))
