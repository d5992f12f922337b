"""Hill climbing with restarts. No try depends on how many will follow, so a stopped search repeats too."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from mfl.analysis.search.drafts import Draft
from mfl.analysis.search.judge import Breach, Case, Judge
from mfl.analysis.search.moves import Moves

FRESH_SEEDS = range(400)  # for the figure that is reported; nothing is chosen by their runs
_ROUND, _FRESH = 300, 30  # of every so many tries, the first few start afresh and the rest climb
_QUICK_SEEDS, _FIRST_LOOK, _SIFTING_SEEDS = 6, 2, 48
_REDRAW, _SIFT = 20, 100  # tries between new quick seeds, and between a random algorithm's closer looks


def draw_seeds(rng: np.random.Generator, how_many: int) -> list[int]:
    return list(rng.integers(len(FRESH_SEEDS), 2**32, how_many).tolist())


class Climber:
    """Holds the draft with the highest ratio. For a random algorithm that is a mean over a few seeds.

    They are the same for both drafts, and are drawn anew before the climb can learn them.
    """

    def __init__(self, judge: Judge, rng: np.random.Generator) -> None:
        self._judge, self._rng, self._offers = judge, rng, 0
        self.case: Case | None = None
        self._ratios = np.zeros(1)
        self._seeds = draw_seeds(rng, _QUICK_SEEDS if judge.space.kind.randomised else 1)

    @property
    def ratio(self) -> float:
        return float(self._ratios.mean())

    def offer(self, draft: Draft) -> None:
        self._offers += 1
        if self.case and len(self._seeds) > 1 and self._offers % _REDRAW == 0:
            self._seeds = draw_seeds(self._rng, len(self._seeds))
            self._ratios = self.case.ratios(self._seeds)
        if (self.case and self.case.draft.key == draft.key) or not (case := self._judge.case(draft)):
            return
        first = case.ratios(self._seeds[:_FIRST_LOOK])
        if first.sum() < 0.9 * self._ratios[:_FIRST_LOOK].sum():
            return
        ratios = np.concatenate([first, case.ratios(self._seeds[_FIRST_LOOK:])])
        if ratios.mean() >= self.ratio:  # a tie moves too, to cross the flat stretches between decisions
            self.case, self._ratios = case, ratios


@dataclass(frozen=True)
class Progress:
    """The `worst` draft of so many `tries`. A random algorithm's `ratio` is too high, being the best of many."""

    tries: int = 0
    worst: Draft | None = None
    ratio: float = 0.0
    breach: Breach | None = None


def climb(judge: Judge, seed: int) -> Iterator[Progress]:
    """Reports after each try, without end."""
    rng = np.random.default_rng([seed, 0])
    moves, seeds = Moves(judge.space, rng), draw_seeds(rng, _SIFTING_SEEDS if judge.space.kind.randomised else 1)
    worst, highest = None, 0.0
    for tried in count():
        lap, step = divmod(tried, _ROUND)
        if step == 0:
            climber = Climber(judge, rng)
        if step == 0 and worst and lap % 3 == 2:
            climber.offer(worst)
        elif climber.case is None or (step < _FRESH and lap % 3 != 2):
            climber.offer(moves.fresh())
        else:
            climber.offer(moves.changed(climber.case.draft))
        tries = tried + 1
        if climber.case and (len(seeds) == 1 or tries % _SIFT == 0 or (tries < _SIFT and tries.bit_count() == 1)):
            ratio = climber.ratio if len(seeds) == 1 else float(climber.case.ratios(seeds).mean())
            if ratio > highest:
                worst, highest = climber.case.draft, ratio
        yield Progress(tries, worst, highest, judge.breach)
