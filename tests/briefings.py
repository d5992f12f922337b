"""Briefings for tests."""

from dataclasses import replace

import numpy as np

import mfl
from mfl.analysis.backups.assumptions import usual_assumptions
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.online import Method
from mfl.scenarios.demos import DEMOS

AWKWARD_NAMES = ["=1+1", "#N/A", "</script><img src=x onerror=alert(1)>", "007", "a_x000D_b", "-Zoë\x07", "@{{ 7*7 }}"]


def brief(scenario, algorithm="k-primal-dual", **assumed):
    """With no algorithm, the customers are known."""
    assumptions = replace(usual_assumptions(scenario, not algorithm), **assumed)
    return Briefing(scenario, assumptions, not algorithm, Method(algorithm or "hedged"))


def with_sites(scenario, **fields):
    """Each keyword is a field of a facility, with its new values by the facility's index."""
    changes = [{name: new[j] for name, new in fields.items() if j in new} for j in range(len(scenario.facilities))]
    return replace(
        scenario, facilities=[replace(f, **own) for f, own in zip(scenario.facilities, changes, strict=True)]
    )


def company(sites=25, customers=600, today=6, seed=0):
    """Warehouses and shops around the cities of the American demo. The first few warehouses are open today."""
    rng, demo = np.random.default_rng(seed), DEMOS["US warehouses"]()
    cities = {city.name: city for city in [*demo.facilities, *sorted(demo.clients, key=lambda city: -city.weight)]}
    facilities = []
    for n, name in enumerate(rng.permutation(list(cities)[:sites]).tolist()):
        city, rent = cities[name], 1e5 * rng.integers(9, 24)
        costs = {"cost": 0, "yearly_cost": rent} if n < today else {"cost": rent}
        facilities.append(mfl.Facility(name=name, x=city.x, y=city.y, capacity=1e4 * rng.integers(7, 16), **costs))
    towns = rng.choice(len(demo.clients), customers, p=demo.weights**0.5 / (demo.weights**0.5).sum())
    clients = [
        mfl.Client(name=f"{town.name} {n}", x=round(x, 2), y=round(y, 2), weight=round(rng.lognormal(6.6, 0.7)))
        for n, town in enumerate((demo.clients[i] for i in towns), 1)
        for x, y in [rng.normal((town.x, town.y), 0.4)]
    ]
    wording = mfl.Wording("warehouse", "shop", "$", "Our warehouses")
    return mfl.Scenario(facilities, clients, 1, mfl.GreatCircle(0.12), wording)


def awkwardly_named():
    """A site and a customer of each name, side by side along 180°. Every site opens, and the first is open already."""
    places = [{"name": name, "y": 5 * n} for n, name in enumerate(AWKWARD_NAMES)]
    sites = [mfl.Facility(x=179, cost=n, **place) for n, place in enumerate(places)]
    customers = [mfl.Client(x=-179, weight=2, **place) for place in places]
    wording = mfl.Wording("<i>depot", "<u>shop", "<b>", "<h2>Title", "<s>Note")
    return mfl.Scenario(sites, customers, 2, mfl.GreatCircle(), wording)
