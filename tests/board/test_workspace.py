"""A visitor's board, and the edits that the browser sends."""

import numpy as np
import pytest

import mfl
from mfl.board.edits import AddClient, AddFacility, Drag, DropClients, Erase, Press, Target
from mfl.board.screens.playground import Playground
from mfl.board.state import RunSettings
from mfl.scenarios.presets import ring, towns
from tests.board.visiting import workspace as new_workspace


@pytest.mark.parametrize("algorithm", mfl.algorithm_ids())
def test_after_any_edits_the_kept_run_is_a_fresh_run(algorithm):
    rng, workspace = np.random.default_rng(0), new_workspace()
    workspace.set_run(RunSettings(algorithm))
    for turn in range(30):
        index = int(rng.integers(len(workspace.scenario.clients)))
        client, (x, y) = workspace.scenario.clients[index], (100 * rng.random(2)).tolist()
        target = Target("client", index, client.x, client.y)
        drag = Drag(str(turn), target, "dropped", x, y, None)
        choices = [
            *2 * [AddClient(x, y)],
            DropClients(3),
            AddFacility(x, y),
            drag,
            Erase(target),
            Press("undo"),
            Press("redo"),
        ]
        Playground(workspace).apply(choices[rng.integers(len(choices))])
        assert Playground(workspace).trace() == mfl.run(workspace.scenario, algorithm)
        assert 0 <= workspace.state.cursor <= len(workspace.scenario.clients)


def test_a_new_client_extends_the_run():
    workspace = new_workspace()
    before = Playground(workspace).trace()
    Playground(workspace).apply(AddClient(1, 2))
    assert Playground(workspace).trace().arrivals[0] is before.arrivals[0]


def test_two_quick_erasures_hit_what_was_pointed_at():
    workspace = new_workspace()
    erase, clients = Playground(workspace).apply, towns().clients
    for index in (2, 5):  # both indices are those on screen before either was answered
        erase(Erase(Target("client", index, clients[index].x, clients[index].y)))
    assert workspace.scenario.clients == (*clients[:2], *clients[3:5], *clients[6:])
    with pytest.raises(mfl.InputError, match="moved or gone"):
        erase(Erase(Target("client", 2, clients[2].x, clients[2].y)))


def test_undo_brings_back_a_replaced_board_with_its_name():
    workspace = new_workspace()
    workspace.open(ring(), name="A ring")
    workspace.history.undo()
    assert (workspace.scenario, workspace.state.name, workspace.state.cursor) == (towns(), "Three towns", 24)
    workspace.history.redo()
    assert workspace.scenario == ring()


def test_undo_keeps_an_algorithm_that_was_chosen_since():
    Playground(workspace := new_workspace()).apply(AddClient(1, 2))
    workspace.set_run(RunSettings("greedy"))
    workspace.history.undo()
    assert (workspace.scenario, workspace.state.run) == (towns(), RunSettings("greedy"))


def test_undo_brings_back_the_run_that_an_opened_example_replaced():
    workspace = new_workspace()
    workspace.open(ring(), run=RunSettings("nonmetric", 4, {"unit": 1}))
    workspace.history.undo()
    assert workspace.state.run == RunSettings("metric-primal-dual", 0, {})
    workspace.history.redo()
    assert workspace.state.run == RunSettings("nonmetric", 4, {"unit": 1})


def test_a_board_too_large_to_draw_is_refused_and_changes_nothing():
    workspace = new_workspace()
    with pytest.raises(mfl.InputError, match="too many to draw"):
        workspace.open(mfl.generate(1000, 2501), run=RunSettings("greedy"))
    assert (workspace.scenario, workspace.state.run, workspace.history.past) == (towns(), RunSettings(), ())
