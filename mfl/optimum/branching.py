"""Branches of the search, and the choice of the facility to branch on."""

from dataclasses import dataclass, field

import numpy as np

from mfl.model.arrays import Flags, Floats


@dataclass(order=True)
class Branch:
    """The solutions that open all of `opened` and nothing outside `allowed`. None costs less than `bound`."""

    bound: float
    opened: Flags = field(compare=False)
    allowed: Flags = field(compare=False)
    # The split that made it: the facility, 1 if that was opened, and how far this moved its share.
    origin: tuple[int, int, float] | None = field(default=None, compare=False)

    @property
    def undecided(self) -> Flags:
        return self.allowed & ~self.opened


class Pseudocosts:
    """How much closing (row 0) and opening (row 1) each facility has raised the bound so far."""

    def __init__(self, facilities: int) -> None:
        self._gains, self._tries = np.zeros((2, facilities)), np.zeros((2, facilities))

    def learn(self, branch: Branch, gain: float) -> None:
        if branch.origin:
            facility, side, move = branch.origin
            self._gains[side, facility] += gain / move
            self._tries[side, facility] += 1

    def split(self, branch: Branch, shares: Floats) -> tuple[Branch, Branch]:
        """The branch with its most promising facility closed, and with it open."""
        moves = np.array([shares, 1 - shares])
        usual = (self._gains.sum(axis=1, keepdims=True) + 1e-300) / (self._tries.sum(axis=1, keepdims=True) + 1)
        promise = (moves * (self._gains / usual + 1) / (self._tries + 1)).prod(axis=0)
        j = int(np.where(branch.undecided, promise, -1).argmax())
        without, including = (
            Branch(branch.bound, branch.opened.copy(), branch.allowed.copy(), (j, side, max(moves[side, j], 0.01)))
            for side in (0, 1)
        )
        without.allowed[j], including.opened[j] = False, True
        return without, including
