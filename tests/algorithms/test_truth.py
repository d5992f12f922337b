"""Each number, and each "nearest", "cheapest" or "open", in a sentence is true of the picture beside it.

A claim is a pattern and its check, worked out from the board alone. A sentence may hold no such word outside a claim.
"""

import re
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

import mfl
from mfl.algorithms.explanation import explain, explain_all, sentence
from mfl.algorithms.registry import find
from mfl.algorithms.runner import Run
from mfl.algorithms.steps import Bars, Repeat
from mfl.scenarios.plans import with_plan
from mfl.scenarios.presets import towns

NUMBER = r"\d(?:[\d,]*\d)?(?:\.\d+)?(?:e-\d+)?"
PARTS = {"N": f"({NUMBER})", "F": r"\b([A-Z])\b", "L": r"((?:[A-Z], )*(?:[A-Z] and )?(?:\d+ more|[A-Z]\b))"}
LOADED = re.compile(r"\d|near|cheap|lowest|best|\bopen\b|closed")


class Picture:
    """The board as one client finds it and leaves it."""

    def __init__(self, trace, i):
        self.scenario, self.i, self.arrival = trace.scenario, i, trace.arrivals[i]
        self.trace = trace
        self.links, self.fees, self.k = self.scenario.matrix[i], self.scenario.opening_costs, self.scenario.needs[i]
        self.was_open = {j for arrival in trace.arrivals[:i] for j in arrival.opened}
        self.was_main = self.was_open - set(trace.arrivals[i - 1].backups if i else ())
        self.main = (self.was_open | set(self.arrival.opened)) - set(self.arrival.backups)
        self.closed = sorted(set(range(len(self.fees))) - self.was_open - set(self.arrival.opened))
        with np.errstate(divide="ignore", invalid="ignore"):  # a plan is free, and no algorithm rounds it
            self.rounded = self.fees.min() * 2 ** np.floor(np.log2(self.fees / self.fees.min()))
        self.beta = trace.options.get("beta", 1)
        self.goals = self.beta * self.fees  # what bids must pass
        self.prices = self.links + np.where(np.isin(range(len(self.fees)), list(self.was_open)), 0, self.goals)
        self.gauges, self.x, self.one = self.arrival.gauges, trace.options.get("x"), "metric" in trace.algorithm[:6]
        self.gained = [j for j in self.arrival.opened if j in self.main] + sorted(
            self.main & self.was_open - self.was_main
        )

    def nearest(self, among):
        return min(among, key=lambda j: self.links[j])

    def radius(self, among):
        return self.scenario.distances[self.i, self.nearest(among)] / self.x

    def offers(self, j, among):
        """What each client so far would save by `j`, if `among` were the ones open."""
        costs = self.scenario.matrix[: self.i + 1]
        needs = np.ones(self.i + 1, dtype=int) if self.one else self.scenario.needs[: self.i + 1]
        return np.maximum(np.sort(costs[:, list(among)])[range(self.i + 1), needs - 1] - costs[:, j], 0)


def reads(text, value):
    """Whether `value`, rounded to the digits of `text`, is that text. Dropped zeros count, up to three digits."""
    shown = float(text.replace(",", ""))
    return abs(shown - value) <= min(0.5 * 10.0 ** -len(text.partition(".")[2]), 0.00501 * abs(value)) + 1e-12


def among(listed, facilities):
    names, more = re.findall(r"\b[A-Z]\b", listed), re.search(r"\d+", listed)
    return {ord(n) - 65 for n in names} <= set(facilities) and len(names) + int(more[0] if more else 0) == len(
        facilities
    )


def times(p, shown):
    return reads(shown or "1", p.beta)


def paid(p, j, payers, total, beta, cost):
    before = p.was_main | set(p.gained[: p.gained.index(j)])
    offers = p.offers(j, before)
    fits = int(payers) == (offers > 0).sum() and reads(total, offers.sum()) and reads(cost, p.fees[j])
    return fits and times(p, beta) and float(total) > p.beta * float(cost)


