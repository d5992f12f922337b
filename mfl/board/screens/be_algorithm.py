"""The game in which the visitor is the online algorithm."""

import math
from dataclasses import replace

from mfl.analysis.game import played
from mfl.board.edits import Edit, Pick
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Marks, Partial, Picture
from mfl.board.screens import runs
from mfl.board.screens.screen import Actions, Screen
from mfl.board.workspace import Refusal, Workspace
from mfl.model.costs import Spatial
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.model.words import amount, counted, listed
from mfl.scenarios.edits import drop_clients
from mfl.scenarios.orders import reorder

ROUNDS, USUAL_ROUNDS = range(1, 31), 8
_DEALS = range(100)
_MOST_FACILITIES = 40


class Game:
    """The game as it stands. The moves live in the view, under the scenario's fingerprint, so a link holds them."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, scenario = workspace, _dealt(workspace)
        self.table = table = workspace.side("game", scenario, lambda: Workspace(scenario))
        table.algorithm, table.seed, table.options = workspace.algorithm, workspace.seed, workspace.options
        self.scenario = table.scenario
        self.choices, self.picked = self._read()

    def _read(self) -> tuple[list[list[int]], list[int]]:
        fingerprint, *moves = self._workspace.view.get("moves", "").split("-")
        if fingerprint == self.scenario.fingerprint:
            try:
                *choices, picked = [[int(j) for j in move.split(".") if j] for move in moves]
                played(self.scenario, choices)
                if len(choices) == len(self.scenario.clients):
                    return choices, []
                links, need = self.scenario.matrix[len(choices)], self.scenario.needs[len(choices)]
                return choices, [j for j in dict.fromkeys(picked) if math.isfinite(links[j])][:need]
            except (ValueError, IndexError, *Refusal):  # a link may hold anything
                pass
        return [], []

    def _write(self, choices: list[list[int]], picked: list[int]) -> None:
        moves = [".".join(map(str, move)) for move in [*choices, picked]]
        self._workspace.note("moves", "-".join([self.scenario.fingerprint, *moves]))

    @property
    def over(self) -> bool:
        return len(self.choices) == len(self.scenario.clients)

    @property
    def need(self) -> int:
        return int(self.scenario.needs[len(self.choices)])

    @property
    def trace(self) -> Trace:
        return played(self.scenario, self.choices)

    def pick(self, j: int) -> None:
        if self.over or j >= len(self.scenario.facilities):
            return
        if math.isinf(self.scenario.matrix[len(self.choices), j]):
            raise InputError(f"This client has no link to {self.scenario.names[j]}. Pick one that shows a price.")
        picked = [n for n in self.picked if n != j] if j in self.picked else [*self.picked, j][-self.need :]
        self._write(self.choices, picked)

    def connect(self) -> None:
        if not self.over and len(self.picked) == self.need:
            self._write([*self.choices, self.picked], [])

    def restart(self) -> None:
        self._write([], [])

    def deal_again(self) -> None:
        name = _dealing(self._workspace)
        self._workspace.note(name, str(self._workspace.viewed(name, _DEALS) % _DEALS[-1] + 1))
        self._workspace.note("moves", "")

    def deal_unseen(self) -> None:
        """For a visitor who comes from another page, and so knows the board's own clients."""
        if not (self.choices or self.picked or self._workspace.viewed(_dealing(self._workspace), _DEALS)):
            self.deal_again()


def _dealing(workspace: Workspace) -> str:
    """New clients need places. Where there are none, the board's own are shuffled."""
    return "deal" if isinstance(workspace.scenario.costs, Spatial) else "shuffle"


def _dealt(workspace: Workspace) -> Scenario:
    """The board's first clients, or others if it has none or others have been dealt."""
    if len(workspace.scenario.facilities) > _MOST_FACILITIES:
        raise InputError(f"This game shows prices for up to {_MOST_FACILITIES} facilities. Choose a smaller scenario.")
    board, rounds = workspace.scenario, workspace.viewed("rounds", ROUNDS, USUAL_ROUNDS)
    deal = workspace.viewed(_dealing(workspace), _DEALS)
    if board.clients and not (deal and isinstance(board.costs, Spatial)):
        return (reorder(board, "random", seed=deal) if deal else board).prefix(rounds)
    new = drop_clients(board, rounds, "clustered", workspace.seed + deal, workspace.ground)
    return replace(board, clients=new.clients[-rounds:])


class BeAlgorithm(Screen):
    name = "game"

    @property
    def game(self) -> Game:
        space = self.workspace
        basis = space.scenario, space.view, space.algorithm, space.seed, space.options
        return space.kept("game", basis, lambda: Game(space))

    @property
    def table(self) -> Workspace:
        return self.game.table

    def actions(self) -> Actions:
        return {"connect": self.game.connect, "restart": self.game.restart, "again": self.game.deal_again}

    def apply(self, edit: Edit) -> None:
        if isinstance(edit, Pick):
            self.game.pick(edit.index)
        else:
            super().apply(edit)

    def exported(self) -> tuple[str, Trace]:
        if not self.game.choices:
            raise InputError("You have made no decision yet. Connect a client, and your run can be saved here.")
        return "You", self.game.trace

    def picture(self) -> Picture:
        game = self.game
        count = len(game.choices) + (not game.over)
        game.table.kept("turn", (count, game.over), lambda: game.table.seek(count, rush_from=count - 1))
        return _result(game) if game.over else _turn(game)


def _turn(game: Game) -> Picture:
    scenario, index, trace = game.scenario, len(game.choices), game.trace
    links, fees, is_open = scenario.matrix[index], scenario.opening_costs, set(trace.open)
    prices = {
        j: amount(link) if j in is_open else f"{amount(link)} + {amount(fees[j])}"
        for j, link in enumerate(links)
        if math.isfinite(link)
    }
    opened = [j for j in game.picked if j not in is_open]
    short = game.need - len(game.picked)
    if short > 0:
        words = f"Click {counted(short, 'more facility' if game.picked else 'facility', 'facilities')} for it."
        words += " Each shows the cost to connect, plus the cost to open if it is closed."
    else:
        due = amount(links[game.picked].sum() + fees[opened].sum())
        words = (
            f"Connecting it to {listed([scenario.names[j] for j in game.picked])} costs {due}. There is no way back."
        )
    panel = Board(scenario.prefix(index + 1), game.table.ground).online("You", trace)
    marks = Marks(partial=Partial(opened, game.picked), notes=prices, facilities=game.picked)
    return Picture(
        [replace(panel, marks=marks, figure=amount(trace.cost.total))],
        tools=["pick"],
        legend={"open": "open", "closed": "closed facility", "client": "client", "newest": "this client"},
        commands=[
            Command("Connect for good (Space)", "connect", keys=[" "], primary=True, disabled=short > 0),
            Command("Start again", "restart"),
        ],
        sentence=f"Client {index + 1} of {len(scenario.clients)} has arrived. {words}",
    )


def _result(game: Game) -> Picture:
    board, best = Board(game.scenario), game.table.optima()
    panels = [board.online("You", game.trace, best), board.optimum(runs.OPTIMUM, best)]
    return Picture(panels, commands=[Command("Play again", "again", primary=True)], player=True)
