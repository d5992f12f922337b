"""Panels for a screen's runs, with a refusal in place of a run that cannot be made."""

from collections.abc import Iterable
from dataclasses import replace

from mfl.algorithms.registry import title
from mfl.algorithms.runner import FOR_MISSING_LINKS, MissingLinkError
from mfl.board.parts import Parts, Text
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Panel, Picture, Problem
from mfl.board.results import Refusal
from mfl.board.screens.screen import MEND_LINKS, Screen
from mfl.charts.plain_words import currency_sign
from mfl.model.scenario import Scenario
from mfl.optimum import Prefixes

OPTIMUM = "Offline optimum"
_HELD_GRACE = 0.05  # seconds to wait for the optimum during a drag, or the next move would always overtake it


def worded(picture: Picture, scenario: Scenario) -> Picture:
    """With the scenario's own currency and credit."""
    words = replace(picture.words, currency=currency_sign(scenario.wording), credit=scenario.wording.note)
    return replace(picture, words=words)


def refused(board: Board, heading: str, refusal: Exception, offer: bool = True) -> Panel:
    """A bare panel that says why; with `offer`, a button switches to an algorithm that can do it."""
    problem = Problem(str(refusal))
    if isinstance(refusal, MissingLinkError):  # the command line wants ids, the page titles
        cure = Command(f"Use {title(FOR_MISSING_LINKS)}", MEND_LINKS) if offer else None
        problem = Problem(f"{refusal.gap}, and a metric algorithm needs every link. Use a non-metric one.", cure)
    return replace(board.bare(heading), problem=problem)


def beside_optimum(screen: Screen) -> list[Panel]:
    """The chosen algorithm's panel, and the optimum's."""
    # The solver works while the algorithm runs. A click does not wait for it, but a drag does.
    state = screen.state
    board, best, heading = Board(state.scenario), screen.optima(grace=0), title(state.run.algorithm)
    try:
        trace = screen.trace()
    except Refusal as refusal:
        return [refused(board, heading, refusal), board.optimum(OPTIMUM, best)]
    best = screen.optima(grace=_HELD_GRACE if screen.holding else 0)
    return [board.online(heading, trace, best, gauges=True), board.optimum(OPTIMUM, best)]


def solving(optima: Iterable[Prefixes]) -> Parts:
    """For optima outside a board: says so while they are not final."""
    if all(best.finished for best in optima):
        return []
    return [Text("Still solving: a range shows where the best possible cost lies.", "caption")]
