"""A ranking as a table and as a chart."""

import plotly.graph_objects as go

from mfl.algorithms.registry import title
from mfl.analysis.ranking import Ranking
from mfl.charts.style import as_text, colour, styled
from mfl.charts.tables import best_text, ratio_text, table
from mfl.model.words import Together
from mfl.optimum import Prefixes


def ranking_table(ranking: Ranking, best: Prefixes) -> str:
    count, rows = len(best.upper) - 1, []
    written = Together(best.upper[count], *(entry.cost.total for entry in ranking.entries))
    for place, entry in enumerate(ranking.entries, 1):
        cost, totals = entry.cost, entry.totals
        spread = f"{written(min(totals))} to {written(max(totals))}" if len(totals) > 1 else "not random"
        parts = [*written.parts(cost.opening, cost.total), written(cost.total)]
        rows.append([f"{place}. {title(entry.algorithm)}", *parts, ratio_text(cost.total, best, count), spread])
    opening, total = best.opening[count], best.upper[count]
    parts = list(written.parts(opening, total)) if best.proved[count] else ["", ""]
    seeds = max((len(entry.totals) for entry in ranking.entries), default=1)
    headings = ["Algorithm", "Opening", "Connection", "Total", "Ratio", f"Total over {seeds} seeds"]
    return table(headings, [["Offline optimum", *parts, best_text(best, count, written), "", ""], *rows], lit=0)


def ranking_chart(ranking: Ranking, best: Prefixes, dark: bool) -> go.Figure:
    entries = ranking.entries
    names = [as_text(title(entry.algorithm)) for entry in entries]
    spread = {
        "array": [max(entry.totals) - entry.cost.total for entry in entries],
        "arrayminus": [entry.cost.total - min(entry.totals) for entry in entries],
        "color": colour("ink", dark),
    }
    figure = go.Figure()
    for role, whiskers in (("opening", None), ("connection", spread)):
        costs = [getattr(entry.cost, role) for entry in entries]
        figure.add_bar(y=names, x=costs, orientation="h", name=role, marker_color=colour(role, dark), error_x=whiskers)
    if best.proved[-1]:
        figure.add_vline(
            best.upper[-1], line={"color": colour("best", dark), "width": 3}, name="optimum", showlegend=True
        )
    figure.update_layout(
        barmode="stack",
        yaxis_autorange="reversed",
        xaxis={"title": "Cost", "exponentformat": "none", "separatethousands": True},
        legend_traceorder="normal",
    )
    return styled(figure)
