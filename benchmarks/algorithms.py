"""How fast the online algorithms run, and how that scales."""

import time
import tracemalloc
from collections.abc import Iterator
from statistics import median

import mfl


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


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    pairs = [[mfl.generate(100, n, k=3, seed=seed) for n in (2000, 20_000)] for seed in range(1 if quick else 3)]
    for algorithm in mfl.algorithm_ids():
        timings = [[_seconds(scenario, algorithm, seed) for scenario in pair] for seed, pair in enumerate(pairs)]
        yield f"{algorithm}: a whole run at 100×2000", f"{median(small for small, _ in timings):.2f} s"
        growth = f"{median(large / small for small, large in timings):.1f}× the time"
        if not quick:  # tracing allocations is several times slower than running
            small, large = (_peak_bytes(scenario, algorithm) for scenario in pairs[0])
            growth += f", {large / small:.1f}× the memory"
        yield f"{algorithm}: ten times the clients", growth
