"""Carries out what the visitor has done, and shows the dialog that it may have opened."""

import streamlit as st

from mfl.board.parts import Act, Dialog, Done, Download, plain
from mfl.views.shared import page
from mfl.views.shared.drawing import Drawer
from mfl.views.shared.pending import pending


def perform(*acts: Act) -> None:
    """Outcomes wait for the part of the run that can see to them."""
    tab, waiting, refusal = page.tab(), pending(), ""
    waiting.presses.extend(acts)
    while queue := waiting.changes or waiting.presses:
        match outcome := tab.perform(queue.pop(0)):
            case Download():
                waiting.downloads.append(outcome)
            case Done(told, destination):
                waiting.toasts.extend([told] if told else [])
                waiting.going = outcome if destination else waiting.going
        refusal = tab.notice or refusal
    if refusal:  # a press that follows a refused change must not hide that
        tab.notice = refusal


def deliver() -> None:
    tab, downloads = page.tab(), pending().downloads
    while downloads:
        with st.spinner("Making the file…"):
            tab.deliver(downloads.pop(0))


def toast() -> None:
    toasts = pending().toasts
    while toasts:
        st.toast(plain(toasts[0]), duration="long")
        del toasts[0]


def show_dialog(dialog: Dialog) -> None:
    waiting = pending()

    @st.dialog(dialog.title, width=dialog.width, on_dismiss=lambda: waiting.presses.append(Done))
    def show() -> None:
        """Streamlit runs this alone for the dialog's own controls."""
        perform()
        if page.tab().dialog is not dialog:
            st.rerun()
        Drawer(f"dialog {page.tab().dialogs_opened}").draw(page.tab().show_dialog())
        deliver()

    show()
