"""How bad the inputs are that the search finds, how small it makes them, and how long that takes."""

import time
from collections.abc import Iterator

import mfl


def _span(values: list[float], unit: str = "") -> str:
    low, high = (f"{value:.3g}{unit}" for value in (min(values), max(values)))
    return low if low == high else f"{low} to {high}"


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    for algorithm, k in (("metric-primal-dual", 2), ("greedy", 1)):
        scenarios, seconds = [], []
        for seed in range(1 if quick else 5):
            start = time.process_time()
            scenarios.append(mfl.search(algorithm, k=k, facilities=9, clients=10, tries=3000, seed=seed).scenario)
            seconds.append(time.process_time() - start)
        ratios = [mfl.run(found, algorithm).cost.total / mfl.solve(found).total for found in scenarios]
        facilities, clients = [len(s.facilities) for s in scenarios], [len(s.clients) for s in scenarios]
        yield (
            f"{algorithm}, k = {k}: {len(scenarios)} searches of 3,000 tries at up to 9×10, shrunk",
            f"{_span(ratios, '×')}; at most {max(facilities)}×{max(clients)}; {_span(seconds, ' s')} of CPU",
        )