def runner_up(p, j, had, cost, verdict, winner, now):
    before, after, won = p.offers(j, p.was_main).sum(), p.offers(j, p.main).sum(), p.gained[0]
    fits = reads(had, before) and reads(cost, p.goals[j]) and ("surplus" in verdict) == (before > p.goals[j])
    fits &= before - p.goals[j] <= p.offers(won, p.was_main).sum() - p.goals[won]
    return fits and (winner == won and reads(now, after) and after < before if now else after == pytest.approx(before))


def no_coin(p, j, rule, own, other, rival):
    ahead = {
        "only the nearest of a cost class does": p.rounded[rival] == p.rounded[j],
        "it is no nearer than a cheaper facility": p.rounded[rival] < p.rounded[j],
        "it is no nearer than a main facility": rival in p.was_main,
    }[rule]
    fits = reads(own, p.links[j]) and reads(other, p.links[rival]) and p.links[rival] <= p.links[j]
    return ahead and fits and not p.gauges.values[j] > 0


def lost_coin(p, j, saving, cost):
    rival = p.nearest(p.was_main | set(np.flatnonzero(p.rounded < p.rounded[j])))
    return j not in p.main and coin(p, j, saving, rival) and reads(cost, p.rounded[j])


def costs(p, j, rounded, full):
    return reads(rounded, p.rounded[j]) and reads(full or rounded, p.fees[j])


def lifted(p, j, link, fee, rise):
    before = p.trace.arrivals[p.i - 1].gauges.values[j] if p.i else 0
    fits = reads(link, p.links[j]) and reads(fee, p.fees[j])
    return fits and (reads(rise, p.gauges.values[j] - before) if rise else p.gauges.values[j] == before)


def short(p, j, link, fee, rise, fraction, threshold):
    fits = j == p.nearest(p.closed) and p.gauges.values[j] <= p.gauges.targets[j]
    return fits and lifted(p, j, link, fee, rise) and passed(p, j, fraction, threshold)


def increases(p, rounds, count):
    loops = [event.count for event in explain(p.trace, p.i).events if isinstance(event, Repeat)]
    return len(loops) == int(rounds or 1) and sum(loops) == int(count.replace(",", ""))


def coin(p, j, saving, rival):
    return reads(saving, p.links[rival] - p.links[j]) and j == p.nearest(np.flatnonzero(p.rounded == p.rounded[j]))


def ball(p, distance, x, radius, j):
    before = p.was_main | set(p.gained[: p.gained.index(j)] if j in p.gained else ())
    fits = reads(distance, p.radius(before) * p.x) and reads(x, p.x) and reads(radius, p.radius(before))
    return fits and p.scenario.distances[p.i, j] <= 2 * p.radius(before)


def weighed(p, distance, x, radius, j, rounded, full, verdict, potential):
    covered = (j in p.gained) == (verdict == "covered by") == (p.gauges.values[j] >= p.rounded[j])
    return (
        ball(p, distance, x, radius, j)
        and costs(p, j, rounded, full)
        and covered
        and reads(potential, p.gauges.values[j])
    )


def passed(p, j, fraction, threshold):
    return reads(fraction, p.gauges.values[j]) and reads(threshold, p.gauges.targets[j]) and fraction != threshold


def last_graph(p):
    return explain(p.trace, p.i).events[-2].picture


def flows(p):
    return np.minimum(last_graph(p).opening.fractions, last_graph(p).client.fractions)


def carried(p, k, j, flow, threshold):
    fits = reads(flow, flows(p)[j]) and reads(threshold, p.gauges.targets[j]) and flows(p)[j] > p.gauges.targets[j]
    return fits and j in p.arrival.opened and int(k) == p.k == pytest.approx(flows(p).sum())


def lowest_price(p, j, price):
    due = np.where(np.isin(range(len(p.fees)), p.closed), p.prices, np.inf)
    return p.i > 0 or (reads(price, p.prices[j]) and p.prices[j] <= due.min())


