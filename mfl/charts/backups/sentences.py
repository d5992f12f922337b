"""The decision, its reasons and its assumptions, with no symbols and no jargon."""

from collections.abc import Sequence
from itertools import pairwise

from mfl.algorithms.registry import find, settle_options, title
from mfl.analysis.backups import comparison
from mfl.analysis.backups.alternatives import KS, RECOMMENDED_ALGORITHM, Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect, Turn
from mfl.analysis.backups.sites import Site, already_open, coverage
from mfl.analysis.backups.storms import MOST_LINKS
from mfl.charts.backups.sums import Sums
from mfl.charts.plain_words import capital, currency_sign, length, money, number_of, plural, share_of
from mfl.model.costs import GreatCircle
from mfl.model.trace import Trace
from mfl.model.words import counted, listed

AS_THEY_CAME, HINDSIGHT = "Deciding as they came", "With hindsight"
STORY = "Deciding as they came cost {online}; with hindsight, {best}."
_MOST_NAMES = 24  # on the first page, which must stay one page
_ORDINALS = {2: "second", 3: "third", 4: "fourth"}


def name(alternative: Alternative) -> str:
    return f"{counted(alternative.k, 'connection')} each" if alternative.k else "your own mix"


def spare_connections(briefing: Briefing) -> str:
    """Why this algorithm cannot be briefed, if it cannot."""
    if not any(each.has_spare_connections for each in briefing.alternatives):
        return ""
    return (
        f"“{title(briefing.own.trace.algorithm)}” gives {plural(briefing.scenario.wording.customer)} more connections "
        "than they ask for, so it cannot show what one, two or three are worth."
    )


def lopsided(trace: Trace) -> str:
    """A warning where the prices leave nothing to decide, as when a price per km is far too high."""
    wording, count = trace.scenario.wording, len(trace.scenario.facilities)
    if count < 5 or len(trace.open) < 0.9 * count or trace.cost.connection < 20 * trace.cost.opening:
        return ""
    return f"Distance costs far more than {plural(wording.site)} do, so nearly all open. Is this price right?"


def verdict(briefing: Briefing) -> str:
    best, customer = briefing.recommended, briefing.scenario.wording.customer
    if len(briefing.alternatives) == 1:
        return f"Not every {customer} can reach a second {briefing.scenario.wording.site}, so there is no choice."
    if best is None:
        return "Whether a backup pays depends on what an outage costs."
    if best.k is None:
        return "Keep your own mix: it is the cheapest, outages included."
    if best.k == 1:
        return f"A backup does not pay: give each {customer} 1 connection."
    return f"{'A backup pays' if best.k == 2 else 'Backups pay'}: give each {customer} {best.k} connections."


def connection(briefing: Briefing) -> str:
    wording = briefing.scenario.wording
    return f"A connection joins one {wording.customer} to one {wording.site}; all but the first are backups."


