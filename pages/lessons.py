"""Lessons: one idea each, on a live board."""

import streamlit as st

from mfl.views import lessons
from mfl.views.shared import controls, page, sharing

workspace = page.begin()

with st.sidebar:
    name = controls.part(workspace, "Lesson", "lesson", lessons.titles())

try:
    place = lessons.Place(workspace, name)
    reading, picture = st.columns([1, 1.85], gap="medium")
    with reading:
        lessons.words(workspace, place)
    with picture:
        st.fragment(lessons.board)(place)
    with st.sidebar:
        sharing.button(place.table())
except page.Refusal as refusal:
    page.error(refusal)
