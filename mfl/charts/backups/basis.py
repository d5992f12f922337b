"""What the decision rests on, in words: the method, the assumptions, and the figures that we made up."""

from mfl.algorithms.registry import find, settle_options, title
from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.rules import open_today
from mfl.charts.backups.sums import Sums
from mfl.charts.plain_words import capital, currency_sign, length, number_of, plural, site_names
from mfl.model.costs import GreatCircle
from mfl.model.words import listed


def in_percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def spare_connections(briefing: Briefing, runs: list[Alternative]) -> str:
    """Why the method cannot be briefed, if it cannot."""
    if not any(each.has_spare_connections for each in runs):
        return ""
    return (
        f"“{title(briefing.method.algorithm)}” gives {plural(briefing.scenario.wording.customer)} more connections "
        "than they ask for, so it cannot show what one, two or three are worth."
    )


def lopsided(alternative: Alternative) -> str:
    """A warning where the prices leave nothing to decide, as when a price per km is far too high."""
    wording, count, paid = alternative.scenario.wording, len(alternative.scenario.facilities), alternative.paid
    if count < 5 or not alternative.new or len(alternative.open) < 0.9 * count or paid.connection < 20 * paid.opening:
        return ""
    return f"Distance costs far more than {plural(wording.site)} do, so nearly all open. Is this price right?"


def _price(briefing: Briefing) -> str:
    model = briefing.scenario.costs
    assert isinstance(model, GreatCircle)
    return f"{currency_sign(briefing.scenario.wording)}{model.price:,.10g} per km"


def _outage_cost(briefing: Briefing) -> str:
    assumed = briefing.assumptions
    return f"{currency_sign(briefing.scenario.wording)}{assumed.outage_cost:,.15g} per {assumed.unit}"


def made_up(briefing: Briefing) -> str:
    """The figures that nobody gave."""
    scenario, ours, figures = briefing.scenario, briefing.made_up_costs, []
    if ours:
        whole = len(ours) == len(scenario.facilities) - len(open_today(scenario))
        figures.append("the opening costs" if whole else f"what it costs to open {site_names(scenario, ours, 3)}")
    if briefing.made_up_price:
        figures.append(f"the price of {_price(briefing)}")
    if briefing.assumptions.made_up:
        figures.append(f"the outage cost of {_outage_cost(briefing)}")
    return f"These are made up, and not data: {listed(figures)}." if figures else ""


def period(briefing: Briefing) -> str:
    return f"All figures cover {briefing.assumptions.period or 'the same period as the costs in the data'}."


def assumed(briefing: Briefing) -> list[str]:
    """The numbers that do not come from the data."""
    scenario, given = briefing.scenario, briefing.assumptions
    wording = scenario.wording
    outage = "No outage cost was given, so no number of connections is recommended."
    if given.outage_cost is not None:
        source = " That figure is made up." if given.made_up else ""
        outage = (
            f"An outage costs {_outage_cost(briefing)} if it lasts {given.period or 'the whole period'}, and a shorter "
            f"one less, in proportion.{source}"
        )
    downtime = (
        f"Each {wording.site} is down {in_percent(given.chance)} of the time, whatever the others do. "
        f"{capital(plural(wording.customer))} are cut off only while all their {plural(wording.site)} are down."
    )
    lines = [downtime, outage]
    if isinstance(scenario.costs, GreatCircle):
        lines.append(f"A connection costs {_price(briefing)} for each {given.unit}, in a straight line.")
    if given.standby == 1:
        lines.append("A backup costs its full price, even while it is idle.")
    else:
        lines.append(f"A connection costs {in_percent(given.standby)} of its price while idle, and all of it in use.")
    if given.farthest is not None:
        lines.append(f"A connection must be within {length(scenario, given.farthest)}.")
    return lines


def in_short(briefing: Briefing) -> str:
    """All that shapes the figures of a part that has no field for it."""
    scenario, given = briefing.scenario, briefing.assumptions
    terms = [f"down {in_percent(given.chance)} of the time"]
    if given.outage_cost is not None:
        terms.append(f"outages at {_outage_cost(briefing)}{' (made up)' if given.made_up else ''}")
    if isinstance(scenario.costs, GreatCircle):
        terms.append(f"{_price(briefing)}{' (made up)' if briefing.made_up_price else ''}")
    if given.standby < 1:
        terms.append(f"idle connections at {in_percent(given.standby)}")
    if given.farthest is not None:
        terms.append(f"within {length(scenario, given.farthest)}")
    if briefing.made_up_costs:
        terms.append("made-up opening costs")
    if open_today(scenario):
        price = "at their yearly cost" if briefing.rules.fees[open_today(scenario)].any() else "free"
        terms.append(f"today's {plural(scenario.wording.site)} {price}")
    if count := sum(bool(facility.must) for facility in scenario.facilities):
        terms.append(f"{number_of(count, scenario.wording.site)} forced open or shut")
    return f"Assumed: {'; '.join(terms)}."


