"""The alternatives as stacked bars with their figures, and the table of sites. Both are HTML, and print."""

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined

from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect, cheapest
from mfl.analysis.backups.sites import Site
from mfl.charts.backups.sentences import name
from mfl.charts.backups.sums import Sums
from mfl.charts.plain_words import capital, customer_name, day, money, plural, share_of
from mfl.charts.style import PALETTE
from mfl.charts.tables import table
from mfl.model.scenario import Scenario
from mfl.model.words import amount, listed

_TEMPLATES = Environment(loader=PackageLoader(__package__, "."), autoescape=True, undefined=StrictUndefined)


def styles() -> str:
    """The style sheet for `bars`."""
    return _TEMPLATES.get_template("bars.css.jinja").render(palette=PALETTE)


def bar_rows(briefing: Briefing, prospects: Sequence[Prospect]) -> list[list[str]]:
    """The headings, and then each prospect's figures. Without an outage cost, there is no loss to show."""
    sums, outage_cost, demand = Sums(briefing), briefing.assumptions.outage_cost, briefing.scenario.weights.sum()
    sites = capital(plural(briefing.scenario.wording.site))
    rows = [["Plan", sites, "Connections", *["Expected loss"] * (outage_cost is not None), "In all", "Demand cut off"]]
    for prospect in prospects:
        bill = sums.bill(prospect)
        loss = [] if outage_cost is None else [sums.small(prospect.loss(outage_cost))]
        paid = [sums.text(bill.sites), sums.text(bill.connections), *loss, sums.text(bill.total)]
        rows.append([capital(name(prospect.alternative)), *paid, share_of(prospect.demand_lost / demand)])
    return rows


def bars(briefing: Briefing, prospects: Sequence[Prospect]) -> str:
    outage_cost = briefing.assumptions.outage_cost
    longest = max(prospect.total(outage_cost or 0) for prospect in prospects) or 1
    best = None if outage_cost is None else cheapest(prospects, outage_cost)
    headings, *figures = bar_rows(briefing, prospects)
    rows = []
    for prospect, cells in zip(prospects, figures, strict=True):
        cost = prospect.alternative.trace.cost
        parts = [cost.opening, cost.connection, *([] if outage_cost is None else [prospect.loss(outage_cost)])]
        rows.append({"cells": cells, "shares": [part / longest for part in parts], "cheapest": prospect is best})
    return _TEMPLATES.get_template("bars.html.jinja").render(headings=headings, rows=rows)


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
            return f"{len(clients):,} {wording.customer if len(clients) == 1 else plural(wording.customer)}"
        return listed([customer_name(scenario, i) for i in clients], 2)

    rows = [
        [
            scenario.names[site.facility],
            opened(scenario, site),
            who(site.first_for),
            who(site.backup_for),
            amount(site.demand),
            money(wording, scenario.opening_costs[site.facility]),
            amount(site.at_stake) if outage_cost is None else money(wording, outage_cost * site.at_stake),
        ]
        for site in sites
    ]
    failure = "Its failure cuts off" if outage_cost is None else "Its failure costs"
    return table([capital(wording.site), "Opened", "Serves first", "Backs up", "Demand", "Cost", failure], rows)


def site_table_note(briefing: Briefing) -> str:
    wording = briefing.scenario.wording
    return (
        f"Demand is that of the {plural(wording.customer)} served first. A failure is counted for the whole period, "
        f"and as an expected value: it cuts off those who have no other {wording.site}, or whose others are down too."
    )
