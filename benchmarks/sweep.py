"""How fast a sweep runs, and whether its means agree with those of a separate implementation."""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean, stdev

import mfl
from mfl.experiments.measurement import Measurement
from mfl.scenarios.worst_cases import staircase

KS = (1, 2, 3)
PAPER = ("nonmetric", "metric-fotakis", "metric-primal-dual", "metric-meyerson")
FRESH_SEED = 1_000_000  # nothing else in the project draws from here on

# The mean and standard deviation of the ratio for each k, as an earlier, separate implementation measured them on
# 200 other instances of the default family (100 for the last two). They are rounded to the digits shown.
REFERENCE = {
    "nonmetric": ((15, 18), (8.1, 8.4), (5.2, 5.1)),
    "nonmetric-independent": ((15, 4.2), (8.0, 2.1), (5.0, 1.3)),
    "nonmetric-lazy": ((1.41, 0.08), (1.15, 0.05), (1.12, 0.07)),
    "metric-fotakis": ((1.67, 0.19), (1.88, 0.20), (1.91, 0.19)),
    "metric-primal-dual": ((1.22, 0.05), (1.40, 0.07), (1.53, 0.10)),
    "greedy": ((1.81, 0.27), (1.78, 0.20), (1.75, 0.16)),
    "k-primal-dual": ((1.22, 0.05), (1.19, 0.03), (1.16, 0.02)),
    "k-flow": ((1.48, 0.06), (1.12, 0.02), (1.03, 0.01)),
    "hedged-k-flow": ((1.22, 0.05), (1.19, 0.03), (1.16, 0.02)),
}

# The same implementation's means for `planned` and `hedged` at each k, by forecast, on 100 other instances.
FORECAST_REFERENCE = {
    "none": (1.22, 1.19, 1.16),
    "wrong": (1.19, 1.14, 1.10),
    "redrawn": (1.08, 1.04, 1.02),
    "exact": (1, 1, 1),
}


def _ratios(runs: list[Measurement]) -> dict[tuple[str, int], list[float]]:
    ratios = defaultdict(list)
    for run in runs:
        assert run.ratio is not None, "an optimum was not proved"
        ratios[run.algorithm, run.k].append(run.ratio)
    return ratios


def _speed() -> Iterator[tuple[str, str]]:
    start = time.perf_counter()
    mfl.sweep(mfl.algorithm_ids(), k=KS, seeds=10)
    seconds = time.perf_counter() - start
    yield f"a sweep of {len(mfl.algorithm_ids())} algorithms × k = 1, 2, 3 × 10 seeds at 20×100", f"{seconds:.1f} s"


def _agreement(seeds: int) -> Iterator[tuple[str, str]]:
    ratios = _ratios(mfl.sweep(list(REFERENCE), k=KS, seeds=seeds))
    for algorithm, figures in REFERENCE.items():
        cells, theirs = [], 100 if algorithm.endswith("k-flow") else 200
        for k, (mean, deviation) in zip(KS, figures, strict=True):
            ours = ratios[algorithm, k]
            error = math.sqrt(stdev(ours) ** 2 / seeds + deviation**2 / theirs)  # of the difference
            cells.append(f"{fmean(ours):.3f} against {mean} ({(fmean(ours) - mean) / error:+.1f})")
        yield f"{algorithm}: mean ratio at k = 1, 2, 3, {seeds} seeds", "; ".join(cells)


def _k_primal_dual(seeds: int) -> Iterator[tuple[str, str]]:
    ratios = _ratios(mfl.sweep(["k-primal-dual", *PAPER], k=(2, 3), seeds=seeds, first_seed=FRESH_SEED))
    means = {key: fmean(values) for key, values in ratios.items()}
    yield f"k-primal-dual: mean ratio at k = 3, {seeds} fresh seeds", f"{means['k-primal-dual', 3]:.3f}"
    for k in (2, 3):
        rival, name = min((means[algorithm, k], algorithm) for algorithm in PAPER)
        measured = f"{means['k-primal-dual', k]:.3f} against {rival:.3f} ({name})"
        yield f"k-primal-dual against the paper's best, k = {k}", measured


def _forecasts(seeds: int) -> Iterator[tuple[str, str]]:
    runs = mfl.sweep(["planned", "hedged"], k=KS, forecast=list(FORECAST_REFERENCE), seeds=seeds)
    for forecast, means in FORECAST_REFERENCE.items():
        ratios = _ratios([run for run in runs if run.forecast == forecast])
        cells = [
            f"{fmean(ratios['planned', k]):.3f} and {fmean(ratios['hedged', k]):.3f} against {mean:.2f}"
            for k, mean in zip(KS, means, strict=True)
        ]
        yield f"planned and hedged, forecast `{forecast}`: mean ratio at k = 1, 2, 3, {seeds} seeds", "; ".join(cells)


def _staircase(seeds: int) -> Iterator[tuple[str, str]]:
    stairs = staircase(200)
    best = mfl.solve(stairs).total
    for algorithm in ("planned", "nonmetric-lazy", "hedged", "k-flow", "hedged-k-flow"):
        ratios = [mfl.run(stairs, algorithm, seed=seed).cost.total / best for seed in range(seeds)]
        what = f"{algorithm}: ratio on the staircase of 200 with no plan, {seeds} seeds"
        yield what, f"mean {fmean(ratios):.1f}, worst {max(ratios):.1f}"


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    seeds = 10 if quick else 200
    yield from _speed()
    yield from _agreement(seeds)
    yield from _k_primal_dual(seeds)
    yield from _forecasts(min(seeds, 100))
    yield from _staircase(min(seeds, 20))
