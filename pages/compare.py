"""Compare: several runs on the same clients."""

import streamlit as st

from mfl.algorithms.registry import find
from mfl.board.screens.compare import AlgorithmsSideBySide, KsSideBySide, chosen_algorithms
from mfl.views import compare
from mfl.views.shared import controls, page, sharing

VIEWS = {"algorithms": "Algorithms side by side", "ks": "Values of k side by side", "ranking": "Ranking of all"}

workspace = page.current()

with st.sidebar:
    view = controls.part(workspace, "Compare", "compare", VIEWS)
    controls.scenario(workspace)
    if view == "ks":
        controls.algorithm(workspace)
        compare.pick_ks(workspace)
    else:
        if view == "algorithms":
            compare.pick_algorithms(workspace)
        if view == "ranking" or any(find(name).follows_plan for name in chosen_algorithms(workspace)):
            controls.plan(workspace)
        controls.k(workspace)
    controls.costs(workspace)
    controls.seed(workspace)
    sharing.button()

if not workspace.scenario.clients:
    page.no_clients()
elif view == "ranking":
    compare.ranking(workspace)
else:
    page.board(AlgorithmsSideBySide(workspace) if view == "algorithms" else KsSideBySide(workspace))
