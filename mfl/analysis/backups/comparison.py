"""Which alternative is cheapest once outages are counted, and where that changes."""

from collections.abc import Sequence
from dataclasses import dataclass

from mfl.analysis.backups.alternatives import Alternative
from mfl.model.trace import Cost

_ROUNDING = 1e-9  # demands that differ by a smaller share are the same


@dataclass(frozen=True)
class Prospect:
    """A network, what it expects to pay, and the demand that it expects to have cut off."""

    alternative: Alternative
    paid: Cost
    demand_lost: float
    eligible: bool = True  # or else it is only there to be compared with

    @property
    def cost(self) -> float:
        return self.paid.total

    def loss(self, outage_cost: float) -> float:
        return outage_cost * self.demand_lost

    def total(self, outage_cost: float) -> float:
        return self.cost + self.loss(outage_cost)


@dataclass(frozen=True)
class Turn:
    """Where an assumption passes `at`, `to` becomes the cheapest."""

    at: float
    to: Alternative


def cheapest(prospects: Sequence[Prospect], outage_cost: float) -> Prospect:
    """On a tie, the one that costs less to build."""
    eligible = [prospect for prospect in prospects if prospect.eligible]
    return min(eligible, key=lambda prospect: (prospect.total(outage_cost), prospect.cost))


def rivals(prospects: Sequence[Prospect], outage_cost: float) -> list[Prospect]:
    """Those that may be cheaper than the cheapest, since their optima are not proved."""
    best = cheapest(prospects, outage_cost)
    return [
        other
        for other in prospects
        if other is not best
        and other.eligible
        and other.total(outage_cost) - other.alternative.gap < best.total(outage_cost)
    ]


def break_evens(prospects: Sequence[Prospect]) -> list[Turn]:
    """The cheapest alternative from an outage cost of 0, and each that takes over as that cost rises."""
    eligible = [prospect for prospect in prospects if prospect.eligible]
    now = min(eligible, key=lambda prospect: (prospect.cost, prospect.demand_lost))
    turns = [Turn(0.0, now.alternative)]
    while safer := [prospect for prospect in eligible if prospect.demand_lost < now.demand_lost * (1 - _ROUNDING)]:
        crossings = [((other.cost - now.cost) / (now.demand_lost - other.demand_lost), other) for other in safer]
        at, now = min(crossings, key=lambda crossing: (crossing[0], crossing[1].demand_lost))
        turns.append(Turn(at, now.alternative))
    return turns


def turns_of_chance(
    prospects: Sequence[Prospect], chance: float, outage_cost: float
) -> tuple[Turn | None, Turn | None]:
    """The nearest lower and higher chance of being down at which another of these very networks is the cheapest."""
    best = cheapest(prospects, outage_cost).alternative
    lower, higher = [], []
    for other in (prospect.alternative for prospect in prospects if prospect.eligible):
        dearer_by = other.cost_by_chance - best.cost_by_chance + outage_cost * (other.demand_lost - best.demand_lost)
        negligible = 1e-15 * max(map(abs, dearer_by.coef.tolist()))  # as the last term, it would overflow
        for root in dearer_by.trim(negligible).roots():
            if not root.imag and 0 < (at := float(root.real)) < 1:
                # By the slope, since rounding can put a root that is `chance` itself on either side.
                falling = dearer_by.deriv()(at) < 0
                if falling and at > chance * (1 - _ROUNDING):
                    higher.append(Turn(at, other))
                elif not falling and at < chance * (1 + _ROUNDING):
                    lower.append(Turn(at, other))
    return max(lower, key=lambda turn: turn.at, default=None), min(higher, key=lambda turn: turn.at, default=None)
