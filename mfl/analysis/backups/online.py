"""The network that an algorithm builds if the clients come one at a time. It decides as if links were paid in full."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from mfl.algorithms.registry import find
from mfl.algorithms.runner import Run
from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.exact import Problem, solved
from mfl.analysis.backups.rules import Rules
from mfl.analysis.backups.standby import Standby
from mfl.analysis.failures import by_preference
from mfl.model.costs import Matrix, Spatial
from mfl.model.scenario import Scenario
from mfl.model.trace import Solution
from mfl.scenarios.plans import with_plan

RECOMMENDED_ALGORITHM = "hedged-k-flow"
FIRST_RECOMMENDED_ALGORITHM = "hedged"  # links and commands from before the two questions still mean this one
_PLAN_SECONDS = 5.0


@dataclass(frozen=True)
class Method:
    algorithm: str = RECOMMENDED_ALGORITHM
    seed: int = 0
    options: tuple[tuple[str, float], ...] = ()
    blind: bool = False  # it is told of no plan


def decided(rules: Rules, k: int | None, method: Method, watch: Callable[[Run], None] = lambda _: None) -> Alternative:
    """`watch` gets the run before its first client, to follow it or to stop it."""
    scenario, plan_proved = rules.scenario_at(k), True
    follows_plan = find(method.algorithm).follows_plan
    if method.blind:
        scenario = with_plan(scenario, ())
    elif scenario.forecast and follows_plan:
        planned, plan_proved = _plan(rules, k)
        scenario = with_plan(scenario, planned)
    run = Run(_as_seen(scenario, rules), method.algorithm, method.seed, dict(method.options))
    watch(run)
    trace = run.advance(run.scenario)

    sites = np.flatnonzero(rules.usable).tolist()
    held = np.flatnonzero(rules.held).tolist()
    opened_by = {
        sites[j]: i for i, arrival in enumerate(trace.arrivals) for j in arrival.opened if sites[j] not in held
    }
    opened = tuple(sorted([*held, *opened_by]))
    connections = tuple(tuple(sites[j] for j in arrival.connected) for arrival in trace.arrivals)
    links = by_preference(rules.scenario, Solution(opened, connections))
    most = max(map(len, links))
    ranked = np.array([[*own, *[-1] * (most - len(own))] for own in links])
    planned = scenario.planned if follows_plan else ()
    return Alternative(
        rules, k, Standby(), opened, ranked, run=trace, opened_by=opened_by, planned=planned, plan_proved=plan_proved
    )


def _as_seen(scenario: Scenario, rules: Rules) -> Scenario:
    """Without the shut sites and the long links, and with the held sites free."""
    fees, sites = np.where(rules.held, 0.0, rules.fees), np.flatnonzero(rules.usable).tolist()
    every_link = (rules.allowed == np.isfinite(scenario.matrix))[:, sites].all()
    if every_link and rules.usable.all() and (fees == scenario.opening_costs).all():
        return scenario
    facilities = [replace(scenario.facilities[j], name=scenario.names[j], cost=fees[j]) for j in sites]
    seen = replace(scenario, k=min(scenario.k, len(sites)), facilities=facilities, clients=(), forecast=())
    if every_link and isinstance(scenario.costs, Spatial):
        return replace(seen, clients=scenario.clients)
    rows = np.where(rules.allowed, scenario.distances, np.inf)[:, sites]
    clients = [replace(client, costs=row) for client, row in zip(scenario.clients, rows, strict=True)]
    return replace(seen, clients=clients, costs=Matrix())


def _plan(rules: Rules, k: int | None) -> tuple[tuple[int, ...], bool]:
    """What is best to open for the forecast's clients, at this k and today's prices, and whether that is proved."""
    scenario = rules.scenario
    if isinstance(scenario.costs, Spatial):
        points = np.array([(client.x, client.y) for client in scenario.forecast])
        distances = scenario.costs.between(points, scenario.facility_points)
    else:
        distances = np.array([client.costs for client in scenario.forecast])
    reach = (np.isfinite(distances) & rules.usable).sum(axis=1).tolist()
    clients = [
        replace(client, k=min(k or client.k or scenario.k, most))
        for client, most in zip(scenario.forecast, reach, strict=True)
        if most
    ]
    if not clients:
        return (), True
    problem = Problem(replace(rules, scenario=replace(scenario, clients=clients, forecast=())), None, Standby())
    best = problem.alternative(solved(problem, _PLAN_SECONDS))
    return best.open, not best.gap
