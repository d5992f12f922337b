"""The briefing's tables, among them the alternatives as stacked bars. All are HTML, and print."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect, cheapest
from mfl.analysis.backups.sites import Site
from mfl.analysis.failures import Damage, share_served
from mfl.charts.backups.sentences import AS_THEY_CAME, HINDSIGHT, name
from mfl.charts.backups.sums import Sums, column
from mfl.charts.plain_words import (
    capital,
    currency_sign,
    customer_name,
    day,
    money,
    number_of,
    percent,
    plural,
    share_of,
)
from mfl.charts.style import PALETTE
from mfl.charts.tables import best_text, table
from mfl.model.scenario import Scenario
from mfl.model.words import listed
from mfl.optimum import Prefixes

if TYPE_CHECKING:
    from jinja2 import Environment


@cache
def _templates() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined  # late, so that a board loads without it

    return Environment(loader=PackageLoader(__package__, "."), autoescape=True, undefined=StrictUndefined)


@cache
def styles() -> str:
    """The style sheet for `bars`."""
    return _templates().get_template("bars.css.jinja").render(palette=PALETTE)


def bar_rows(briefing: Briefing, prospects: Sequence[Prospect]) -> list[list[str]]:
    """The headings, and then each prospect's figures. Without an outage cost, there is no loss to show."""
    sums, outage_cost, demand = Sums(briefing), briefing.assumptions.outage_cost, briefing.demand
    sites = capital(plural(briefing.scenario.wording.site))
    sum_headings = ["To build"] if outage_cost is None else ["Expected loss", "Total"]
    rows = [["Network", sites, "Connections", *sum_headings, "Demand cut off"]]
    for prospect in prospects:
        bill = sums.bill(prospect)
        loss = [] if outage_cost is None else [sums.small(prospect.loss(outage_cost))]
        paid = [sums.text(bill.sites), sums.text(bill.connections), *loss, sums.text(bill.total)]
        rows.append([capital(name(prospect.alternative)), *paid, share_of(prospect.demand_lost / demand)])
    return rows


def bars(briefing: Briefing, prospects: Sequence[Prospect], narrow: bool = False) -> str:
    """Each bar stands beside its figures, or above them if the page is `narrow`."""
    outage_cost = briefing.assumptions.outage_cost
    longest = max(prospect.total(outage_cost or 0) for prospect in prospects) or 1
    best = None if outage_cost is None else cheapest(prospects, outage_cost)
    headings, *figures = bar_rows(briefing, prospects)
    rows = []
    for prospect, cells in zip(prospects, figures, strict=True):
        cost = prospect.alternative.trace.cost
        parts = [cost.opening, cost.connection, *([] if outage_cost is None else [prospect.loss(outage_cost)])]
        rows.append({"cells": cells, "shares": [part / longest for part in parts], "cheapest": prospect is best})
    return _templates().get_template("bars.html.jinja").render(headings=headings, rows=rows, narrow=narrow)


def opened(scenario: Scenario, site: Site) -> str:
    if site.already_open or site.opened_by is None:
        return "already open"
    return day(scenario, site.opened_by) or f"for {scenario.wording.customer} {site.opened_by + 1:,}"


def site_table(briefing: Briefing, sites: Sequence[Site]) -> str:
    scenario, outage_cost = briefing.scenario, briefing.assumptions.outage_cost
    wording = scenario.wording

    def who(clients: Sequence[int]) -> str:
        if not clients:
            return "nobody"
        if not scenario.clients[clients[0]].name:
            return number_of(len(clients), wording.customer)
        return listed([customer_name(scenario, i) for i in clients], 2)

    sign, stakes = currency_sign(wording), [site.at_stake for site in sites]
    figures = zip(
        column([site.demand for site in sites]),
        column([scenario.facilities[site.facility].cost for site in sites], sign),
        column(stakes) if outage_cost is None else column([outage_cost * stake for stake in stakes], sign),
        strict=True,
    )
    rows = [
        [scenario.names[site.facility], opened(scenario, site), who(site.first_for), who(site.backup_for), *numbers]
        for site, numbers in zip(sites, figures, strict=True)
    ]
    failure = "Demand lost if it fails" if outage_cost is None else "Its failure costs"
    return table([capital(wording.site), "Opened", "Serves first", "Backs up", "Demand", "Cost", failure], rows)


def site_table_note(briefing: Briefing) -> str:
    wording = briefing.scenario.wording
    return (
        f"Demand is that of the {plural(wording.customer)} served first. A failure is counted for the whole period, "
        f"and as an expected value: it cuts off those who have no other {wording.site}, or whose others are down too."
    )


def drill_table(briefing: Briefing, damages: Mapping[Alternative, Damage]) -> str:
    scenario, outage_cost = briefing.scenario, briefing.assumptions.outage_cost
    rows = []
    for alternative, damage in damages.items():
        heaviest = sorted(damage.cut_off, key=lambda i: -scenario.weights[i])
        lost = float(scenario.weights[heaviest].sum())
        rows.append(
            [
                capital(name(alternative)),
                listed([scenario.names[j] for j in damage.failed]) or "none",
                listed([customer_name(scenario, i) for i in heaviest]) or "nobody",
                share_of(lost / briefing.demand),
                *([] if outage_cost is None else [money(scenario.wording, outage_cost * lost)]),
            ]
        )
    loss = [] if outage_cost is None else [f"Loss over {briefing.assumptions.period or 'the period'}"]
    return table(["Network", "Failed", "Cut off (nobody is reconnected later)", "Share of demand", *loss], rows)


def hindsight_table(briefing: Briefing, best: Mapping[Alternative, Prefixes]) -> str:
    """What each alternative costs to build, beside the least that it could have."""
    wording, count = briefing.scenario.wording, len(briefing.scenario.clients)
    rows = [
        [
            capital(name(each)),
            f"{len(each.trace.open):,}",
            money(wording, each.cost),
            best_text(best[each], count, lambda value: money(wording, value)),
            percent(share_served(each.trace.solution, briefing.assumptions.chance)),
        ]
        for each in briefing.alternatives
    ]
    sites, customers = (capital(plural(word)) for word in (wording.site, wording.customer))
    return table(["Network", f"{sites} open", AS_THEY_CAME, HINDSIGHT, f"{customers} still served"], rows)
