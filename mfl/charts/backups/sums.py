"""Numbers that stand together: they share one format, and the rounded parts add up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.comparison import Prospect
from mfl.charts.plain_words import currency_sign, unbroken
from mfl.model.words import amount

_UNITS = ((1e12, " T"), (1e9, " bn"), (1e6, " M"))


@dataclass(frozen=True)
class Bill:
    """A prospect's figures, rounded. `cost` is the first two together, and `total` adds the loss."""

    sites: float
    connections: float
    cost: float
    loss: float
    total: float


class Scale:
    """Rounds to the third digit of `typical`, or to whole units. `sign` goes before each number."""

    def __init__(self, typical: float, sign: str = "") -> None:
        self._sign, typical = sign, typical if typical > 1e-100 else 1.0
        self._unit, self._suffix = next((unit for unit in _UNITS if typical >= unit[0]), (1.0, ""))
        self._decimals = max(0, 2 - math.floor(math.log10(typical / self._unit)))
        self._step = self._unit / 10.0**self._decimals

    def rounded(self, value: float) -> float:
        return float(round(value / self._step) * self._step)

    def text(self, value: float) -> str:
        if not value or self._decimals > 6 or value >= 1e9 * self._step:  # or more digits than anyone reads
            return unbroken(self._sign + amount(value))
        return unbroken(f"{self._sign}{value / self._unit:,.{self._decimals}f}{self._suffix}")

    def small(self, value: float) -> str:
        """The same, for a number that must not read as nothing unless it is."""
        return f"under {self.text(self._step)}" if value and not self.rounded(value) else self.text(self.rounded(value))


def column(values: Sequence[float], sign: str = "") -> list[str]:
    whole = all(float(value).is_integer() for value in values)
    return list(map(Scale(max(*values, 100 * whole), sign).small, values))


class Sums(Scale):
    """Money, on the scale of the least that any alternative costs."""

    def __init__(self, briefing: Briefing) -> None:
        least = min((each.cost for each in briefing.alternatives if each.cost), default=1.0)
        super().__init__(least, currency_sign(briefing.scenario.wording))
        self._outage_cost = briefing.assumptions.outage_cost or 0.0

    def bill(self, prospect: Prospect) -> Bill:
        paid = prospect.paid
        sites, cost, loss = map(self.rounded, (paid.opening, paid.total, prospect.loss(self._outage_cost)))
        return Bill(sites, cost - sites, cost, loss, cost + loss)

    def total(self, prospect: Prospect) -> str:
        """A range, if its optimum is not proved."""
        total, gap = self.bill(prospect).total, prospect.alternative.gap
        return self.between(total - gap, total) if gap else self.text(total)

    def between(self, least: float, most: float) -> str:
        ends = dict.fromkeys(self.text(self.rounded(max(0.0, end))) for end in (least, most))
        return " to ".join(ends)
