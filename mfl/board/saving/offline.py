"""Boards in single HTML files that need no server and no network."""

from html import escape
from string import Template

from mfl.board.assets import bundle, sources
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Cue, Picture, Player, Score
from mfl.board.pictures.pieces import Packer
from mfl.board.screens.runs import OPTIMUM, worded
from mfl.model.trace import Trace
from mfl.optimum import Prefixes


def board(picture: Picture) -> str:
    """Markup for one board, which `document` brings to life."""
    data = Packer().pack(picture).replace("<", r"\u003c")  # a name must not be able to end the script element
    return f'<div class="offline"><script type="application/json">{data}</script></div>'


def document(heading: str, body: str, kind: str) -> str:
    """A whole page. `kind` is the class of its body in offline.css."""
    files = sources()
    return Template(files["offline/offline.html"]).substitute(
        title=escape(heading),
        styles=files["board.css"] + files["offline/offline.css"],
        old_browser=files["old_browser.js"],
        script=bundle("offline/offline.js"),
        kind=kind,
        body=body,
    )


def animation(heading: str, trace: Trace, best: Prefixes, autoplay: bool = True) -> str:
    """The run beside the optimum: playing by itself, or else resting at its end."""
    pieces = Board(trace.scenario)
    panels = [pieces.online(heading, trace, best, gauges=True), pieces.optimum(OPTIMUM, best)]
    cursor = 0 if autoplay else len(trace.arrivals)
    picture = Picture(panels, player=Player(autoplay), score=Score(contrast=True), cue=Cue(cursor))
    return document(heading, board(worded(picture, trace.scenario)), "animation")
