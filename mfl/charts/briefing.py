"""The briefing's pictures: the story, the failure drill, and the price of robustness."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from html import escape

import plotly.graph_objects as go

from mfl.analysis.failures import Damage, drill, share_served, worst_failure
from mfl.charts.plain_words import capital, money, percent, plural
from mfl.charts.style import colour, styled
from mfl.charts.tables import best_text, table
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.words import counted, listed
from mfl.optimum import Prefixes

AS_THEY_CAME, HINDSIGHT = "Deciding as they came", "With hindsight"
HEADLINE = "Deciding as they came cost {online}; with hindsight, {best}."
_MARKERS: dict[str, dict[str, object]] = {
    "online": {"size": 13},
    "best": {"size": 17, "symbol": "square-open", "line_width": 3},
}


def lopsided(trace: Trace) -> str:
    """A warning where the prices leave nothing to decide, as when a price per km is far too high."""
    wording, count = trace.scenario.wording, len(trace.scenario.facilities)
    if count < 5 or len(trace.open) < 0.9 * count or trace.cost.connection < 20 * trace.cost.opening:
        return ""
    return f"Distance costs far more than {plural(wording.site)} do, so nearly all open. Is this price right?"


def plan_name(k: int) -> str:
    return f"{counted(k, 'connection')} each"


def damage_of(trace: Trace, failure: Collection[int] | int) -> Damage:
    """`failure` is the failed facilities, or how many of this plan's worst fail."""
    scenario, solution = trace.scenario, trace.solution
    return drill(
        scenario, solution, worst_failure(scenario, solution, failure) if isinstance(failure, int) else failure
    )


def drill_table(plans: Sequence[tuple[Trace, Damage]]) -> str:
    def who(scenario: Scenario, clients: Sequence[int]) -> str:
        heaviest = sorted(clients, key=lambda i: -scenario.weights[i])
        return (
            listed([scenario.clients[i].name or f"{scenario.wording.customer} {i + 1}" for i in heaviest]) or "nobody"
        )

    rows = [
        [
            plan_name(trace.scenario.k),
            listed([trace.scenario.names[j] for j in out.failed]) or "none",
            who(trace.scenario, out.cut_off),
        ]
        for trace, out in plans
    ]
    return table(["Plan", "Failed", "Cut off (nobody is reconnected later)"], rows)


@dataclass(frozen=True)
class Alternative:
    """One number of connections for everyone: its run, and its optimum."""

    trace: Trace
    best: Prefixes

    @property
    def k(self) -> int:
        return self.trace.scenario.k


def price_sentence(plans: Sequence[Alternative], chance: float) -> str:
    wording = plans[0].trace.scenario.wording
    shares = [percent(share_served(plan.trace.solution, chance)) for plan in plans]
    start = f"If each {wording.site} is down {chance:.0%} of the time, one connection serves {shares[0]} of "
    if len(plans) < 2:
        return f"{start}{plural(wording.customer)}."
    extra = plans[1].trace.cost.total - plans[0].trace.cost.total
    more = f"{money(wording, abs(extra))} {'more' if extra >= 0 else 'less'}"
    return f"{start}{plural(wording.customer)}. A second makes that {shares[1]}, for {more}."


def price_table(plans: Sequence[Alternative], chance: float) -> str:
    wording, rows = plans[0].trace.scenario.wording, []
    for plan in plans:
        trace = plan.trace
        hindsight = best_text(plan.best, len(trace.arrivals), lambda value: money(wording, value))
        served = percent(share_served(trace.solution, chance))
        rows.append([plan_name(plan.k), f"{len(trace.open):,}", money(wording, trace.cost.total), hindsight, served])
    return table(["Plan", f"{capital(plural(wording.site))} open", AS_THEY_CAME, HINDSIGHT, "Still served"], rows)


def price_chart(plans: Sequence[Alternative], chance: float, dark: bool) -> go.Figure:
    wording = plans[0].trace.scenario.wording
    proved = [plan for plan in plans if plan.best.proved[-1]]
    series = (
        (
            "online",
            AS_THEY_CAME,
            [(p.k, p.trace.cost.total, share_served(p.trace.solution, chance)) for p in plans],
        ),
        ("best", HINDSIGHT, [(p.k, p.best.upper[-1], 1 - chance**p.k) for p in proved]),
    )
    figure = go.Figure()
    for role, name, points in series:
        figure.add_scatter(
            x=[cost for _, cost, _ in points],
            y=[100 * share for *_, share in points],
            text=[str(k) for k, *_ in points],
            hovertext=[escape(f"{money(wording, cost)}, {percent(share)} served") for _, cost, share in points],
            hoverinfo="text+name",
            name=name,
            mode="lines+markers+text",
            # Where the two meet, the square frames the circle, and their numbers lie on opposite sides.
            textposition="bottom right" if role == "online" else "top left",
            textfont={"color": colour(role, dark), "size": 18, "weight": 700},
            marker={"color": colour(role, dark), **_MARKERS[role]},
            cliponaxis=False,
        )
    lost = max(100 * chance, 1)
    dearest = max(plan.trace.cost.total for plan in plans) or 1
    rough = 10 ** math.floor(math.log10(dearest / 2))
    step = next(size * rough for size in (1, 2, 5, 10) if dearest <= 6 * size * rough)
    ticks = [n * step for n in range(int(dearest / step) + 2)]
    labels = [escape(money(wording, tick)) for tick in ticks]
    figure.update_xaxes(title="Total cost", tickvals=ticks, ticktext=labels, range=[-0.03 * dearest, 1.06 * dearest])
    figure.update_yaxes(title=escape(f"{capital(plural(wording.customer))} still served"))
    gap = next((size for size in (0.2, 0.5, 1, 2, 5) if lost <= 5 * size), 10)
    shares = [100 - n * gap for n in range(7)]
    figure.update_yaxes(range=[100 - 1.2 * lost, 100 + 0.2 * lost])
    figure.update_yaxes(tickvals=shares, ticktext=[f"{share:g}%" for share in shares])
    figure.update_layout(
        legend={"title": "The number is the connections each", "x": 0.99, "y": 0.05, "xanchor": "right"}
    )
    return styled(figure)
