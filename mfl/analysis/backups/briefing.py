"""The networks under the user's assumptions: everything that the page, the files and the command say."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from mfl.algorithms.registry import DEFAULT, find
from mfl.analysis.backups import comparison
from mfl.analysis.backups.alternatives import Alternative, today
from mfl.analysis.backups.assumptions import Assumptions
from mfl.analysis.backups.comparison import Prospect
from mfl.analysis.backups.exact import Found, Problem, solved
from mfl.analysis.backups.memory import Memory
from mfl.analysis.backups.online import RECOMMENDED_ALGORITHM, Method, decided
from mfl.analysis.backups.rules import Rules, unforced
from mfl.analysis.backups.sites import Site, sites
from mfl.analysis.backups.standby import Standby
from mfl.analysis.backups.storms import Exposure, exposure
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario
from mfl.scenarios.demos import made_up_outage


class Worker:
    """Does the slow work, here and now. A page has its own, which does not keep it waiting."""

    def __init__(self, seconds: float = 60.0) -> None:
        self.seconds = seconds  # for each optimum

    def solve(self, problem: Problem) -> Found:
        return solved(problem, self.seconds)

    def decide(self, rules: Rules, k: int | None, method: Method) -> Alternative:
        return decided(rules, k, method)


@dataclass(frozen=True, eq=False)
class Briefing:
    """If the clients are `known`, each network is the optimum for its k. Otherwise it is what the `method` builds.

    Each part is worked out when it is first asked for, and then stays. A worker that answers before it has finished
    leaves the briefing `solving`; a new one with the same `memory` goes on from there.
    """

    scenario: Scenario
    assumptions: Assumptions
    known: bool = True
    method: Method = field(default_factory=Method)
    worker: Worker = field(default_factory=Worker)
    memory: Memory = field(default_factory=Memory)
    rules: Rules = field(init=False)

    def __post_init__(self) -> None:
        """Refuses a scenario of which no network can be made."""
        terms = self.scenario, self.assumptions.farthest, self.assumptions.yearly
        object.__setattr__(self, "rules", self.memory.kept(terms, lambda: Rules(*terms)))

    @property
    def standby(self) -> Standby:
        return Standby(self.assumptions.standby, self.assumptions.chance)

    def optimum(self, k: int | None) -> Alternative:
        return self.memory.optimum(self.rules, k, self.standby, self.worker.solve)

    def online(self, k: int | None, method: Method | None = None) -> Alternative:
        terms = self.rules, k, method or self.method
        built = self.memory.kept(terms, lambda: self.worker.decide(*terms))
        return self.memory.kept((built, self.standby), lambda: replace(built, standby=self.standby))

    @cached_property
    def alternatives(self) -> list[Alternative]:
        """One for each k, without today's network."""
        return [self.optimum(k) if self.known else self.online(k) for k in self.rules.ks]

    @cached_property
    def today(self) -> Alternative | None:
        return self.memory.kept(("today", self.rules, self.standby), lambda: today(self.rules, self.standby))

    @cached_property
    def networks(self) -> list[Alternative]:
        """The rows of every comparison."""
        return [self.today, *self.alternatives] if self.today else self.alternatives

    @cached_property
    def candidates(self) -> list[Alternative]:
        """Those that can be recommended. Today's is one if it keeps the rules, and is not among the others already."""
        now = self.today
        if now and now.keeps_the_rules and not any(map(now.is_like, self.alternatives)):
            return self.networks
        return self.alternatives

    @property
    def solving(self) -> bool:
        return any(each.solving for each in self.alternatives)

    @cached_property
    def prospects(self) -> list[Prospect]:
        """Of the networks, under failures that are independent."""
        chance = self.assumptions.chance
        return [
            Prospect(each, each.paid, float(each.demand_lost(chance)), each in self.candidates)
            for each in self.networks
        ]

    def prospect(self, alternative: Alternative) -> Prospect:
        return self.prospects[self.networks.index(alternative)]

    @cached_property
    def exposures(self) -> dict[Alternative, Exposure]:
        """To storms; empty where there can be none."""
        radius, chance = self.assumptions.radius, self.assumptions.chance

        def exposed(each: Alternative, radius: float) -> Exposure:
            return self.memory.kept(("storms", each, radius, chance), lambda: exposure(each, radius, chance))

        return {each: exposed(each, radius) for each in self.networks} if radius else {}

    @cached_property
    def storm_prospects(self) -> list[Prospect]:
        return [
            Prospect(each, risk.paid, math.fsum(self.scenario.weights * risk.chances), each in self.candidates)
            for each, risk in self.exposures.items()
        ]

    @property
    def recommended(self) -> Alternative | None:
        """None until there is an outage cost, and while the solver is still at work."""
        outage_cost = self.assumptions.outage_cost
        if outage_cost is None or self.solving:
            return None
        return comparison.cheapest(self.prospects, outage_cost).alternative

    @property
    def own(self) -> Alternative:
        """The alternative with the connections that the scenario asks for."""
        return self.alternatives[self.rules.ks.index(self.rules.own)]

    @property
    def featured(self) -> Alternative:
        """The network to describe, unless the user picks another."""
        outage_cost = self.assumptions.outage_cost
        return self.own if outage_cost is None else comparison.cheapest(self.prospects, outage_cost).alternative

    @property
    def backed_up(self) -> Alternative:
        """The same for storms, which need a backup to make any difference."""
        return next((each for each in [self.featured, *self.alternatives] if each.counts.max() > 1), self.featured)

    def chosen(self, key: str) -> Alternative | None:
        return next((each for each in self.networks if each.key == key), None) if key else None

    def sites(self, network: Alternative) -> list[Site]:
        chance = self.assumptions.chance
        return self.memory.kept(("sites", network, chance), lambda: sites(network, chance))

    @property
    def compared_k(self) -> int | None:
        """The k at which to hold deciding online against hindsight."""
        return self.rules.own if self.featured.is_today else self.featured.k

    @property
    def demand(self) -> float:
        return math.fsum(self.scenario.weights)

    @cached_property
    def free(self) -> "Briefing | None":
        """The same with no site forced, if any is."""
        if not any(facility.must for facility in self.scenario.facilities):
            return None
        return replace(self, scenario=self.memory.kept(("free", self.rules), lambda: unforced(self.scenario)))

    def by_the_paper(self, k: int | None) -> Alternative:
        """Under the paper's algorithm, which is the non-metric one where links are missing."""
        every_link = self.rules.allowed[:, self.rules.usable].all()
        return self.online(k, self._method_called(DEFAULT if every_link else "nonmetric"))

    def by_ours(self, k: int | None) -> Alternative:
        return self.online(k, self._method_called(RECOMMENDED_ALGORITHM))

    def _method_called(self, algorithm: str) -> Method:
        return self.method if self.method.algorithm == algorithm else Method(algorithm, self.method.seed)

    def forecast_saving(self, k: int | None) -> tuple[Alternative, float] | None:
        """A run that follows the plan, and how much less it pays than without one; None if there is no plan."""
        if not (self.scenario.planned or self.scenario.forecast):
            return None
        follows = find(self.method.algorithm).follows_plan
        method = self.method if follows else self._method_called(RECOMMENDED_ALGORITHM)
        informed = self.online(k, method)
        return informed, self.online(k, replace(method, blind=True)).cost - informed.cost

    @cached_property
    def made_up_costs(self) -> list[int]:
        """The facilities whose opening cost is ours, and no one's data."""
        demo = made_up_outage(self.scenario) is not None
        return [j for j, each in enumerate(self.scenario.facilities) if each.cost and (demo or each.made_up)]

    @cached_property
    def made_up_price(self) -> bool:
        """Whether the price per km is a demo's, or the one that a file gets for want of any."""
        model = self.scenario.costs
        if not isinstance(model, GreatCircle) or self.assumptions.priced:
            return False
        return model == GreatCircle() or made_up_outage(self.scenario) is not None

    @property
    def made_up(self) -> list[str]:
        """The kinds of figure that nobody gave."""
        kinds = {
            "opening costs": bool(self.made_up_costs),
            "price per km": self.made_up_price,
            "outage cost": self.assumptions.made_up,
        }
        return [kind for kind, ours in kinds.items() if ours]
