from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest

import mfl
from mfl.scenarios.presets import towns


def layers(result, *more):
    return {layer.name: layer for layer in mfl.plot(result, *more).data}


def length(layer):
    return np.nansum(np.hypot(np.diff(layer.x), np.diff(layer.y)))


@pytest.mark.parametrize("solve", [mfl.run, mfl.solve, lambda scenario: mfl.run(scenario, "nonmetric")])
def test_the_drawn_links_add_up_to_the_cost_and_the_squares_are_the_open_facilities(solve):
    result = solve(towns())
    drawn = layers(result)
    assert sum(length(layer) for name, layer in drawn.items() if "link" in name) == pytest.approx(
        result.cost.connection
    )
    squares = [name for layer in drawn.values() if layer.marker.symbol == "square" for name in layer.text]
    assert sorted(squares) == [towns().names[j] for j in result.open]


def test_any_scenario_is_drawn_and_names_stay_text():
    named = mfl.Scenario([mfl.Facility(cost=1, name="<b>A")], [mfl.Client(costs=[2])], costs=mfl.Matrix())
    assert layers(named)["closed facility"].text == ("&lt;b&gt;A",)
    assert set(layers(mfl.run(named))) == {"link", "client", "open facility"}
    assert set(layers(mfl.Scenario([]))) == {"client"}


def test_the_optimum_of_a_prefix_needs_its_own_scenario():
    optima = mfl.solve_prefixes(towns())
    assert layers(optima)["optimum"].y == tuple(best.total for best in optima)
    assert len(layers(optima[5], towns().prefix(5))["client"].x) == 5
    for given, message in [(None, "does not know its scenario"), (towns(), "another scenario")]:
        with pytest.raises(mfl.InputError, match=message):
            mfl.plot(optima[5], given)
    assert "Best found" in mfl.plot(replace(mfl.solve(towns()), status="bounds")).layout.title.text


def test_a_sweep_never_averages_over_different_settings():
    small = {"facilities": 4, "clients": 6, "seeds": 2, "executor": ThreadPoolExecutor(1)}
    rows = mfl.sweep(["greedy", "k-primal-dual"], k=[2, 1], options={"beta": [0.1, 3]}, **small)
    drawn = layers(rows)
    assert list(drawn) == ["Greedy", "k-primal-dual (ours), beta 0.1", "k-primal-dual (ours), beta 3"]
    means = [fmean(row.ratio for row in rows if row.k == k and row.options.get("beta") == 3) for k in (1, 2)]
    assert drawn["k-primal-dual (ours), beta 3"].y == pytest.approx(means)
    assert layers([row for row in rows if row.k == 1])["Greedy"].x == (0.1, 3)
    assert layers(rows[:1])["Greedy"].x == ("Greedy",)
    assert "1 run without" in mfl.plot([replace(rows[0], ratio=None), *rows[1:]]).layout.title.text


@pytest.mark.parametrize("result", ["sites.csv", [], [1]])
def test_anything_else_is_refused(result):
    with pytest.raises(mfl.InputError, match="cannot be drawn"):
        mfl.plot(result)


def test_quotes_in_names_stay_as_they_are_and_tags_become_text():
    name = """The "Old" Mill's <b>"""
    drawn = layers(mfl.Scenario([mfl.Facility(x=0, y=0, cost=1, name=name)], [mfl.Client(x=1, y=1, name=name)]))
    assert drawn["closed facility"].text == ("""The "Old" Mill's &lt;b&gt;""",)
    assert drawn["client"].hovertext == ("""Client 1 (The "Old" Mill's &lt;b&gt;)""",)
