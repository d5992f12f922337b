"""The exact solver against the textbook model, and against the known optima of public benchmark files.

The files are read from the folder in MFL_BENCHMARK_DATA. Without it, their rows say "not measured".
"""

import math
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median, median_low
from threading import Semaphore

import numpy as np

from mfl import Client, Facility, Matrix, Optimum, Scenario, generate, load, solve, solve_prefixes
from mfl.optimum import Subscription
from mfl.optimum.live.watcher import SOLVER
from tests.textbook import textbook

# The optima for k = 1 are published with the files; the others are the textbook model's.
KNOWN_OPTIMA = [
    ("cap71.txt", 1, 932615.75),
    ("cap71.txt", 2, 2040131.1),
    ("cap71.txt", 3, 3226938.5875),
    ("cap131.txt", 1, 793439.5625),
    ("cap131.txt", 2, 1665958.0625),
    ("capa.txt", 1, 17156454.4783),
    ("capa.txt", 2, 35022196.51589),
    ("MO1", 1, 1305.95141),
    ("111EuclS.txt", 1, 96116),
    ("111EuclS.txt", 2, 193020),
    ("B1.1", 1, 23468),
    ("scp41.txt", 1, 429),
    ("scp41.txt", 2, 1148),
]
NO_FILES = "not measured: set MFL_BENCHMARK_DATA"

# Its own process, so that the peak memory is this solve's, with the scenario and the imports.
LARGE = """
import sys
from benchmarks.memory import peak_bytes
from mfl import generate, solve
best = solve(generate(500, 20000, k=3, seed=int(sys.argv[1])))
assert best.status == "optimal"
print(best.seconds, peak_bytes())
"""


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    """Medians of 3 seeds, or of 3 runs of a file. `quick` takes one, and leaves out the slowest files."""
    seeds = range(1 if quick else 3)
    textbook(generate(5, 10))  # neither side is timed while it loads
    solve(generate(5, 10))

    planes = [generate(100, 2000, k=3, seed=seed) for seed in seeds]
    pairs = [_both(plane) for plane in planes]
    yield "one optimum, 100×2000", _speed_up(pairs)
    if not quick:
        for k in (1, 2):
            yield f"one optimum, `capa`, k = {k}", _file_speed_up("capa.txt", k, seeds)
    for name in ("B1.1", "111EuclS.txt", "scp41.txt") if quick else ("MO1", "B1.1", "111EuclS.txt", "scp41.txt"):
        yield f"one optimum, `{name.removesuffix('.txt')}`", _file_speed_up(name, 1, seeds)
    if not quick:
        yield "one optimum, `scp41`, k = 2", _file_speed_up("scp41.txt", 2, seeds)
    for m, n in ((3, 2), (5, 10), (20, 100)):
        small = [_both(generate(m, n, k=min(3, m - 1), seed=seed)) for seed in seeds]
        yield f"one optimum, {m}×{n}", _speed_up(small)
    covers = [_both(_vertex_cover(seed)) for seed in seeds]
    yield "one optimum, vertex cover of 150 nodes and 350 edges", _speed_up(covers)

    sweeps = [_all_prefixes(plane) for plane in planes]
    share = median(seconds / slow.seconds for seconds, (_, slow) in zip(sweeps, pairs, strict=True))
    yield "all 2,000 prefixes of 100×2000, in textbook solves", f"{share:.2f} ({_time(median(sweeps))})"
    yield "one optimum, 500×20000", _large(seeds)
    yield "overrun of a 2 s time limit, random costs at 500×500", _overrun(seeds)
    for m, n in ((20, 100), (100, 2000)):
        yield f"one more client at {m}×{n}, live", _one_more_client(m, n)


def known_optima() -> Iterator[tuple[str, str]]:
    """Solve every benchmark file whose optimum is known, and fail on any other answer."""
    for name, k, total in KNOWN_OPTIMA:
        measured = NO_FILES
        if scenario := _file(name, k):
            best = _confirmed(solve(scenario), total)
            measured = f"{best.total:.13g} ({_time(best.seconds)})"
        yield f"`{name}`, k = {k}", measured


def _confirmed(best: Optimum, total: float) -> Optimum:
    if best.status != "optimal" or not math.isclose(best.total, total, rel_tol=1e-9):
        raise AssertionError(f"Expected the optimum {total}, and got {best}.")
    return best


def _both(scenario: Scenario) -> tuple[Optimum, Optimum]:
    slow = textbook(scenario)
    return _confirmed(solve(scenario), slow.total), slow


def _speed_up(pairs: list[tuple[Optimum, Optimum]]) -> str:
    """The median ratio, with the two times that it came from."""
    ratio, fast, slow = median_low((slow.seconds / fast.seconds, fast.seconds, slow.seconds) for fast, slow in pairs)
    return f"{ratio:.{0 if ratio >= 10 else 1}f}× ({_time(fast)} against {_time(slow)})"


def _time(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def _file(name: str, k: int) -> Scenario | None:
    folder = os.environ.get("MFL_BENCHMARK_DATA")
    return load(Path(folder) / name, k=k) if folder else None


def _file_speed_up(name: str, k: int, runs: range) -> str:
    scenario = _file(name, k)
    return _speed_up([_both(scenario) for _ in runs]) if scenario else NO_FILES


def _from_costs(fees: list[float], matrix: list[list[float]]) -> Scenario:
    return Scenario([Facility(cost=fee) for fee in fees], [Client(costs=np.array(row)) for row in matrix], 1, Matrix())


def _vertex_cover(seed: int) -> Scenario:
    """Full of odd cycles, which branching alone is slow to close."""
    rng = np.random.default_rng(seed)
    edges = np.where(rng.random((350, 150)).argsort(axis=1) < 2, 0, np.inf)
    return _from_costs(rng.uniform(1, 2, 150).tolist(), edges.tolist())


def _all_prefixes(scenario: Scenario) -> float:
    optima = solve_prefixes(scenario, 600)
    for count in range(0, len(optima), 100):
        _confirmed(optima[count], solve(scenario.prefix(count)).total)
    return optima[-1].seconds


def _large(seeds: range) -> str:
    if sys.platform != "linux":
        return "not measured: needs Linux"
    outputs = [subprocess.check_output([sys.executable, "-c", LARGE, str(seed)]).split() for seed in seeds]
    seconds, peak = median(float(output[0]) for output in outputs), max(int(output[1]) for output in outputs)
    return f"{_time(seconds)} and {peak / 1e9:.2f} GB"


def _overrun(seeds: range) -> str:
    rngs = map(np.random.default_rng, seeds)
    hard = [_from_costs(r.uniform(1000, 2000, 500).tolist(), r.uniform(0, 1000, (500, 500)).tolist()) for r in rngs]
    return f"at most {_time(max(solve(scenario, 2).seconds for scenario in hard) - 2)}"


def _one_more_client(m: int, n: int) -> str:
    """The median of 20 dropped clients, after the first n have been solved."""
    scenario = generate(m, n + 20, k=3)
    calls, proofs, news = [], [], Semaphore(0)
    solver = Subscription(SOLVER, news.release)
    for count in range(n, n + 21):
        longer = scenario.prefix(count)
        start = time.perf_counter()
        solver.ask("benchmark", longer, count)
        calls.append(time.perf_counter() - start)
        while not solver.ask("benchmark", longer, count).finished:
            news.acquire()
        proofs.append(time.perf_counter() - start)
    return f"bounds in {_time(median(calls[1:]))}, proved in {_time(median(proofs[1:]))}"
