"""The ghost, a gauge's words and the shading, over the socket."""

import base64
import json

import numpy as np
import pytest

import mfl
from mfl.analysis.what_if.lookout import Lookout
from mfl.board.state import RunSettings
from mfl.board.what_if.regions import depths, outlines
from mfl.scenarios.presets import towns

SQUARE = {"low": {"x": 0, "y": 0}, "high": {"x": 100, "y": 100}}


def ask(visitor, until="answer", **fields):
    question = {"type": "ask", "about": "it", "cursor": 24, "point": None, "facility": None, "window": None, **fields}
    visitor.line.send(json.dumps(question))
    while (message := visitor.hear())["type"] != until or message.get("whole") is False:
        pass
    return message


def inside(point, loops):
    """By the even-odd rule, as the browser fills."""
    crossings = 0
    for loop in loops:
        (x, y), (next_x, next_y) = (ends := np.reshape(loop, (-1, 2)) - point).T, np.roll(ends, -1, axis=0).T
        crossings += (((y > 0) != (next_y > 0)) & ((x * next_y - y * next_x) * (next_y - y) > 0)).sum()
    return bool(crossings % 2)


def test_the_ghost_is_the_next_drop_and_looking_changes_nothing(site):
    visitor = site.visit(tab := site.tab(towns().prefix(4)))
    tab.workspace.set_run(RunSettings("metric-meyerson"))
    ghosts = [ask(visitor, cursor=4, point={"x": x, "y": 70})["ghost"]["arrival"] for x in (10, 50, 85)]
    assert not tab.workspace.history.past and tab.screen.trace() == mfl.run(towns().prefix(4), "metric-meyerson")
    *_, before, real = visitor.do("client", x=85, y=70)["picture"]["panels"][0]["run"][0]["arrivals"]
    assert real["opened"] and [ghosts[-1][key] for key in ("opened", "connected")] == [
        real["opened"],
        real["connected"],
    ]
    assert ghosts[-1]["connection"] == pytest.approx(real["connection"] - before["connection"])


def test_a_gauge_is_sent_with_the_run_and_explained_on_asking(site):
    visitor = site.visit()
    gauges = visitor.frame["picture"]["panels"][0]["run"][0]["gauges"]
    rows, third = np.frombuffer(base64.b64decode(gauges["rows"]), "<f4").reshape(-1, 9), gauges["levels"][2]
    assert [rows[third[part], 0] for part in ("peaks", "values", "targets")] == pytest.approx([84.7, 0, 90], abs=0.05)
    assert ask(visitor, cursor=3, facility=1)["reading"]["payers"] == [1, 2]


def test_the_shading_outlines_where_each_facility_would_open(site):
    visitor, lookout = site.visit(), Lookout(mfl.run(towns()), 9)
    regions = ask(visitor, "shade", cursor=9, window=SQUARE)["regions"]
    points = np.random.default_rng(0).uniform(0, 100, (150, 2))
    drawn = [[region["facility"] for region in regions if inside(point, region["outlines"])] for point in points]
    real = [list(arrival.opened) for arrival in lookout.what_ifs(points)]
    assert len(regions) > 1 and sum(one != other for one, other in zip(drawn, real, strict=True)) <= 2
    for region in regions:
        assert not region["room"] or lookout.what_if(**region["middle"]).opened == (region["facility"],)


def test_outlines_enclose_just_the_cells_even_with_holes_and_touching_corners():
    cells = np.random.default_rng(1).random((9, 9)) < 0.55
    loops = outlines(cells)
    assert [[inside((column, row), loops) for column in range(9)] for row in range(9)] == cells.tolist()


def test_a_question_that_fits_no_board_gets_an_empty_answer(site):
    visitor, flat = site.visit(), {"low": SQUARE["low"], "high": SQUARE["low"]}
    for fields in ({"cursor": 25, "facility": 0}, {"facility": 9}, {"window": flat}):
        answer = ask(visitor, **fields)
        assert answer["ghost"] is answer["reading"] is None
    assert "wrong" in ask(visitor, "refused", point={"x": 1e300, "y": 0})["reason"]
    assert visitor.do("client", x=1, y=1)["picture"]["cue"]["cursor"] == 25


@pytest.mark.parametrize("share", [0, 0.7, 0.99, 1])
def test_depths_are_scipys(share):
    from scipy.ndimage import distance_transform_edt

    inside = np.random.default_rng(1).random((40, 40)) < share
    assert depths(inside) == pytest.approx(distance_transform_edt(np.pad(inside, 1))[1:-1, 1:-1])
