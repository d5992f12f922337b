"""What a release offered stays. Add to these lists; never take from them."""

import inspect

import pytest

import mfl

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
    "register": "kind",
    "reorder": "scenario order seed",
    "run": "scenario algorithm seed options",
    "save": "scenario path",
    "solve": "scenario time_limit",
    "solve_prefixes": "scenario time_limit",
    "sweep": "algorithms seeds first_seed options time_limit executor settings",
    "to_set_cover": "scenario",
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


@pytest.mark.parametrize("function", [mfl.run, mfl.solve, mfl.solve_prefixes])
def test_a_file_name_in_place_of_a_scenario_says_what_to_do(function):
    with pytest.raises(mfl.InputError, match=r"mfl\.load"):
        function("sites.csv")
