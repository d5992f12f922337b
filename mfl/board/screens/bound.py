"""The guarantee under Step by step's board."""

from mfl.algorithms.registry import find
from mfl.analysis.guarantee import guarantee
from mfl.board.parts import Box, Columns, Html, Parts, Text, plain
from mfl.board.results import Refusal
from mfl.board.screens.screen import Screen
from mfl.charts.tables import best_text, ratio_text, table
from mfl.model.trace import Trace
from mfl.model.words import Together
from mfl.optimum import Prefixes

_MEASURES = {
    "fractional": "Cost of the fractions",
    "inner": "Inner algorithm, C′",
    "background": "Bought in the background",
}


def bound_so_far(screen: Screen) -> Parts:
    """The bound for the clients so far, beside what was measured."""
    try:
        trace, count, best = screen.trace(), screen.state.cursor, screen.optima()
    except Refusal:  # the board says why
        return []
    basis = trace, count, best.lower[count], best.upper[count]
    return screen.results.kept("bound", basis, lambda: _bound(trace, count, best))


def _bound(trace: Trace, count: int, best: Prefixes) -> Parts:
    promise, arrival = guarantee(trace, count, best=best), trace.arrivals[count - 1]
    formula = Text(promise.latex, "latex")
    if not promise.latex:
        formula = Text(f"**{promise.verdict}.** {plain(promise.reason)}", markdown=True)
    told = [promise.reason, promise.symbols] if promise.latex and not promise.applies else [promise.symbols]
    costs = {f"Cost C after client {count:,}": arrival.total}
    costs |= {_MEASURES[name]: value for name, value in arrival.measures.items() if name in _MEASURES}
    written = Together(*costs.values(), best.upper[count])
    rows = [[name, written(cost)] for name, cost in costs.items()]
    if find(trace.algorithm).guarantee == "hedge":
        rows.append(["Planned P; lazy L", "; ".join(written(arrival.measures[run]) for run in ("planned", "lazy"))])
    rows += [
        ["Offline optimum", best_text(best, count, written)],
        ["Measured ratio", ratio_text(arrival.total, best, count)],
    ]
    if promise.bound is not None:
        rows.append(["Ratio allowed", ratio_text(promise.bound, best, count)])
    boxes = [Box([formula]), Box([Text(" ".join(told))], "symbols"), Box([Html(table([], rows))], "figures")]
    return [Columns(boxes, [4.2, 3.6, 2.9])]
