"""The Compare page's pickers, and its ranking."""

from functools import partial

import streamlit as st

from mfl.algorithms.registry import algorithm_ids, title
from mfl.algorithms.runner import MissingLinkError
from mfl.board.screens.compare import KS, MOST_RUNS, chosen_algorithms, chosen_ks, ranking_of
from mfl.board.workspace import Workspace
from mfl.charts.ranking import ranking_chart, ranking_table
from mfl.model.words import listed
from mfl.views.shared import controls, page


def pick_algorithms(workspace: Workspace) -> None:
    """Not a list with tags, which the sidebar is too narrow for."""

    def tick(name: str, on: bool) -> None:
        others = [other for other in chosen_algorithms(workspace) if other != name]
        workspace.note("runs", ",".join(others + [name] * on))

    chosen = chosen_algorithms(workspace)
    with st.popover(f"Algorithms: {len(chosen)} chosen", width="stretch", key="picker"):
        st.caption("Up to four, in the order in which you tick them.")
        for name in algorithm_ids():
            full = len(chosen) == MOST_RUNS and name not in chosen
            tied = controls.bound(f"runs/{name}", name in chosen, partial(tick, name))
            st.checkbox(page.plain(title(name)), disabled=full, **tied)


def pick_ks(workspace: Workspace) -> None:
    tied = controls.bound("ks", chosen_ks(workspace), lambda new: workspace.note("ks", ",".join(new)))
    st.multiselect("Values of k, up to four", KS, max_selections=MOST_RUNS, **tied)


def ranking(workspace: Workspace) -> None:
    scenario, best = workspace.scenario, workspace.last_optimum()
    with st.spinner("Running every algorithm…"):
        ranked = ranking_of(workspace, 20 if scenario.matrix.size <= 20_000 else 3)
    st.markdown(f"**All {len(scenario.clients):,} clients.** A randomised algorithm shows its mean over the seeds.")
    st.container(key="ranking").html(ranking_table(ranked, best))
    linkless = [title(name) for name, refusal in ranked.refusals.items() if isinstance(refusal, MissingLinkError)]
    if linkless:
        st.markdown(f"Left out, since some links are missing: {page.plain(listed(linkless))}.")
    for refusal in ranked.refusals.values():
        if not isinstance(refusal, MissingLinkError):
            page.error(refusal)
    page.chart(ranking_chart(ranked, best, page.is_dark()), key="ranking-chart", height=280)
    page.await_solver(lambda: [workspace.last_optimum()], [best])
