"""The decision, its reasons and what would change it, with no symbols and no jargon."""

from collections.abc import Sequence
from itertools import pairwise

from mfl.analysis.backups import comparison
from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect, Turn
from mfl.analysis.backups.rules import KS
from mfl.charts.backups.basis import in_percent
from mfl.charts.backups.sums import Sums
from mfl.charts.plain_words import capital, currency_sign, money, number_of, plural, share_of
from mfl.model.words import counted, listed

WORKING = "Working out the best network…"
_ORDINALS = {2: "second", 3: "third", 4: "fourth"}


def headline(briefing: Briefing) -> str:
    """Where sites are open today, the change from them."""
    if briefing.solving:
        return WORKING
    now, best, site = briefing.today, briefing.featured, briefing.scenario.wording.site
    if now is None:
        return verdict(briefing)
    if best.is_like(now):
        return "Keep today's network as it is."
    steps = [f"open {number_of(len(best.new), site)}"] if best.new else []
    if best.closed:
        steps.append(f"close {len(best.closed):,}" if steps else f"close {number_of(len(best.closed), site)}")
    change = " and ".join(steps) or f"keep today's {plural(site)}, with {best.name}"
    return f"{capital(change)}: that {against_today(briefing, best)}."


def against_today(briefing: Briefing, alternative: Alternative) -> str:
    """To follow "that"."""
    assert briefing.today
    sums = Sums(briefing)
    before, after = (sums.bill(briefing.prospect(each)) for each in (briefing.today, alternative))
    if not (saving := sums.rounded(before.total - after.total)):
        return "costs about the same as today"
    amount = sums.text(abs(saving))
    if before.loss != after.loss:  # then it is not all cash
        amount = f"an expected {amount}"
    return f"saves {amount} against today" if saving > 0 else f"costs {amount} more than today"


def verdict(briefing: Briefing) -> str:
    """Whether a backup pays."""
    best, customer = briefing.recommended, briefing.scenario.wording.customer
    if briefing.solving:
        return WORKING
    if len(briefing.candidates) == 1:
        return f"{_out_of_reach(briefing)}, so there is no choice."
    if best is None:
        return "Whether a backup pays depends on what an outage costs."
    if best.is_today:
        return "It is the cheapest of these, outages included."
    if best.k is None:
        return "Keep your own mix of connections: it is the cheapest, outages included."
    if best.k == 1:
        return f"A backup does not pay: give each {customer} 1 connection."
    return f"{'A backup pays' if best.k == 2 else 'Backups pay'}: give each {customer} {best.k} connections."


def _out_of_reach(briefing: Briefing) -> str:
    wording, rules = briefing.scenario.wording, briefing.rules
    sites = f"a second {wording.site}" if rules.most == 1 else number_of(rules.most + 1, wording.site)
    nobody = rules.near.sum(axis=1).max() <= rules.most
    return f"{'No' if nobody else 'Not every'} {wording.customer} can reach {sites}"


def connection(briefing: Briefing) -> str:
    wording = briefing.scenario.wording
    return f"A connection joins one {wording.customer} to one {wording.site}; all but the first are backups."


def reason(briefing: Briefing) -> str:
    """What follows the headline: the cheapest network's bill, beside the next cheapest's."""
    if briefing.solving:
        return "The table shows what is known so far."
    said = [verdict(briefing)] if briefing.today else []
    if briefing.assumptions.outage_cost is not None:
        said += [_bill(briefing, briefing.assumptions.outage_cost), *_saving_in_parts(briefing)]
    elif briefing.today:
        said.append(f"The change above is for {briefing.own.name}, before outages.")
    return " ".join([*said, *doubts(briefing)])


def _bill(briefing: Briefing, outage_cost: float) -> str:
    sums, best = Sums(briefing), comparison.cheapest(briefing.prospects, outage_cost)
    bill, period = sums.bill(best), briefing.assumptions.period
    start = "The total then" if briefing.today else f"With {best.alternative.name}, the total"
    words = (
        f"{start} is {sums.text(bill.total)}{f' over {period}' if period else ''}: "
        f"{sums.text(bill.cost)} for {number_of(len(best.alternative.open), briefing.scenario.wording.site)} and the "
        f"connections, and an expected {sums.text(bill.loss)} lost in outages."
    )
    if others := [prospect for prospect in briefing.prospects if prospect is not best and prospect.eligible]:
        second = comparison.cheapest(others, outage_cost)
        more = sums.rounded(sums.bill(second).total - bill.total)
        gap = f"{sums.text(more)} more" if more > 0 else "about the same"
        words += f" The next best, {second.alternative.name}, costs {gap}."
    return words


