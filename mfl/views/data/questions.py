"""What stands between the files and a scenario, with a button for each answer; and the columns on offer."""

from collections.abc import Callable

import streamlit as st

from mfl.formats.choices import ChoiceNeededError, Topic
from mfl.formats.tables.guessing import with_column, with_fit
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
        st.warning(page.plain(f"Say in the list above which place is meant by {listed(unsettled(draft), 6)}."))
        return
    st.warning(page.plain(refusal.question))
    with st.container(horizontal=True):
        for words, choices in refusal.answers.items():
            _answer(words, lambda choices=choices: draft.choosing(**choices))
        if refusal.topic is Topic.TABLE:
            _readings(draft)


def _answer(words: str, make: Callable[..., Draft]) -> None:
    st.button(page.plain(words), on_click=revise, args=(make,))


def _readings(draft: Draft) -> None:
    costs = [i for i, table in enumerate(draft.tables) if table.shape.gives_costs]
    if len(costs) > 1:
        for index in costs:
            _answer(f"Use {draft.tables[index].name}", lambda index=index: draft.with_costs_from(index))
    elif doubtful := [(i, table) for i, table in enumerate(draft.all_tables) if table.rivals]:
        index, table = doubtful[0]
        for fit in table.rivals:
            _answer(f"As {fit.words}", lambda fit=fit: draft.with_table(index, with_fit(table, fit)))


def offer(draft: Draft) -> None:
    """A tick for each column that is never applied unasked."""
    ticks = [
        (index, table, field, column)
        for index, table in enumerate(draft.tables)
        if table.shape is not Shape.UNUSED
        for field, column in (offers(table) | dict(table.columns)).items()
        if field in _OFFERS
    ]
    if ticks:
        with st.container(horizontal=True):
            for tick in sorted(ticks, key=lambda tick: tick[2]):
                _tick(*tick)


def _tick(index: int, table: Table, field: Field, column: int) -> None:
    def change(draft: Draft, chosen: bool) -> Draft:
        return draft.with_table(index, with_column(draft.tables[index], field, column if chosen else None))

    label = page.plain(_OFFERS[field].format(shown(table.heading(column))))
    st.checkbox(label, **tied(f"{index} offer {field}", field in table.columns, change))
