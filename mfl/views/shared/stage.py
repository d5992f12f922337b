"""The server's end of the board: takes the browser's numbered edits, and sends it the picture."""

from dataclasses import dataclass, field
from threading import Lock
from typing import Any

import streamlit as st
import streamlit.components.v1 as components

from mfl.board.editing import Handlers
from mfl.board.pictures.panels import Data
from mfl.board.pictures.pieces import parcel
from mfl.board.workspace import Workspace
from mfl.charts.style import PALETTE
from mfl.views.shared import address, page
from mfl.views.shared.assets import WEB, folder_name, sources


@dataclass
class _Inbox:
    """What one mounted board has told us. It numbers its edits from 1."""

    sender: str = ""
    done: int = 0
    held: frozenset[str] = frozenset()
    lock: Lock = field(default_factory=Lock)


class Stage:
    """Make it first, which applies the waiting edits; then work out the panels, and `show` them."""

    def __init__(self, key: str, workspace: Workspace, handlers: Handlers | None = None) -> None:
        self._key, self._workspace = f"board-{key}", workspace
        self._handlers: Handlers = {"algorithm": lambda edit: workspace.choose(edit["id"]), **(handlers or {})}
        self._inbox: _Inbox = st.session_state.setdefault(f"{key}/inbox", _Inbox())
        self._receive()
        if st.session_state["page is stale"]:  # Streamlit merged a control's change into one of the board's messages
            st.rerun()

    def _receive(self) -> None:
        message, inbox = (st.session_state.get(self._key) or {}).get("message"), self._inbox
        if not message:
            return
        with inbox.lock:
            if message["sender"] != inbox.sender:
                inbox.sender, inbox.done = message["sender"], 0
            inbox.held = frozenset(message["held"])
            for edit in message["edits"]:
                if edit["number"] > inbox.done:
                    self._apply(edit)

    def _apply(self, edit: Data) -> None:
        workspace = self._workspace
        if edit["type"] == "poll":
            self._inbox.done = edit["number"]
            if edit.get("cue") == [workspace.id, workspace.cue["number"]]:  # else the server has moved it since
                workspace.follow(edit["cursor"])
            return
        # Touching session state can end this rerun, so an edit counts as done only once that is behind it.
        with page.refusals_on_board():
            self._inbox.done = edit["number"]
            if handler := self._handlers.get(edit["type"]):
                handler(edit)

    def show(self, panels: list[Data], **parts: Any) -> None:
        """Draw the panels. `parts` names what surrounds them; web/stage.js lists the choices."""
        workspace, inbox = self._workspace, self._inbox
        picture = {
            "panels": panels,
            "palette": PALETTE,
            "cursor": workspace.cursor,
            "cue": {**workspace.cue, "id": [workspace.id, workspace.cue["number"]]},
            "ground": [workspace.id, workspace.grounds],
            "notice": st.session_state.get("notice"),
            "saving": st.session_state.get("saving"),
            "history": {"undo": workspace.can_undo, "redo": workspace.can_redo},
            **parts,
        }
        served = components.declare_component(folder_name(), path=WEB)
        mount = st.components.v2.component(
            "mfl_board", js=sources()["loader.js"], css=sources()["board.css"], isolate_styles=False
        )
        receipt = {"sender": inbox.sender, "done": inbox.done, "folder": served.name}
        mount(key=self._key, data={**parcel(picture, inbox.held), **receipt}, on_message_change=self._receive)
        address.record(page.current(), "board")
