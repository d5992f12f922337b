"""Streamlit's main script: the bar at the top, the visitor's tab, and the page that the address asks for."""

import streamlit as st

from mfl.board import address, assets
from mfl.board.parts import Done, plain
from mfl.board.results import PATIENCE, Results
from mfl.board.state import State
from mfl.board.tab import Tab
from mfl.board.tabs import TABS
from mfl.board.workspace import Workspace
from mfl.model.validation import InputError
from mfl.optimum import Subscription
from mfl.optimum.live.watcher import SOLVER
from mfl.scenarios.ready_made import ready_made
from mfl.views.pages import PAGES, SECTIONS
from mfl.views.shared import acts, page, scripts
from mfl.views.shared.drawing import Drawer
from mfl.views.shared.pending import Pending, pending


def new_tab(first: str) -> Tab:
    """With the address's board, or else the scenario named `first`."""
    workspace = Workspace(State.at_end(ready_made()[first], name=first), Results(Subscription(SOLVER), PATIENCE))
    tab = Tab(workspace, st.context.headers.get("Origin"))
    try:
        address.restore(workspace, st.query_params.to_dict())
    except InputError as refusal:
        tab.warning = str(refusal)
    st.session_state.update(
        token=TABS.add(tab).token, page=None, pending=Pending(going=Done(linked=workspace.link is not None))
    )
    return tab


def navigation() -> tuple[str, dict[str, st.Page]]:
    """The name of the page that is asked for, and all pages."""
    known = {
        name: st.Page(entry.script or (lambda: None), title=entry.title, url_path=name, default=name == "playground")
        for name, entry in PAGES.items()
    }
    sections = {heading: [known[name] for name in names] for heading, names in SECTIONS.items()}
    return st.navigation(sections, position="top").url_path or "playground", known


def keep_answers(tab: Tab) -> None:
    """Hands new answers to the browser, and hears of those from earlier visits."""
    workspace = tab.workspace
    forget, workspace.forgetting = workspace.forgetting, False
    scripts.converse("progress", {"answers": workspace.answers, "forget": forget}, workspace.recall_answers)


def main() -> None:
    st.set_page_config(page_icon=assets.SHARED / "icon.svg", layout="wide", initial_sidebar_state=250)
    name, known = navigation()
    tab = TABS.get(st.session_state.get("token")) or new_tab("US warehouses" if name == "briefing" else "Three towns")
    acts.perform()
    waiting = pending()
    if waiting.going and waiting.going.page != name and waiting.going.page in known:
        st.switch_page(known[waiting.going.page])
    if st.session_state["page"] != name:
        st.session_state.update(page=name, widgets={})
    layout = tab.show(PAGES[name].screen, linked=bool(waiting.going and waiting.going.linked))
    waiting.going = None

    st.html(page.file("parts.css"))
    st.html(page.file("page.css"))
    with st.container(key="unseen-scripts"):
        for script in ("focus", "comma", "gone"):
            scripts.run(script)
        data = {"token": tab.token, "run": tab.run, "version": assets.version(), "page": known[name].url_path}
        scripts.converse("tab", data, lambda stale_run: stale_run == tab.run)
        if name == "lessons":
            keep_answers(tab)
    with st.container(key="here"):  # the bar shows only the page's group
        if name != "playground":
            st.markdown(f"**{PAGES[name].title}**")
    if PAGES[name].style:
        st.html(page.file(PAGES[name].style))
    if tab.warning:
        st.toast(plain(tab.warning), duration="infinite")
        tab.warning = ""
    acts.toast()
    with st.sidebar:
        Drawer("sidebar").draw(layout.sidebar)
    Drawer("body", tab.screen.name if tab.screen else "").draw(layout.body)
    known[name].run()
    if tab.dialog:
        acts.show_dialog(tab.dialog)
    with st.sidebar:
        acts.deliver()


main()
