"""Lessons: one idea each, on a live board."""

import streamlit as st

from mfl.board.screens.lesson import LessonScreen, titles
from mfl.views import lessons
from mfl.views.shared import controls, page, sharing

workspace = page.current()
screen = LessonScreen(workspace)

with st.sidebar:
    controls.part(workspace, "Lesson", "lesson", {name: page.plain(title) for name, title in titles().items()})

try:
    place = screen.place
    reading, picture = st.columns([1, 1.85], gap="medium")
    with reading:
        lessons.words(workspace, place)
    with picture:
        page.board(screen)
    with st.sidebar:
        sharing.button()
except page.Refusal as refusal:
    page.error(refusal)
