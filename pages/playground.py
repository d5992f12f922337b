"""Playground: edit a board, and watch an algorithm beside the optimum."""

import streamlit as st

from mfl.board.screens.playground import Playground
from mfl.views import playground
from mfl.views.shared import controls, page, paper, sharing

workspace = page.current()

with st.sidebar:
    controls.scenario(workspace)
    with st.container(horizontal=True, gap="xsmall"):
        playground.buttons()
    controls.algorithm(workspace)
    controls.k(workspace)
    controls.costs(workspace)
    controls.guarantee(workspace)
    sharing.button()
    with st.expander("More"):
        controls.seed(workspace)
        controls.algorithm_options(workspace)
        controls.cost_settings(workspace)
        controls.arrivals(workspace)
    paper.credit()

page.board(Playground(workspace))
