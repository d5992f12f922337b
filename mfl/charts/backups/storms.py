"""What storms do to the decision, in words."""

from mfl.analysis.backups import comparison
from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.storms import MOST_LINKS
from mfl.charts.backups.basis import in_percent
from mfl.charts.backups.decision import WORKING
from mfl.charts.backups.sums import Sums
from mfl.charts.plain_words import number_of, share_of
from mfl.model.costs import GreatCircle


def verdict(briefing: Briefing, shown: Alternative) -> str:
    if briefing.solving:
        return WORKING
    outage_cost, sums = briefing.assumptions.outage_cost, Sums(briefing)
    unit = "\u00a0km" if isinstance(briefing.scenario.costs, GreatCircle) else ""
    start = f"With storms of radius {briefing.assumptions.radius:,.10g}{unit},"
    if outage_cost is None:
        place = briefing.networks.index(shown)
        stormy, apart = (
            share_of(prospects[place].demand_lost / briefing.demand)
            for prospects in (briefing.storm_prospects, briefing.prospects)
        )
        change = "as without" if stormy == apart else f"not {apart}"
        return f"{start} demand cut off is {stormy} for {shown.name}, {change}."
    best = comparison.cheapest(briefing.storm_prospects, outage_cost)
    still = "is still" if best.alternative is briefing.recommended else "becomes"
    return f"{start} the cheapest {still} {best.alternative.name}, at {sums.text(sums.bill(best).total)}."


def exposed(briefing: Briefing, alternative: Alternative) -> str:
    scenario, at_risk = briefing.scenario, briefing.exposures[alternative].to_one_storm
    if not at_risk.any():
        return f"With {alternative.name}, no single storm can cut any {scenario.wording.customer} off."
    share = share_of(scenario.weights[at_risk].sum() / briefing.demand)
    who = number_of(int(at_risk.sum()), scenario.wording.customer)
    return f"With {alternative.name}, one storm can take every connection of {who}, who have {share} of demand."


def method(briefing: Briefing) -> str:
    wording = briefing.scenario.wording
    words = (
        f"A storm takes every {wording.site} within its radius. Storms are equally likely anywhere, and just so common "
        f"that each {wording.site} is still down {in_percent(briefing.assumptions.chance)} of the time. The networks "
        "are the same as before: none was chosen with storms in mind."
    )
    if briefing.scenario.needs.max() > MOST_LINKS:
        words += f" Only a {wording.customer}'s {MOST_LINKS} cheapest connections count, which can overstate its loss."
    return words
