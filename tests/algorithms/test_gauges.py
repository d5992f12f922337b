"""A gauge agrees with the decision that follows it."""

import numpy as np
import pytest

import mfl
from mfl.algorithms.greedy import Greedy
from mfl.algorithms.registry import BUILT_IN, find
from mfl.algorithms.runner import Run
from mfl.analysis.trials import trial
from mfl.analysis.what_if.lookout import Lookout
from mfl.scenarios.plans import with_plan
from mfl.scenarios.presets import towns

pytestmark = pytest.mark.filterwarnings("error")


def arrivals(algorithm, **options):
    """Each arrival after the first, with its costs, the gauges before it, and what was open and main before it."""
    for seed in range(6):
        scenario = mfl.generate(10, 25, k=2, seed=seed, pattern="clustered", opening_cost=30 + 20 * seed, spread=0.8)
        scenario = with_plan(scenario, [0, 1, 2])
        trace = Run(scenario, algorithm, seed, options, gauged=True).advance(scenario)
        assert trace == mfl.run(scenario, algorithm, seed=seed, options=options)
        is_open = np.zeros(10, dtype=bool)
        for costs, before, arrival in zip(scenario.matrix[1:], trace.arrivals, trace.arrivals[1:], strict=False):
            is_open[list(before.opened)] = True
            main = is_open & ~np.isin(np.arange(10), before.backups)
            assert not np.isnan(before.gauges.values[~main]).any()
            gained = set(arrival.opened) | (set(before.backups) - set(arrival.backups))
            yield costs, before.gauges, arrival.gauges, main, gained


@pytest.mark.parametrize(("algorithm", "place"), [("metric-primal-dual", 0), ("k-primal-dual", 1)])
def test_the_newcomers_offer_tips_the_gauge_with_the_largest_surplus(algorithm, place):
    tipped = 0
    for costs, before, after, main, gained in arrivals(algorithm):
        offered = np.where(main, np.nan, before.values + np.maximum(np.sort(costs[main])[place] - costs, 0))
        surplus = np.nan_to_num(offered - before.targets, nan=-1)
        assert bool(gained) == (surplus.max() > 0)
        if gained:
            tipped += 1
            assert surplus.argmax() in gained
            assert after.values[surplus.argmax()] == pytest.approx(offered[surplus.argmax()])
            assert after.peaks[~main] == pytest.approx(offered[~main])
        else:
            assert after.values == pytest.approx(offered, nan_ok=True)
    assert tipped > 5


@pytest.mark.parametrize(
    ("algorithm", "options"),
    [("greedy", {}), ("metric-fotakis", {"x": 2}), ("nonmetric", {"alpha": 0.2}), ("nonmetric-independent", {})],
)
def test_a_gauge_is_full_just_when_its_facility_opens(algorithm, options):
    full = 0
    for _, _, after, main, gained in arrivals(algorithm, **options):
        filled = {j for j in np.flatnonzero(~main) if after.values[j] >= after.targets[j]}
        if algorithm == "metric-fotakis":  # of those that one ball could pay for, only the cheapest opens
            assert gained <= filled and all(
                after.targets[j] >= after.targets[list(gained)].min() for j in filled if gained
            )
        elif algorithm == "greedy":
            assert gained == filled
        else:  # a path may also be bought because no other is whole
            assert filled <= gained and len(gained - filled) <= 2
        full += len(filled & gained)
    assert full > 2


def test_the_lazy_gauges_are_those_of_its_background():
    for (_, _, lazy, main, _), (_, _, eager, *_) in zip(
        arrivals("nonmetric-lazy"), arrivals("nonmetric-independent"), strict=True
    ):
        waiting = np.isnan(eager.values) & ~main
        assert (lazy.values[waiting] > 0).all() and np.array_equal(lazy.targets, eager.targets)
        assert np.array_equal(lazy.values[~np.isnan(eager.values)], eager.values[~np.isnan(eager.values)])


def test_planned_opens_the_full_gauges_that_are_among_the_clients_cheapest():
    waited = opened = 0
    for costs, before, after, main, gained in arrivals("planned"):
        full = after.values >= after.targets
        assert gained == {j for j in sorted(np.flatnonzero(main | full), key=costs.__getitem__)[:2] if not main[j]}
        assert full[~main & (before.values >= before.targets)].all()  # a full gauge waits, and never drains
        waited, opened = waited + full.sum() - len(gained), opened + len(gained)
    assert min(waited, opened) > 5


