"""Exercises on the paper's non-metric algorithm. Each gives None for a draw that is tied or too long to work."""

from random import Random

import numpy as np

from mfl.algorithms.explanation import explain
from mfl.algorithms.runner import run
from mfl.algorithms.steps import FlowGraph, Repeat
from mfl.lessons.exercises.exercise import Exercise, named, two_decimals, what_opens
from mfl.model.costs import Matrix
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.trace import Trace
from mfl.model.words import listed

_COSTS = (1, 2, 4, 5, 10)  # each divides a power of ten, so the fractions are short decimals
_CLEAR = 0.02  # so far from a limit that rounding by hand cannot cross it


def _run(fees: list[int], links: list[int | None], threshold: float) -> tuple[Trace, list[FlowGraph]]:
    """One client's run as printed, and its graph after each increase."""
    scenario = Scenario([Facility(cost=fee) for fee in fees], [Client(costs=links)], costs=Matrix())
    trace = run(scenario, "nonmetric", options={"unit": 1, "alpha": threshold})
    loop = next(event for event in explain(trace, 0).events if isinstance(event, Repeat))
    pictures = (loop.each(n).picture for n in range(min(loop.count, 4)))
    return trace, [picture for picture in pictures if isinstance(picture, FlowGraph)]


def flow(rng: Random) -> Exercise | None:
    (a, link_a), (b, link_b) = rng.sample(_COSTS, 2), rng.sample(_COSTS, 2)
    trace, graphs = _run([a, b], [link_a, link_b], 0.5)
    second, third = graphs[1:3]
    if (abs(third.opening.fractions - third.client.fractions) < 1e-9).any():
        return None

    def pairs(graph: FlowGraph) -> str:
        edges = zip(trace.scenario.names, graph.opening.fractions, graph.client.fractions, strict=True)
        return "; ".join(f"{name}'s path has {y:g} and {x:g}" for name, y, x in edges)

    carried = np.minimum(third.opening.fractions, third.client.fractions)
    rounded = two_decimals(third.flow)
    ending = "" if rounded == f"{third.flow:g}" else f" To two decimals, that is {rounded}."
    working = (
        f"Two increases raise each edge once, from 0 to 1/(2c): {pairs(second)}.",
        f"The third raises the lesser fraction on each path: {pairs(third)}.",
        f"Each path carries its lesser fraction, so the flow is {carried[0]:g} + {carried[1]:g} = {third.flow:g}."
        + ending,
    )
    question = "What is the flow after three increases, to two decimals?"
    given = "Client 1 arrives, and all fractions are 0. It does not matter which edge of a path rises first."
    return Exercise(trace, given, question, round(third.flow, 9), working)


def rounding(rng: Random) -> Exercise | None:
    fees, threshold = rng.sample(_COSTS, 3), rng.randint(1, 9) / 10
    links: list[int | None] = rng.sample([0, 0, None], 3)
    trace, graphs = _run(fees, links, threshold)
    live, last = [j for j, link in enumerate(links) if link is not None], graphs[-1].opening.fractions
    flows = [float(graph.opening.fractions.sum()) for graph in graphs]
    if len(graphs) > 3 or min(abs(flow - 1) for flow in flows) < _CLEAR or (abs(last - threshold) < _CLEAR).any():
        return None
    names, opened = trace.scenario.names, named(trace, trace.open)
    working = [
        f"Increase {n} gives {listed([f'{names[j]} {graph.opening.fractions[j]:g}' for j in live])}, "
        f"so the flow is {graph.flow:g}."
        for n, graph in enumerate(graphs, 1)
    ]
    verdict = f"The flow has reached 1. Past the threshold of {threshold}, and so bought: {opened}."
    if last.max() < threshold:
        verdict = f"The flow has reached 1, and no opening edge is past {threshold}. The cheapest path opens {opened}."
    given = f"Client 1 arrives, and the opening edges' fractions are 0. The threshold is {threshold}."
    return what_opens(trace, given, [*working, verdict], sizes=[1, 2])
