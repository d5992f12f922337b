"""The alternatives under the user's assumptions: everything that the page, the file and the command say."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mfl.analysis.backups.alternatives import Alternative, own_k
from mfl.analysis.backups.comparison import Prospect, cheapest, independent
from mfl.analysis.backups.discs import SMALLEST_RADIUS
from mfl.analysis.backups.sites import lengths
from mfl.analysis.backups.storms import Exposure, exposure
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


def usual_assumptions(scenario: Scenario) -> Assumptions:
    """What holds until the user says otherwise. The distances are round numbers that suit the map's size."""
    known = lengths(scenario)[:: len(scenario.clients) // 200 + 1]
    known = known[np.isfinite(known) & (known > 0)]
    reach = _round(float(np.quantile(known, 0.15))) if len(known) else 1.0
    radius = max(_usual_radius(scenario), SMALLEST_RADIUS) if scenario.has_positions else None
    if outage := made_up_outage(scenario):
        return Assumptions(USUAL_CHANCE, outage, radius, reach, "inhabitant", "one year", made_up=True)
    unit = scenario.wording.customer if (scenario.weights == 1).all() else "unit of demand"
    return Assumptions(USUAL_CHANCE, None, radius, reach, unit)


def _usual_radius(scenario: Scenario) -> float:
    points = scenario.facility_points
    if not isinstance(scenario.costs, GreatCircle):
        return _round(float(np.hypot(*np.ptp(points, axis=0))) / 12)
    edge = points[GreatCircle().between(points[:1], points).argmax()]
    return _round(float(GreatCircle().between(edge[None], points).max()) / 12)


def _round(length: float) -> float:
    return float(f"{length:.1g}") or 1.0


@dataclass(frozen=True, eq=False)
class Briefing:
    scenario: Scenario
    alternatives: Sequence[Alternative]
    assumptions: Assumptions

    @cached_property
    def prospects(self) -> list[Prospect]:
        """Under failures that are independent."""
        return independent(self.alternatives, self.assumptions.chance)

    @cached_property
    def exposures(self) -> dict[Alternative, Exposure]:
        """To storms; empty where there can be none."""
        radius, chance = self.assumptions.radius, self.assumptions.chance
        return {each: exposure(each, radius, chance) for each in self.alternatives} if radius else {}

    @cached_property
    def storm_prospects(self) -> list[Prospect]:
        return [Prospect(each, float(self.scenario.weights @ risk.chances)) for each, risk in self.exposures.items()]

    @property
    def recommended(self) -> Alternative | None:
        """None until there is an outage cost."""
        outage_cost = self.assumptions.outage_cost
        return None if outage_cost is None else cheapest(self.prospects, outage_cost).alternative

    @property
    def own(self) -> Alternative:
        """The alternative that the scenario itself is."""
        k = own_k(self.scenario)
        return next(each for each in self.alternatives if each.k == k)

    @property
    def featured(self) -> Alternative:
        """The alternative to describe, unless the user picks another."""
        return self.recommended or self.own

    @property
    def backed_up(self) -> Alternative:
        """The same for storms, which need a backup to make any difference."""
        return next((each for each in [self.featured, *self.alternatives] if each.k != 1), self.featured)

    @property
    def demand(self) -> float:
        return float(self.scenario.weights.sum())
