from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from statistics import fmean

import numpy as np
import pandas as pd
import pytest

import mfl
from mfl.charts.sweep import sweep_figure
from mfl.experiments.results_file import to_csv
from mfl.experiments.schedule import Schedule
from mfl.experiments.summary import Study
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


@pytest.mark.parametrize(
    "result", ["absent.csv", "examples/sites.csv", pd.DataFrame({"algorithm": ["a"], "ratio": ["big"]}), [], [1]]
)
def test_anything_else_is_refused(result):
    with pytest.raises(mfl.InputError, match="cannot be drawn"):
        mfl.plot(result)


def test_quotes_in_names_stay_as_they_are_and_tags_become_text():
    name = """The "Old" Mill's <b>"""
    drawn = layers(mfl.Scenario([mfl.Facility(x=0, y=0, cost=1, name=name)], [mfl.Client(x=1, y=1, name=name)]))
    assert drawn["closed facility"].text == ("""The "Old" Mill's &lt;b&gt;""",)
    assert drawn["client"].hovertext == ("""Client 1 (The "Old" Mill's &lt;b&gt;)""",)


def swept(algorithms, **settings):
    with ThreadPoolExecutor(1) as executor:
        return mfl.sweep(algorithms, seeds=2, executor=executor, **settings)


@pytest.mark.parametrize(
    "where", [{"facilities": 4, "clients": [6, 3]}, {"family": ["decoys", "staircase"], "size": [3, 2]}]
)
def test_rows_their_file_and_their_data_frames_give_one_figure(tmp_path, where):
    algorithms, options = ["greedy", "k-primal-dual", "metric-fotakis"], {"beta": [0.5, 2]}
    rows = swept(algorithms, options=options, **where)
    (path := tmp_path / "rows.csv").write_bytes(to_csv(Schedule(algorithms, options=options), rows))
    (torn := tmp_path / "torn.csv").write_bytes(path.read_bytes() + b"greedy,1,4,6,2,50.0,25.0,2")
    (unended := tmp_path / "unended.csv").write_bytes(path.read_bytes().rstrip())
    frames = [pd.DataFrame(rows), pd.read_csv(path)]
    for same in (path, str(path), torn, unended, *frames, frames[1].convert_dtypes()):
        for curve, wanted in zip(mfl.plot(same).data, mfl.plot(rows).data, strict=True):
            assert (curve.name, curve.x, curve.y) == (wanted.name, wanted.x, pytest.approx(wanted.y))


def test_families_are_drawn_along_their_size_and_scenarios_by_their_names():
    drawn = layers(swept("greedy", family=["decoys", "staircase"], size=[4, 2]))
    assert list(drawn) == ["Greedy, decoys", "Greedy, staircase"]
    assert drawn["Greedy, staircase"].x == (2, 4)
    assert drawn["Greedy, staircase"].y == pytest.approx([2, 4], rel=1e-3)
    named = {"<b>NY": mfl.generate(3, 4, k=2), "range": mfl.generate(4, 5)}
    assert layers(swept("greedy", scenario=named))["Greedy"].x == ("&lt;b&gt;NY", "range")


def test_curves_that_coincide_stay_in_place_and_show_each_other():
    algorithms, axes = ["k-primal-dual", "greedy", "planned", "hedged"], {"clients": [10, 30]}
    rows = swept(algorithms, **axes)
    page = [t for t in sweep_figure(Study(Schedule(algorithms, axes), "clients"), rows).data if t.type == "scatter"]
    panels = [[t for t in page if t.mode == "lines+markers" and t.yaxis == axis] for axis in (None, "y2")]
    for first, apart, second, third in (mfl.plot(rows).data, *panels):
        assert first.y == second.y == third.y != apart.y
        assert [curve.line.dash for curve in (second, third)] == ["18px,9px", "9px,18px"]
        assert first.marker.size == apart.marker.size < second.marker.size < third.marker.size
        assert ["open" in curve.marker.symbol for curve in (first, apart, second, third)] == [False, False, True, True]
