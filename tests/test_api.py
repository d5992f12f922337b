"""What a release offered stays. Add to these lists; never take from them."""

import doctest
import inspect
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import mfl
from mfl.algorithms.registry import ALGORITHMS

CALLED = {
    "Client": "x y name k weight costs",
    "Decision": "opened connected why measures backups backup_links",
    "Euclidean": "",
    "Facility": "cost x y name planned",
    "Gauges": "values targets legend words payers peaks radius",
    "GreatCircle": "price",
    "Manhattan": "",
    "Matrix": "",
    "Option": "name help default least most whole",
    "RangeLimit": "radius",
    "Roads": "seed bridges",
    "Scenario": "facilities clients k costs wording",
    "SetCover": "sets costs needs owners",
    "Solution": "open connections",
    "Squared": "scale",
    "Step": "line text picture opened connected spotlight",
    "Tariffs": "seed spread",
    "Wording": "site customer currency title note",
    "algorithm_ids": "",
    "check": "scenario solution",
    "check_algorithm": "algorithm trials options",
    "from_set_cover": "cover",
    "generate": "facilities clients k seed pattern opening_cost spread mixed_k costs",
    "load": "path k",
    "plan": "scenario forecast time_limit",
    "plot": "result scenario",
    "proof": "trace time_limit",
    "register": "kind",
    "reorder": "scenario order seed",
    "run": "scenario algorithm seed options",
    "save": "scenario path",
    "search": "algorithm k facilities clients any_costs any_needs tries seconds seed options",
    "solve": "scenario time_limit",
    "solve_prefixes": "scenario time_limit",
    "sweep": "algorithms seeds first_seed options time_limit executor scenario family size run_limit settings",
    "to_set_cover": "scenario",
    "worst_case": "family size",
}
OTHERS = ["Algorithm", "InputError", "Optimum", "Request", "RuleError", "Trace"]


def test_every_public_name_is_listed_and_keeps_its_arguments():
    assert set(mfl.__all__) == {*CALLED, *OTHERS}
    for name, arguments in CALLED.items():
        now = list(inspect.signature(getattr(mfl, name)).parameters)
        assert now[: len(arguments.split())] == arguments.split(), name


def test_results_print_briefly_and_with_their_totals():
    scenario = mfl.load("tests/cases/line.json")
    assert len(repr(mfl.generate(50, 500))) < 80
    assert "total=25" in repr(mfl.run(scenario)) and "total=19" in repr(mfl.solve(scenario))
    large = mfl.generate(60, 300, k=2)
    trace, [row] = mfl.run(large), mfl.sweep("greedy", seeds=1, clients=5, executor=ThreadPoolExecutor(1))
    for result in (trace, trace.arrivals[0], trace.solution, mfl.solve(large), row, mfl.Client(costs=[1] * 500)):
        assert len(repr(result)) < 140


@pytest.mark.parametrize("name", mfl.__all__)
def test_each_public_name_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(ALGORITHMS, "first", mfl.Algorithm)  # an example registers this id, and this takes it out again
    example = doctest.DocTestParser().get_doctest(getattr(mfl, name).__doc__, {"__name__": "example"}, name, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert tried > 1 and not failed


def test_the_reference_lists_the_public_names():
    page = (Path(__file__).parents[1] / "docs" / "api.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `(\w+)", page, re.M)) == set(mfl.__all__)


@pytest.mark.parametrize("function", [mfl.run, mfl.solve, mfl.solve_prefixes])
def test_a_file_name_in_place_of_a_scenario_says_what_to_do(function):
    with pytest.raises(mfl.InputError, match=r"mfl\.load"):
        function("sites.csv")
