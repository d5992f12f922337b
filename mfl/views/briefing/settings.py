"""What the Briefing opens on, and its sidebar's settings."""

from dataclasses import replace
from functools import partial

import streamlit as st

from mfl.algorithms.registry import algorithm_ids, find, title
from mfl.algorithms.runner import MissingLinkError
from mfl.analysis.backups.alternatives import RECOMMENDED_ALGORITHM, Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.board.screens.briefing import choices
from mfl.board.workspace import Workspace
from mfl.charts.backups import sentences
from mfl.charts.plain_words import capital
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Wording
from mfl.scenarios.presets import PRESETS
from mfl.scenarios.ready_made import ready_made
from mfl.views.shared import controls, page

FIRST_DEMO = "US warehouses"
_WORDS = {
    "title": "Title of the download",
    "site": "Word for one site",
    "customer": "Word for one customer",
    "currency": "Currency",
}


def arrive(workspace: Workspace) -> None:
    """The menu leads to a map, unless the board is the user's doing. A link keeps its board and its algorithm."""
    by_menu = page.came_from_another_page()
    if by_menu and workspace.name in PRESETS and workspace.scenario == ready_made()[workspace.name]:
        workspace.open(ready_made()[FIRST_DEMO], name=FIRST_DEMO)
    if "method" not in workspace.view:
        by_link = not by_menu and ("s" in st.query_params or "kept" in st.query_params)
        workspace.note("method", workspace.algorithm if by_link else RECOMMENDED_ALGORITHM)
        if by_link and workspace.view.get("part") == "price":  # that part used to show these figures
            workspace.note("hindsight", "True")


def briefing_or_obstacle(workspace: Workspace) -> tuple[Briefing | None, str]:
    try:
        briefing = choices.current(workspace)
    except MissingLinkError as refusal:  # its own message speaks of ids
        return None, f"{refusal.gap}, and this method needs every link."
    except page.Refusal as refusal:
        return None, str(refusal)
    obstacle = sentences.spare_connections(briefing)
    return None if obstacle else briefing, obstacle


def method(workspace: Workspace) -> None:
    st.selectbox(
        "Method",
        algorithm_ids(),
        format_func=title,
        help=page.plain(find(choices.method(workspace)).summary) or None,
        **controls.view_bound(workspace, "method", algorithm_ids(), RECOMMENDED_ALGORITHM),
    )


def offer_another_method(workspace: Workspace, why: str) -> None:
    st.info(page.plain(why))
    if choices.method(workspace) != RECOMMENDED_ALGORITHM:
        label = f"Use {title(RECOMMENDED_ALGORITHM)}"
        st.button(label, type="primary", on_click=workspace.note, args=["method", RECOMMENDED_ALGORITHM])


def alternative(workspace: Workspace, briefing: Briefing, shown: Alternative) -> None:
    names = {str(each.k): capital(sentences.name(each)) for each in briefing.alternatives}
    tied = controls.bound("alternative", str(shown.k), partial(workspace.note, "alternative"))
    st.selectbox("Plan on the map", list(names), format_func=names.__getitem__, **tied)


def price_per_km(workspace: Workspace, briefing: Briefing | None) -> None:
    if isinstance(workspace.scenario.costs, GreatCircle):
        controls.cost_settings(workspace)
        if briefing and (warning := sentences.lopsided(briefing.own.trace)):
            st.warning(page.plain(warning))


def words(workspace: Workspace) -> None:
    def apply(name: str, text: str) -> None:
        wording = replace(workspace.scenario.wording, **{name: text.strip() or getattr(Wording(), name)})
        workspace.adjust(replace(workspace.scenario, wording=wording))

    for name, label in _WORDS.items():
        now = getattr(workspace.scenario.wording, name)
        st.text_input(label, **controls.bound(f"words/{name}", now, partial(apply, name)))
