"""Panels for a workspace's runs, with a refusal in place of a run that cannot be made."""

import time
from dataclasses import replace
from secrets import token_hex

from mfl.algorithms.registry import title
from mfl.algorithms.runner import FOR_MISSING_LINKS, MissingLinkError
from mfl.figures.panels import Board, Data
from mfl.model.scenario import Scenario
from mfl.optimum import Prefixes, watch
from mfl.ui.page import Refusal
from mfl.ui.workspace import Workspace

OPTIMUM = "Offline optimum"


def refused(board: Board, heading: str, refusal: Exception, offer: bool = True) -> Data:
    """A bare panel that says why; with `offer`, a button switches to an algorithm that can do it."""
    cure = None
    if offer and isinstance(refusal, MissingLinkError):
        cure = {"label": f"Use {title(FOR_MISSING_LINKS)}", "edit": {"type": "algorithm", "id": FOR_MISSING_LINKS}}
    return {**board.bare(heading), "problem": {"text": str(refusal), "cure": cure}}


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


def settled(scenario: Scenario, seconds: float = 15.0) -> Prefixes:
    """The optima for a download, which cannot ask again: what is not proved in time stays as bounds."""
    owner, deadline = token_hex(8), time.monotonic() + seconds
    while not (best := watch(owner, scenario, len(scenario.clients))).finished and time.monotonic() < deadline:
        time.sleep(0.05)
    return replace(best, finished=True)
