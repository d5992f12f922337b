"""Play: be the algorithm, or its adversary."""

import streamlit as st

from mfl.views.play import be_adversary, be_algorithm
from mfl.views.shared import controls, page, sharing

GAMES = {"algorithm": "You be the algorithm", "adversary": "You be the adversary"}

workspace = page.begin()

with st.sidebar:
    game = controls.part(workspace, "Game", "game", GAMES)
    controls.scenario(workspace)
    if game == "adversary":
        controls.algorithm(workspace)
    controls.k(workspace)
    controls.drawn(workspace)

try:
    if game == "algorithm":
        table = be_algorithm.Game(workspace).table
        with st.sidebar:
            be_algorithm.settings(workspace)
    else:
        table = be_adversary.arena(workspace)
        with st.sidebar:
            be_adversary.settings(workspace, table)
except page.Refusal as refusal:
    st.info(page.plain(str(refusal)))
    st.stop()

with st.sidebar:
    sharing.button(table)
st.fragment(be_algorithm.show if game == "algorithm" else be_adversary.show)(workspace)
