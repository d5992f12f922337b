"""The visitor's first answers to lessons and exercises, which their browser keeps."""

from contextlib import suppress

import streamlit as st

from mfl.board.screens.lesson import LessonScreen, readable, titles
from mfl.lessons.facts import evaluate
from mfl.views.shared import page, scripts

_EXERCISE = "exercise "


def answers() -> dict[str, bool]:
    """Whether each was right, by the question's name."""
    known: dict[str, bool] = st.session_state.setdefault("answers", {})
    return known


def keep() -> None:
    """Last in the page's run: hands new answers to the browser, and hears of those from earlier visits."""

    def recall(recalled: object) -> bool:
        known = len(answers())
        if isinstance(recalled, dict):
            answers().update({name: right is True for name, right in recalled.items()})
        return len(answers()) > known

    with st.container(key="unseen-progress"):
        data = {"answers": answers(), "forget": st.session_state.pop("forgetting", False)}
        scripts.converse("progress", data, recall)


def forget() -> None:
    st.session_state.update(answers={}, forgetting=True)


def note_lesson(screen: LessonScreen) -> None:
    with suppress(*page.Refusal):  # the page says what is wrong with the lesson
        if (place := screen.place).answer is not None:
            right = bool(evaluate(place.screen.choices[place.answer].when, place.facts))
            answers().setdefault(f"lesson {place.name}.{place.number}", right)


def ticked_titles() -> dict[str, str]:
    """The lessons, each with a tick once all its questions are answered."""
    found = {name: page.plain(title) for name, title in titles().items()}
    for name, lesson in readable().items():
        asked = [f"lesson {name}.{number}" for number, screen in enumerate(lesson.screens) if screen.choices]
        found[name] += " ✓" * bool(asked and answers().keys() >= set(asked))
    return found


def note_exercise(name: str, right: bool) -> None:
    answers().setdefault(_EXERCISE + name, right)


def has_tried(name: str) -> bool:
    return _EXERCISE + name in answers()


def score() -> tuple[int, int]:
    """Exercises right, and exercises tried."""
    marks = [right for name, right in answers().items() if name.startswith(_EXERCISE)]
    return sum(marks), len(marks)
