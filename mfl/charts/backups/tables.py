"""The briefing's tables, among them the alternatives as stacked bars. All are HTML, and print."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect, cheapest
from mfl.analysis.backups.sites import Site, overloaded
from mfl.analysis.failures import Damage, share_served
from mfl.charts.backups import building
from mfl.charts.backups.sums import Sums, column
from mfl.charts.plain_words import (
    capital,
    currency_sign,
    customer_names,
    day,
    money,
    number_of,
    percent,
    plural,
    share_of,
    site_names,
)
from mfl.charts.style import PALETTE
from mfl.charts.tables import table

if TYPE_CHECKING:
    from jinja2 import Environment

AS_THEY_CAME, HINDSIGHT = "Deciding as they came", "With hindsight"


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
    sum_headings = ["Before outages"] if outage_cost is None else ["Expected loss", "Total"]
    rows = [["Network", sites, "Connections", *sum_headings, "Demand cut off"]]
    for prospect in prospects:
        bill = sums.bill(prospect)
        loss = [] if outage_cost is None else [sums.small(prospect.loss(outage_cost))]
        paid = [sums.text(bill.sites), sums.text(bill.connections), *loss, sums.total(prospect)]
        rows.append([capital(prospect.alternative.name), *paid, share_of(prospect.demand_lost / demand)])
    return rows


def bars(briefing: Briefing, prospects: Sequence[Prospect], mark: str = "recommended", narrow: bool = False) -> str:
    """The cheapest gets the `mark`. Each bar stands beside its figures, or above them if the page is `narrow`."""
    outage_cost = briefing.assumptions.outage_cost
    longest = max(prospect.total(outage_cost or 0) for prospect in prospects) or 1
    best = None if outage_cost is None or briefing.solving else cheapest(prospects, outage_cost)
    headings, *figures = bar_rows(briefing, prospects)
    rows = []
    for prospect, cells in zip(prospects, figures, strict=True):
        losses = [] if outage_cost is None else [prospect.loss(outage_cost)]
        parts = [prospect.paid.opening, prospect.paid.connection, *losses]
        rows.append({"cells": cells, "shares": [part / longest for part in parts], "cheapest": prospect is best})
    ours = [briefing.made_up_costs, briefing.made_up_price, briefing.assumptions.made_up]
    made_up = ["made up" if is_ours else "" for is_ours in ours]
    if 0 < len(briefing.made_up_costs) < (briefing.rules.fees > 0).sum():
        made_up[0] = "partly made up"
    template = _templates().get_template("bars.html.jinja")
    return template.render(headings=headings, rows=rows, narrow=narrow, mark=mark, made_up=made_up)


def status(briefing: Briefing, site: Site) -> str:
    scenario = briefing.scenario
    must = scenario.facilities[site.facility].must == "open"
    if site.already_open:
        return "must stay" if must else "open today"
    if site.opened_by is None:
        return "must open" if must else "new"
    return day(scenario, site.opened_by) or f"for {scenario.wording.customer} {site.opened_by + 1:,}"


def site_table(briefing: Briefing, sites: Sequence[Site]) -> str:
    scenario, outage_cost = briefing.scenario, briefing.assumptions.outage_cost
    wording, made_up = scenario.wording, set(briefing.made_up_costs)

    def who(clients: Sequence[int]) -> str:
        if not clients:
            return "nobody"
        if not scenario.clients[clients[0]].name:
            return number_of(len(clients), wording.customer)
        return customer_names(scenario, clients, 2)

    sign, stakes = currency_sign(wording), [site.at_stake for site in sites]
    fees = column([float(briefing.rules.fees[site.facility]) for site in sites], sign)
    columns = {
        "Opened": [status(briefing, site) for site in sites],
        "Serves first": [who(site.first_for) for site in sites],
        "Backs up": [who(site.backup_for) for site in sites],
        "Demand": column([site.demand for site in sites]),
    }
    if any(site.capacity is not None for site in sites):
        columns["Capacity"] = [building.capacity(briefing, site) for site in sites]
    if all(site.facility in made_up for site in sites):
        columns["Cost (made up)"] = fees
    else:
        columns["Cost"] = [
            f"{fee}, made up" if s.facility in made_up else fee for s, fee in zip(sites, fees, strict=True)
        ]
    if outage_cost is None:
        columns["Demand lost if it fails"] = column(stakes)
    else:
        columns["Its failure costs"] = column([outage_cost * stake for stake in stakes], sign)
    rows = zip((scenario.names[site.facility] for site in sites), *columns.values(), strict=True)
    return table([capital(wording.site), *columns], list(rows))


def site_table_note(briefing: Briefing) -> str:
    wording = briefing.scenario.wording
    return (
        f"Demand is that of the {plural(wording.customer)} served first. A failure is counted for the whole period, "
        f"and as an expected value: it cuts off those who have no other {wording.site}, or whose others are down too."
    )


def drill_table(briefing: Briefing, damages: Mapping[Alternative, Damage]) -> str:
    scenario, assumed = briefing.scenario, briefing.assumptions
    lost = [float(scenario.weights[list(damage.cut_off)].sum()) for damage in damages.values()]
    columns = {
        "Network": [building.title(briefing, each) for each in damages],
        "Failed": [site_names(scenario, damage.failed) or "none" for damage in damages.values()],
        "Cut off (nobody is reconnected)": [
            customer_names(scenario, d.cut_off, 3) or "nobody" for d in damages.values()
        ],
    }
    if any(facility.capacity is not None for facility in scenario.facilities):
        full = (overloaded(each, damage.failed) for each, damage in damages.items())
        columns["Over capacity"] = [site_names(scenario, sites, 3) or "none" for sites in full]
    columns["Share of demand"] = [share_of(demand / briefing.demand) for demand in lost]
    if assumed.outage_cost is not None:
        heading = f"Loss over {assumed.period or 'the period'}{' (made up)' if assumed.made_up else ''}"
        columns[heading] = [money(scenario.wording, assumed.outage_cost * demand) for demand in lost]
    return table(list(columns), list(zip(*columns.values(), strict=True)))


def hindsight_table(briefing: Briefing) -> str:
    """What each online network costs before outages, beside the least that it could have."""
    wording, rows = briefing.scenario.wording, []
    for k in briefing.rules.ks:
        online, best = briefing.online(k), briefing.optimum(k)
        least = " to ".join(money(wording, cost) for cost in dict.fromkeys([max(0, best.cost - best.gap), best.cost]))
        served = percent(share_served(online.solution, briefing.assumptions.chance))
        rows.append([capital(online.name), f"{len(online.open):,}", money(wording, online.cost), least, served])
    sites, customers = (capital(plural(word)) for word in (wording.site, wording.customer))
    return table(["Network", f"{sites} open", AS_THEY_CAME, HINDSIGHT, f"{customers} still served"], rows)
