"""The controls of the page "Your data": files and settings."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from mfl.formats.benchmarks.layouts import LAYOUTS
from mfl.formats.choices import ChoiceNeededError, Topic
from mfl.formats.decoding import CODE_PAGES
from mfl.formats.files import File
from mfl.formats.tables.table import Shape
from mfl.formats.tables.values.dates import DAY_FIRST, MONTH_FIRST
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_FACILITIES, MAX_NUMBER, InputError
from mfl.views.data.draft import Draft, start
from mfl.views.shared import page
from mfl.views.shared.drawing import bound

_SETTINGS = {
    "decimal": ("Decimal mark", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}),
    "encoding": ("Encoding", CODE_PAGES),
    "dates": ("Dates", {DAY_FIRST: "Day first: 31/01/2030", MONTH_FIRST: "Month first: 01/31/2030"}),
    "gaps": ("A missing cost between the same places", {"mirror": "That of the way back", "no-link": "No link"}),
    "layout": ("Layout", {name: name for name in LAYOUTS}),
}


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
    with st.expander("Plan from past customers", expanded=bool(draft.past_sheets)):
        if draft.past_sheets:
            st.button(page.plain(f"Do without {draft.past_name}"), on_click=revise, args=(draft.without_past,))
            if draft.past and len(draft.past_sheets) > 1:
                st.button("Take another of its sheets", on_click=revise, args=(lambda: replace(draft, past=None),))
        else:
            label = (
                "A table of earlier customers, such as last year's. The sites that are best for them become the plan."
            )
            _uploader(label, lambda files: draft.with_past(files[0]), several=False)
    _ways_of_writing(draft)
    st.button("Back to the templates", on_click=revise, args=(lambda: None,), width="stretch")


def _ways_of_writing(draft: Draft) -> None:
    """Most are asked for where they matter, and shown here once they are answered. An answer is one table's."""
    if not draft.tables and not draft.choices.layout and not draft.choices.encoding:
        return
    with st.expander("Numbers and letters"):
        for index, table in enumerate(draft.all_tables):
            for name in ("decimal", "dates", "gaps") if table.shape is not Shape.UNUSED else ():
                if name == "decimal" or table.answers.get(name):
                    of = f" in {page.plain(table.name)}" if len(draft.all_tables) > 1 else ""
                    _setting(name, of, f"{index}", table.answers.get(name), partial(Draft.answering, index=index))
        for name in ("encoding", "layout"):
            if getattr(draft.choices, name) or (draft.tables and name == "encoding"):
                _setting(name, "", "", getattr(draft.choices, name), Draft.choosing)


def _setting(name: str, of: str, key: str, value: str | None, change: Callable[..., Draft]) -> None:
    label, options = _SETTINGS[name]
    options = {"": "Find out", **options}
    select(label + of, options, f"{key} {name}", value or "", lambda now, new: change(now, **{name: new or None}))


def select(
    label: str, options: Mapping[Any, str], key: str, value: object, change: Callable[[Draft, Any], Draft], **more: Any
) -> None:
    # The browser holds a choice by its label, so other labels need another widget.
    named = f"{key} {hash(tuple(options.values()))}"
    st.selectbox(label, list(options), format_func=options.__getitem__, **tied(named, value, change), **more)
