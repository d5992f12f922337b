"""A ranking as a chart."""

import plotly.graph_objects as go

from mfl.algorithms.registry import title
from mfl.analysis.ranking import Ranking
from mfl.charts.style import as_text, colour, styled
from mfl.optimum import Prefixes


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
        yaxis_dtick=1,  # or Plotly leaves out every other name
        xaxis={"title": "Cost", "exponentformat": "none", "separatethousands": True},
        legend_traceorder="normal",
    )
    return styled(figure)
