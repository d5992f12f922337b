"""A proof is a few arguments, and an argument is a chain of inequalities."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from mfl.analysis.proofs.figures import Figure
from mfl.model.arrays import Floats

_SLACK = 1e-9  # many steps can be met with equality, and the two sides are summed in different orders


@dataclass(frozen=True)
class Side:
    """One side of an inequality: what it is, in words, and its value in this run."""

    words: str
    value: float


@dataclass(frozen=True)
class Spot:
    """What a step is about on the board: facilities with a note each, clients, and links as (client, facility)."""

    facilities: Mapping[int, str] = field(default_factory=dict)
    clients: Sequence[int] = ()
    links: Sequence[tuple[int, int]] = ()


@dataclass(frozen=True)
class ProofStep:
    """The claim `left` ≤ `right`. If it holds only `on_average`, `left` is a mean over that many `seeds`.

    `gap` says why this run is not covered, if the step needs a hypothesis that fails. Then `left` may be the larger.
    """

    title: str
    lesser: Side
    greater: Side
    why: str
    figure: Figure = field(compare=False)
    spot: Spot = Spot()
    seeds: int = 0
    gap: str = ""

    @property
    def left(self) -> float:
        return float(self.lesser.value)

    @property
    def right(self) -> float:
        return float(self.greater.value)

    @property
    def on_average(self) -> bool:
        return self.seeds > 0

    @property
    def holds(self) -> bool:
        return self.left <= self.right * (1 + _SLACK)

    def __repr__(self) -> str:
        sides = f"{self.left:.6g} {'≤' if self.holds else '>'} {self.right:.6g}"
        return f"<{self.title}: {sides}{', on average' if self.on_average else ''}>"


@dataclass(frozen=True)
class Argument:
    """The steps that prove one `claim`. The last step's right side is its bound.

    `about` is the id of the background run that the steps concern, if they do not concern the run itself.
    """

    name: str
    claim: str
    credit: str
    steps: tuple[ProofStep, ...]
    about: str = ""

    @property
    def bound(self) -> float | None:
        """None if a hypothesis fails, or if the run breaks a step that every run must keep."""
        if any(step.gap or not (step.holds or step.on_average) for step in self.steps):
            return None
        return self.steps[-1].right


@dataclass(frozen=True)
class Proof:
    """`bound` is the least cost that is proved of the run, on average if the algorithm is random, or None."""

    arguments: tuple[Argument, ...] = ()
    bound: float | None = None

    @property
    def steps(self) -> tuple[ProofStep, ...]:
        return tuple(step for argument in self.arguments for step in argument.steps)

    def __repr__(self) -> str:
        return (
            f"<Proof of {len(self.steps)} steps: {'no bound' if self.bound is None else f'at most {self.bound:.6g}'}>"
        )


def tightest(lefts: Floats, rights: Floats) -> int:
    """Of many cases of one inequality, that which comes nearest to failing. Rounding decides no tie."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return int(np.where(lefts > 0, lefts / rights, 0).round(11).argmax())


def in_all(lesser: str, lefts: Floats, greater: str, rights: Floats, clients: Sequence[int]) -> tuple[Side, Side]:
    """Many cases of one inequality, added up. A sum could hide a case that fails, so that one is shown alone."""
    if (lefts > rights * (1 + _SLACK)).any():
        worst = tightest(lefts, rights)
        return Side(f"{lesser}, at client {clients[worst] + 1} alone", lefts[worst]), Side(greater, rights[worst])
    return Side(lesser, lefts.sum()), Side(greater, rights.sum())
