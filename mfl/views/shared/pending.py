"""What the visitor has asked for and has yet to get.

Streamlit may cut a run short wherever it touches the session. So all this waits in one plain object, and each item
leaves it only as it is seen to.
"""

from dataclasses import dataclass, field

import streamlit as st

from mfl.board.parts import Act, Done, Download


@dataclass
class Pending:
    changes: list[Act] = field(default_factory=list)  # these go before presses, so a button sees what was typed
    presses: list[Act] = field(default_factory=list)
    downloads: list[Download] = field(default_factory=list)
    toasts: list[str] = field(default_factory=list)
    going: Done | None = None  # to another page


def pending() -> Pending:
    found: Pending = st.session_state.setdefault("pending", Pending())
    return found