def standing_costs(briefing: Briefing) -> str:
    """How the sites that are open today are priced."""
    scenario, standing = briefing.scenario, open_today(briefing.scenario)
    sites = capital(plural(scenario.wording.site))
    free = [j for j in standing if not briefing.rules.fees[j]]
    if len(free) == len(standing):
        return f"{sites} that are open today count as free, so closing one saves nothing." if standing else ""
    words = f"{sites} that are open today keep their yearly cost. Closing one is taken to be free."
    return f"{words} None is given for {site_names(scenario, free)}." if free else words


def question(briefing: Briefing) -> str:
    """Which of the two questions the figures answer."""
    scenario, wording = briefing.scenario, briefing.scenario.wording
    customers = number_of(len(scenario.clients), wording.customer)
    sites = f"among {number_of(len(scenario.facilities), f'possible {wording.site}')}"
    if not briefing.known:
        return f"The {customers} came one at a time, and each was connected without knowing of the later ones, {sites}."
    quality = "the best found" if any(each.gap for each in briefing.alternatives) else "proved the cheapest"
    known = f"Every {wording.customer} is known, {len(scenario.clients):,} in all."
    return f"{known} For each number of connections, the network is {quality} {sites}."


def setting(briefing: Briefing) -> list[str]:
    """What holds apart from the `assumed` numbers."""
    site = briefing.scenario.wording.site
    room = f"No {site} runs out of room."
    if any(facility.capacity is not None for facility in briefing.scenario.facilities):
        room = f"The choice ignores capacities: a {site} that would be over its own is only flagged."
    return [line for line in (question(briefing), period(briefing), standing_costs(briefing), room) if line]


def method(briefing: Briefing, k: int | None) -> list[str]:
    """Who decided online, what the paper's method would cost, and what a forecast saves where there is one."""
    chosen, sums, built = briefing.method, Sums(briefing), briefing.online(k)
    kind, paper = find(chosen.algorithm), briefing.by_the_paper(k)
    other, whose = (briefing.by_ours(k), "Our own") if paper is built else (paper, "The research paper's")
    assert other.run
    usual = settle_options(kind, {})
    settings = [f"{option} {value:g}" for option, value in chosen.options if usual.get(option) != value]
    if chosen.seed and kind.randomised:
        settings.append(f"seed {chosen.seed}")
    tuned = f" with {listed(settings, len(settings))}" if settings else ""
    ours, theirs = (sums.text(sums.rounded(each.cost)) for each in (built, other))
    words = (
        f"Before outages, {built.name} {'comes' if k in (None, 1) else 'come'} to {ours} by the method "
        f"“{title(chosen.algorithm)}”{tuned}. {whose} method, “{find(other.run.algorithm).label}”, would cost {theirs}."
    )
    return [f"{words} {unaware_of_standby(briefing, k)}".strip(), *_forecast(briefing, k)]


def _forecast(briefing: Briefing, k: int | None) -> list[str]:
    if (found := briefing.forecast_saving(k)) is None:
        return []
    (informed, saving), scenario = found, briefing.scenario
    assert informed.run
    verb, rest = "make", "no difference"
    if saving:
        verb, rest = "save" if saving > 0 else "add", Sums(briefing).small(abs(saving))
    plan = f"the plan of {number_of(len(scenario.planned), scenario.wording.site)}, as it is marked in the data,"
    if scenario.forecast:
        made = "made for this network and price" if informed.plan_proved else "the best found in time"
        plan = f"the plan for the {number_of(len(scenario.forecast), f'forecast {scenario.wording.customer}')}, {made},"
    if informed.run.algorithm == briefing.method.algorithm:
        return [f"Following {plan} {verb}s {rest}."]
    return [f"This method ignores {plan} but under “{title(informed.run.algorithm)}” it would {verb} {rest}."]


def price_of_not_knowing(briefing: Briefing, k: int | None) -> str:
    online, best, sums = briefing.online(k), briefing.optimum(k), Sums(briefing)
    if best.solving:
        return "Working out what not knowing the future costs…"
    more = max(0.0, sums.rounded(online.cost) - sums.rounded(best.cost))
    cost = sums.between(more, online.cost - best.cost + best.gap) if best.gap else sums.text(sums.rounded(more))
    if not best.gap and not sums.rounded(more):
        cost = "nothing" if online.cost <= best.cost * (1 + 1e-12) else "next to nothing"
    return f"With {online.name}, not knowing the future costs {cost}."


def unaware_of_standby(briefing: Briefing, k: int | None) -> str:
    return (
        "Online methods decide as if backups were paid in full." if briefing.assumptions.standby < 1 and k != 1 else ""
    )