def _saving_in_parts(briefing: Briefing) -> list[str]:
    """What is paid is sure, and a loss is only expected."""
    now, best, sums = briefing.today, briefing.featured, Sums(briefing)
    if now is None or best.is_like(now):
        return []
    before, after = (sums.bill(briefing.prospect(each)) for each in (now, best))

    def change(old: float, new: float, more: str, less: str) -> str:
        step = sums.rounded(new - old)
        return f"{sums.text(abs(step))} {more if step > 0 else less}" if step else "the same"

    paid, lost = change(before.cost, after.cost, "more", "less"), change(before.loss, after.loss, "higher", "lower")
    return [f"Against today, you pay {paid}, and the expected loss is {lost}."]


def doubts(briefing: Briefing) -> list[str]:
    if not (unproved := [each.name for each in briefing.alternatives if each.gap]):
        return []
    words = f"Time ran out for {listed(unproved)}: the table shows the best found, and the range of the optimum."
    outage_cost = briefing.assumptions.outage_cost
    if outage_cost is not None and (rivals := comparison.rivals(briefing.prospects, outage_cost)):
        return [words, f"So {listed([each.alternative.name for each in rivals])} could still be cheaper."]
    return [words]


def todays_network(briefing: Briefing) -> str:
    """What "today" stands for, or why it is no row."""
    now, wording = briefing.today, briefing.scenario.wording
    if now is None:
        if not briefing.own.kept and not briefing.own.closed:
            return ""
        return (
            f"The {plural(wording.site)} that are open today cannot reach every {wording.customer}, so today is no row."
        )
    least, most = int(now.counts.min()), int(now.counts.max())
    links = f"{'up to ' if least < most else ''}{counted(most, 'connection')}"
    sites = number_of(len(now.open), wording.site)
    words = f"Today's network is the {sites} now open, with {links} for each {wording.customer}."
    if now.too_far:
        return f"{words} It breaks the greatest distance for {number_of(len(now.too_far), wording.customer)}."
    return words


def _price(briefing: Briefing, value: float) -> str:
    wording = briefing.scenario.wording
    return f"{currency_sign(wording)}{value:.2f}" if 0.1 <= value < 100 else money(wording, value)


def break_evens(briefing: Briefing, prospects: Sequence[Prospect]) -> list[str]:
    """The outage costs at which each network becomes the cheapest, and the networks that never do."""
    turns = comparison.break_evens(prospects)
    first, lines = turns[0].to, []
    if first.k != 1:
        lines.append(f"{capital(first.name)} costs the least, even before outages are counted.")
    clauses: list[str] = []
    noun = " connection"  # said once
    for before, turn in pairwise(turns):
        k, price = turn.to.k, _price(briefing, turn.at)
        step = turn.to.name
        if k and before.to.k == k - 1:
            step, noun = f"a {_ORDINALS[k]}{noun}", ""
        if clauses:
            clauses.append(f"{step}, above {price}")
        else:
            clauses.append(f"{capital(step)} pays if an outage costs more than {price} per {briefing.assumptions.unit}")
    if clauses:
        lines.append(f"{'; '.join(clauses)}.")
    winners = [turn.to for turn in turns]
    if never := [each.name for each in briefing.alternatives if each not in winners and each.k != 1]:
        verb = "is" if len(never) == 1 else "are"
        lines.append(f"{capital(listed(never))} {verb} not the cheapest at any outage cost.")
    return lines


def other_chances(briefing: Briefing) -> str:
    """How far the chance of being down can move before the recommendation does."""
    assumed, sites = briefing.assumptions, plural(briefing.scenario.wording.site)
    if assumed.outage_cost is None or len(briefing.candidates) == 1:
        return ""
    if briefing.known and assumed.standby < 1:  # each chance has optima of its own, so these networks cannot tell
        chance = in_percent(assumed.chance)
        return f"These {sites} are the best if each is down {chance} of the time. For another chance, others may be."

    def beyond(side: str, turn: Turn) -> str:
        return f"{side} than {share_of(turn.at)} of the time, choose {turn.to.name}"

    turns = comparison.turns_of_chance(briefing.prospects, assumed.chance, assumed.outage_cost)
    cases = [beyond(side, turn) for side, turn in zip(("less", "more"), turns, strict=True) if turn]
    if not cases:
        return f"The answer is the same however often {sites} are down."
    return f"If {sites} are down {'; if '.join(cases)}."


def what_would_change(briefing: Briefing) -> list[str]:
    if briefing.solving:
        return []
    lines = [*break_evens(briefing, briefing.prospects), other_chances(briefing)]
    if 1 < briefing.rules.most < KS[-1]:
        lines.append(f"{_out_of_reach(briefing)}, so the table ends there.")
    return [line for line in lines if line]