ROUNDED = r"(?:rounded )?cost of {N}(?: \({N}(?: in full|, down to 1, 2, 4… times the lowest)\))?"
PRICED = r"{F} \(link {N}, opening {N}\)"
TIMES = r"(?:{N} × )?"
DEEDS = {
    r"^Client {N}": lambda p, n: int(n) == p.i + 1,
    r"(?<= )opened {L}": lambda p, names: among(names, p.arrival.opened),
    r"connected to {L} for {N}": lambda p, names, n: (
        among(names, p.arrival.connected) and reads(n, p.links[list(p.arrival.connected)].sum())
    ),
}
CLAIMS = {
    **DEEDS,
    # The framework
    r"the filler {L} became a main facility": lambda p, names: among(names, p.main & p.was_open - p.was_main),
    r"it needs {N}, so facilit(?:y|ies) {L} came as the cheapest fillers?, at {N}": lambda p, k, names, n: (
        int(k) == p.k
        and among(names, new := sorted(set(p.arrival.opened) - p.main))
        and reads(n, p.fees[new].sum())
        and p.fees[new].max() <= p.fees[p.closed].min(initial=np.inf)
    ),
    r"with nothing open, facility {F} was the cheapest to open and reach, at {N} \+ {N}": lambda p, j, fee, link: (
        not p.was_open and j == p.prices.argmin() and reads(fee, p.fees[j]) and reads(link, p.links[j])
    ),
    r"with nothing open, facility {F} was the nearest of the cheapest class, "
    r"where any cost below {N} is rounded down to {N}": (
        lambda p, j, below, least: (
            not p.was_open
            and reads(least, p.fees.min())
            and reads(below, 2 * p.fees.min())
            and j == p.nearest(np.flatnonzero(p.fees < 2 * p.fees.min()))
        )
    ),
    # Offers and bids
    r"for {F}, {N} clients? had bid {N}, more than " + TIMES + "its cost of {N}": paid,
    r"{N} clients? had (?:offered|bid) {N}, more than " + TIMES + "its cost of {N}": lambda p, *sums: paid(
        p, p.gained[0], *sums
    ),
    r"{F} had {N} of {N}, (too little|but only the largest surplus opens)"
    r"(?:; measured against {F} too, its \w+ fall to {N})?": runner_up,
    r"no facility's (?:offers|bids) have passed " + TIMES: lambda p, beta: (
        times(p, beta) and all(p.offers(j, p.main).sum() <= p.goals[j] for j in p.closed)
    ),
    r"too few were open for it, so it took the lowest prices \(connection \+ " + TIMES: lambda p, beta: (
        times(p, beta) and len(p.was_open) < p.k
    ),
    r"(?<!than ){F} at {N}": lowest_price,
    # Meyerson
    r"no closed facility was nearer than (?=the nearest)": lambda p: p.links[p.nearest(p.main)] == p.links.min(),
    r"{F} would save {N} over the cheaper {F}": lambda p, j, n, rival: (
        coin(p, j, n, rival) and p.fees[rival] < p.fees[j]
    ),
    r"{F} would save {N} over (?=the nearest)": lambda p, j, n: coin(p, j, n, p.nearest(p.was_main)),
    rf"against its {ROUNDED}": lambda p, *shown: any(costs(p, j, *shown) for j in p.gained),
    r"{F} got no coin, as ([a-z ]+) \(link {N}, against {N} to {F}\)": no_coin,
    r"; the coin for {F} lost, at a chance of (?={N} ÷ {N})": lost_coin,
    r"{N} ÷ {N} = {N}%": lambda p, *shown: (
        (n := [float(text) for text in shown]) and abs(100 * n[0] / n[1] - n[2]) <= 0.5 + n[2] / 100
    ),
    r"(?<=chance was )100%": lambda p: (p.gauges.values[p.gained] == 1).any(),
    # Fotakis
    r"radius {N}, reached no closed facility": lambda p, radius: (
        reads(radius, p.radius(p.main)) and (p.scenario.distances[p.i, p.closed] > p.radius(p.main)).all()
    ),
    r"radius {N} ÷ {N} = {N}, reached {F}, whose " + ROUNDED + " is ([a-z ]+) (?=the {N})": weighed,
    r"the {N} that the client would pay to reach (the nearest \w+ facility|the new one), {F}": lambda p, n, which, j: (
        reads(n, p.links[j]) and (j in p.gained if "new" in which else CLAIMS[NEAREST](p, which.split()[2], j))
    ),
    r"the {N} that the ball's {N} unsatisfied clients pay to reach their nearest main": lambda p, n, count: (
        1 < int(count) <= p.i + 1 and any(reads(n, value) for value in p.gauges.values)
    ),
    r"{F}, {N} away, lies outside the ball": lambda p, j, n: (
        reads(n, p.scenario.distances[p.i, j]) and p.scenario.distances[p.i, j] > p.radius(p.was_main)
    ),
    r"{F} was reached too, but (?:it is no nearer to the centre|its rounded cost is higher, at {N})": lambda p, j, n: (
        p.gauges.values[j] == p.gauges.values[won := p.gained[0]]
        and (reads(n, p.rounded[j]) and p.rounded[j] > p.rounded[won] if n else p.rounded[j] == p.rounded[won])
    ),
    (NEAREST := r"the nearest (main|open) facility, {F}"): lambda p, kind, j: (
        j == p.nearest(p.was_main if kind == "main" else p.was_open)
    ),
    # Fractions
    r"{F}'s fraction, {N}, passed its threshold of {N}": passed,
    r"{N} > {N} at {F}": lambda p, fraction, threshold, j: passed(p, j, fraction, threshold),
    r"cheap paths fastest, until they added up to 1(?: in each of {N} rounds)?, and {N} increases?": increases,
    rf"lifted {PRICED} by {{N}}": lifted,
    rf"{PRICED} (?:by {{N}}, to only|stayed at) {{N}} of {{N}}": short,
    r"and \d+ more\)": lambda p: len(p.arrival.opened) > 4,
    r"their fractions, {N} or more, passed the shared threshold of {N}": lambda p, least, threshold: (
        reads(threshold, p.gauges.targets[0]) and any(reads(least, p.gauges.values[j]) for j in p.arrival.opened)
    ),
    r"the cheapest to finish, through {L}": lambda p, names: all_of(names, p.arrival.connected),
    r"it needs {N}, but every": lambda p, k: int(k) == p.k < len(p.arrival.connected),
    r"it keeps the (?:{N} )?cheapest of the {N} links?": lambda p, k, n: int(k or 1) == p.k <= int(n),
    # k-flow
    r"once its paths carried {N} in all, the one through facility {F} carried {N}, past its threshold of {N}": carried,
    r"no closed facility whose path passed its threshold would serve it better": lambda p: (
        not any(
            flows(p)[j] > p.gauges.targets[j] and p.links[j] < p.links[list(p.arrival.connected)].max()
            for j in p.closed
        )
    ),
    r"too few paths passed their thresholds, so it filled up with {L}": lambda p, names: (
        all_of(names, p.arrival.opened) and (flows(p) > last_graph(p).thresholds).sum() < p.k
    ),
    # Greedy
    r"{N} \+ {N} at {F}": lambda p, link, fee, j: reads(link, p.links[j]) and reads(fee, p.fees[j]),
    r"the next best, {F}, would have cost {N}": lambda p, j, n: j == p.prices.argsort()[p.k] and reads(n, p.prices[j]),
    r"no closed facility would have saved it more": lambda p: (
        p.prices[p.closed] >= p.links[list(p.arrival.connected)].max()
    ).all(),
}


