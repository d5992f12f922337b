"""Boards in single HTML files that need no server and no network."""

import json
from base64 import b64encode
from html import escape
from string import Template
from typing import Any

from mfl.algorithms.registry import title
from mfl.board.pictures.panels import Board, Data
from mfl.board.pictures.pieces import parcel
from mfl.charts.style import PALETTE
from mfl.model.trace import Trace
from mfl.views.shared.assets import sources
from mfl.views.shared.runs import OPTIMUM, settled, wording


def board(panels: list[Data], cursor: int, **parts: Any) -> str:
    """Markup for one board, which `document` brings to life."""
    data = json.dumps(parcel({"panels": panels, "palette": PALETTE, "cursor": cursor, **parts}))
    data = data.replace("<", r"\u003c")  # a name must not be able to end the script element
    return f'<div class="offline"><script type="application/json">{data}</script></div>'


def document(heading: str, body: str, kind: str) -> str:
    """A whole page. `kind` is the class of its body in offline.css."""
    modules = {}
    for name, source in sources().items():
        if name.endswith(".js"):
            # A module in a data address has no folder, so it must name the others through the import map.
            mapped = source.replace('from "./', 'from "mfl/')
            modules[f"mfl/{name}"] = f"data:text/javascript;base64,{b64encode(mapped.encode()).decode()}"
    styles = sources()["board.css"] + sources()["offline.css"]
    return Template(sources()["offline.html"]).substitute(
        title=escape(heading), styles=styles, imports=json.dumps({"imports": modules}), kind=kind, body=body
    )


def animation(trace: Trace) -> str:
    """The run beside the optimum, playing by itself."""
    pieces, best, heading = Board(trace.scenario), settled(trace.scenario), title(trace.algorithm)
    panels = [pieces.online(heading, trace, best), pieces.optimum(OPTIMUM, best)]
    words = wording(trace.scenario)
    return document(heading, board(panels, 0, player=True, score=True, autoplay=True, **words), "animation")
