"""Compare: several runs on the same clients."""

import streamlit as st

from mfl.views import compare as comparing
from mfl.views.shared import controls, page, runs, sharing

VIEWS = {"algorithms": "Algorithms side by side", "ks": "Values of k side by side", "ranking": "Ranking of all"}

workspace = page.begin()

with st.sidebar:
    view = controls.part(workspace, "Compare", "compare", VIEWS)
    controls.scenario(workspace)
    if view == "ks":
        controls.algorithm(workspace)
        ks = comparing.pick_ks(workspace)
    else:
        algorithms = comparing.pick_algorithms(workspace) if view == "algorithms" else []
        controls.k(workspace)
    controls.costs(workspace)
    controls.seed(workspace)
    sharing.button(workspace, pictures=view != "ranking" and bool(workspace.scenario.clients))

if runs.no_clients(workspace):
    st.stop()
if view == "algorithms":
    st.fragment(comparing.algorithms_side_by_side)(workspace, algorithms)
elif view == "ks":
    st.fragment(comparing.ks_side_by_side)(workspace, ks)
else:
    comparing.ranking(workspace)