OPTIONS = {
    "metric-fotakis": [{"x": 3}],
    "nonmetric": [{"alpha": 0.3}],
    "k-primal-dual": [{}, {"beta": 2.5}, {"beta": 0.5}],
    "planned": [{}, {}, {"beta": 0.5}],
    "hedged": [{}, {"trust": 0.9}, {"trust": 1, "beta": 2}],
    "hedged-k-flow": [{}, {"trust": 0.9}, {"trust": 1, "beta": 2}],
    "k-flow": [{}, {"alpha": 0.6}],
}


def runs(algorithm):
    choices = OPTIONS.get(algorithm, [{}])
    yield Run(towns(), algorithm, gauged=True).advance(towns())
    for seed in range(6):
        board = mfl.generate(9, 14, k=3, mixed_k=True, seed=seed, opening_cost=20 + 12 * seed, spread=0.9)
        board = replace(board, clients=[replace(c, weight=1 + i % 3 * (seed % 2)) for i, c in enumerate(board.clients)])
        board = with_plan(board, range(seed, 9, 4))
        yield Run(board, algorithm, seed, choices[seed % len(choices)], gauged=True).advance(board)


def unclaimed(picture, text, claims):
    """What is left of a text once each claim in it has been checked and struck out."""
    rest = text
    for pattern, holds in claims.items():
        compiled = re.compile(pattern.format(**PARTS))
        for found in compiled.finditer(rest):
            is_facility = ["{L}" not in pattern and re.fullmatch("[A-Z]", part or "") for part in found.groups()]
            parts = [ord(part) - 65 if one else part for part, one in zip(found.groups(), is_facility, strict=True)]
            assert holds(picture, *parts), f"“{found[0]}” is false in: {text}"
        rest = compiled.sub("…", rest)
    return rest


