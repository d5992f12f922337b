"""Lessons: one idea each, on a live board, and exercises to practise on."""

import streamlit as st

from mfl.board.screens.lesson import LessonScreen
from mfl.views import lessons
from mfl.views.practice import exercises, progress
from mfl.views.shared import controls, page, paper, sharing

workspace = page.current()
screen = LessonScreen(workspace)
progress.note_lesson(screen)

with st.sidebar:
    parts = {**progress.ticked_titles(), exercises.NAME: "**Practice**"}
    chosen = controls.part(workspace, "Lesson", "lesson", parts)

try:
    if chosen == exercises.NAME:
        exercises.show(workspace)
    else:
        place = screen.place
        reading, picture = st.columns([1, 1.85], gap="medium")
        with reading:
            lessons.words(workspace, place)
        with picture:
            page.board(screen)
        with st.sidebar:
            sharing.button()
            paper.credit()
except page.Refusal as refusal:
    page.error(refusal)
progress.keep()
