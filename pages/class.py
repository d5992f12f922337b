"""Class: a room that students join with their phones."""

import streamlit as st

from mfl.classroom.gate import is_class
from mfl.classroom.lobby import LOBBY
from mfl.views.classroom import room, welcome
from mfl.views.shared import controls, page

workspace = page.current()

if current := page.follow(lambda: LOBBY.rooms.get(workspace.view.get("room", ""))):
    room.show(workspace, current)
else:
    with st.sidebar:
        controls.scenario(workspace)
        controls.algorithm(workspace)
        controls.k(workspace)
    welcome.show(workspace, is_class())
