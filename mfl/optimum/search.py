"""Branch and bound over which facilities open. Most instances end at the first branch."""

import heapq
import math
import time
from collections.abc import Generator, Iterator
from contextlib import closing

import numpy as np

from mfl.model.arrays import Flags, Floats
from mfl.model.trace import Cost
from mfl.optimum import proof
from mfl.optimum.branching import Branch, Pseudocosts
from mfl.optimum.compact import Compact
from mfl.optimum.highs import HAS_THREADS
from mfl.optimum.instance import Instance
from mfl.optimum.master import Master
from mfl.optimum.rounding import rounded

WHOLE = 1e-6  # a share this near to 0 or 1 counts as decided
HEAD_START = 10  # branches before the compact model joins in
LEAD = 3  # the method with the higher bound gets this many times the other's time
_DONE = object()


class Search:
    """Between any two `steps`, the optimum lies from `lower` to `upper`, which is the cost of `opened`.

    `hint` is an open set and prices that suited a similar instance.
    """

    def __init__(self, instance: Instance, hint: tuple[Flags, Floats] | None = None) -> None:
        self._instance, self._hint = instance, hint
        self._master: Master | None = None
        self._tried: set[bytes] = set()
        self._grain = 0.0
        self._branches = 0
        self.opened: Flags = np.ones(len(instance.fees), bool)
        self.cost = Cost(math.inf)
        self.prices = instance.prices(self.opened.astype(float))  # those of the best bound without branching
        self._try(self.opened)
        self.lower = self._floor = self.cost.connection
        if hint:
            self._try(hint[0])

    @property
    def upper(self) -> float:
        return self.cost.total

    @property
    def _cutoff(self) -> float:
        """A branch with this bound holds nothing better than `upper`."""
        return self.upper - max(proof.TOLERANCE * self.upper, self._grain - 1e-9 * self.upper)

    def steps(self) -> Generator[None]:
        """Work until `lower` meets `upper`, pausing often so that the caller can stop or do something else."""
        branching, raced = self._branch(), False
        while self.lower < self._cutoff:
            if self._branches > HEAD_START and not raced and HAS_THREADS:
                raced = yield from self._race(branching)
            else:
                next(branching, None)
                yield
        self.lower = self.upper

    def _race(self, branching: Iterator[None]) -> Generator[None, None, bool]:
        """Take turns with the compact model until either is done. Each is far the faster on some instances.

        False if a far better solution has left the model's scale too coarse, so that the race must start again.
        """
        stake = self.upper - self._floor
        compact = Compact(self._instance, self._floor, stake)
        owed = 0.0  # seconds, to the compact model
        with closing(compact.steps(self.opened, self.prices)) as cutting:
            while self.lower < self._cutoff:
                if self.upper < stake / 2:
                    return False
                start, method = time.perf_counter(), cutting if owed >= 0 else branching
                if next(method, _DONE) is _DONE:
                    break
                spent = time.perf_counter() - start
                if compact.found is not None:
                    self._try(compact.found)
                if compact.lower > stake / 4:  # HiGHS's error grows with the stake, and would swamp a smaller bound
                    self.lower = max(self.lower, min(compact.lower, self.upper))
                share = LEAD if compact.lower >= self.lower else 1 / LEAD
                owed += -spent if method is cutting else spent * share
                yield
        return True

    def _branch(self) -> Iterator[None]:
        m = len(self.opened)
        pseudocosts = Pseudocosts(m)
        waiting: list[Branch] = []
        dive: Branch | None = Branch(self.lower, np.zeros(m, bool), np.ones(m, bool))
        while dive or waiting:
            branch, dive = dive or heapq.heappop(waiting), None
            before = branch.bound
            self.lower = max(self.lower, min(before, waiting[0].bound if waiting else before, self.upper))
            if before >= self._cutoff:
                continue
            self._branches += 1
            yield from self._tighten(branch)
            pseudocosts.learn(branch, max(min(branch.bound, self.upper) - before, 0))
            if branch.bound >= self._cutoff:
                continue
            if not branch.undecided.any():
                self._try(branch.opened)
                continue
            shares = self._fitting_master().shares
            if not branch.origin:
                self._grain = _grain(self._instance)
            without, dive = pseudocosts.split(branch, shares)
            heapq.heappush(waiting, without)
        self.lower = self.upper

    def _tighten(self, branch: Branch) -> Iterator[None]:
        """Raise the branch's bound by rounds of cuts: to the end at the root, briefly below it."""
        instance, root = self._instance, not branch.origin
        centre = self._centre()
        for rounds in range(200 if root else 20):
            master = self._fitting_master()
            yield
            master.restrict(branch.opened, branch.allowed)
            for _ in master.solve():
                yield
                self._bound(branch, master.prices)
                yield
            shares = master.shares
            if branch.bound < self._cutoff:
                self._try(rounded(instance, shares) if root else shares > 0.5)
                yield
            if branch.bound >= self._cutoff or (rounds and not root and np.minimum(shares, 1 - shares).max() > WHOLE):
                return
            master.tidy()
            # Cuts taken part of the way from the centre are sparser, and stop the shares from swinging.
            centre = (centre + shares) / 2
            steadied = root and rounds < 30 and master.cut(instance.prices(centre))
            yield
            if not (steadied or master.cut(instance.prices(shares))):
                return

    def _bound(self, branch: Branch, prices: Floats) -> None:
        """Bound the branch at these prices, and decide the facilities whose other choice is too dear."""
        instance = self._instance
        margins = proof.margins(instance.fees, instance.offered(prices))
        counted = branch.opened | (branch.allowed & (margins < 0))
        bound = float(proof.dues(instance.needs * prices).sum() + margins[counted].sum())
        if bound > branch.bound:
            branch.bound = bound
            if not branch.origin:
                self.lower, self.prices = min(bound, self.upper), prices
        if branch.origin:
            sure = branch.undecided & (bound + np.abs(margins) >= self._cutoff)
            branch.opened |= sure & (margins < 0)
            branch.allowed &= ~(sure & (margins > 0))

    def _fitting_master(self) -> Master:
        """The master, built afresh if what is left to save has become too small for its scale."""
        stake = self.upper - self._floor
        if not self._master or stake < self._master.stake / 1000:
            self._master = Master(self._instance, stake)
            self._master.cut(self._instance.prices(self.opened.astype(float) if self._hint else self._centre()))
            if self._hint:
                self._master.cut(self._hint[1])
        return self._master

    def _centre(self) -> Floats:
        m = len(self.opened)
        return np.full(m, max(0.5, self._instance.needs.max() / m))

    def _try(self, opened: Flags) -> None:
        """Keep this open set, less the facilities that nobody uses, if it is the best so far."""
        key = np.packbits(opened).tobytes()
        if key in self._tried:
            return
        self._tried.add(key)
        paid, first = self._instance.connect(opened)
        used = first < len(paid)
        cost = Cost(float(self._instance.fees[used].sum()), float(paid.sum()))
        if cost.total < self.upper:
            self.cost, self.opened = cost, used


def _grain(instance: Instance) -> float:
    """The step between possible totals where all costs are whole numbers, and otherwise 0."""
    grain = 0
    for costs in (instance.fees, *np.array_split(instance.matrix, instance.matrix.size // 100_000 + 1)):
        finite = costs[np.isfinite(costs)]
        if (finite != finite.round()).any() or (finite > 2**53).any():
            return 0.0
        if grain != 1:
            grain = math.gcd(grain, int(np.gcd.reduce(finite.astype(np.int64))))
    return float(grain)
