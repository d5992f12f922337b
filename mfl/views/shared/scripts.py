"""Scripts that run in the browser beside a page, and may ask for the page to run again."""

from collections.abc import Callable, Mapping

import streamlit as st

from mfl.views.shared import page


def run(name: str, data: Mapping[str, object] | None = None) -> object:
    """Hand a script its `data`, and give the "news" that it has sent, if any. News runs the page again at once."""
    mount = st.components.v2.component(f"mfl_{name}", js=page.web(f"{name}.js"))
    return mount(key=name, data=data, on_news_change=lambda: None).get("news")


@st.fragment
def converse(name: str, data: Mapping[str, object], needs_rerun: Callable[[object], bool]) -> None:
    """Like `run`, but `needs_rerun` judges the news first.

    As a fragment's, the news waits for a run that is under way. Otherwise it would cut that run short, and the press
    of a button that began it would be lost.
    """
    if (news := run(name, data)) is not None and needs_rerun(news):
        st.rerun()
