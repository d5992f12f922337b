"""The one place for everything that leaves the app: the link, the file, pictures and decisions."""

import time
from collections.abc import Callable
from secrets import token_hex
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mfl.board.workspace import Workspace
from mfl.formats import decisions, scenario_file
from mfl.views.shared import address, offline, page
from mfl.views.shared.assets import sources

_ON_OFFER = 3.0  # seconds that a made file is sent again, in case a quick rerun overtakes it


def button(workspace: Workspace, pictures: bool = True) -> None:
    """`workspace` is the one on show, and `pictures` says whether the page has a board."""
    if st.button("Share or save", width="stretch"):
        _share(workspace, pictures)


@st.dialog("Share or save")
def _share(workspace: Workspace, pictures: bool) -> None:
    scenario = workspace.scenario
    if link := address.link(page.current()):
        st.markdown("This link opens this page as it is now, on any mfl at the same address.")
        st.code(link, language=None)
    else:
        st.info("This scenario is too large for a link. Share the scenario file instead.")
    left, right = st.columns(2)
    _download(left, "Scenario file", lambda: scenario_file.dumps(scenario), "scenario.json")
    for kind in ("PNG", "SVG") * pictures:
        if right.button(f"Picture as {kind}", width="stretch"):  # the browser draws it, as it is on screen
            st.session_state["saving"] = {"kind": kind.lower(), "id": token_hex(4)}
            st.rerun()
    try:
        trace = workspace.trace()
    except page.Refusal as refusal:
        page.error(refusal)
    else:
        _download(left, "Decisions as CSV", lambda: decisions.to_csv(trace), "decisions.csv")
        _download(left, "Animation that plays offline", lambda: offline.animation(trace), "animation.html")


def _download(column: DeltaGenerator, label: str, make: Callable[[], str | bytes], name: str) -> None:
    column.download_button(label, make, name, on_click="ignore", width="stretch")


def download_beside_fields(label: str, make: Callable[[], str], name: str, **look: Any) -> None:
    """A click on Streamlit's own download button races the field that it commits: the file is stale, or never comes."""
    if st.button(label, **look):
        with st.spinner("Making the file…"):
            file = {"id": token_hex(4), "name": name, "text": make()}
        st.session_state["download"] = file, time.monotonic() + _ON_OFFER
    file, until = st.session_state.get("download", ({}, 0.0))
    if time.monotonic() < until:
        st.components.v2.component("mfl_download", js=sources()["download.js"])(key="unseen-download", data=file)
    else:
        st.session_state.pop("download", None)
