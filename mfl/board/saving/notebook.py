"""A run as the playable board inside a notebook, with no server and no network."""

from contextlib import suppress
from html import escape

from mfl.algorithms.registry import ALGORITHMS, title
from mfl.algorithms.runner import Run
from mfl.board.results import Refusal
from mfl.board.saving import offline
from mfl.model.trace import Trace
from mfl.optimum.live.watcher import settled

MOST_PAIRS = 250_000  # each takes some bytes in the saved notebook
_SOLVING = 5.0  # seconds, after which an optimum shows as bounds
# Under 900 pixels the board would take a phone's layout, which a frame of fixed height cannot hold.
_FRAME = (
    '<div style="overflow-x: auto"><iframe title="{name}" sandbox="allow-scripts" srcdoc="{page}" '
    'style="width: 100%; min-width: 904px; height: 600px; border: 0"></iframe></div>'
)


def inline_board(trace: Trace) -> str | None:
    """None for a run that is too large, of which the notebook then shows the one-line summary."""
    if trace.scenario.matrix.size > MOST_PAIRS:
        return None
    heading = title(trace.algorithm) if trace.algorithm in ALGORITHMS else trace.algorithm
    page = offline.animation(heading, _with_gauges(trace), settled(trace.scenario, _SOLVING), autoplay=False)
    return _FRAME.format(name=escape(heading), page=escape(page))


def _with_gauges(trace: Trace) -> Trace:
    """`mfl.run` keeps none, so the run is made again, if its algorithm is registered and still decides alike."""
    with suppress(*Refusal):
        again = Run(trace.scenario, trace.algorithm, trace.seed, trace.options, gauged=True).advance(trace.scenario)
        if again == trace:
            return again
    return trace
