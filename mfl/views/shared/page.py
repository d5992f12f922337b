"""What a page gets from its tab, and how pages show boards, text, errors and charts."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import streamlit as st

from mfl.board import assets
from mfl.board.screens.screen import Screen
from mfl.board.tab import Tab
from mfl.board.tabs import TABS
from mfl.board.workspace import Refusal as Refusal
from mfl.board.workspace import Workspace
from mfl.optimum import Prefixes

T = TypeVar("T")
WEB = Path(__file__).parents[1] / "web"
_PACKAGE = Path(__file__).parents[2]
SITE = _PACKAGE / "site" if (_PACKAGE / "site").is_dir() else _PACKAGE.parent  # holds app.py and pages/


def script(name: str) -> Path:
    return SITE / "pages" / f"{name}.py"


def go(name: str) -> NoReturn:
    st.switch_page(script(name))


def tab() -> Tab:
    if (found := TABS.get(st.session_state.get("token"))) is None:
        st.rerun()  # a dialog has outlived its tab, and the whole page makes a new one
    return found


def current() -> Workspace:
    return tab().workspace


def came_from_another_page() -> bool:
    """Whether this is the page's first run after a change of page."""
    return bool(st.session_state.get("came from"))


def board(screen: Screen) -> None:
    """Put a screen here. From now on the socket draws it, and hands it the edits."""
    tab().show(screen)
    style = assets.sources()["board.css"]
    mount = st.components.v2.component("mfl_board", js=web("board.js"), css=style, isolate_styles=False)
    mount(key=f"board-{screen.name}", data={"screen": screen.name})


def follow(read: Callable[[], T], shown: T | None = None) -> T:
    """What `read` gives, unless it is `shown` already. The page runs again when an edit or the solver changes it."""
    value = read() if shown is None else shown
    tab().follow(read, value)
    return value


def await_solver(ask: Callable[[], Sequence[Prefixes]], shown: Sequence[Prefixes]) -> None:
    """For optima outside a board: say that those `shown` are not final, and run again once they are."""
    if not follow(lambda: all(best.finished for best in ask()), all(best.finished for best in shown)):
        st.caption("Still solving: a range shows where the best possible cost lies.")


def no_clients() -> None:
    st.info("This board has no clients yet. Drop some in the Playground, or choose a scenario on the left.")
    st.page_link(script("playground"), label="Go to the Playground")


@cache
def web(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def plain(text: str) -> str:
    """`text` as Markdown that shows just that text."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)
    # Streamlit finds emoji codes, arrows and addresses after it has read the escapes; a word joiner breaks them.
    return re.sub(r"(\\[:@<]|\\-(?=\\[->])|\\>(?=\\=)|www(?=\\\.))", "\\1\u2060", escaped)


def error(refusal: Exception | str) -> None:
    st.error(plain(str(refusal)))


def chart(figure: Any, *, key: str, **more: Any) -> Any:
    """Show a Plotly figure."""
    return st.plotly_chart(figure, key=key, config={"displayModeBar": False}, **more)
