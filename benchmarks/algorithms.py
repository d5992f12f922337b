"""How fast the online algorithms run, how that scales, and whether the adversary beats chance."""

import time
import tracemalloc
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

import mfl
from mfl.analysis.adversary import search


def _seconds(scenario: mfl.Scenario, algorithm: str, seed: int) -> float:
    start = time.process_time()
    mfl.run(scenario, algorithm, seed=seed)
    return time.process_time() - start


def _peak_bytes(scenario: mfl.Scenario, algorithm: str) -> int:
    tracemalloc.start()
    mfl.run(scenario, algorithm)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _speed(quick: bool) -> Iterator[tuple[str, str]]:
    pairs = [[mfl.generate(100, n, k=3, seed=seed) for n in (2000, 20_000)] for seed in range(1 if quick else 3)]
    for algorithm in mfl.algorithm_ids():
        timings = [[_seconds(scenario, algorithm, seed) for scenario in pair] for seed, pair in enumerate(pairs)]
        yield f"{algorithm}: a whole run at 100×2000", f"{median(small for small, _ in timings):.2f} s"
        growth = f"{median(large / small for small, large in timings):.1f}× the time"
        if not quick:  # tracing allocations is several times slower than running
            small, large = (_peak_bytes(scenario, algorithm) for scenario in pairs[0])
            growth += f", {large / small:.1f}× the memory"
        yield f"{algorithm}: ten times the clients", growth


def _adversary(quick: bool) -> Iterator[tuple[str, str]]:
    seconds = 1 if quick else 10
    for algorithm in ("greedy", "metric-primal-dual"):
        results = []
        for k in (2,) if quick else (1, 2, 3):
            board = mfl.generate(10, 0, k=k, seed=k)
            *_, found = search(board, algorithm, clients=30, seed=0, seconds=seconds)
            randoms = (replace(board, clients=mfl.generate(10, 30, seed=s).clients) for s in range(found.tried))
            chance = max(mfl.run(scenario, algorithm).cost.total / mfl.solve(scenario).total for scenario in randoms)
            results.append(f"k = {k}: {found.ratio:.1f}× against {chance:.1f}×")
        what = f"{algorithm}: worst ratio of a {seconds} s search at 10×30, against as many random inputs"
        yield what, "; ".join(results)


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    yield from _speed(quick)
    yield from _adversary(quick)
