"""A visitor's board, and the edits that the browser sends."""

import numpy as np
import pytest

import mfl
from mfl.board.edits import AddClient, AddFacility, Drag, DropClients, Erase, Press, Target
from mfl.board.screens.playground import Playground
from mfl.board.workspace import Workspace
from mfl.scenarios.presets import ring, towns


@pytest.mark.parametrize("algorithm", mfl.algorithm_ids())
def test_after_any_edits_the_kept_run_is_a_fresh_run(algorithm):
    rng, workspace = np.random.default_rng(0), Workspace(towns())
    workspace.choose(algorithm)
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
        assert workspace.trace() == mfl.run(workspace.scenario, algorithm)
        assert 0 <= workspace.cursor <= len(workspace.scenario.clients)


def test_a_new_client_extends_the_run():
    workspace = Workspace(towns())
    before = workspace.trace()
    Playground(workspace).apply(AddClient(1, 2))
    assert workspace.trace().arrivals[0] is before.arrivals[0]


def test_two_quick_erasures_hit_what_was_pointed_at():
    workspace = Workspace(towns())
    erase, clients = Playground(workspace).apply, towns().clients
    for index in (2, 5):  # both indices are those on screen before either was answered
        erase(Erase(Target("client", index, clients[index].x, clients[index].y)))
    assert workspace.scenario.clients == (*clients[:2], *clients[3:5], *clients[6:])
    with pytest.raises(mfl.InputError, match="moved or gone"):
        erase(Erase(Target("client", 2, clients[2].x, clients[2].y)))


def test_undo_brings_back_a_replaced_board_with_its_name():
    workspace = Workspace(towns(), "Three towns")
    workspace.open(ring(), name="A ring")
    workspace.undo()
    assert (workspace.scenario, workspace.name, workspace.cursor) == (towns(), "Three towns", 24)
    workspace.redo()
    assert workspace.scenario == ring()


def test_a_board_of_ones_own_is_kept_while_ready_made_ones_are_open():
    workspace = Workspace(mine := mfl.generate(3, 4))
    workspace.open(ring(), name="A ring")
    workspace.open(towns(), name="Three towns")
    assert workspace.own is mine


def test_undo_brings_back_the_run_that_an_opened_example_replaced():
    workspace = Workspace(towns())
    workspace.open(ring(), algorithm="nonmetric", seed=4, options={"unit": 1})
    workspace.undo()
    assert (workspace.algorithm, workspace.seed, workspace.options) == ("metric-primal-dual", 0, {})
    workspace.redo()
    assert (workspace.algorithm, workspace.seed, workspace.options) == ("nonmetric", 4, {"unit": 1})


def test_a_board_too_large_to_draw_is_refused_and_changes_nothing():
    workspace = Workspace(towns())
    with pytest.raises(mfl.InputError, match="too many to draw"):
        workspace.open(mfl.generate(1000, 2501), algorithm="greedy")
    assert (workspace.scenario, workspace.algorithm, workspace.can_undo) == (towns(), "metric-primal-dual", False)
