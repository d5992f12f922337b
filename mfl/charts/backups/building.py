"""What to open and close, what a forced site costs, and where a network meets a limit, in words."""

from collections.abc import Sequence

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.rules import forced
from mfl.analysis.backups.sites import Site, coverage
from mfl.charts.backups.sums import Sums
from mfl.charts.plain_words import capital, customer_names, length, number_of, plural, share_of, site_names, unbroken
from mfl.model.words import amount, compared, listed

MOST_NAMES = 24  # on the first page, which must stay one page


def title(briefing: Briefing, alternative: Alternative) -> str:
    """The same on the map and in every file."""
    return capital(alternative.name) + (" (recommended)" if alternative is briefing.recommended else "")


def to_build(briefing: Briefing, alternative: Alternative) -> str:
    site, sums = briefing.scenario.wording.site, Sums(briefing)
    if alternative.is_today:
        return f"Today's network has {number_of(len(alternative.open), site)}."
    cost = sums.small(float(alternative.rules.fees[alternative.new].sum()))
    steps = [f"open {number_of(len(alternative.new), site)} for {cost}" if alternative.new else f"open no new {site}"]
    steps += [f"{verb} {len(js):,}" for verb, js in (("keep", alternative.kept), ("close", alternative.closed)) if js]
    return f"{capital(listed(steps))}."


def changes(alternative: Alternative) -> dict[str, str]:
    """The sites by name, after what to do with them."""
    groups = {"Open": alternative.new, "Close": alternative.closed, "Keep": alternative.kept}
    return {verb: site_names(alternative.scenario, js, MOST_NAMES) for verb, js in groups.items() if js}


def forcing(briefing: Briefing) -> str:
    """What the forced sites cost against the best without them."""
    scenario, free = briefing.scenario, briefing.free
    if free is None:
        return ""
    demands = [
        f"{site_names(scenario, js)} must {words}"
        for words, js in (("be open", forced(scenario, "open")), ("stay shut", forced(scenario, "shut")))
        if js
    ]
    said = f"{', and '.join(demands)}."
    if briefing.solving or free.solving:
        return f"{said} Working out what that costs…"
    outage_cost, sums = briefing.assumptions.outage_cost or 0.0, Sums(briefing)
    ours, best = briefing.featured, free.featured
    more = briefing.prospect(ours).total(outage_cost) - free.prospect(best).total(outage_cost)
    other = "the best" if briefing.known else "a free choice"
    if briefing.assumptions.outage_cost is None:
        other += f" for {best.name}, before outages"
    elif best.name != ours.name:
        other += f", which is {best.name}"
    about = "about " if any(each.gap for each in [*briefing.alternatives, *free.alternatives]) else ""
    if abs(more) <= 1e-12 * ours.cost:
        return f"{said} That costs {about}the same as {other}."
    return f"{said} That costs {about}{sums.small(abs(more))} {'more' if more > 0 else 'less'} than {other}."


def left_short(briefing: Briefing, alternative: Alternative, most: int = 6) -> list[str]:
    """Whom the greatest distance, or a shut site, leaves with fewer connections than were asked for."""
    scenario, rules, farthest = briefing.scenario, briefing.rules, briefing.assumptions.farthest
    wording, within = scenario.wording, "in reach" if farthest is None else f"within {length(scenario, farthest)}"

    def who(clients: Sequence[int]) -> str:
        return f"{number_of(len(clients), wording.customer)} {'has' if len(clients) == 1 else 'have'}"

    if alternative.is_today:
        far = alternative.too_far
        return [f"{who(far)} a connection that is not {within}: {customer_names(scenario, far, most)}."] if far else []
    short, lines = rules.short(alternative.k), []
    if stranded := [i for i in short if rules.stranded[i]]:
        names = customer_names(scenario, stranded, most)
        lines.append(f"{who(stranded)} no {wording.site} {within}, and only the nearest to serve them: {names}.")
    if few := [i for i in short if not rules.stranded[i]]:
        names = customer_names(scenario, few, most)
        lines.append(f"{who(few)} too few {plural(wording.site)} {within} for {alternative.name}: {names}.")
    return lines


def overloads(briefing: Briefing, sites: Sequence[Site], most: int = 6) -> list[str]:
    """Nothing where no site has a capacity."""
    scenario = briefing.scenario
    if all(site.capacity is None for site in sites):
        return []

    def load(site: Site, demand: float) -> str:
        has, room = map(unbroken, compared(demand, site.capacity or 0.0))
        return f"{has} for a capacity of {room}"

    names, lines = scenario.names, []
    if now := [f"{names[site.facility]} ({load(site, site.demand)})" for site in sites if site.overloaded]:
        lines.append(f"Over capacity: {listed(now, most // 2)}.")
    if later := [site.facility for site in sites if site.overloaded_by_a_failure and not site.overloaded]:
        lines.append(f"Over capacity if one other {scenario.wording.site} fails: {site_names(scenario, later, most)}.")
    return lines or [f"No {scenario.wording.site} is over its capacity, even if one other fails."]


def flags(briefing: Briefing, alternative: Alternative) -> str:
    """The limits that it meets, in short."""
    wording, sites = briefing.scenario.wording, briefing.sites(alternative)
    over = sum(site.overloaded for site in sites)
    later = sum(site.overloaded_by_a_failure and not site.overloaded for site in sites)
    counts = [
        (len(alternative.short), wording.customer, "left short"),
        (over, wording.site, "over capacity"),
        (later, wording.site, "over capacity if one other fails"),
    ]
    found = [f"{number_of(count, word)} {state}" for count, word, state in counts if count]
    return f"This network has {listed(found)}. “What to build” names them." if found else ""


def capacity(briefing: Briefing, site: Site) -> str:
    """For a table's cell."""
    if site.capacity is None:
        return "none given"
    room = unbroken(amount(site.capacity))
    if site.overloaded:
        return f"{room}: over"
    if site.overloaded_by_a_failure and site.peak_after is not None:
        return f"{room}: over if {briefing.scenario.names[site.peak_after]} fails"
    return room


def nearness(briefing: Briefing, alternative: Alternative) -> str:
    scenario, reach = briefing.scenario, briefing.assumptions.reach
    near = coverage(alternative, reach)
    words = f"{share_of(near.before)} of demand is within {length(scenario, reach)} of its {scenario.wording.site}."
    if near.after == near.before:
        return f"{words} No single failure lowers that."
    return f"{words} That falls to {share_of(near.after)} if {scenario.names[near.failed]} fails, the worst case."