def reason(briefing: Briefing) -> str:
    """The cheapest alternative's bill, beside the next cheapest's."""
    outage_cost, sums = briefing.assumptions.outage_cost, Sums(briefing)
    if outage_cost is None:
        return ""
    best = comparison.cheapest(briefing.prospects, outage_cost)
    bill, wording = sums.bill(best), briefing.scenario.wording
    words = (
        f"With {name(best.alternative)}, the total is {sums.text(bill.total)}{_over(briefing)}: "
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


def _price(briefing: Briefing, value: float) -> str:
    wording = briefing.scenario.wording
    return f"{currency_sign(wording)}{value:.2f}" if 0.1 <= value < 100 else money(wording, value)


def break_evens(briefing: Briefing, prospects: Sequence[Prospect]) -> list[str]:
    """The outage costs at which each alternative becomes the cheapest, and the alternatives that never do."""
    turns = comparison.break_evens(prospects)
    first, lines = turns[0].to, []
    if first.k != 1:
        lines.append(f"{capital(name(first))} costs the least to build, even before outages are counted.")
    clauses: list[str] = []
    noun = " connection"  # said once
    for before, turn in pairwise(turns):
        k, price = turn.to.k, _price(briefing, turn.at)
        step = name(turn.to)
        if k and before.to.k == k - 1:
            step, noun = f"a {_ORDINALS[k]}{noun}", ""
        if clauses:
            clauses.append(f"{step}, above {price}")
        else:
            clauses.append(f"{capital(step)} pays if an outage costs more than {price} per {briefing.assumptions.unit}")
    lines += [f"{'; '.join(clauses)}."] * bool(clauses)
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


def storm_verdict(briefing: Briefing) -> str:
    outage_cost, sums = briefing.assumptions.outage_cost, Sums(briefing)
    unit = " km" * isinstance(briefing.scenario.costs, GreatCircle)
    start = f"With storms of radius {briefing.assumptions.radius:,.10g}{unit},"
    if outage_cost is None:
        shown = briefing.backed_up
        (stormy, apart) = (
            share_of(next(each for each in prospects if each.alternative is shown).demand_lost / briefing.demand)
            for prospects in (briefing.storm_prospects, briefing.prospects)
        )
        change = "as without" if stormy == apart else f"not {apart}"
        return f"{start} demand cut off is {stormy} for {name(shown)}, {change}."
    best = comparison.cheapest(briefing.storm_prospects, outage_cost)
    still = "is still" if best.alternative is briefing.recommended else "becomes"
    return f"{start} the cheapest {still} {name(best.alternative)}, at {sums.text(sums.bill(best).total)}."


def exposed(briefing: Briefing, alternative: Alternative) -> str:
    scenario, at_risk = briefing.scenario, briefing.exposures[alternative].to_one_storm
    if not at_risk.any():
        return f"With {name(alternative)}, no single storm can cut any {scenario.wording.customer} off."
    share = share_of(scenario.weights[at_risk].sum() / briefing.demand)
    who = number_of(int(at_risk.sum()), scenario.wording.customer)
    return f"With {name(alternative)}, one storm can take every connection of {who}, who have {share} of demand."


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


def new_sites(briefing: Briefing, sites: Sequence[Site]) -> str:
    """By name, in the order of their opening."""
    names = [briefing.scenario.names[site.facility] for site in sites if not site.already_open]
    return f"{'In order of opening: ' * (len(names) > 1)}{listed(names, _MOST_NAMES)}." if names else ""


def nearness(briefing: Briefing, alternative: Alternative) -> str:
    scenario, reach = briefing.scenario, briefing.assumptions.reach
    near = coverage(alternative, reach)
    words = f"{share_of(near.before)} of demand is within {length(scenario, reach)} of its {scenario.wording.site}."
    if near.after == near.before:
        return f"{words} No single failure lowers that."
    return f"{words} That falls to {share_of(near.after)} if {scenario.names[near.failed]} fails, the worst case."


def method(briefing: Briefing, alternative: Alternative) -> list[str]:
    """Who decided, what the paper's method would cost, and what a forecast saves where there is one."""
    trace, sums = alternative.trace, Sums(briefing)
    paper = alternative.by_the_paper
    other, whose = (alternative.hedged, "Our own") if paper is trace else (paper, "The research paper's")
    usual = settle_options(find(trace.algorithm), {})
    settings = [f"{option} {value:g}" for option, value in trace.options.items() if usual.get(option) != value]
    settings += [f"seed {trace.seed}"] * bool(trace.seed and find(trace.algorithm).randomised)
    tuned = f" with {listed(settings, len(settings))}" if settings else ""
    lines = [
        f"Before outages, {name(alternative)} come{'s' * (alternative.k in (None, 1))} to "
        f"{sums.text(sums.rounded(alternative.cost))} by the method “{title(trace.algorithm)}”{tuned}. "
        f"{whose} method, “{find(other.algorithm).label}”, would cost "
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


def _outage_cost(briefing: Briefing) -> str:
    assumed = briefing.assumptions
    return f"{currency_sign(briefing.scenario.wording)}{assumed.outage_cost:,.15g} per {assumed.unit}"


def key_assumptions(briefing: Briefing) -> str:
    """The two numbers that the break-evens are to be held against."""
    assumed, words = (
        briefing.assumptions,
        f"each {briefing.scenario.wording.site} is down {_chance(briefing)} of the time",
    )
    if assumed.outage_cost is not None:
        words += f", and an outage costs {_outage_cost(briefing)} if it lasts {assumed.period or 'the whole period'}"
    return f"Here, {words}."


def outage(briefing: Briefing) -> str:
    """What the outage cost means."""
    assumed = briefing.assumptions
    if assumed.outage_cost is None:
        return "No outage cost was given, so nothing is recommended. An outage cost is for being cut off all that time."
    return (
        f"An outage costs {_outage_cost(briefing)} cut off for all that time; a shorter one costs its share."
        + " That figure is made up." * assumed.made_up
    )


def downtime(briefing: Briefing) -> str:
    wording = briefing.scenario.wording
    return (
        f"Each {wording.site} is down {_chance(briefing)} of the time, whatever the others do. "
        f"{capital(plural(wording.customer))} are cut off only while all their {plural(wording.site)} are down."
    )


def assumptions(briefing: Briefing) -> list[str]:
    """All that the decision rests on."""
    scenario, wording = briefing.scenario, briefing.scenario.wording
    price = ""
    if isinstance(scenario.costs, GreatCircle):
        rate = f"{currency_sign(wording)}{scenario.costs.price:g}"
        price = f"A connection costs {rate} per km for each {briefing.assumptions.unit}. "
    standing = f" {capital(plural(wording.site))} that cost nothing count as already open." * bool(
        already_open(scenario)
    )
    return [
        f"{period(briefing)} {outage(briefing)}",
        downtime(briefing),
        f"{price}Backups are paid for in full, and no {wording.site} runs out of room.{standing}",
        f"The {number_of(len(scenario.clients), wording.customer)} came one by one, and each was connected without "
        f"knowing of the later ones, among {len(scenario.facilities):,} possible {plural(wording.site)}. Planning for "
        "all at once can cost less.",
    ]


def what_would_change(briefing: Briefing) -> list[str]:
    wording = briefing.scenario.wording
    lines = [*break_evens(briefing, briefing.prospects), other_chances(briefing)]
    if briefing.exposures:
        lines.append(f"Neighbours might fail together instead. {storm_verdict(briefing)}")
    if (most := max(each.k or 0 for each in briefing.alternatives)) < KS[-1]:
        lines.append(
            f"Not every {wording.customer} can reach {number_of(most + 1, wording.site)}, so the table ends there."
        )
    return [line for line in lines if line]
