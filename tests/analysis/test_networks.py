"""Each network of a briefing against brute force over all open sets, with every set of failures counted out."""

from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import pytest

import mfl
from mfl.analysis.backups import comparison
from mfl.analysis.backups.briefing import Worker
from mfl.analysis.backups.exact import Found, Problem
from mfl.analysis.backups.sites import overloaded, sites
from mfl.optimum.live.watcher import settled
from tests.briefings import brief, with_sites

SITES = 6
DOWN = np.array(list(product([False, True], repeat=SITES)))  # cases × facilities


def drawn(seed):
    """Two sites are open today, and on odd seeds some links are missing."""
    rng = np.random.default_rng(seed)
    scenario = mfl.generate(SITES, 8, k=3, seed=seed, mixed_k=True, opening_cost=90)
    clients = [replace(c, weight=rng.uniform(0.2, 5), name=f"c{i}") for i, c in enumerate(scenario.clients)]
    if seed % 2:
        rows = scenario.distances.copy()
        rows[np.arange(8), rng.integers(2, SITES, 8)] = np.inf
        clients = [replace(client, costs=row) for client, row in zip(clients, rows, strict=True)]
    scenario = replace(scenario, clients=clients, costs=mfl.Matrix() if seed % 2 else scenario.costs)
    return with_sites(scenario, cost={0: 0, 1: 0}, yearly_cost={0: 60, 1: 300}, name=dict(enumerate("UVWXYZ")))


def expected(scenario, opened, links, assumed):
    """What a network pays, and the demand that it has cut off, as the mean over all sets of failed sites."""
    facilities = [scenario.facilities[j] for j in opened]
    paid = sum(f.cost + (f.yearly_cost or 0) * assumed.yearly for f in facilities)
    odds, lost = np.where(DOWN, assumed.chance, 1 - assumed.chance).prod(axis=1), 0
    for client, row, own in zip(scenario.clients, scenario.matrix, links, strict=True):
        in_use = np.where(DOWN[:, own], np.inf, row[own]).min(axis=1)
        lost += client.weight * odds @ np.isinf(in_use)
        in_use[np.isinf(in_use)] = 0
        paid += odds @ (in_use + assumed.standby * (row[own].sum() - in_use))
    return paid, lost


def choices(scenario, k, farthest):
    """For each client, how many connections it is to get, and from which sites, the nearest first."""
    for client, row in zip(scenario.clients, scenario.distances, strict=True):
        linked = [j for j in row.argsort() if row[j] < np.inf and scenario.facilities[j].must != "shut"]
        near = [j for j in linked if row[j] <= (farthest or np.inf)] or linked[:1]
        yield min(k or client.k or scenario.k, len(near)), near


def brute_force(scenario, k, assumed):
    musts = {j for j, facility in enumerate(scenario.facilities) if facility.must == "open"}
    wanted, bills = list(choices(scenario, k, assumed.farthest)), []
    for opened in (each for count in range(SITES + 1) for each in combinations(range(SITES), count)):
        links = [[j for j in near if j in opened][:need] for need, near in wanted]
        if musts <= set(opened) and all(len(own) == need for own, (need, _) in zip(links, wanted, strict=True)):
            bills.append(expected(scenario, opened, links, assumed))
    return min(bills)


STANDBY = [(1, 0.05), (0.4, 0.3), (0.1, 0.05), (0, 0.2), (0, 0), (0, 1)]
FORCED = [{}, {3: "open"}, {0: "shut"}, {1: "open", 4: "shut", 5: "open"}]
CASES = list(enumerate(product(STANDBY, FORCED, [None, 55, 25])))


def case(number, algorithm=None):
    (standby, chance), must, farthest = CASES[number][1]
    scenario = with_sites(drawn(number), must=must)
    assumed = {"standby": standby, "chance": chance, "farthest": farthest, "yearly": number % 5 < 3}
    return brief(scenario, algorithm, outage_cost=400, **assumed)


