"""The pages, in the order of the bar at the top."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from mfl.views.shared.assets import WEB

_PAGES = {
    "playground": "Playground",
    "steps": "Step by step",
    "compare": "Compare",
    "lessons": "Lessons",
    "play": "Play",
    "experiments": "Experiments",
    "data": "Your data",
    "briefing": "Briefing",
}


def chosen_page() -> StreamlitPage:
    """Draw the bar, and return the page that the address asks for."""
    st.set_page_config(page_icon=WEB / "icon.svg", layout="wide", initial_sidebar_state=250)
    pages = [st.Page(f"pages/{name}.py", title=title, default=name == "playground") for name, title in _PAGES.items()]
    chosen = st.navigation(pages, position="top")
    if st.session_state.get("page") != chosen.title:  # widgets and refusals belong to the page that made them
        st.session_state.update(page=chosen.title, widgets={}, notice=None)
    return chosen


def require() -> None:
    """A fresh server runs its first deep link without app.py, under a menu of file names. Start again with ours."""
    if "page" not in st.session_state:
        chosen_page()
        st.rerun()
