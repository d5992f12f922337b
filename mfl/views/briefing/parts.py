"""The Briefing page's three parts, and its settings."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from mfl.algorithms.registry import DEFAULT, title
from mfl.algorithms.runner import FOR_MISSING_LINKS
from mfl.board.screens.briefing import Drill, failure
from mfl.board.workspace import Workspace
from mfl.charts import briefing
from mfl.charts.briefing import Alternative
from mfl.charts.plain_words import plural
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Wording
from mfl.model.trace import Trace
from mfl.views.shared import controls, page

PRICE_KS = (1, 2, 3, 4)
_CHANCES = range(51)
_WORDS = {
    "title": "Title of the download",
    "site": "Word for one site",
    "customer": "Word for one customer",
    "currency": "Currency",
}


def words(workspace: Workspace) -> None:
    def apply(name: str, text: str) -> None:
        wording = replace(workspace.scenario.wording, **{name: text.strip() or getattr(Wording(), name)})
        workspace.adjust(replace(workspace.scenario, wording=wording))

    for name, label in _WORDS.items():
        now = getattr(workspace.scenario.wording, name)
        st.text_input(label, **controls.bound(f"words/{name}", now, partial(apply, name)))


def price_per_km(workspace: Workspace, question: bool) -> None:
    if isinstance(workspace.scenario.costs, GreatCircle):
        controls.cost_settings(workspace)
        with suppress(*page.Refusal):
            if question and (warning := briefing.lopsided(workspace.trace())):
                st.warning(page.plain(warning))


def makes_spare_connections(workspace: Workspace) -> bool:
    """Whether some client gets more connections than it asks for, which would make "1 connection each" untrue."""
    try:
        found = [workspace.trace(), *traces(workspace)]
    except page.Refusal:
        return False
    return any(sum(map(len, run.solution.connections)) > run.scenario.needs.sum() for run in found)


def offer_another_algorithm(workspace: Workspace) -> None:
    other = FOR_MISSING_LINKS if np.isinf(workspace.scenario.matrix).any() else DEFAULT
    st.info(
        page.plain(
            f"“{title(workspace.algorithm)}” gives {plural(workspace.scenario.wording.customer)} more connections "
            "than they ask for, so it cannot show what one, two or three are worth."
        )
    )
    st.button(f"Use {title(other)}", type="primary", on_click=workspace.choose, args=[other])


def chance(workspace: Workspace) -> float:
    return workspace.viewed("chance", _CHANCES, 5) / 100


def chance_slider(workspace: Workspace) -> None:
    label = page.plain(f"Chance that any one {workspace.scenario.wording.site} is down")
    st.slider(label, _CHANCES[0], _CHANCES[-1], format="%d%%", **controls.view_bound(workspace, "chance", _CHANCES, 5))


def drill(workspace: Workspace) -> None:
    page.board(screen := Drill(workspace))
    page.follow(lambda: failure(workspace))
    if plans := [result for result in screen.results().values() if not isinstance(result, Exception)]:
        st.container(key="drill").html(briefing.drill_table(plans))


def traces(workspace: Workspace) -> list[Trace]:
    """The runs for 1, 2, 3… connections each, as far as they can be had."""
    found: list[Trace] = []
    for k in PRICE_KS:
        try:
            found.append(workspace.trace(k=k))
        except page.Refusal:
            if not found:
                raise
            break
    return found


def price(workspace: Workspace) -> None:
    try:
        plans = [Alternative(trace, workspace.last_optimum(trace.scenario.k)) for trace in traces(workspace)]
    except page.Refusal as refusal:
        page.error(refusal)
        return
    odds = chance(workspace)
    st.container(key="headline").markdown(page.plain(briefing.price_sentence(plans, odds)))
    page.chart(briefing.price_chart(plans, odds, page.is_dark()), key="price", height=320)
    st.container(key="prices").html(briefing.price_table(plans, odds))
    st.caption(page.plain(f"Failures are taken to be independent. {workspace.scenario.wording.note}"))
    page.await_solver(lambda: [workspace.last_optimum(plan.k) for plan in plans], [plan.best for plan in plans])
