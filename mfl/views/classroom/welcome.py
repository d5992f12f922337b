"""The Class page before a room is open."""

import streamlit as st

from mfl.board.workspace import Workspace
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.lobby import LOBBY
from mfl.classroom.room import Room
from mfl.model.words import counted
from mfl.views.shared import page


def show(workspace: Workspace, is_class: bool) -> None:
    if (code := workspace.view.get("room")) and code not in LOBBY.closed:
        st.warning("Your room and its results were lost when the app restarted. Open a new one for the class to join.")
    st.subheader("Bring the class in", anchor=False)
    with st.container(key="reading", width=760):
        st.markdown(
            "Students scan a code and play on their phones, with no account and no internet.\n\n"
            "1. **The class is the adversary.** Each drops a client, to drive the ratio up.\n"
            "2. **Vote** on a lesson's question, or on what opens next.\n"
            "3. **Beat the algorithm.** All serve the same unseen clients, and are ranked."
        )
        if not is_class:
            st.markdown("To let phones in, stop the app and start it again with:")
            st.code("mfl app --class", language=None)
            st.markdown("They can then join a room, and reach nothing else.")
            return
    if st.button("Open a room", type="primary"):
        try:
            first = Adversary(workspace.scenario, workspace.algorithm, workspace.seed, workspace.options)
        except page.Refusal as refusal:
            page.error(refusal)
        else:
            _enter(workspace, LOBBY.open(first))
            st.rerun()
    for room in list(LOBBY.rooms.values()):
        label = f"Go back to room {room.code}, with {counted(len(room.students), 'student')}"
        st.button(label, f"back-{room.code}", on_click=_enter, args=(workspace, room))


def _enter(workspace: Workspace, room: Room) -> None:
    workspace.note("room", room.code)
    workspace.note("code", "large")
