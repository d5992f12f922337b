"""What both primal-dual algorithms say of their bids, and how they show them as gauges."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mfl.algorithms.bids import Bids
from mfl.model.arrays import Flags, Floats
from mfl.model.gauges import Gauges
from mfl.model.words import amount, compared, counted


def times(beta: float) -> str:
    """What stands before an opening cost that counts `beta` times."""
    return "" if beta == 1 else f"{beta:g} × "


def bar_legend(beta: float = 1) -> dict[str, str]:
    return {"earlier": "earlier clients, by number", "newcomer": "this client", "target": f"{times(beta)}opening cost"}


@dataclass(frozen=True)
class Win:
    """A facility that bids opened, with each facility's total at that moment."""

    facility: int
    payers: Mapping[int, float]
    totals: Floats


@dataclass(slots=True)
class Tally:
    """The bids after one arrival. `word` is the algorithm's own for a bid, which is measured against `rival`."""

    bids: Bids
    opening_costs: Floats
    is_open: Flags
    wins: Sequence[Win]
    names: Sequence[str]
    word: str
    rival: str
    beta: float = 1

    @property
    def targets(self) -> Floats:
        return self.opening_costs if self.beta == 1 else self.beta * self.opening_costs

    def gauges(self) -> Gauges:
        values, peaks = np.where(self.is_open, np.nan, self.bids.totals), None
        if self.wins:
            peaks = np.maximum.reduce([self.bids.totals, *(win.totals for win in self.wins)])
            for win in self.wins:
                values[win.facility] = win.totals[win.facility]
        legend = f"{self.word}s / {times(self.beta)}opening cost; a client {self.word}s what it would save there"
        return Gauges(values, self.targets, legend, self._words, self._payers, peaks)

    def paid(self, win: Win) -> str:
        total, target = compared(win.totals[win.facility], self.targets[win.facility])
        verb = "bid" if self.word == "bid" else "offered"
        cost = target if self.beta == 1 else amount(self.opening_costs[win.facility])
        return (
            f"{counted(len(win.payers), 'client')} had {verb} {total}, more than {times(self.beta)}its cost of {cost}"
        )

    def runner_up(self) -> str:
        """A clause on the closed facility that was nearest to opening: among those that have drained, if any has."""
        win, totals = self.wins[0], self.bids.totals
        rivals = ~self.is_open & (win.totals > 0) & (self.targets > 0)
        if not rivals.any():
            return ""
        fell = rivals & (totals < win.totals * (1 - 1e-9))
        shares = np.divide(win.totals, self.targets, out=np.zeros(len(totals)), where=fell if fell.any() else rivals)
        j = int(shares.argmax())
        words = f"; facility {self.names[j]} had {' of '.join(compared(win.totals[j], self.targets[j]))}"
        words += ", but only the largest surplus opens" if shares[j] > 1 else ", too little"
        if fell[j]:
            words += f"; measured against {self.names[win.facility]} too, its {self.word}s fall to {amount(totals[j])}"
        return words

    def _win(self, facility: int) -> Win | None:
        return next((win for win in self.wins if win.facility == facility), None)

    def _payers(self, facility: int) -> Mapping[int, float]:
        win = self._win(facility)
        return win.payers if win else self.bids.of(facility)

    def _words(self, facility: int) -> str:
        if win := self._win(facility):
            return f"It has just opened: {self.paid(win)}."
        total, target = compared(self.bids.totals[facility], self.targets[facility])
        if self.beta != 1:
            target += f", which is {times(self.beta)}its cost"
        words = f"It beats no client's {self.rival}, so it has no {self.word}s toward {target}."
        if payers := len(self.bids.bidders(facility)):
            words = (
                f"Had it been open, it would have saved {counted(payers, 'client')} {total} against "
                f"{'its' if payers == 1 else 'their'} {self.rival}. It opens once such {self.word}s pass {target}."
            )
        largest = sorted(self.bids.falls(facility), key=lambda fall: fall[2] - fall[1])[:2]
        falls = [
            f"from {amount(before)} to {amount(after)} when client {drain.client + 1:,} brought "
            f"{self.names[drain.opened]}"
            for drain, before, after in sorted(largest, key=lambda fall: fall[0].client)
        ]
        if falls:
            words += f" It drained {', and '.join(falls)}: {self.word}s are measured against what is open now."
        return words
