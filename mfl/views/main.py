"""Streamlit's main script: the bar at the top, the visitor's tab, and the page that the address asks for.

It lies apart from pages/, or a fresh server would run a deep link without it.
"""

import streamlit as st

from mfl.board import assets
from mfl.board.tab import Tab
from mfl.board.tabs import TABS
from mfl.board.workspace import Workspace
from mfl.model.validation import InputError
from mfl.scenarios.ready_made import ready_made
from mfl.views.shared import dialogs, page, scripts

PAGES = {
    "playground": "Playground",
    "steps": "Step by step",
    "compare": "Compare",
    "lessons": "Lessons",
    "play": "Play",
    "class": "Class",
    "experiments": "Experiments",
    "data": "Your data",
    "briefing": "Briefing",
}


def new_tab(first: str) -> Tab:
    """With the address's board, or else the scenario named `first`."""
    tab = Tab(Workspace(ready_made()[first], first), st.context.headers.get("Origin"))
    try:
        tab.address.restore(st.query_params.to_dict())
    except InputError as refusal:
        tab.warning = str(refusal)
    st.session_state.update(token=TABS.add(tab).token, page=None)
    return tab


def main() -> None:
    st.set_page_config(page_icon=page.WEB / "icon.svg", layout="wide", initial_sidebar_state=250)
    pages = [st.Page(page.script(name), title=title, default=name == "playground") for name, title in PAGES.items()]
    chosen = st.navigation(pages, position="top")
    first = "US warehouses" if chosen.url_path == "briefing" else "Three towns"
    tab = TABS.get(st.session_state.get("token")) or new_tab(first)
    with tab.drawing():
        if (before := st.session_state["page"]) != chosen.title:  # these belong to the page that made them
            st.session_state.update({"page": chosen.title, "came from": before, "widgets": {}, "dialog": None})
            tab.notice = ""
        st.html(page.WEB / "page.css")
        with st.container(key="unseen-scripts"):
            for script in ("focus", "comma", "gone"):
                scripts.run(script)
            data = {"token": tab.token, "run": tab.run, "version": assets.version(), "page": chosen.url_path}
            scripts.converse("tab", data, lambda stale_run: stale_run == tab.run)
        if tab.warning:
            st.toast(page.plain(tab.warning), duration="infinite")
            tab.warning = ""
        chosen.run()
        dialogs.show_open()
        st.session_state["came from"] = None


main()
