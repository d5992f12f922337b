"""The exercise on the offline optimum."""

from itertools import combinations
from random import Random

from mfl.algorithms.runner import run
from mfl.lessons.exercises.exercise import Exercise, named, small_board, ties, whole_costs
from mfl.model.words import counted


def optimum(rng: Random) -> Exercise | None:
    """Few enough sets to try them all. None for a draw in which the best two tie."""
    k = rng.choice([1, 2])
    trace = run(small_board(rng, rng.sample(range(3, 13), 3), 3, k))
    (fees, rows), totals, working = whole_costs(trace.scenario), {}, []
    for group in (group for size in range(k, len(fees) + 1) for group in combinations(range(len(fees)), size)):
        opening, links = sum(fees[j] for j in group), [sum(sorted(row[j] for j in group)[:k]) for row in rows]
        totals[name := named(trace, group)] = opening + sum(links)
        working.append(f"{name}: {opening} to open, and {' + '.join(map(str, links))} to connect, make {totals[name]}.")
    if ties(sorted(totals.values())[:2]):
        return None
    best = min(totals, key=lambda name: totals[name])
    given = f"All three clients are known, and each needs {counted(k, 'facility', 'facilities')}."
    verdict = f"The cheapest is {best}, at {totals[best]}."
    return Exercise(trace, given, "What does the optimum cost?", totals[best], (*working, verdict), offline=True)
