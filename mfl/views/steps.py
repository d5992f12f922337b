"""The guarantee under Step by step's board."""

import streamlit as st

from mfl.algorithms.registry import find
from mfl.analysis.guarantee import guarantee
from mfl.board.workspace import Workspace
from mfl.charts.tables import best_text, ratio_text, table
from mfl.model.words import Together
from mfl.views.shared import page

_MEASURES = {
    "fractional": "Cost of the fractions",
    "inner": "Inner algorithm, C′",
    "background": "Bought in the background",
}


def show_guarantee(workspace: Workspace) -> None:
    """The bound for the clients so far, beside what was measured."""
    try:
        trace, count, best = workspace.trace(), workspace.cursor, workspace.optima()
    except page.Refusal:  # the board says why
        return
    page.follow(lambda: best_text(workspace.optima(), workspace.cursor), best_text(best, count))
    promise, arrival = guarantee(trace, count, best=best), trace.arrivals[count - 1]
    formula, words, figures = st.columns([4.2, 3.6, 2.9], gap="small")
    if promise.latex:
        formula.latex(promise.latex)
    else:
        formula.markdown(f"**{promise.verdict}.** {page.plain(promise.reason)}")
    told = [promise.reason, promise.symbols] if promise.latex and not promise.applies else [promise.symbols]
    words.container(key="symbols").markdown(page.plain(" ".join(told)))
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
    figures.container(key="figures").html(table([], rows))
