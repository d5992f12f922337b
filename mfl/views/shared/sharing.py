"""The one place for everything that leaves the app: the link, the file, pictures and decisions."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mfl.algorithms.registry import title
from mfl.board.protocol import SaveFile, SavePicture
from mfl.board.saving import offline
from mfl.board.workspace import Workspace
from mfl.formats import decisions, scenario_file
from mfl.views.shared import dialogs, page


def button() -> None:
    dialogs.button("Share or save", _share)


@dialogs.dialog("Share or save")
def _share(workspace: Workspace) -> None:
    tab = page.tab()
    scenario = (tab.screen.table if tab.screen else workspace).scenario
    if tab.address.fits_a_link:
        st.markdown("This link opens this page as it is now, on any mfl at the same address.")
        st.code(f"{st.context.url}?{page.follow(tab.address.query)}", language=None)
    else:
        st.info("This scenario is too large for a link. Share the scenario file instead.")
    left, right = st.columns(2)
    _download(left, "Scenario file", lambda: scenario_file.dumps(scenario), "scenario.json")
    for picture in [SavePicture("png"), SavePicture("svg")] if tab.screen else []:
        if right.button(f"Picture as {picture.kind.upper()}", width="stretch"):
            tab.send(picture)
            dialogs.close()
    try:
        heading, trace = tab.screen.exported() if tab.screen else (title(workspace.algorithm), workspace.trace())
    except page.Refusal as refusal:
        page.error(refusal)
    else:
        _download(left, "Decisions as CSV", lambda: decisions.to_csv(trace), "decisions.csv")
        _download(left, "Animation that plays offline", lambda: offline.animation(heading, trace), "animation.html")
        st.caption(page.plain(f"The decisions and the animation are of this run: {heading}."))


def _download(column: DeltaGenerator, label: str, make: Callable[[], str | bytes], name: str) -> None:
    column.download_button(label, make, name, on_click="ignore", width="stretch")


def download_beside_fields(label: str, make: Callable[[], str | bytes], name: str, **look: Any) -> None:
    """Streamlit's own download button does not wait for a field that its click commits. So the socket brings it."""
    if st.button(label, **look):
        tab = page.tab()
        with st.spinner("Making the file…"):
            content = make()
            tab.send(SaveFile(name, content.encode() if isinstance(content, str) else content))
