"""What a briefing has to be told beyond the scenario, and what holds until it is."""

from dataclasses import dataclass

import numpy as np

from mfl.analysis.backups.discs import SMALLEST_RADIUS
from mfl.analysis.backups.rules import lengths
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario
from mfl.scenarios.demos import made_up_outage

USUAL_CHANCE = 0.05


@dataclass(frozen=True)
class Assumptions:
    """`outage_cost` is for one `unit` of demand that is cut off for the whole `period`, which the costs cover too."""

    chance: float  # that a facility is down at any one moment
    outage_cost: float | None
    radius: float | None  # of a storm; None where there are no positions
    reach: float  # how far from its facility a client still counts as near
    unit: str
    period: str = ""
    made_up: bool = False  # whether the outage cost is a demo's
    standby: float = 1.0  # the share of its price that an idle connection costs
    farthest: float | None = None  # the greatest distance
    yearly: bool = False  # whether a site that is open today costs its keep
    priced: bool = False  # whether the user has given the price per km here, so that even 1 is theirs


def usual_assumptions(scenario: Scenario, known: bool) -> Assumptions:
    """The distances are round numbers that suit the map's size.

    If the clients are `known`, no order of rows may show in them. Otherwise they are those that old links count on.
    """
    some = lengths(scenario)[:: 1 if known else len(scenario.clients) // 200 + 1]
    some = some[np.isfinite(some) & (some > 0)]
    reach = _round(float(np.quantile(some, 0.15))) if len(some) else 1.0
    placed = scenario.facilities and scenario.has_positions
    radius = max(_usual_radius(scenario, known), SMALLEST_RADIUS) if placed else None
    if outage := made_up_outage(scenario):
        return Assumptions(USUAL_CHANCE, outage, radius, reach, "inhabitant", "one year", made_up=True)
    unit = scenario.wording.customer if (scenario.weights == 1).all() else "unit of demand"
    return Assumptions(USUAL_CHANCE, None, radius, reach, unit)


def _usual_radius(scenario: Scenario, known: bool) -> float:
    points = np.unique(scenario.facility_points, axis=0) if known else scenario.facility_points
    if not isinstance(scenario.costs, GreatCircle):
        return _round(float(np.hypot(*np.ptp(points, axis=0))) / 12)
    edge = points[GreatCircle().between(points[:1], points).argmax()]
    return _round(float(GreatCircle().between(edge[None], points).max()) / 12)


def _round(length: float) -> float:
    return float(f"{length:.1g}") or 1.0
