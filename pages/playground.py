"""Playground: edit a board, and watch an algorithm beside the optimum."""

import streamlit as st

from mfl.board import editing
from mfl.model.costs import Spatial
from mfl.views import playground as dialogs
from mfl.views.shared import controls, page, runs, sharing
from mfl.views.shared.stage import Stage

HINTS = ("Press Play to watch the clients arrive.", "Click to drop a client, or press Play to watch them arrive.")

workspace = page.begin()

with st.sidebar:
    controls.scenario(workspace)
    with st.container(horizontal=True, gap="xsmall"):
        dialogs.buttons(workspace)
    controls.algorithm(workspace)
    controls.k(workspace)
    controls.costs(workspace)
    controls.guarantee(workspace)
    sharing.button(workspace)
    with st.expander("More"):
        controls.seed(workspace)
        controls.algorithm_options(workspace)
        controls.cost_settings(workspace)
        controls.arrivals(workspace)
    controls.drawn(workspace)


@st.fragment
def board() -> None:
    stage = Stage("playground", workspace, editing.handlers(workspace))
    controls.keep_up(workspace)
    stage.show(
        runs.beside_optimum(workspace),
        tools=["client", "facility", "move", "erase"],
        actions=["drop", "history", "clear", "keys"],
        player=True,
        score=True,
        future=True,
        hint=HINTS[isinstance(workspace.scenario.costs, Spatial)] if workspace.scenario.clients else "",
        **runs.wording(workspace.scenario),
    )


board()
