"""The decision, its reasons and its assumptions, with no symbols and no jargon."""

from collections.abc import Sequence
from itertools import pairwise

from mfl.algorithms.registry import find, settle_options, title
from mfl.analysis.backups import comparison
from mfl.analysis.backups.alternatives import RECOMMENDED_ALGORITHM, Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect, Turn
from mfl.analysis.backups.sites import Site, already_open, coverage
from mfl.analysis.backups.storms import MOST_LINKS
from mfl.charts.backups.sums import Sums
from mfl.charts.plain_words import capital, currency_sign, length, money, number_of, plural, share_of
from mfl.model.costs import GreatCircle
from mfl.model.words import counted, listed

_ORDINALS = {2: "second", 3: "third", 4: "fourth"}


def name(alternative: Alternative) -> str:
    return f"{counted(alternative.k, 'connection')} each" if alternative.k else "your own plan"


def spare_connections(briefing: Briefing) -> str:
    """Why this algorithm cannot be briefed, if it cannot."""
    if not any(each.has_spare_connections for each in briefing.alternatives):
        return ""
    return (
        f"“{title(briefing.own.trace.algorithm)}” gives {plural(briefing.scenario.wording.customer)} more connections "
        "than they ask for, so it cannot show what one, two or three are worth."
    )


def verdict(briefing: Briefing) -> str:
    best, customer = briefing.recommended, briefing.scenario.wording.customer
    if len(briefing.alternatives) == 1:
        return f"Not every {customer} can reach a second {briefing.scenario.wording.site}, so there is no choice."
    if best is None:
        return "Whether a backup pays depends on what an outage costs."
    if best.k is None:
        return "Keep your own plan: it is the cheapest, outages included."
    if best.k == 1:
        return f"A backup does not pay: give each {customer} 1 connection."
    return f"{'A backup pays' if best.k == 2 else 'Backups pay'}: give each {customer} {best.k} connections."


def reason(briefing: Briefing) -> str:
    """The cheapest alternative's bill, beside the next cheapest's."""
    outage_cost, sums = briefing.assumptions.outage_cost, Sums(briefing)
    if outage_cost is None:
        return ""
    best = comparison.cheapest(briefing.prospects, outage_cost)
    bill, wording = sums.bill(best), briefing.scenario.wording
    words = (
        f"{capital(name(best.alternative))} costs {sums.text(bill.total)} in all{_over(briefing)}: "
        f"{sums.text(bill.cost)} for {number_of(len(best.alternative.trace.open), wording.site)} and the connections, "
        f"and an expected {sums.text(bill.loss)} lost in outages."
    )
    if others := [prospect for prospect in briefing.prospects if prospect is not best]:
        second = comparison.cheapest(others, outage_cost)
        more = sums.rounded(sums.bill(second).total - bill.total)
        gap = f"{sums.text(more)} more" if more > 0 else "about the same"
        words += f" The next best, {name(second.alternative)}, costs {gap}."
    return words


def _over(briefing: Briefing) -> str:
    return f" over {briefing.assumptions.period}" if briefing.assumptions.period else ""


def _each_unit(briefing: Briefing, value: float) -> str:
    return f"{money(briefing.scenario.wording, value)} per {briefing.assumptions.unit}"


def break_evens(briefing: Briefing, prospects: Sequence[Prospect]) -> list[str]:
    """One sentence for each alternative that some outage cost makes the cheapest, and one for those that none does."""
    turns = comparison.break_evens(prospects)
    first, lines = turns[0].to, []
    if first.k != 1:
        lines.append(f"{capital(name(first))} costs the least to build, even before outages are counted.")
    for before, turn in pairwise(turns):
        k = turn.to.k
        step = f"A {_ORDINALS[k]} connection" if k and before.to.k == k - 1 else capital(name(turn.to))
        lines.append(f"{step} pays if an outage costs more than {_each_unit(briefing, turn.at)}.")
    winners = [turn.to for turn in turns]
    if never := [name(each) for each in briefing.alternatives if each not in winners and each.k != 1]:
        verb = "is" if len(never) == 1 else "are"
        lines.append(f"{capital(listed(never))} {verb} not the cheapest at any outage cost.")
    return lines


