import os
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.solver import KNOWN_OPTIMA
from mfl import InputError, load, solve
from tests.textbook import textbook

CASES = Path(__file__).parents[1] / "cases"
OPTIMA = {
    "one-client": 80,
    "same-spot": 140,
    "far-client": 1000048.416,
    "triangle": 130.033,
    "line": 19,
    "line-backup": 53,
    "cluster": 612.1,
    "far-backup": 65.311,
    "scatter": 3028.475,
    "two-clients": 25.5,
}


@pytest.mark.parametrize("method", [solve, textbook])
@pytest.mark.parametrize(("name", "total"), OPTIMA.items())
def test_small_cases(name, total, method):
    best = method(load(CASES / f"{name}.json"))
    assert (best.status, best.total) == ("optimal", pytest.approx(total, abs=5e-4))


def test_edits_to_one_client():
    scenario = load(CASES / "one-client.json")
    first, second, third = scenario.facilities
    assert solve(scenario).open == (0, 1)
    assert solve(replace(scenario, k=1)).total == pytest.approx(40)
    assert solve(replace(scenario, k=3)).total == pytest.approx(220)
    dearer = [replace(first, cost=20), replace(second, cost=30), third]
    assert solve(replace(scenario, facilities=dearer)).total == pytest.approx(110)
    assert solve(replace(scenario, facilities=[first, third])).total == pytest.approx(180)
    with pytest.raises(InputError, match="4 connections need 4 facilities, and there are 3"):
        replace(scenario, k=4)


@pytest.mark.skipif(not os.environ.get("MFL_BENCHMARK_DATA"), reason="MFL_BENCHMARK_DATA is not set")
@pytest.mark.parametrize(("name", "k", "total"), KNOWN_OPTIMA)
def test_benchmark_files(name, k, total):
    best = solve(load(Path(os.environ["MFL_BENCHMARK_DATA"]) / name, k=k))
    assert (best.status, best.total) == ("optimal", pytest.approx(total, rel=1e-11))
