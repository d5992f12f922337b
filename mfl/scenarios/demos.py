"""Ready scenarios on real places. The places and populations are real; the costs are made up."""

import json
from collections.abc import Callable
from functools import cache, partial
from importlib.resources import files

import numpy as np

from mfl.model.costs import GreatCircle
from mfl.model.scenario import Client, Facility, Scenario, Wording

_NOTE = "Places and populations: GeoNames (CC BY 4.0). Map: Natural Earth. The costs are made up."
# For one inhabitant who is cut off for a year. These stay out of the scenarios, which links hold and are matched by.
_OUTAGE_COSTS = {"us": 50.0, "europe": 40.0, "poland": 40.0}


@cache
def _places() -> dict[str, dict[str, list[tuple[str, float, float, int]]]]:
    return dict(json.loads(files("mfl").joinpath("data/demo_places.json").read_bytes()))


def made_up_outage(scenario: Scenario) -> float | None:
    """The outage cost of the demo that this scenario is, or was edited from."""
    if scenario.wording.note != _NOTE:
        return None
    sites = {(facility.name, facility.x, facility.y) for facility in scenario.facilities}
    for region, places in _places().items():
        if any((name, x, y) in sites for name, x, y, _ in places["sites"]):
            return _OUTAGE_COSTS[region]
    return None


def _demo(region: str, wording: Wording, *, rent: float, price: float, seed: int) -> Scenario:
    """`rent` is a typical opening cost, and `price` is for one inhabitant and one km."""
    places = _places()[region]
    sites, customers = places["sites"], places["customers"]
    typical = float(np.median([people for *_, people in sites]))
    facilities = [
        # A site in a larger city costs more; two digits make it read like a quote.
        Facility(name=name, x=x, y=y, cost=float(f"{rent * (people / typical) ** 0.2:.2g}"))
        for name, x, y, people in sites
    ]
    clients = [Client(name=name, x=x, y=y, weight=people) for name, x, y, people in customers]
    order = np.random.default_rng(seed).permutation(len(clients))
    return Scenario(facilities, [clients[i] for i in order], 2, GreatCircle(price), wording)


# Rents and seeds are chosen so that sites open all through a run, and each further connection opens another.
DEMOS: dict[str, Callable[[], Scenario]] = {
    "US warehouses": partial(
        _demo,
        "us",
        Wording("warehouse", "market", "$", "Warehouses for the United States", _NOTE),
        rent=2_000_000,
        price=0.001,
        seed=3,
    ),
    "Edge servers in Europe": partial(
        _demo,
        "europe",
        Wording("edge server", "metro area", "€", "Edge servers for Europe", _NOTE),
        rent=300_000,
        price=0.0001,
        seed=6,
    ),
    "Clinics in Poland": partial(
        _demo, "poland", Wording("clinic", "town", "€", "Clinics for Poland", _NOTE), rent=400_000, price=0.005, seed=3
    ),
}