@pytest.mark.parametrize("number", range(len(CASES)))
def test_each_network_for_known_customers_is_the_best_of_all(number):
    briefing = case(number)
    scenario, assumed = briefing.scenario, briefing.assumptions
    assert len(briefing.alternatives) > 1 or assumed.farthest
    for each in briefing.alternatives:
        prospect, best = briefing.prospect(each), brute_force(scenario, each.k, assumed)
        assert (prospect.cost, prospect.demand_lost) == pytest.approx(best) and not each.gap
        assert expected(scenario, each.open, each.links, assumed) == pytest.approx(best)
        assert each.keeps_the_rules and each.trace.cost.total == pytest.approx(each.cost)
    today = [
        sorted([0, 1], key=row.__getitem__)[:need] for row, need in zip(scenario.matrix, scenario.needs, strict=True)
    ]
    now = briefing.prospects[0]
    assert (now.cost, now.demand_lost) == pytest.approx(expected(scenario, [0, 1], today, assumed))


@pytest.mark.parametrize("number", range(0, len(CASES), 5))
def test_an_online_network_keeps_the_rules_and_is_priced_alike(number):
    briefing = case(number, ["hedged", "nonmetric-lazy"][number % 2])
    scenario, assumed = briefing.scenario, briefing.assumptions
    for each in briefing.alternatives:
        prospect = briefing.prospect(each)
        bill = expected(scenario, each.open, each.links, assumed)
        assert (prospect.cost, prospect.demand_lost) == pytest.approx(bill)
        assert each.keeps_the_rules and each.cost >= briefing.optimum(each.k).cost * (1 - 1e-12)
        for links, (need, near) in zip(each.links, choices(scenario, each.k, assumed.farthest), strict=True):
            assert len(links) == need and set(links) <= set(near) & set(each.open)
        listed = sites(each, assumed.chance)
        assert sum(site.connection_cost for site in listed) == pytest.approx(each.paid.connection)


@pytest.mark.parametrize("number", [10, 16, 35, 47])
def test_the_story_has_the_optimum_of_each_prefix(number):
    briefing = case(number)
    problem = Problem(briefing.rules, None, briefing.standby, as_they_come=True)
    best = problem.prefixes(settled(problem, 60))
    for count in (1, 5, 8):
        cost, _ = brute_force(briefing.scenario.prefix(count), None, briefing.assumptions)
        assert best.proved[count] and best.upper[count] == pytest.approx(cost)
    assert best.open[8] == briefing.own.open and best.upper[0] == 0