def other_chances(briefing: Briefing) -> str:
    """How far the chance of being down can move before the recommendation does."""
    assumed, sites = briefing.assumptions, plural(briefing.scenario.wording.site)
    if assumed.outage_cost is None or len(briefing.alternatives) == 1:
        return ""

    def beyond(side: str, turn: Turn) -> str:
        return f"{side} than {share_of(turn.at)} of the time, choose {name(turn.to)}"

    turns = comparison.turns_of_chance(briefing.alternatives, assumed.chance, assumed.outage_cost)
    cases = [beyond(side, turn) for side, turn in zip(("less", "more"), turns, strict=True) if turn]
    if not cases:
        return f"The answer is the same however often {sites} are down."
    return f"If {sites} are down {'; if '.join(cases)}."


def storm_radius(briefing: Briefing) -> str:
    return f"{briefing.assumptions.radius:,.10g}{' km' * isinstance(briefing.scenario.costs, GreatCircle)}"


def storm_verdict(briefing: Briefing) -> str:
    """Empty where there are no storms."""
    outage_cost, sums = briefing.assumptions.outage_cost, Sums(briefing)
    if not briefing.storm_prospects:
        return ""
    start = f"If storms of radius {storm_radius(briefing)} cause the outages,"
    if outage_cost is None:
        first = break_evens(briefing, briefing.storm_prospects)[:1] or ["There is still no choice."]
        return f"{start} {first[0][0].lower()}{first[0][1:]}"
    best = comparison.cheapest(briefing.storm_prospects, outage_cost)
    still = "is still the cheapest" if best.alternative is briefing.recommended else "becomes the cheapest"
    return f"{start} {name(best.alternative)} {still}, at {sums.text(sums.bill(best).total)}."


def exposed(briefing: Briefing, alternative: Alternative) -> str:
    scenario, at_risk = briefing.scenario, briefing.exposures[alternative].to_one_storm
    if not at_risk.any():
        return f"No single storm can cut any {scenario.wording.customer} off."
    share = share_of(scenario.weights[at_risk].sum() / scenario.weights.sum())
    who = number_of(int(at_risk.sum()), scenario.wording.customer)
    return f"{who}, with {share} of demand, can lose every connection to one storm."


def storm_method(briefing: Briefing) -> str:
    wording, assumed = briefing.scenario.wording, briefing.assumptions
    words = (
        f"A storm takes every {wording.site} within its radius. Storms are equally likely anywhere, and just so common "
        f"that each {wording.site} is still down {_chance(briefing)} of the time. The losses come from the areas in "
        "which circles overlap, by formula and not by sampling, so they are exact to the digits shown."
    )
    if assumed.radius and briefing.scenario.needs.max() > MOST_LINKS:
        words += f" Only a {wording.customer}'s {MOST_LINKS} cheapest connections count, which can overstate its loss."
    return words


def _chance(briefing: Briefing) -> str:
    return f"{100 * briefing.assumptions.chance:.10g}%"


def to_build(briefing: Briefing, alternative: Alternative, sites: Sequence[Site]) -> str:
    site, sums = briefing.scenario.wording.site, Sums(briefing)
    new, cost = sum(not each.already_open for each in sites), sums.rounded(alternative.trace.cost.opening)
    words = f"open {number_of(new, site)} for {sums.text(cost)}" if new else f"open no new {site}"
    kept = len(sites) - new
    return f"For {name(alternative)}, {words}{f', beside the {kept:,} already open' if kept else ''}."


def nearness(briefing: Briefing, alternative: Alternative) -> str:
    scenario, reach = briefing.scenario, briefing.assumptions.reach
    near = coverage(alternative, reach)
    words = f"{share_of(near.before)} of demand is within {length(scenario, reach)} of its {scenario.wording.site}."
    if near.after == near.before:
        return f"{words} No single failure lowers that."
    return f"{words} If {scenario.names[near.failed]} fails, which lowers that most, {share_of(near.after)} is."


