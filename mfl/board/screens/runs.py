"""Panels for a workspace's runs, with a refusal in place of a run that cannot be made."""

from dataclasses import replace

from mfl.algorithms.registry import title
from mfl.algorithms.runner import FOR_MISSING_LINKS, MissingLinkError
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Panel, Picture, Problem
from mfl.board.screens.screen import MEND_LINKS
from mfl.board.workspace import Refusal, Workspace
from mfl.charts.plain_words import currency_sign
from mfl.model.scenario import Scenario

OPTIMUM = "Offline optimum"


def worded(picture: Picture, scenario: Scenario) -> Picture:
    """With the scenario's own currency and credit."""
    return replace(picture, currency=currency_sign(scenario.wording), credit=scenario.wording.note)


def refused(board: Board, heading: str, refusal: Exception, offer: bool = True) -> Panel:
    """A bare panel that says why; with `offer`, a button switches to an algorithm that can do it."""
    problem = Problem(str(refusal))
    if isinstance(refusal, MissingLinkError):  # the command line wants ids, the page titles
        cure = Command(f"Use {title(FOR_MISSING_LINKS)}", MEND_LINKS) if offer else None
        problem = Problem(f"{refusal.gap}, and a metric algorithm needs every link. Use a non-metric one.", cure)
    return replace(board.bare(heading), problem=problem)


def beside_optimum(workspace: Workspace) -> list[Panel]:
    """The chosen algorithm's panel, and the optimum's."""
    # The solver works while the algorithm runs. A click does not wait for it, but a drag does.
    board, best, heading = Board(workspace.scenario), workspace.optima(wait=False), title(workspace.algorithm)
    try:
        trace = workspace.trace()
    except Refusal as refusal:
        return [refused(board, heading, refusal), board.optimum(OPTIMUM, best)]
    best = workspace.optima(wait=workspace.holding)
    return [board.online(heading, trace, best, gauges=True), board.optimum(OPTIMUM, best)]