def alone(trace, algorithm, scenario=None):
    """What a run that `trace` quotes would do by itself."""
    scenario, names = scenario or trace.scenario, [option.name for option in find(algorithm).options]
    options = {name: value for name, value in trace.options.items() if name in names}
    return Run(scenario, algorithm, trace.seed, options, gauged=True).advance(scenario)


def bidding(trace):
    free = [replace(facility, cost=0) if facility.planned else facility for facility in trace.scenario.facilities]
    return alone(trace, "k-primal-dual", replace(trace.scenario, facilities=free))


def all_of(names, facilities):
    return {ord(n) - 65 for n in re.findall("[A-Z]", names)} <= set(facilities)


def planned_rest(trace, i, text, bids):
    board, background, plan = Picture(trace, i), Picture(bids, i), set(trace.scenario.planned)
    ready = [j for j in board.closed if j in plan | background.main]
    claims = {
        r"{L} (?:is|are) in the plan, and this client is the first to use": lambda p, names: (
            among(names, plan & set(p.arrival.opened)) and all_of(names, p.arrival.connected)
        ),
        r"earlier bids had paid for {L}": lambda p, names: among(
            names, set(p.arrival.opened) & background.was_open - plan
        ),
        r"no closed facility that is planned, or paid for by bids, would serve it better": lambda p: (
            p.links[ready] >= p.links[list(p.arrival.connected)].max()
        ).all(),
    }
    return unclaimed(background, unclaimed(board, text, claims), CLAIMS)


def test_each_sentence_of_planned_is_true_of_the_board_and_of_its_bids():
    for trace in runs("planned"):
        bids = bidding(trace)
        for i in range(len(trace.arrivals)):
            rest = unclaimed(Picture(trace, i), sentence(trace, i), DEEDS)
            assert not LOADED.search(planned_rest(trace, i, rest, bids)), sentence(trace, i)


@pytest.mark.parametrize(("hedge", "fallback"), [("hedged", "nonmetric-lazy"), ("hedged-k-flow", "k-flow")])
def test_each_sentence_of_a_hedge_is_true_of_the_board_and_of_the_run_that_leads(hedge, fallback):
    def leads(p, name, a, sign, trust, b):
        totals = [run.arrivals[p.i].total for run in (planned, lazy)]
        ahead = totals[0] <= p.trace.options["trust"] * totals[1]
        fits = reads(a, totals[0]) and reads(b, totals[1]) and reads(trust, p.trace.options["trust"])
        return fits and (name, sign) == (("planned", "≤") if ahead else (fallback.removeprefix("nonmetric-"), ">"))

    claims = {
        **DEEDS,
        r"the (planned|lazy|k-flow) run leads \(totals: planned {N} (.) {N} × (?:lazy|k-flow) {N}\)": leads,
        r"has {L} open already": lambda p, names: among(names, set(p.arrival.opened) & Picture(leader, p.i).was_open),
    }
    quoted = set()
    for trace in runs(hedge):
        planned, lazy, bids = alone(trace, "planned"), alone(trace, fallback), bidding(trace)
        for i in range(len(trace.arrivals)):
            leader = planned if "planned run leads" in (told := sentence(trace, i)) else lazy
            rest = unclaimed(Picture(trace, i), told, claims)
            rest = unclaimed(Picture(lazy, i), rest, CLAIMS) if leader is lazy else planned_rest(planned, i, rest, bids)
            assert not LOADED.search(rest), told
            quoted |= {leader.algorithm} if "in that run" in told else set()
    assert quoted == {"planned", fallback}


@pytest.mark.parametrize("algorithm", [a for a in mfl.algorithm_ids() if not find(a).follows_plan])
def test_each_sentence_is_true_of_the_board(algorithm):
    for trace in runs(algorithm):
        for i in range(len(trace.arrivals)):
            rest = unclaimed(Picture(trace, i), sentence(trace, i), CLAIMS)
            assert not LOADED.search(rest), sentence(trace, i)


