"""Practice: one exercise, its marking, and the sheets to print."""

import secrets
from dataclasses import replace
from functools import partial
from itertools import count

import streamlit as st

from mfl.board.screens.practice import ALL, Attempt, PracticeScreen
from mfl.board.workspace import Workspace
from mfl.charts.tables import table
from mfl.lessons.exercises import sheets
from mfl.lessons.exercises.topics import TOPICS
from mfl.views.practice import progress
from mfl.views.shared import controls, dialogs, page

NAME = "practice"  # in the list of lessons


def show(workspace: Workspace) -> None:
    if "exercise" not in workspace.view and progress.has_tried(Attempt.of(workspace).name):
        _go_on(workspace)
    attempt = Attempt.of(workspace)
    with st.sidebar:
        _settings(workspace, attempt)
    words, picture = st.columns([1.15, 1], gap="medium")
    with words:
        _question(workspace, attempt)
    with picture:
        st.container(key="prices").html(table(*attempt.exercise.table))
        page.board(PracticeScreen(workspace))


def _settings(workspace: Workspace, attempt: Attempt) -> None:
    def choose(name: str, value: object) -> None:
        workspace.note(name, str(value))
        _go_on(workspace, after=0)

    titles = {ALL: "All topics", **{name: topic.title for name, topic in TOPICS.items()}}
    right, tried = progress.score()
    topic = controls.bound("topic", attempt.topics, partial(choose, "topic"))
    st.selectbox("Topic", list(titles), format_func=titles.__getitem__, **topic)
    st.number_input("Seed", 0, 2**32 - 1, **controls.bound("series", attempt.seed, partial(choose, "series")))
    dialogs.button("Print sheets", _print)
    if tried:
        st.container(key="score").markdown(f"**Your score: {right} of {tried} right**")
    if progress.answers():
        st.button("Forget my answers", on_click=progress.forget, width="stretch")


def _go_on(workspace: Workspace, after: int | None = None) -> None:
    """To the next exercise that this browser has not answered."""
    attempt = Attempt.of(workspace)
    numbers = count((attempt.number if after is None else after) + 1)
    workspace.note("exercise", str(next(n for n in numbers if not progress.has_tried(replace(attempt, number=n).name))))


def _answer(workspace: Workspace, attempt: Attempt, answer: str | float | None = None) -> None:
    if answer is None and (answer := st.session_state[f"number {attempt.name}"]) is None:
        return
    progress.note_exercise(attempt.name, attempt.exercise.is_right(answer))
    workspace.note("exercise", str(attempt.number))
    workspace.note("answer", f"{attempt.name}:{answer}")


def _question(workspace: Workspace, attempt: Attempt) -> None:
    one, answer = attempt.exercise, attempt.answer
    st.subheader(f"{attempt.number}\\. {attempt.topic.title}", anchor=False)
    st.markdown(page.plain(attempt.topic.rule))
    st.container(key="reading").markdown(f"{page.plain(one.given)} **{page.plain(one.question)}**")
    if answer is None and one.choices:
        with st.container(horizontal=True, gap="xsmall"):
            for choice in one.choices:
                st.button(
                    choice, f"{attempt.name} {choice}", on_click=_answer, args=(workspace, attempt, choice), width=110
                )
    elif answer is None:
        with st.form("answer", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input("Your answer", value=None, step=1.0, format="%g", key=f"number {attempt.name}", width=200)
            st.form_submit_button("Check", on_click=_answer, args=(workspace, attempt), type="primary")
    else:
        right, yours = one.is_right(answer), answer if isinstance(answer, str) else f"{answer:g}"
        (st.success if right else st.warning)(
            f"Right: {one.key}." if right else f"Not so: you said {yours}. The answer: {one.key}."
        )
        with st.expander("The steps", expanded=not right):
            st.markdown("\n".join(f"1. {page.plain(line)}" for line in one.working))
    with st.container(horizontal=True, gap="xsmall"):
        label = "Skip" if answer is None else "Next exercise"
        st.button(
            label, on_click=_go_on, args=(workspace,), shortcut="N", type="tertiary" if answer is None else "primary"
        )
        if answer is not None and not one.offline and st.button("Open in Step by step"):
            run = one.trace
            workspace.open(
                run.scenario, name="From an exercise", algorithm=run.algorithm, seed=run.seed, options=run.options
            )
            page.go("steps")


@dialogs.dialog("Print sheets")
def _print(workspace: Workspace) -> None:
    secret = st.session_state.setdefault("sheets", secrets.randbelow(10**6))  # so that no student can guess the key
    topics = st.multiselect("Topics", list(TOPICS), list(TOPICS), lambda name: TOPICS[name].title)
    with st.container(horizontal=True):
        number = st.number_input("Sheets", 1, sheets.MOST_SHEETS, 30)
        seed = st.number_input("Seed of the sheets", 0, 2**32 - 1, secret, help="The same seed gives the same sheets.")
    name, content = f"exercises-{sheets.batch(seed, topics)}.zip", lambda: sheets.download(seed, number, topics)[1]
    st.download_button("Download sheets and key", content, name, on_click="ignore", disabled=not topics)
    st.caption("Open each file in a browser, and print it. Practice with the same seed shows the same exercises.")
