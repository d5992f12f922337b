"""How near each closed facility is to opening, in an algorithm's own terms."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from mfl.model.arrays import Floats, Ints


@dataclass(slots=True, eq=False)
class Gauges:
    """One gauge for each facility, as `Algorithm.gauges` returns them after a client. The board draws them as rings.

    A gauge fills as `values[j]` nears `targets[j]`. Without targets, the values are chances from 0 to 1. NaN means
    no gauge. A facility that this client opened keeps the value at which it opened.

    `legend` says in a few words what the values and targets are. `peaks` are the values before this client's
    openings drained them, and `radius` is that of a ball around this client.

    `words(j)` explains one gauge in a sentence or two, and `payers(j)` lists the clients that fill it, or maps each to
    its part of the value. They are asked only before the next client is served. Without `payers`, those clients pay at
    whose arrival the gauge rose.

    >>> import mfl
    >>> gauges = mfl.Gauges([30, 0], [60, 80], "savings / opening cost")
    >>> gauges.values[0] / gauges.targets[0]
    0.5
    """

    values: Floats | Sequence[float]
    targets: Floats | Sequence[float] | None = None
    legend: str = ""
    words: Callable[[int], str] | None = None
    payers: Callable[[int], Ints | Sequence[int] | Mapping[int, float]] | None = None
    peaks: Floats | Sequence[float] | None = None
    radius: float | None = None


@dataclass(slots=True, eq=False)
class Levels:
    """The numbers of `Gauges`, checked and copied, as a trace keeps them."""

    values: Floats
    targets: Floats | None
    peaks: Floats | None
    radius: float | None
    legend: str
