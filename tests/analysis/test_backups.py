"""Expected losses against enumeration, storms against simulation, and the recommendation against its break-evens."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

import mfl
from mfl.analysis.backups import comparison
from mfl.analysis.backups.discs import Discs
from mfl.analysis.backups.sites import coverage, sites
from mfl.analysis.failures import drill
from mfl.scenarios.demos import DEMOS, made_up_outage
from tests.briefings import brief


def weighted(seed):
    rng = np.random.default_rng(seed)
    scenario = mfl.generate(6, 10, k=3, seed=seed, mixed_k=True, opening_cost=40)
    return replace(scenario, clients=[replace(c, weight=rng.uniform(0.2, 5)) for c in scenario.clients])


def cut_off(alternative, down):
    """Cases × clients, from cases × facilities."""
    return np.column_stack([down[:, list(links)].all(axis=1) for links in alternative.trace.solution.connections])


@pytest.mark.parametrize("seed", range(6))
def test_losses_agree_with_enumeration(seed):
    scenario, chance = weighted(seed), [0, 1, 0.05, 0.3, 0.7, 0.001][seed]
    briefing = brief(scenario, mfl.algorithm_ids()[seed], chance=chance)
    down = np.array(list(product([False, True], repeat=6)))
    odds = np.where(down, chance, 1 - chance)
    assert {each.k for each in briefing.alternatives} == {1, 2, 3, 4, None}
    for prospect in briefing.prospects:
        lost = cut_off(prospect.alternative, down) @ scenario.weights
        assert prospect.loss(7) == pytest.approx(7 * odds.prod(axis=1) @ lost)
        for site in sites(prospect.alternative, chance):
            j = site.facility
            others = np.delete(odds, j, axis=1).prod(axis=1)
            assert site.at_stake == pytest.approx((others * np.where(down[:, j], 1, -1)) @ lost, abs=1e-9)
            assert site.cut_off_alone == pytest.approx(lost[2 ** (5 - j)])


@pytest.mark.parametrize("seed", range(8))
def test_the_recommendation_changes_at_each_break_even_and_nowhere_else(seed):
    briefing = brief(weighted(seed), ["greedy", "metric-meyerson"][seed % 2], chance=0.05 + seed / 12)
    prospects = {prospect.alternative: prospect for prospect in briefing.prospects}
    turns = comparison.break_evens(briefing.prospects)

    def best(outage_cost, chance=briefing.assumptions.chance):
        return replace(
            briefing, assumptions=replace(briefing.assumptions, outage_cost=outage_cost, chance=chance)
        ).recommended

    assert turns[-1].to.k == 4
    for before, turn in pairwise(turns):
        assert prospects[before.to].total(turn.at) == pytest.approx(prospects[turn.to].total(turn.at))
        assert (best(turn.at * (1 - 1e-9)), best(turn.at * (1 + 1e-9))) == (before.to, turn.to)
    for outage_cost in np.geomspace(1, 1e7, 30):
        assert best(outage_cost) is [turn.to for turn in turns if turn.at < outage_cost][-1]
    for outage_cost in (300, 5000):
        now = best(outage_cost)
        lower, higher = comparison.turns_of_chance(briefing.prospects, briefing.assumptions.chance, outage_cost)
        between = np.linspace(lower.at if lower else 0, higher.at if higher else 1, 20)[1:-1]
        assert {best(outage_cost, chance) for chance in between} == {now}
        for turn, step in ((lower, -1e-7), (higher, 1e-7)):
            assert not turn or (best(outage_cost, turn.at - step), best(outage_cost, turn.at + step)) == (now, turn.to)


@pytest.mark.parametrize("chance", [0, 1])
def test_no_backup_pays_if_sites_never_fail_or_always_do(chance):
    briefing = brief(weighted(1), chance=chance, outage_cost=1e9)
    for prospects in (briefing.prospects, briefing.storm_prospects):
        assert [turn.to.k for turn in comparison.break_evens(prospects)] == [1]


@pytest.mark.parametrize("on_earth", [False, True])
def test_storm_losses_agree_with_a_simulation(on_earth):
    """Storms are thrown on a square, or on the whole globe, where the sites lie around the pole and across 180°."""
    rng, scenario, chance, cases = np.random.default_rng(0), weighted(2), 0.3, 30_000
    radius = 3000 if on_earth else 30
    if on_earth:
        moved = [
            [replace(each, x=3.6 * each.x - 180, y=50 + 0.4 * each.y) for each in items]
            for items in (scenario.facilities, scenario.clients)
        ]
        scenario = mfl.Scenario(*moved, 3, mfl.GreatCircle(0.01))
    share = (1 - np.cos(radius / 6371.0088)) / 2 if on_earth else np.pi * radius**2 / 160**2
    counts = rng.poisson(-np.log(1 - chance) / share, cases)
    x, y = rng.uniform(-1, 1, (2, counts.sum()))
    eyes = np.column_stack([180 * x, np.degrees(np.arcsin(y))] if on_earth else [50 + 80 * x, 50 + 80 * y])
    hit = (mfl.GreatCircle() if on_earth else mfl.Euclidean()).between(eyes, scenario.facility_points) <= radius
    down = np.column_stack([np.bincount(np.repeat(np.arange(cases), counts), each, cases) > 0 for each in hit.T])
    assert down.mean() == pytest.approx(chance, abs=0.01)
    briefing = brief(scenario, chance=chance, radius=radius, standby=0.2)
    for prospect, apart in zip(briefing.storm_prospects, briefing.prospects, strict=True):
        lost = cut_off(prospect.alternative, down) @ scenario.weights
        error = lost.std() / cases**0.5
        assert prospect.demand_lost == pytest.approx(lost.mean(), abs=4 * error)
        assert prospect.alternative.k == 1 or prospect.demand_lost > apart.demand_lost + 10 * error
        paid = np.zeros(cases)
        for row, links in zip(scenario.matrix, prospect.alternative.links, strict=True):
            in_use = np.where(down[:, links], np.inf, row[links]).min(axis=1)
            paid += 0.2 * row[links].sum() + 0.8 * np.where(np.isinf(in_use), 0, in_use)
        assert prospect.paid.connection == pytest.approx(paid.mean(), abs=4 * paid.std() / cases**0.5)
        seen = cut_off(prospect.alternative, hit).any(axis=0)
        assert (briefing.exposures[prospect.alternative].to_one_storm == seen).all()


def test_a_tiny_storm_is_independence_and_a_huge_one_takes_everything():
    tiny, huge = (brief(weighted(3), radius=radius) for radius in (1e-3, 1e9))
    assert [p.demand_lost for p in tiny.storm_prospects] == pytest.approx([p.demand_lost for p in tiny.prospects])
    assert [p.demand_lost for p in huge.storm_prospects] == pytest.approx(5 * [0.05 * huge.scenario.weights.sum()])


def test_covered_ground_agrees_with_geometry():
    def covered(*centres, radius=1, on_earth=False):
        return Discs(np.array(centres, float), radius, on_earth).covered(np.arange(len(centres))[None])[0]

    lens = (2 * np.pi / 3 - 3**0.5 / 2) / np.pi  # of two discs through each other's centres
    reuleaux = (np.pi - 3**0.5) / 2 / np.pi
    assert covered((0, 0), (1, 0)) == pytest.approx(2 - lens, abs=1e-12)
    assert covered((0, 0), (1, 0), (0.5, 3**0.5 / 2)) == pytest.approx(3 - 3 * lens + reuleaux, abs=1e-12)
    assert covered((0, 0), (1, 0), (2, 0), (9, 9)) == pytest.approx(4 - 2 * lens, abs=1e-12)
    assert covered((0, 0), (1, 0), (0, 0), (1, 0)) == pytest.approx(2 - lens, abs=1e-12)
    assert covered((180, 10), (-180, 10), (0, 90), (77, 90), radius=50, on_earth=True) == pytest.approx(2)
    metre = np.degrees(1e-3 / 6371.0088)
    assert covered((5, 0), (5, metre), radius=1e-3, on_earth=True) == pytest.approx(2 - lens)


def test_only_a_customers_six_cheapest_connections_count_against_storms():
    row = [mfl.Facility(x=10 * n, y=0, cost=1) for n in range(8)]
    briefing = brief(mfl.Scenario(row, [mfl.Client(x=0, y=0)], k=8), chance=0.5, radius=1)
    assert briefing.storm_prospects[-1].demand_lost == pytest.approx(0.5**6)


@pytest.mark.parametrize("seed", range(4))
def test_sites_add_up_and_coverage_agrees_with_the_drill(seed):
    scenario = weighted(seed)
    for alternative in brief(scenario).alternatives:
        listed, solution = sites(alternative, 0.05), alternative.trace.solution
        paid = sum(site.connection_cost + scenario.opening_costs[site.facility] for site in listed)
        assert (paid, sum(site.demand for site in listed)) == pytest.approx((alternative.cost, scenario.weights.sum()))
        assert [site.opened_by for site in listed] == sorted(site.opened_by for site in listed)

        def within(failed, solution=solution):
            damage = drill(scenario, solution, failed)
            using = {i: min(js, key=scenario.distances[i].__getitem__) for i, js in enumerate(solution.connections)}
            near = [i for i, j in (using | dict(damage.fallbacks)).items() if scenario.distances[i, j] <= 35]
            return scenario.weights[list(set(near) - set(damage.cut_off))].sum() / scenario.weights.sum()

        found = coverage(alternative, 35)
        worst = min(within([j]) for j in solution.open)
        assert (found.before, found.after, within([found.failed])) == pytest.approx((within([]), worst, worst))


def test_the_alternatives_go_as_far_as_the_links_allow():
    three = [mfl.Facility(cost=1)] * 3
    scenario = mfl.Scenario(three, [mfl.Client(costs=[1, 2, None]), mfl.Client(costs=[1, 2, 3])], costs=mfl.Matrix())
    assert brief(scenario).rules.ks == [1, 2]
    mixed = brief(replace(scenario, clients=[scenario.clients[0], replace(scenario.clients[1], k=2)]))
    assert [each.k for each in mixed.alternatives] == [1, None, 2]
    assert mixed.featured.k is None and mixed.storm_prospects == []
    assert mixed.by_the_paper(None).run.algorithm == "nonmetric"


def test_only_the_demos_bring_an_outage_cost():
    demos = [make() for make in DEMOS.values()]
    assert [made_up_outage(replace(demo, k=1, facilities=demo.facilities[1:])) for demo in demos] == [50, 40, 40]
    assert made_up_outage(replace(demos[0], wording=mfl.Wording())) is None
