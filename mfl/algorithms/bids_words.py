"""What both primal-dual algorithms say of their bids, and how they show them as gauges."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mfl.algorithms.bids import Bids
from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.gauges import Gauges
from mfl.model.words import amount, compared, counted

BAR_LEGEND = {"earlier": "earlier clients, by number", "newcomer": "this client", "target": "opening cost"}


@dataclass(frozen=True)
class Win:
    """A facility that bids opened, with each facility's total at that moment."""

    facility: int
    payers: Ints
    totals: Floats


@dataclass(slots=True)
class Tally:
    """The bids after one arrival. `word` is the algorithm's own for a bid, and `link` what a bid saves on."""

    bids: Bids
    targets: Floats
    is_open: Flags
    wins: Sequence[Win]
    names: Sequence[str]
    word: str
    link: str

    def gauges(self) -> Gauges:
        values, peaks = np.where(self.is_open, np.nan, self.bids.totals), None
        if self.wins:
            peaks = np.maximum.reduce([self.bids.totals, *(win.totals for win in self.wins)])
            for win in self.wins:
                values[win.facility] = win.totals[win.facility]
        legend = f"{self.word}s / opening cost: a client {self.word}s what the facility would save it"
        return Gauges(values, self.targets, legend, self._words, self._payers, peaks)

    def paid(self, win: Win) -> str:
        total, target = compared(win.totals[win.facility], self.targets[win.facility])
        verb = "bid" if self.word == "bid" else "offered"
        return f"{counted(len(win.payers), 'client')} had {verb} {total}, more than its cost of {target}"

    def drained(self) -> str:
        """A clause on the closed facility that was nearest to opening, among those that this arrival drained."""
        peaks = self.wins[0].totals
        fell = ~self.is_open & (self.bids.totals < peaks * (1 - 1e-9)) & (self.targets > 0)
        if not fell.any():
            return ""
        j = int(np.divide(peaks, self.targets, out=np.zeros(len(peaks)), where=fell).argmax())
        had = " of ".join(compared(peaks[j], self.targets[j])) + ", a smaller surplus" * bool(
            peaks[j] > self.targets[j]
        )
        return (
            f"; {self.names[j]} had {had}, and drains to {amount(self.bids.totals[j])} as its payers are better served"
        )

    def _win(self, facility: int) -> Win | None:
        return next((win for win in self.wins if win.facility == facility), None)

    def _payers(self, facility: int) -> Ints:
        win = self._win(facility)
        return win.payers if win else self.bids.bidders(facility)

    def _words(self, facility: int) -> str:
        if win := self._win(facility):
            return f"It has just opened: {self.paid(win)}."
        total, target = compared(self.bids.totals[facility], self.targets[facility])
        words = f"It would save no client anything on its {self.link}, so it has no {self.word}s toward {target}."
        if payers := len(self.bids.bidders(facility)):
            words = (
                f"It would save {counted(payers, 'client')} {total} on {'its' if payers == 1 else 'their'} "
                f"{self.link}{'s' * (payers > 1)}, and opens once such {self.word}s pass {target}."
            )
        largest = sorted(self.bids.falls(facility), key=lambda fall: fall[2] - fall[1])[:2]
        falls = [
            f"from {amount(before)} to {amount(after)} when client {drain.client + 1:,} brought "
            f"{self.names[drain.opened]}"
            for drain, before, after in sorted(largest, key=lambda fall: fall[0].client)
        ]
        return f"{words} It drained {', and '.join(falls)}: its payers were then better served." if falls else words
