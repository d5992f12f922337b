"""Carries out what the visitor has done, and shows the dialog that it may have opened."""

import streamlit as st

from mfl.board.parts import Act, Dialog, Done, Download, plain
from mfl.views.shared import page
from mfl.views.shared.drawing import Drawer, take_acts


def perform(*acts: Act) -> None:
    """Outcomes wait in the session for the part of the run that can see to them."""
    tab, refusal = page.tab(), ""
    for act in [*take_acts(), *acts]:
        match outcome := tab.perform(act):
            case Download():
                st.session_state.setdefault("downloads", []).append(outcome)
            case Done(told, destination):
                st.session_state.setdefault("toasts", []).extend([told] if told else [])
                if destination:
                    st.session_state["going"] = outcome
        refusal = tab.notice or refusal
    if refusal:  # a press that follows a refused change must not hide that
        tab.notice = refusal


def deliver() -> None:
    while downloads := st.session_state.get("downloads"):
        with st.spinner("Making the file…"):
            page.tab().deliver(downloads.pop(0))


def toast() -> None:
    for told in st.session_state.pop("toasts", []):
        st.toast(plain(told), duration="long")


def show_dialog(dialog: Dialog) -> None:
    def close() -> None:
        take_acts()  # what was typed last belongs to the draft
        perform(Done)

    @st.dialog(dialog.title, width=dialog.width, on_dismiss=close)
    def show() -> None:
        """Streamlit runs this alone for the dialog's own controls."""
        perform()
        if page.tab().dialog is not dialog:
            st.rerun()
        Drawer(f"dialog {page.tab().dialogs_opened}").draw(page.tab().show_dialog())
        deliver()

    show()
