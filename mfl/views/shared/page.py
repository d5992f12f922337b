"""What every page does first, and how pages show text, errors and charts."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar, cast

import streamlit as st

from mfl.board.workspace import Workspace
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError
from mfl.optimum import warm_up
from mfl.scenarios.demos import DEMOS
from mfl.scenarios.presets import PRESETS
from mfl.views.shared import address, navigation
from mfl.views.shared.assets import WEB, sources

T = TypeVar("T")
Refusal = (InputError, RuleError)


@cache
def ready_made() -> dict[str, Scenario]:
    return {name: make() for name, make in (PRESETS | DEMOS).items()}


def begin(first: str = "Three towns") -> Workspace:
    """Set the page up, and return the visitor's workspace. A new visitor gets the `first` scenario."""
    navigation.require()
    st.html(WEB / "page.css")
    for script in ("focus", "comma", "navigation"):
        st.components.v2.component(f"mfl_{script}", js=sources()[f"{script}.js"])(key=f"unseen-{script}")
    if "workspace" not in st.session_state:
        warm_up()
        workspace = Workspace(ready_made()[first], first)
        try:
            address.restore(workspace, ready_made())
        except InputError as refusal:
            st.toast(plain(str(refusal)), duration="infinite")
        st.session_state["workspace"] = workspace
    st.session_state["page is stale"] = False
    address.record(current(), "page")
    return current()


def current() -> Workspace:
    workspace: Workspace = st.session_state["workspace"]
    return workspace


def kept(name: str, sources: tuple[object, ...], make: Callable[[], T]) -> T:
    """What `make` gives, made again only when one of its `sources` has changed."""
    old_sources, value = st.session_state.get(f"kept/{name}", (None, None))
    if old_sources != sources:
        value = make()
        st.session_state[f"kept/{name}"] = (sources, value)
    return cast(T, value)


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def plain(text: str) -> str:
    """`text` as Markdown that shows just that text."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)
    # Streamlit finds emoji codes, arrows and addresses after it has read the escapes; a word joiner breaks them.
    return re.sub(r"(\\[:@<]|\\-(?=\\[->])|\\>(?=\\=)|www(?=\\\.))", "\\1\u2060", escaped)


def error(refusal: Exception | str) -> None:
    st.error(plain(str(refusal)))


@contextmanager
def refusals_on_board() -> Iterator[None]:
    """Show a refusal over the board, where it moves nothing, until the next change."""
    st.session_state["notice"] = None
    try:
        yield
    except Refusal as refusal:
        st.session_state["notice"] = str(refusal)


def chart(figure: Any, *, key: str, **more: Any) -> Any:
    """Show a Plotly figure."""
    return st.plotly_chart(figure, key=key, config={"displayModeBar": False}, **more)
