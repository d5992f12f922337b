"""The list in which a user settles unknown and ambiguous cities."""

from functools import lru_cache

import streamlit as st

from mfl.formats.tables.geography import cities
from mfl.formats.tables.geography.positions import answered_point
from mfl.model.words import amount
from mfl.views.data.controls import revise, tied
from mfl.views.data.draft import Draft
from mfl.views.shared import page

_AT_ONCE = 25
_LEAVE_OUT = "Leave it out"
_similar = lru_cache(maxsize=256)(cities.similar)


def unsettled(draft: Draft) -> list[str]:
    return [
        name for name, match in draft.doubtful_cities.items() if not match.city and name not in draft.choices.cities
    ]


def settle(draft: Draft) -> None:
    doubtful, waiting = draft.doubtful_cities, unsettled(draft)
    if len(waiting) > 1:
        rest = {name: _answer(doubtful[name].options[0]) if doubtful[name].options else "" for name in waiting}
        st.button(
            "Take the likeliest; leave out the unknown",
            on_click=revise,
            args=(lambda: draft.choosing(cities={**draft.choices.cities, **rest}),),
        )
    # A long list moves on to the next names once all that show are settled.
    first = list(doubtful).index(waiting[0]) // _AT_ONCE * _AT_ONCE if waiting else 0
    for name in list(doubtful)[first : first + _AT_ONCE]:
        _question(draft, name, doubtful[name])


def _answer(city: cities.City) -> str:
    """Its position, since two cities of one country can share a name."""
    return f"{city.latitude}, {city.longitude}"


def _question(draft: Draft, name: str, match: cities.Match) -> None:
    answers = {
        f"{city.label} ({amount(city.people)} people)": _answer(city) for city in match.options or _similar(name)
    }
    answers[_LEAVE_OUT] = ""
    given = draft.choices.cities.get(name, _answer(match.city) if match.city else None)
    if given is not None and given not in answers.values():
        answers[given] = given

    def change(now: Draft, label: str | None) -> Draft:
        others = {other: answer for other, answer in now.choices.cities.items() if other != name}
        if label is None:
            return now.choosing(cities=others)
        if answer := answers.get(label, label):
            answered_point(answer)  # refuses what is no place
        return now.choosing(cities=others | {name: answer})

    st.selectbox(
        f"Which {page.plain(name)}?" if match.options else f"Where is {page.plain(name)}?",
        list(answers),
        index=None,
        accept_new_options=True,
        placeholder="Choose one" if match.options else "Type a city, or 48.9, 2.35",
        **tied(f"city {name}", next((label for label, answer in answers.items() if answer == given), None), change),
    )
