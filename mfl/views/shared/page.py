"""What Streamlit's side gets from its tab, and how it shows errors and charts."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from mfl.board.assets import SHARED
from mfl.board.parts import plain as plain
from mfl.board.tab import Tab
from mfl.board.tabs import TABS

WEB = Path(__file__).parents[1] / "web"


def tab() -> Tab:
    if (found := TABS.get(st.session_state.get("token"))) is None:
        st.rerun()  # a dialog has outlived its tab, and the whole page makes a new one
    return found


def file(name: str) -> Path:
    """One of Streamlit's own web files, or of those that the static site has too."""
    return WEB / name if (WEB / name).exists() else SHARED / name


@cache
def web(name: str) -> str:
    return file(name).read_text(encoding="utf-8")


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def error(refusal: Exception | str) -> None:
    st.error(plain(str(refusal)))


def chart(figure: Any, *, key: str, **more: Any) -> Any:
    """Show a Plotly figure."""
    return st.plotly_chart(figure, key=key, config={"displayModeBar": False}, **more)
