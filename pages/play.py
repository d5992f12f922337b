"""Play: be the algorithm, or its adversary."""

import streamlit as st

from mfl.views import play
from mfl.views.shared import controls, page

GAMES = {"algorithm": "You be the algorithm", "adversary": "You be the adversary"}

workspace = page.current()

with st.sidebar:
    game = controls.part(workspace, "Game", "game", GAMES)
    controls.scenario(workspace)
    if game == "adversary":
        controls.algorithm(workspace)
    controls.k(workspace)

try:
    (play.be_algorithm if game == "algorithm" else play.be_adversary)(workspace)
except page.Refusal as refusal:
    st.info(page.plain(str(refusal)))
