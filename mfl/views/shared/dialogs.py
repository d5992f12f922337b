"""Dialogs that stay open when the page runs again, as it may at any time for the board or the solver."""

from collections.abc import Callable
from functools import wraps
from typing import Literal, NoReturn

import streamlit as st

from mfl.board.workspace import Workspace
from mfl.views.shared import page

Dialog = Callable[[], None]


def dialog(title: str, width: Literal["small", "medium"] = "small") -> Callable[[Callable[[Workspace], None]], Dialog]:
    def decorate(body: Callable[[Workspace], None]) -> Dialog:
        @st.dialog(title, width=width, on_dismiss=forget)
        @wraps(body)
        def show() -> None:
            with (workspace := page.current()).lock:
                body(workspace)

        return show

    return decorate


def button(label: str, show: Dialog, on_open: Callable[[], None] = lambda: None) -> None:
    def open_it() -> None:
        st.session_state["dialog"] = show
        on_open()

    st.button(label, width="stretch", on_click=open_it)


def show_open() -> None:
    """Last in a run, when the page's board is known."""
    if show := st.session_state.get("dialog"):
        show()


def forget() -> None:
    st.session_state["dialog"] = None


def close() -> NoReturn:
    forget()
    st.rerun()