STEP_CLAIMS = {
    r"The nearest main facility, {F}, would cost this client {N}": lambda p, j, n: (
        j == p.nearest(p.was_main) and reads(n, p.links[j])
    ),
    r"The nearest main facility, {F}, is {N} away": lambda p, j, n: (
        j == p.nearest(p.was_main) and reads(n, p.scenario.distances[p.i, j])
    ),
    r"No other facility is nearer": lambda p: p.links[p.nearest(p.was_main)] == p.links.min(),
    r"Nothing is open yet": lambda p: not p.was_open,
    r"{F} is offered {N} by {N} clients?, and costs {N}": lambda p, j, total, payers, cost: (
        reads(total, p.offers(j, p.was_main).sum())
        and int(payers) == (p.offers(j, p.was_main) > 0).sum()
        and reads(cost, p.fees[j])
    ),
    r"{F} was open as a filler": lambda p, j: j in p.was_open - p.was_main,
    r"{F} has the lowest price: {N} to connect": lambda p, j, n: j == p.prices.argmin() and reads(n, p.links[j]),
    r"{F} has the lowest price, {N}: {N} to connect and " + TIMES + "{N} to open": lambda p, j, _, link, beta, fee: (
        reads(link, p.links[j]) and times(p, beta) and reads(fee, p.fees[j])
    ),
    r"(?:That opens|, (?:so|and) open|Open(?:ing)?) {L}": lambda p, names: all_of(names, p.arrival.opened),
    r"the first use of {L}, so pay {N}": lambda p, names, n: (
        among(names, p.arrival.opened) and reads(n, p.fees[list(p.arrival.opened)].sum())
    ),
}


@pytest.mark.parametrize("algorithm", mfl.algorithm_ids())
def test_each_step_is_true_of_the_board_and_of_its_bars(algorithm):
    for trace in islice(runs(algorithm), 3):
        bids = bidding(trace) if algorithm == "planned" else None
        for i, told in zip(range(12), explain_all(trace), strict=False):
            picture = Picture(trace, i)
            for step in map(told.step, range(told.count())):
                unpaid = bids and step.text.startswith("(Background")
                unclaimed(Picture(bids, i) if unpaid else picture, step.text, STEP_CLAIMS)
                if step.connected and (cost := re.search(rf"for ({NUMBER})(?!.*Keep)", step.text)):
                    assert reads(cost[1], picture.links[list(step.connected)].sum())
                for bar in step.picture.bars if isinstance(step.picture, Bars) else ():
                    numbers = re.findall(NUMBER, bar.note)
                    if "%" not in bar.note and step.line not in ("alone", "crowd"):  # there the bar is cut short
                        assert reads(numbers[0], sum(part.value for part in bar.parts))
                    assert " of " not in bar.note or reads(numbers[-1], bar.target)


@pytest.mark.parametrize("algorithm", mfl.algorithm_ids())
def test_no_name_stands_where_it_would_read_as_a_word(algorithm):
    """“I would save” is facility I. So a bare name may be followed only by words that an object can have."""
    may_follow = {"and", "for", "at", "by", "too", "lost", "open", "costs", "became"}
    for trace in islice(runs(algorithm), 4):
        texts = [sentence(trace, i) for i in range(len(trace.arrivals))]
        for told in islice(explain_all(trace), 12):
            texts += [told.step(n).text for n in range(told.count())]
        for text in texts:
            bare = re.sub(rf"[Ff]acilit(?:y|ies) {PARTS['L']}", "it", text)
            assert set(re.findall(r"\b[A-I](?: \(.*?\))? ?('s|(?<= )[a-z]+)", bare)) <= may_follow, text
            assert not re.search(r"(?:^|[.;] )[A-I]\b|backup|option", bare), text


def test_a_filler_that_is_nearer_makes_the_nearest_open_facility_false():
    trace = next(runs("metric-fotakis"))
    with pytest.raises(AssertionError, match="is false"):
        unclaimed(Picture(trace, 6), sentence(trace, 6).replace("nearest main", "nearest open"), CLAIMS)
