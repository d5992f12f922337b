"""Looking gives what a real drop gives, and changes nothing."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest

import mfl
from mfl.algorithms.registry import find
from mfl.algorithms.runner import Run
from mfl.analysis.trials import trial
from mfl.analysis.what_if.lookout import Lookout
from mfl.analysis.what_if.shading import NOTHING, SIDE, Shading
from mfl.scenarios.edits import add_client
from mfl.scenarios.presets import towns


class Hoarder(mfl.Algorithm):
    """Keeps whole requests and a view of its own array, and draws at random."""

    id = "hoarder"
    randomised = True

    def start(self):
        self.seen, self.heat = [], np.zeros((2, len(self.opening_costs)))
        self.recent = self.heat[1]

    def warm(self, client):
        self.seen.append(client)
        self.heat += self.rng.random(self.heat.shape) * self.seen[0].between(client.index, np.array([0]))

    def serve(self, client):
        self.warm(client)
        chosen = np.argsort(client.costs - self.recent)[: client.k]
        return mfl.Decision([j for j in chosen if not self.is_open[j]], chosen)


class Enclosed(Hoarder):
    """Its state hides in a closure and a generator, which no copy can follow."""

    id = "enclosed"

    def start(self):
        super().start()
        ticks = (n * n for n in count())
        self.warm = lambda client: np.add(self.recent, self.rng.random(len(self.recent)) * next(ticks), self.recent)


def same_gauges(one, other):
    return one is other is None or np.array_equal(one.values, other.values, equal_nan=True)


@pytest.mark.parametrize("algorithm", [*mfl.algorithm_ids(), Hoarder, Enclosed])
def test_the_ghost_equals_the_real_drop_and_leaves_no_mark(algorithm):
    kind = find(algorithm)
    for seed in (0, 2, 4, 5, 6, 7, 9):  # every kind of cost that has positions
        scenario, rng = trial(seed), np.random.default_rng(seed)
        trace = mfl.run(scenario, kind, seed=seed)
        lookout = Lookout(trace, len(trace.arrivals) // 2, kind)
        lookout.what_if(50, 50)
        assert lookout.at(trace, len(trace.arrivals)) is lookout
        for x, y in [*rng.uniform(0, 100, (2, 2)), scenario.facility_points[-1]]:
            more = add_client(scenario, x, y)
            ghost, real = lookout.what_if(x, y), Run(more, kind, seed, gauged=True).advance(more)
            assert ghost == real.arrivals[-1] and same_gauges(ghost.gauges, real.arrivals[-1].gauges)
        assert lookout._run.advance(scenario) == trace
        assert lookout.at(real, len(real.arrivals))._run.advance(more) == real
        assert (lookout._run._snapshot is None) == (kind is Enclosed)


@pytest.mark.parametrize("algorithm", [*mfl.algorithm_ids(), Hoarder, Enclosed])
def test_the_ghost_of_a_prefix_is_the_client_inserted_there(algorithm):
    kind = find(algorithm)
    for costs in (mfl.Euclidean(), mfl.RangeLimit(500)):
        board = replace(towns().prefix(10), k=2, costs=costs)
        board = replace(board, clients=[replace(client, weight=1 + i) for i, client in enumerate(board.clients)])
        lookout = Lookout(mfl.run(board, kind, seed=3), 0, kind)
        for cursor in (0, 4, 4, 9, 2, 0):
            lookout = lookout.at(mfl.run(board.prefix(cursor), kind, seed=3), cursor)
            inserted = [*add_client(board.prefix(cursor), 80, 30).clients, *board.clients[cursor:]]
            assert lookout.what_if(80, 30) == mfl.run(replace(board, clients=inserted), kind, seed=3).arrivals[cursor]


@pytest.mark.parametrize("algorithm", [*mfl.algorithm_ids(), Hoarder, Enclosed])
def test_a_run_and_its_forks_go_their_own_ways(algorithm):
    for costs in (mfl.Euclidean(), mfl.RangeLimit(500)):
        board = replace(towns(), k=2, costs=costs)
        ways = [replace(board, clients=[*board.clients[:5], *board.clients[:4:-step]]) for step in (1, 2)] + [board]
        run = Run(board, algorithm, seed=3)
        run.advance(board, 5)
        runs = [run.fork(), run.fork().fork(), run]
        for until in (6, 9, None):  # by turns
            traces = [each.advance(way, until) for each, way in zip(runs, ways, strict=True)]
        assert traces == [mfl.run(way, algorithm, seed=3) for way in ways]
        assert runs[0].fork().advance(ways[0]) == traces[0]


def test_a_lookout_starts_again_for_another_run_or_an_earlier_cursor():
    trace = mfl.run(towns(), "metric-meyerson")
    for other, cursor in [
        (trace, 1),
        (mfl.run(towns(), "metric-meyerson", seed=1), 4),
        (mfl.run(towns(), "greedy"), 4),
    ]:
        client = other.scenario.clients[cursor]
        assert Lookout(trace, 3).at(other, cursor).what_if(client.x, client.y) == other.arrivals[cursor]


def test_there_is_no_ghost_where_a_drop_would_be_refused():
    near = replace(towns(), costs=mfl.RangeLimit(150))
    earth = mfl.Scenario([mfl.Facility(x=0, y=0, cost=1)], [mfl.Client(x=1, y=1)], costs=mfl.GreatCircle())
    assert Lookout(mfl.run(near, "greedy")).what_if(400, 400) is None
    assert Lookout(mfl.run(near, "greedy")).what_if(-60, 90) and not Lookout(mfl.run(near)).what_if(-60, 90)
    assert Lookout(mfl.run(earth)).what_if(0, 91) is None
    assert Lookout(mfl.run(mfl.load("tests/cases/two-clients.json"), "greedy")).what_if(0, 0) is None


def test_the_shading_agrees_with_the_rule_worked_out_directly():
    scenario = towns().prefix(9)
    trace = mfl.run(scenario)
    shading = Shading(Lookout(trace), np.zeros(2), np.full(2, 100.0))
    tried = sum(not ready for ready in shading.work())

    main = sorted(set(trace.open) - set(trace.arrivals[-1].backups))
    points = np.stack(np.meshgrid(*[np.linspace(0, 100, SIDE)] * 2), axis=-1).reshape(-1, 2)

    def offers(costs):
        return np.maximum(costs[:, main].min(axis=1, keepdims=True) - costs, 0)

    own = offers(scenario.costs.between(points, scenario.facility_points))
    surplus = offers(scenario.matrix).sum(axis=0) + own - scenario.opening_costs
    opens = (surplus.max(axis=1) > 0) & ~np.isin(surplus.argmax(axis=1), trace.open)
    expected = np.where(opens, surplus.argmax(axis=1), NOTHING).reshape(SIDE, SIDE)
    assert len(np.unique(expected)) > 2
    assert (shading.labels != expected).mean() < 0.001
    assert tried < SIDE**2 / 8


def test_the_shading_goes_on_across_the_date_line():
    sites = [mfl.Facility(x=170, y=0, cost=1), mfl.Facility(x=-170, y=0, cost=1)]
    trace = mfl.run(mfl.Scenario(sites, [mfl.Client(x=170, y=0)], costs=mfl.GreatCircle()), "greedy")
    shading = Shading(Lookout(trace), np.array([160.0, -10]), np.array([200.0, 10]))
    next(ready for ready in shading.work() if ready)
    assert (shading.labels[:, :56] == NOTHING).all() and (shading.labels[:, 72:] == 1).all()