def method(briefing: Briefing, alternative: Alternative) -> list[str]:
    """Who decided, what the paper's method would cost, and what a forecast saves where there is one."""
    trace, sums = alternative.trace, Sums(briefing)
    paper = alternative.by_the_paper
    other, whose = (alternative.hedged, "Our own") if paper is trace else (paper, "The paper's")
    lines = [
        f"{capital(name(alternative))} costs {sums.text(sums.rounded(alternative.cost))} to build by the method "
        f"“{title(trace.algorithm)}”. {whose} method, “{find(other.algorithm).label}”, would cost "
        f"{sums.text(sums.rounded(other.cost.total))}."
    ]
    if alternative.forecast_saving:
        informed, saving = alternative.forecast_saving
        effect = f"{'save' if saving > 0 else 'add'}{'s' * (informed is trace)} {sums.small(abs(saving))}"
        if not saving:
            effect = f"{'makes' if informed is trace else 'make'} no difference"
        planned = number_of(len(briefing.scenario.planned), briefing.scenario.wording.site)
        forecast = f"the forecast, which plans {planned},"
        if informed is trace:
            lines.append(f"Following {forecast} {effect}.")
        else:
            lines.append(
                f"This method ignores {forecast} but under “{title(RECOMMENDED_ALGORITHM)}” it would {effect}."
            )
    return lines


def period(briefing: Briefing) -> str:
    covered = briefing.assumptions.period
    return f"All figures cover {covered or 'the same period as the costs in the data'}."


def outage(briefing: Briefing) -> str:
    """What the outage cost means."""
    assumed = briefing.assumptions
    if assumed.outage_cost is None:
        return "No outage cost was given, so nothing is recommended. An outage cost is for being cut off all that time."
    cost = f"{currency_sign(briefing.scenario.wording)}{assumed.outage_cost:,.15g}"
    return (
        f"An outage costs {cost} per {assumed.unit} cut off for all that time, and less for less."
        + " That figure is made up." * assumed.made_up
    )


def downtime(briefing: Briefing) -> str:
    wording = briefing.scenario.wording
    return (
        f"Each {wording.site} is down {_chance(briefing)} of the time, whatever the others do. "
        f"{capital(plural(wording.customer))} are cut off while all their own are down."
    )


def assumptions(briefing: Briefing) -> list[str]:
    """All that the decision rests on."""
    scenario, trace = briefing.scenario, briefing.own.trace
    wording, kind = scenario.wording, find(trace.algorithm)
    usual = settle_options(kind, {})
    settings = [f"{option} {value:g}" for option, value in trace.options.items() if usual.get(option) != value]
    settings += [f"seed {trace.seed}"] * kind.randomised
    price = ""
    if isinstance(scenario.costs, GreatCircle):
        rate = f"{currency_sign(wording)}{scenario.costs.price:g}"
        price = f" It costs {rate} per km for each {briefing.assumptions.unit}."
    standing = f" {capital(plural(wording.site))} that cost nothing count as already open." * bool(
        already_open(scenario)
    )
    return [
        f"{period(briefing)} {outage(briefing)}",
        downtime(briefing),
        f"A connection joins one {wording.customer} to one {wording.site}.{price} Backups are paid for in full, "
        f"and no {wording.site} runs out of room.{standing}",
        f"The {number_of(len(scenario.clients), wording.customer)} came one by one, and each was served at once and "
        f"for good, from {number_of(len(scenario.facilities), f'possible {wording.site}')}"
        f"{f' (method settings: {listed(settings, 9)})' if settings else ''}.",
    ]


def what_would_change(briefing: Briefing) -> list[str]:
    lines = [*break_evens(briefing, briefing.prospects), other_chances(briefing)]
    return [line for line in lines if line]
