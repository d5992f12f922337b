"""The game in which the visitor places the clients, to make an algorithm look bad."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from mfl.analysis.adversary import search
from mfl.board import editing
from mfl.board.workspace import Workspace
from mfl.model.scenario import Client, Scenario
from mfl.model.validation import InputError
from mfl.model.words import counted, times
from mfl.views.shared import controls, page, runs
from mfl.views.shared.stage import Stage

BUDGETS = range(1, 61)
_TRIES, _SECONDS = 1000, 10.0


def arena(workspace: Workspace) -> Workspace:
    """The visitor's facilities with the adversary's clients, which the view keeps for a reload."""
    board = replace(workspace.scenario, clients=())
    if board.costs.id not in controls.ON_THE_PLANE:
        raise InputError("This game is played on the plane. Choose a scenario such as “Three towns” on the left.")
    board.require_facilities()

    def restored() -> Workspace:
        scenario, (stamp, *points) = board, workspace.view.get("placed", "").split("~")
        with suppress(ValueError):  # a link may hold anything
            if stamp == _stamp(board):
                places = [map(float, point.split("_")) for point in points[: BUDGETS[-1]]]
                scenario = replace(board, clients=[Client(x=x, y=y) for x, y in places])
        return Workspace(scenario)

    table = page.kept("arena", (board,), restored)
    table.algorithm, table.seed, table.options = workspace.algorithm, workspace.seed, workspace.options
    if len(table.scenario.clients) > _budget(workspace):
        table.change(table.scenario.prefix(_budget(workspace)))
    return table


def _stamp(scenario: Scenario) -> str:
    return scenario.prefix(0).fingerprint


def _budget(workspace: Workspace) -> int:
    return controls.viewed(workspace, "budget", BUDGETS, 10)


def settings(workspace: Workspace, table: Workspace) -> None:
    st.number_input(
        "Clients you may place", BUDGETS[0], BUDGETS[-1], **controls.view_bound(workspace, "budget", BUDGETS, 10)
    )
    if st.button("Find a bad input", width="stretch"):
        with page.refusals_on_board():
            _search(workspace, table)
    if st.button("Open in the Playground", width="stretch"):
        workspace.open(table.scenario, name="From the game")
        st.switch_page("pages/playground.py")


def _search(workspace: Workspace, table: Workspace) -> None:
    bar, shown, worst = st.progress(0.0, "Searching…"), 0.0, None
    limits = {"clients": _budget(workspace), "tries": _TRIES, "seed": table.seed, "algorithm_seed": table.seed}
    for worst in search(table.scenario, table.algorithm, seconds=_SECONDS, options=table.options, **limits):
        if worst.share_done - shown > 0.02:
            shown = worst.share_done
            bar.progress(min(1.0, shown), f"{worst.tried:,} tried; worst {times(worst.ratio)}")
    bar.empty()
    if worst:
        table.change(worst.scenario)
        table.seek(len(worst.scenario.clients), rush_from=0)


def show(workspace: Workspace) -> None:
    table = arena(workspace)
    handlers = editing.handlers(table)

    def place(edit: editing.Edit) -> None:
        if len(table.scenario.clients) >= _budget(workspace):
            raise InputError("You have no clients left. Move or erase one, or allow more on the left.")
        handlers["client"](edit)

    own = {"client": place, "algorithm": lambda edit: workspace.choose(edit["id"])}
    stage = Stage("arena", table, {**handlers, **own})
    controls.keep_up(workspace)
    clients = table.scenario.clients
    workspace.view["placed"] = "~".join([_stamp(table.scenario), *(f"{c.x}_{c.y}" for c in clients)])
    left = _budget(workspace) - len(clients)
    stage.show(
        runs.beside_optimum(table),
        tools=["client", "move", "erase"],
        fixedFacilities=True,
        actions=["history", "clear"],
        commands=[
            {"label": f"{counted(left, 'client')} left" if left else "All placed. Can “Find a bad input” beat that?"}
        ],
        player=True,
        score=True,
        future=True,
        opening="Click to place clients, and drive the ratio as high as you can. A crowd that comes late often hurts.",
    )
