"""What can be practised, and the endless series of exercises that a seed gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random

from mfl.lessons.exercises import metric, nonmetric, optimum
from mfl.lessons.exercises.exercise import Exercise


@dataclass(frozen=True)
class Topic:
    """`rule` is all that a student needs to know. `draw` gives None for a draw that makes no good exercise."""

    title: str
    rule: str
    draw: Callable[[Random], Exercise | None]


_OFFERS = "Each client offers a closed facility what it would save there, against its nearest open one."
_CLASSES = "Round each opening cost down to the least one times 1, 2, 4 or 8."
_RAISED = "f·(1 + 1/c) + 1/(q·c)".replace(" ", "\N{NO-BREAK SPACE}")
_INCREASE = f"takes the lesser fraction f on each of the q paths to {_RAISED}, where c is its edge's cost."

TOPICS = {
    "greedy": Topic(
        "Greedy",
        "A facility's price is its connection cost, plus its opening cost if closed. The client takes the lowest.",
        metric.greedy,
    ),
    "offers": Topic("Primal-dual: offers", _OFFERS, metric.offers),
    "primal-dual": Topic(
        "Primal-dual: opening",
        f"{_OFFERS} If any is offered more than its opening cost, the one with the largest excess opens.",
        metric.primal_dual,
    ),
    "backups": Topic(
        "The metric framework",
        "For the first client, the inner algorithm, here primal-dual, opens the facility that is cheapest to open and "
        "reach. The framework adds as fillers the k − 1 others that are cheapest to open.",
        metric.backups,
    ),
    "meyerson": Topic(
        "Meyerson",
        f"{_CLASSES} Take the closed facilities from the cheapest up. Each that is nearer than all open and all "
        "cheaper ones gets a coin. Its chance is what it saves against the nearest of those, over its rounded cost.",
        metric.meyerson,
    ),
    "fotakis": Topic(
        "Fotakis, with x = 2",
        f"{_CLASSES} The radius is half of the newcomer's distance to an open facility, and the ball holds the "
        "unsatisfied clients within it. Of two, the one that is farther from an open facility is the centre. The "
        "cheapest closed facility within the radius of the newcomer or of the centre opens, if the ball's distances "
        "to open facilities add up to its rounded cost.",
        metric.fotakis,
    ),
    "flow": Topic(
        "Non-metric: fractions",
        f"Each path has an opening edge and a client edge, and carries the lesser fraction. An increase {_INCREASE}",
        nonmetric.flow,
    ),
    "rounding": Topic(
        "Non-metric: rounding",
        f"A free edge has fraction 1. Until the paths carry 1 together, an increase {_INCREASE} Then each edge past "
        "the threshold is bought. If that completes no path, the cheapest is bought.",
        nonmetric.rounding,
    ),
    "optimum": Topic(
        "The optimum",
        "Open any set of facilities, and connect each client to the nearest that it needs. The optimum is the least "
        "total of opening and connection costs.",
        optimum.optimum,
    ),
}


def place(number: int, topics: Sequence[str]) -> tuple[str, int]:
    """The `topics` take turns. This gives an exercise's topic, and how many of that topic came before it."""
    lap, turn = divmod(number - 1, len(topics))
    return topics[turn], lap


def exercise(seed: int, number: int, topics: Sequence[str] = tuple(TOPICS)) -> tuple[Topic, Exercise]:
    """The exercise with this number, from 1."""
    name, lap = place(number, topics)
    topic, rng = TOPICS[name], Random(f"{seed} {name} {lap}")
    while not (drawn := topic.draw(rng)):
        pass
    return topic, drawn
