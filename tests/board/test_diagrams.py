"""Step by step's diagram agrees with the map beside it."""

import mfl
from mfl.algorithms.explanation import explain
from mfl.board.pictures.diagrams import step_marks, step_panel
from mfl.scenarios.presets import towns


def steps(algorithm):
    """Each step's diagram, and the names open on its map."""
    trace = mfl.run(towns(), algorithm)
    for count in range(1, 8):
        told, before = explain(trace, count - 1), [j for arrival in trace.arrivals[: count - 1] for j in arrival.opened]
        for position in range(told.count()):
            marks = step_marks(trace, count, told, position)
            is_open = {trace.scenario.names[j] for j in (*before, *marks.partial.opened)}
            yield step_panel(trace, count, told, position).diagram, is_open


def test_what_the_background_buys_is_not_drawn_as_open():
    graphs = [(diagram, is_open) for diagram, is_open in steps("nonmetric-lazy") if diagram.kind == "flow"]
    assert all({path.name for path in diagram.paths if path.open} == is_open for diagram, is_open in graphs)
    assert any(path.opening.bought and not path.open for diagram, _ in graphs for path in diagram.paths)


def test_a_filler_is_listed_as_one_from_when_it_opens():
    listed = [(bar.name, is_open) for diagram, is_open in steps("metric-primal-dual") for bar in diagram.bars]
    assert {(name, "E" in is_open) for name, is_open in listed if name[0] == "E"} == {
        ("E", False),
        ("E (filler)", True),
    }
