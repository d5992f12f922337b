"""A lesson's words and its question."""

import streamlit as st

from mfl.board.screens.lesson import Place
from mfl.board.workspace import Workspace
from mfl.lessons.facts import evaluate, filled
from mfl.views.shared import page


def words(workspace: Workspace, place: Place) -> None:
    screen, facts, last = place.screen, place.facts, len(place.lesson.screens) - 1
    st.subheader(page.plain(place.lesson.title), anchor=False)
    with st.container(key="reading", gap="xsmall"):
        st.container(key="set-up" if place.answer is None else "answered").markdown(filled(screen.text, facts))
        if screen.question:
            st.markdown(f"**{filled(screen.question, facts)}**")
        if place.answer is None:
            for n, choice in enumerate(screen.choices):
                label, key = f"{n + 1}\\. {filled(choice.text, facts)}", str(n + 1) if n < 9 else None
                st.button(
                    label, f"choice-{n}", on_click=place.go, args=(place.number, n), shortcut=key, width="stretch"
                )
        else:
            right = [filled(choice.text, facts) for choice in screen.choices if evaluate(choice.when, facts)]
            if evaluate(screen.choices[place.answer].when, facts):
                st.success(f"Right: {filled(screen.choices[place.answer].text, facts)}")
            else:
                st.warning(f"Not so. The answer: {' '.join(right)}")
            st.markdown(filled(screen.reveal, facts))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        back = place.number - (place.answer is None)
        st.button("Back", on_click=place.go, args=(back,), shortcut="P", disabled=back < 0)
        if place.number < last or place.asking:
            st.button(
                "Next", on_click=place.go, args=(place.number + 1,), shortcut="N", type="primary", disabled=place.asking
            )
        elif place.following:
            st.button("Next lesson", on_click=workspace.note, args=["lesson", place.following], shortcut="N")
        st.markdown(f"{place.number + 1} of {last + 1}", width="content")
    if place.number == last and not place.asking and st.button("Open in the Playground", shortcut="O", type="primary"):
        example = place.example
        workspace.open(
            example.scenario,
            name="From a lesson",
            algorithm=example.algorithm,
            seed=example.seed,
            options=example.options,
        )
        page.go("playground")
