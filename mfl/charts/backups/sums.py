"""Sums of money that stand together: they share one unit, and the rounded parts add up."""

import math
from dataclasses import dataclass

from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect
from mfl.charts.plain_words import currency_sign, money

_UNITS = ((1e12, " T"), (1e9, " bn"), (1e6, " M"))


@dataclass(frozen=True)
class Bill:
    """A prospect's figures, rounded. `cost` is the first two together, and `total` adds the loss."""

    sites: float
    connections: float
    cost: float
    loss: float
    total: float


class Sums:
    """Rounds to the third digit of the least that any alternative costs, or to whole units."""

    def __init__(self, briefing: Briefing) -> None:
        self._wording, self._outage_cost = briefing.scenario.wording, briefing.assumptions.outage_cost or 0.0
        least = min((each.cost for each in briefing.alternatives if each.cost), default=1.0)
        self._unit, self._suffix = next((unit for unit in _UNITS if least >= unit[0]), (1.0, ""))
        self._decimals = max(0, 2 - math.floor(math.log10(least / self._unit)))
        self._step = self._unit / 10**self._decimals

    def rounded(self, value: float) -> float:
        return float(round(value / self._step) * self._step)

    def bill(self, prospect: Prospect) -> Bill:
        paid = prospect.alternative.trace.cost
        sites, cost, loss = map(self.rounded, (paid.opening, paid.total, prospect.loss(self._outage_cost)))
        return Bill(sites, cost - sites, cost, loss, cost + loss)

    def text(self, value: float) -> str:
        if value and (self._decimals > 6 or value >= 1e9 * self._step):  # more digits than anyone reads
            return money(self._wording, value)
        sign, decimals = currency_sign(self._wording), self._decimals * bool(value)
        return f"{sign}{value / self._unit:,.{decimals}f}{self._suffix * bool(value)}"

    def small(self, value: float) -> str:
        """The same, for a sum that must not read as nothing unless it is."""
        return f"under {self.text(self._step)}" if value and not self.rounded(value) else self.text(self.rounded(value))
