"""Panels for a workspace's runs, with a refusal in place of a run that cannot be made."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from secrets import token_hex

import streamlit as st

from mfl.algorithms.registry import title
from mfl.algorithms.runner import FOR_MISSING_LINKS, MissingLinkError
from mfl.board.pictures.panels import Board, Data
from mfl.board.workspace import Workspace
from mfl.charts.plain_words import currency_sign
from mfl.model.scenario import Scenario
from mfl.optimum import Prefixes, watch
from mfl.views.shared.page import Refusal

OPTIMUM = "Offline optimum"


def wording(scenario: Scenario) -> Data:
    """The parts of a stage that carry a scenario's own words."""
    return {"currency": currency_sign(scenario.wording), "credit": scenario.wording.note}


def refused(board: Board, heading: str, refusal: Exception, offer: bool = True) -> Data:
    """A bare panel that says why; with `offer`, a button switches to an algorithm that can do it."""
    cure, words = None, str(refusal)
    if isinstance(refusal, MissingLinkError):  # the command line wants ids, the page titles
        words = f"{words.rpartition(', and ')[0]}, and a metric algorithm needs every link. Use a non-metric one."
    if offer and isinstance(refusal, MissingLinkError):
        cure = {"label": f"Use {title(FOR_MISSING_LINKS)}", "edit": {"type": "algorithm", "id": FOR_MISSING_LINKS}}
    return {**board.bare(heading), "problem": {"text": words, "cure": cure}}


def beside_optimum(workspace: Workspace) -> list[Data]:
    """The chosen algorithm's panel, and the optimum's."""
    board, best = Board(workspace.scenario), workspace.optima()
    return [online(workspace, board, best), board.optimum(OPTIMUM, best)]


def online(workspace: Workspace, board: Board, best: Prefixes) -> Data:
    heading = title(workspace.algorithm)
    try:
        return board.online(heading, workspace.trace(), best)
    except Refusal as refusal:
        return refused(board, heading, refusal)


def rerun_when_solved(ask: Callable[[], Sequence[Prefixes]]) -> None:
    """For a page with no board to poll: keep asking, and rerun once the solver has finished."""

    @st.fragment(run_every=0.4)
    def wait() -> None:
        if all(best.finished for best in ask()):
            st.rerun()
        st.caption("Still solving: a range shows where the best possible cost lies.")

    wait()


def no_clients(workspace: Workspace) -> bool:
    """Whether there is nothing to show; if so, says what to do."""
    if not workspace.scenario.clients:
        st.info("This board has no clients yet. Drop some in the Playground, or choose a scenario on the left.")
        st.page_link("pages/playground.py", label="Go to the Playground")
    return not workspace.scenario.clients


def settled(scenario: Scenario, seconds: float = 15.0, only_last: bool = False) -> Prefixes:
    """The optima for a download, which cannot ask again: what is not proved in time stays as bounds."""
    owner, deadline = token_hex(8), time.monotonic() + seconds
    count = len(scenario.clients)
    while not (best := watch(owner, scenario, count, only_last)).finished and time.monotonic() < deadline:
        time.sleep(0.05)
    return replace(best, finished=True)