@pytest.mark.parametrize("seed", range(10))
def test_the_order_of_the_rows_changes_nothing_even_on_ties(seed):
    rng = np.random.default_rng(seed)
    facilities = [mfl.Facility(name=f"s{j}", x=j % 3, y=j // 3, cost=2 * (j > seed % 2 - 1)) for j in range(9)]
    clients = [mfl.Client(name=f"c{i}", x=x, y=y) for i, (x, y) in enumerate(rng.integers(0, 5, (12, 2)) / 2)]

    def answer():
        shuffled = [[items[n] for n in rng.permutation(len(items))] for items in (facilities, clients)]
        briefing = brief(mfl.Scenario(*shuffled, 1, mfl.Manhattan()), None, standby=[1, 0.25][seed % 2], outage_cost=30)
        names = np.array(briefing.scenario.names)
        networks = [
            (
                each.cost,
                set(names[list(each.open)]),
                {client.name: list(names[links]) for client, links in zip(shuffled[1], each.links, strict=True)},
            )
            for each in briefing.networks
        ]
        return networks, briefing.recommended.name, briefing.assumptions

    assert answer() == answer() == answer()


@pytest.mark.parametrize("algorithm", [None, "hedged"])
@pytest.mark.parametrize("number", [0, 3, 7, 12, 16, 21, 30, 44])
def test_at_each_break_even_the_recommendation_changes(number, algorithm):
    briefing = case(number, algorithm)
    assumed = briefing.assumptions

    def best(**changes):
        return replace(briefing, assumptions=replace(assumed, **changes)).recommended.name

    turns = comparison.break_evens(briefing.prospects)
    assert len(turns) > 1
    for before, turn in pairwise(turns):
        assert [best(outage_cost=turn.at * side) for side in (1 - 1e-9, 1 + 1e-9)] == [before.to.name, turn.to.name]
    if algorithm or assumed.standby == 1:  # otherwise none is stated
        lower, higher = comparison.turns_of_chance(briefing.prospects, assumed.chance, 400)
        assert lower or higher
        for turn, step in ((lower, -1e-7), (higher, 1e-7)):
            assert not turn or [best(chance=turn.at - step), best(chance=turn.at + step)] == [best(), turn.to.name]


def test_today_is_recommended_only_if_it_is_cheaper_and_keeps_the_rules():
    """The plan opens a site that does not pay."""
    two = [mfl.Facility(cost=0), mfl.Facility(cost=9)]
    scenario = mfl.Scenario(two, [mfl.Client(costs=[8, 1]), mfl.Client(costs=[1, 8])], costs=mfl.Matrix())
    eager = with_sites(scenario, planned={1: True})
    assert brief(eager, "planned", outage_cost=0).recommended.is_today
    assert brief(eager, "planned", outage_cost=0, farthest=7).recommended.k == 1
    assert brief(with_sites(eager, must={1: "open"}), "planned", outage_cost=0).recommended.k == 1
    known = brief(scenario, None, outage_cost=0)
    assert known.recommended.k == 1 and known.recommended.is_like(known.today) and known.today not in known.candidates


def load(network, site, failed):
    scenario, demand = network.scenario, 0
    for links, row, weight in zip(network.links, scenario.matrix, scenario.weights, strict=True):
        if min(set(links) - {failed}, key=row.__getitem__, default=None) == site:
            demand += weight
    return demand


def test_overloads_agree_with_failing_each_site():
    flags = set()
    for seed in range(4):
        for each in brief(with_sites(drawn(seed), capacity={j: 3 + j for j in range(1, SITES)}), None).networks:
            for site in sites(each, 0.05):
                j, room = site.facility, 3 + site.facility if site.facility else np.inf
                worst = max(load(each, j, failed) for failed in range(SITES) if failed != j)
                assert site.demand == pytest.approx(load(each, j, None))
                assert [site.peak, load(each, j, site.peak_after)] == pytest.approx([worst, worst])
                assert site.overloaded == (site.demand > room) == (j in overloaded(each, ()))
                assert (j in overloaded(each, [site.peak_after])) == (worst > room)
                assert site.overloaded_by_a_failure == (worst > max(room, site.demand + 1e-9))
                flags.add((site.overloaded, site.overloaded_by_a_failure))
    assert len(flags) == 4


def test_a_forecast_is_planned_again_for_each_k_and_price():
    plane = mfl.generate(8, 30, seed=2, opening_cost=300)
    facilities, places = (
        [replace(each, y=0.8 * each.y) for each in side] for side in (plane.facilities, plane.clients)
    )
    foreseen = mfl.plan(mfl.Scenario(facilities, places, 1, mfl.GreatCircle()), places)
    cheap = replace(foreseen, costs=mfl.GreatCircle(0.01))
    for k in (1, 2, 3):
        best = mfl.solve(replace(cheap, k=k))
        assert best.open != foreseen.planned
        informed, saving = brief(cheap, "planned").forecast_saving(k)
        assert informed.open == best.open and informed.cost == pytest.approx(best.total) and saving >= 0
    marks_alone = replace(cheap, forecast=())
    assert brief(marks_alone, "planned").online(2).cost == mfl.run(replace(marks_alone, k=2), "planned").cost.total


def test_an_unfinished_solve_recommends_nothing_and_is_asked_again():
    class Slow(Worker):
        def solve(self, problem):
            return Found(range(SITES), 1e6, finished=False)

    waiting = replace(brief(drawn(0), None, outage_cost=400), worker=Slow())
    assert waiting.solving and waiting.recommended is None
    done = replace(waiting, worker=Worker())
    assert done.recommended and replace(done, worker=Slow()).alternatives == done.alternatives


def test_a_customer_with_only_shut_sites_is_named():
    scenario = mfl.Scenario(
        [mfl.Facility(cost=1, must="shut")] * 2, [mfl.Client(costs=[1, 2], name="Al")], costs=mfl.Matrix()
    )
    with pytest.raises(mfl.InputError, match=r"Al.*must stay shut"):
        brief(scenario, None)
