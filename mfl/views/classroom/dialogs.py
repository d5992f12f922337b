"""The lecturer's dialogs: one to start each activity, and one for the room itself."""

import re
import secrets
from collections.abc import Callable
from functools import partial

import streamlit as st

from mfl.board.screens.be_algorithm import ROUNDS, USUAL_ROUNDS
from mfl.board.screens.lesson import facts_of, readable
from mfl.board.workspace import Workspace
from mfl.classroom import results
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote, from_lesson, what_opens_next
from mfl.classroom.lobby import LOBBY
from mfl.classroom.room import Activity, Room
from mfl.views.classroom import invitation
from mfl.views.shared import controls, dialogs, page


def _room(workspace: Workspace) -> Room:
    return LOBBY.rooms.get(workspace.view.get("room", "")) or dialogs.close()


def _board(workspace: Workspace) -> None:
    controls.scenario(workspace)
    controls.algorithm(workspace)
    controls.k(workspace)


def _start(workspace: Workspace, make: Callable[[], Activity]) -> None:
    if notice := page.tab().notice:  # a refused setting
        page.error(notice)
    if st.button("Start", type="primary"):
        try:
            _room(workspace).begin(make())
        except page.Refusal as refusal:
            page.error(refusal)
        else:
            workspace.note("code", "small")
            dialogs.close()


@dialogs.dialog(Adversary.title)
def adversary(workspace: Workspace) -> None:
    _board(workspace)
    _start(workspace, lambda: Adversary(workspace.scenario, workspace.algorithm, workspace.seed, workspace.options))


@dialogs.dialog(Vote.title, width="medium")
def vote(workspace: Workspace) -> None:
    asked = {
        f"{lesson.title}: {re.sub(r'{.*?}', '…', screen.question)}": (name, lesson, number)
        for name, lesson in readable().items()
        for number, screen in enumerate(lesson.screens)
        if screen.choices
    }
    chosen = st.selectbox("Question", [f"What will open next, on your board “{workspace.name}”?", *asked])

    def make() -> Vote:
        if chosen not in asked:
            return Vote(what_opens_next(workspace.trace(), workspace.cursor))
        name, lesson, number = asked[chosen]
        return Vote(from_lesson(name, lesson, facts_of(name), number))

    _start(workspace, make)


@dialogs.dialog(Contest.title)
def contest(workspace: Workspace) -> None:
    _board(workspace)
    with st.container(horizontal=True):
        count = st.number_input("Clients", ROUNDS[0], ROUNDS[-1], USUAL_ROUNDS)
        hint = "The results give each contest's seed, to deal the same clients again."
        seed = st.number_input("Seed", 0, 2**32 - 1, None, placeholder="a secret one", help=hint)
    dealt = secrets.randbits(32) if seed is None else seed
    _start(workspace, lambda: Contest(workspace.scenario, count, dealt, workspace.algorithm))


@dialogs.dialog("The room")
def manage(workspace: Workspace) -> None:
    room = _room(workspace)
    st.toggle("Lock the room to newcomers", **controls.bound("locked", room.locked, room.set_locked))
    st.toggle("Hide names", **controls.bound("hidden", room.names_hidden, room.hide_names))
    _address()
    with room.lock:
        labels = {n: room.label(n) for n in reversed(room.students)}
    _remove(room, labels)
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        name, csv = f"class-{room.code}.csv", partial(results.to_csv, room)
        st.download_button("Download the results", csv, name, "text/csv", on_click="ignore")
        with st.popover("Close the room"):
            st.markdown("Its results are lost, unless you have downloaded them.")
            if st.button("Close it for good", type="primary"):
                LOBBY.close(room)
                dialogs.close()


def _address() -> None:
    def correct(typed: str | None) -> None:
        invitation.site(typed or "localhost")  # refuses what is no address
        LOBBY.address = typed or ""

    known = list(dict.fromkeys(filter(None, [LOBBY.address, *invitation.addresses()]))) or ["localhost"]
    st.selectbox(
        "This machine's address",
        known,
        accept_new_options=True,
        help="If phones cannot connect, choose another of its addresses, or type one.",
        **controls.bound("address", known[0], correct),
    )
    if notice := page.tab().notice:
        page.error(notice)


def _remove(room: Room, labels: dict[int, str]) -> None:
    def remove() -> None:
        for number in st.session_state["unwanted"]:
            room.remove(number)
        st.session_state["unwanted"] = []

    with st.container(horizontal=True, vertical_alignment="bottom"):
        hint = "Finished results stay as they are, without the name. Lock the room, or they can join again."
        chosen = st.multiselect(
            "Students to remove", list(labels), None, labels.__getitem__, "unwanted", hint, placeholder="Choose by name"
        )
        st.button("Remove", on_click=remove, disabled=not chosen)
