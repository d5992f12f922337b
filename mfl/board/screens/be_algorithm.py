"""The game in which the visitor is the online algorithm."""

import math
from dataclasses import replace

import streamlit as st

from mfl.algorithms.registry import title
from mfl.analysis.game import played
from mfl.board.editing import Edit
from mfl.board.pictures.panels import Board
from mfl.board.workspace import Workspace
from mfl.charts.tables import best_text, ratio_text, table
from mfl.model.costs import Spatial
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.model.words import amount, counted, listed
from mfl.scenarios.edits import drop_clients
from mfl.views import compare as comparing
from mfl.views.shared import controls, page, runs
from mfl.views.shared.stage import Stage

ROUNDS = range(1, 31)
_MOST_FACILITIES = 40


class Game:
    """The moves live in the visitor's view, under the scenario's fingerprint, so a reload goes on from them."""

    def __init__(self, workspace: Workspace) -> None:
        self._view = workspace.view
        scenario = _dealt(workspace)
        self.table = page.kept("game", (scenario,), lambda: Workspace(scenario))
        self.table.algorithm, self.table.seed, self.table.options = (
            workspace.algorithm,
            workspace.seed,
            workspace.options,
        )
        self.scenario = self.table.scenario
        self.choices, self.picked = self._read()

    def _read(self) -> tuple[list[list[int]], list[int]]:
        fingerprint, *moves = self._view.get("moves", "").split("-")
        if fingerprint == self.scenario.fingerprint:
            try:
                *choices, picked = [[int(j) for j in move.split(".") if j] for move in moves]
                played(self.scenario, choices)
                if len(choices) == len(self.scenario.clients):
                    return choices, []
                links, need = self.scenario.matrix[len(choices)], self.scenario.needs[len(choices)]
                return choices, [j for j in dict.fromkeys(picked) if math.isfinite(links[j])][:need]
            except (ValueError, IndexError, *page.Refusal):  # a link may hold anything
                pass
        return [], []

    def _write(self) -> None:
        moves = [".".join(map(str, move)) for move in [*self.choices, self.picked]]
        self._view["moves"] = "-".join([self.scenario.fingerprint, *moves])

    @property
    def over(self) -> bool:
        return len(self.choices) == len(self.scenario.clients)

    @property
    def need(self) -> int:
        return int(self.scenario.needs[len(self.choices)])

    def pick(self, edit: Edit) -> None:
        j = edit["index"]
        if self.over:
            return
        if math.isinf(self.scenario.matrix[len(self.choices), j]):
            raise InputError(f"This client has no link to {self.scenario.names[j]}. Pick one that shows a price.")
        self.picked = [n for n in self.picked if n != j] if j in self.picked else [*self.picked, j][-self.need :]
        self._write()

    def connect(self, edit: Edit) -> None:
        if not self.over and len(self.picked) == self.need:
            self.choices, self.picked = [*self.choices, self.picked], []
            self._write()

    def restart(self, edit: Edit) -> None:
        self.choices, self.picked = [], []
        self._write()


def _dealt(workspace: Workspace) -> Scenario:
    """The board's first clients, or new ones if it has none or the visitor asked for them."""
    if len(workspace.scenario.facilities) > _MOST_FACILITIES:
        raise InputError(f"This game shows prices for up to {_MOST_FACILITIES} facilities. Choose a smaller scenario.")
    board, rounds = workspace.scenario, controls.viewed(workspace, "rounds", ROUNDS, 8)
    deal = controls.viewed(workspace, "deal", range(100))
    if board.clients and not (deal and isinstance(board.costs, Spatial)):
        return board.prefix(rounds)
    new = drop_clients(board, rounds, "clustered", workspace.seed + deal, workspace.ground)
    return replace(board, clients=new.clients[-rounds:])


def settings(workspace: Workspace) -> None:
    st.number_input("Clients", ROUNDS[0], ROUNDS[-1], **controls.view_bound(workspace, "rounds", ROUNDS, 8))
    if isinstance(workspace.scenario.costs, Spatial):
        deal = str(controls.viewed(workspace, "deal", range(100)) % 99 + 1)
        st.button("Deal other clients", on_click=workspace.view.update, args=[{"deal": deal}], width="stretch")


def show(workspace: Workspace) -> None:
    game = Game(workspace)
    stage = Stage("game", game.table, {"pick": game.pick, "connect": game.connect, "restart": game.restart})
    trace = played(game.scenario, game.choices)
    count = len(game.choices) + (not game.over)
    if st.session_state.get("game/turn") != (turn := (game.table.id, count, game.over)):
        st.session_state["game/turn"] = turn
        game.table.seek(count, rush_from=count - 1)
    if game.over:
        _result(game, stage, trace)
    else:
        _turn(game, stage, trace)


def _turn(game: Game, stage: Stage, trace: Trace) -> None:
    scenario, index, is_open = game.scenario, len(game.choices), set(trace.open)
    links, fees = scenario.matrix[index], scenario.opening_costs
    prices = {
        j: amount(link) if j in is_open else f"{amount(link)} + {amount(fees[j])}"
        for j, link in enumerate(links)
        if math.isfinite(link)
    }
    opened = [j for j in game.picked if j not in is_open]
    marks = {"partial": {"opened": opened, "connected": game.picked}, "notes": prices, "facilities": game.picked}
    short = game.need - len(game.picked)
    if short > 0:
        words = f"Click {counted(short, 'more facility' if game.picked else 'facility', 'facilities')} for it."
        words += " Each shows the cost to connect, plus the cost to open if it is closed."
    else:
        due = amount(links[game.picked].sum() + fees[opened].sum())
        words = (
            f"Connecting it to {listed([scenario.names[j] for j in game.picked])} costs {due}. There is no way back."
        )
    connect = {"edit": {"type": "connect"}, "keys": [" "], "primary": True, "disabled": short > 0}
    stage.show(
        [
            {
                **Board(scenario.prefix(index + 1), game.table.ground).online("You", trace),
                "marks": marks,
                "figure": amount(trace.cost.total),
            }
        ],
        tools=["pick"],
        commands=[
            {"label": "Connect for good (Space)", **connect},
            {"label": "Start again", "edit": {"type": "restart"}},
        ],
        sentence=f"Client {index + 1} of {len(scenario.clients)} has arrived. {words}",
    )


def _result(game: Game, stage: Stage, trace: Trace) -> None:
    board, best, count = Board(game.scenario), game.table.optima(), len(game.choices)
    totals = [(title(entry.algorithm), entry.cost.total) for entry in comparing.ranking_of(game.table, 1).entries]
    totals = sorted([("You", trace.cost.total), *totals], key=lambda pair: float(f"{pair[1]:.12g}"))
    place = [name for name, _ in totals].index("You")
    boards, scores = st.columns([2, 1])
    with boards:
        stage.show(
            [board.online("You", trace, best), board.optimum(runs.OPTIMUM, best)],
            commands=[{"label": "Play again", "edit": {"type": "restart"}, "primary": True}],
            player=True,
        )
    rows = [[name, amount(total), ratio_text(total, best, count)] for name, total in totals]
    caption = f"You came {_ordinal(place + 1)} of {len(totals)}"
    optimum = [runs.OPTIMUM, best_text(best, count), ""]
    scores.container(key="result").html(table(["Player", "Cost", "Ratio"], [optimum, *rows], caption, place + 1))


def _ordinal(place: int) -> str:
    return {1: "first", 2: "second", 3: "third"}.get(place, f"{place}th")