@pytest.mark.parametrize(
    ("hedge", "trust", "leader"),
    [("hedged", 1e6, "planned"), ("hedged", 1e-6, "nonmetric-lazy"), ("hedged-k-flow", 1e-6, "k-flow")],
)
def test_the_hedged_gauges_are_those_of_the_run_that_leads(hedge, trust, leader):
    for (_, _, own, _, gained), (_, _, theirs, *_) in zip(arrivals(hedge, trust=trust), arrivals(leader), strict=True):
        shown = ~np.isnan(own.values)
        assert np.array_equal(
            own.values[shown], np.where(np.isnan(theirs.values), theirs.targets, theirs.values)[shown]
        )
        assert all(shown[j] for j in gained) and np.array_equal(own.targets, theirs.targets)


def test_a_gauge_names_the_beta_in_its_target():
    trace = mfl.run(towns(), "k-primal-dual", options={"beta": 2})
    assert "pass 140, which is 2 × its cost." in Lookout(trace, 3).reading(1).words
    assert "more than 2 × its cost of 70." in Lookout(trace, 4).reading(1).words


def test_meyersons_gauge_is_how_often_the_facility_opens():
    sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=30, y=0, cost=90)]
    scenario = mfl.Scenario(sites, [mfl.Client(x=0, y=0), mfl.Client(x=27, y=0)])
    runs = [Run(scenario, "metric-meyerson", seed, gauged=True).advance(scenario).arrivals[1] for seed in range(300)]
    assert {arrival.gauges.values[1] for arrival in runs} == {(27 - 3) / 80}
    assert np.mean([bool(arrival.opened) for arrival in runs]) == pytest.approx(0.3, abs=0.06)


def test_meyersons_rings_are_the_newest_clients_coins_alone():
    rings = 0
    for costs, _, after, main, _ in arrivals("metric-meyerson"):
        assert (costs[after.values > 0] < costs[main].min()).all()
        rings += (after.values > 0).sum()
    assert rings > 5


def test_a_drained_gauge_says_why_and_a_full_one_who_pays():
    trace = mfl.run(towns())
    assert "drained from 84.7 to 0 when client 3 brought B" in Lookout(trace, 10).reading(0).words
    costs, lookout = trace.scenario.matrix[:9], Lookout(trace, 9)
    assert lookout.reading(3).payers == tuple(np.flatnonzero(costs[:, 3] < costs[:, [1, 6]].min(axis=1)))
    assert lookout.reading(6) is None


def test_the_amounts_are_what_each_client_would_save():
    trace = mfl.run(towns())
    costs, reading = trace.scenario.matrix[:9], Lookout(trace, 9).reading(3)
    assert reading.amounts == pytest.approx((costs[:, [1, 6]].min(axis=1) - costs[:, 3])[list(reading.payers)])


@pytest.mark.parametrize("kind", [kind for kind in BUILT_IN if kind.id != "metric-meyerson"])  # a chance has no parts
def test_the_payers_amounts_add_up_to_the_gauge(kind):
    options = {"x": 2} if kind.id == "metric-fotakis" else {}
    trace = Run(towns(), kind, options=options, gauged=True).advance(towns())
    lookout, listed = Lookout(trace, 0), 0
    for count, arrival in enumerate(trace.arrivals, 1):
        for j in range(9):
            if (reading := lookout.at(trace, count).reading(j)) and reading.amounts:
                assert sum(reading.amounts) == pytest.approx(arrival.gauges.values[j])
                listed += 1
    assert listed


@pytest.mark.parametrize("kind", BUILT_IN)
def test_every_gauge_can_be_read_on_awkward_boards(kind):
    words = []
    for seed in range(12):
        trace = mfl.run(trial(seed, missing_links=not kind.needs_every_link), kind, seed=seed)
        lookout = Lookout(trace, 0)
        for count in range(len(trace.arrivals) + 1):
            readings = map(lookout.at(trace, count).reading, range(len(trace.scenario.facilities)))
            words += [reading.words for reading in readings if reading]
    assert words and not {"nan", "inf", "None", "∞"} & set(" ".join(words).replace(",", "").replace(".", "").split())


def test_a_plug_in_needs_only_numbers_and_mfl_run_never_asks():
    class Counting(Greedy):
        asked = 0

        def gauges(self, client):
            Counting.asked += 1
            return mfl.Gauges([client.index // 2] * 9, self.opening_costs)

    trace = mfl.run(towns(), Counting)
    assert Counting.asked == 0
    reading = Lookout(trace, 6, Counting).reading(0)
    assert (reading.words, reading.payers) == ("Its gauge stands at 2 of 90.", (2, 4))


@pytest.mark.parametrize(("given", "message"), [([1], "must return Gauges"), (mfl.Gauges([1]), "one number for each")])
def test_faulty_gauges_are_named(given, message):
    class Faulty(find("greedy")):
        def gauges(self, client):
            return given

    with pytest.raises(mfl.RuleError, match=message):
        mfl.check_algorithm(Faulty)
