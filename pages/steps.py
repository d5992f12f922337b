"""Step by step: inside one arrival."""

import streamlit as st

from mfl.algorithms.registry import find
from mfl.board.screens.steps import Steps
from mfl.views import steps
from mfl.views.shared import controls, page, paper, sharing

workspace = page.current()
last = len(workspace.scenario.clients)
if last and not workspace.cursor:
    workspace.seek(1)

with st.sidebar:
    controls.scenario(workspace)
    controls.algorithm(workspace)
    controls.k(workspace)
    if last > 1:
        st.slider("Client", 1, last, **controls.bound("client", workspace.cursor, workspace.seek))
    controls.guarantee(workspace)
    if caveat := find(workspace.algorithm).caveat:
        st.container(key="caveat").markdown(page.plain(caveat))
    sharing.button()
    controls.run_settings(workspace)
    paper.credit()

page.follow(lambda: workspace.cursor)
if last:
    page.board(Steps(workspace))
    steps.show_guarantee(workspace)
else:
    page.no_clients()
