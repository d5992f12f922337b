"""The game in which the visitor is the online algorithm."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from mfl.algorithms.registry import algorithm_ids, title
from mfl.analysis.game import played
from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.edits import Edit, Pick
from mfl.board.parts import Box, Button, Canvas, Columns, Html, Number, Parts, Text
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Cue, Marks, Partial, Picture, Player, Tools, Words
from mfl.board.results import Refusal, UnfinishedError
from mfl.board.screens import games, runs
from mfl.board.screens.games import DEALS, MOST_ROUNDS, AlgorithmView, Moves
from mfl.board.screens.screen import Actions, Screen
from mfl.board.state import State
from mfl.charts.tables import best_text, ratio_text, table
from mfl.model.arrays import Floats
from mfl.model.costs import Spatial
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.model.words import amount, counted, listed
from mfl.scenarios.edits import USUAL_GROUND, drop_clients, extent
from mfl.scenarios.orders import reorder

_MOST_FACILITIES = 40


@dataclass(frozen=True)
class Game:
    """The clients that were dealt, the moves that count on them, and the run that those make."""

    scenario: Scenario
    moves: Moves
    trace: Trace

    @property
    def served(self) -> int:
        return len(self.moves.choices)

    @property
    def over(self) -> bool:
        return self.served == len(self.scenario.clients)

    @property
    def need(self) -> int:
        return int(self.scenario.needs[self.served])


def _game(board: Scenario, seed: int, view: AlgorithmView) -> Game:
    if len(board.facilities) > _MOST_FACILITIES:
        raise InputError(f"This game shows prices for up to {_MOST_FACILITIES} facilities. Choose a smaller scenario.")
    scenario, moves = _dealt(board, seed, view, extent(board)), view.moves
    if moves.deal and moves.deal != scenario.fingerprint:
        with suppress(InputError):  # an older link may have been dealt before its board outgrew the usual square
            earlier = _dealt(board, seed, view, USUAL_GROUND)
            scenario = earlier if earlier.fingerprint == moves.deal else scenario
    with suppress(ValueError, IndexError, *Refusal):  # a link may hold anything
        if moves.deal == scenario.fingerprint and len(moves.choices) <= len(scenario.clients):
            game = Game(scenario, replace(moves, picked=()), played(scenario, moves.choices))
            if game.over:
                return game
            picked = [j for j in dict.fromkeys(moves.picked) if math.isfinite(scenario.matrix[game.served, j])]
            return replace(game, moves=replace(moves, picked=tuple(picked[: game.need])))
    return Game(scenario, Moves(scenario.fingerprint), played(scenario, []))


def _dealt(board: Scenario, seed: int, view: AlgorithmView, ground: Floats) -> Scenario:
    """The board's first clients, or others if it has none or others have been dealt."""
    if not isinstance(board.costs, Spatial) and board.clients:
        return (reorder(board, "random", seed=view.shuffle) if view.shuffle else board).prefix(view.rounds)
    if board.clients and not view.deal:
        return board.prefix(view.rounds)
    new = drop_clients(board, view.rounds, "clustered", seed + view.deal, ground)
    return replace(board, clients=new.clients[-view.rounds :])


class BeAlgorithm(Screen):
    name, page, views = "game", "play", games.VIEWS

    @property
    def view(self) -> AlgorithmView:
        return self.workspace.view(AlgorithmView)

    @property
    def game(self) -> Game:
        shared = self.workspace.state
        basis = shared.scenario, shared.run.seed, replace(self.view, replayed=None)
        return self.results.kept("game", basis, lambda: _game(*basis))

    @property
    def state(self) -> State:
        game, replayed = self.game, self.view.replayed
        cursor = replayed if game.over and replayed is not None else game.served + 1
        return State(game.scenario, cursor, self.workspace.state.run)

    def cue(self) -> Cue:
        game, usual = self.game, super().cue()
        turn, newest = f"{game.moves.deal}/{game.served}", min(game.served, len(game.scenario.clients) - 1)
        return replace(usual, name=f"{usual.name}/{turn}", rush_from=newest, ground=f"{usual.ground}/{game.moves.deal}")

    def move_cursor(self, cursor: int) -> None:
        self.workspace.set(AlgorithmView, replayed=cursor)

    def arrive(self) -> None:
        """A visitor who comes from another page knows the board's own clients."""
        with suppress(*Refusal):  # the page says why
            moves = self.game.moves
            if not (moves.choices or moves.picked or getattr(self.view, self._dealing)):
                self._deal_again()

    @property
    def _dealing(self) -> str:
        return "deal" if isinstance(self.workspace.scenario.costs, Spatial) else "shuffle"

    def _deal_again(self) -> None:
        following = getattr(self.view, self._dealing) % (DEALS - 1) + 1
        self.workspace.set(AlgorithmView, moves=Moves(), replayed=None, **{self._dealing: following})

    def _move(self, choices: tuple[tuple[int, ...], ...], picked: tuple[int, ...] = ()) -> None:
        self.workspace.set(AlgorithmView, moves=Moves(self.game.moves.deal, choices, picked), replayed=None)

    def _pick(self, j: int) -> None:
        game = self.game
        if game.over or j >= len(game.scenario.facilities):
            return
        if math.isinf(game.scenario.matrix[game.served, j]):
            raise InputError(f"This client has no link to {game.scenario.names[j]}. Pick one that shows a price.")
        before = game.moves.picked
        self._move(
            game.moves.choices, tuple(n for n in before if n != j) if j in before else (*before, j)[-game.need :]
        )

    def _connect(self) -> None:
        game = self.game
        if not game.over and len(game.moves.picked) == game.need:
            self._move((*game.moves.choices, game.moves.picked))

    def actions(self) -> Actions:
        return {"connect": self._connect, "restart": lambda: self._move(()), "again": self._deal_again}

    def apply(self, edit: Edit) -> None:
        if isinstance(edit, Pick):
            self._pick(edit.index)
        else:
            super().apply(edit)

    def exported(self) -> tuple[str, Trace]:
        if not self.game.served:
            raise InputError("You have made no decision yet. Connect a client, and your run can be saved here.")
        return "You", self.game.trace

    def sidebar(self) -> Parts:
        workspace = self.workspace
        return [
            *games.sidebar_top(workspace),
            controls.k(workspace),
            Number("Clients", self.view.rounds, lambda new: workspace.set(AlgorithmView, rounds=new), 1, MOST_ROUNDS),
            Button("Deal other clients", self._deal_again, wide=True),
            sharing.button(self),
            *controls.more(workspace, algorithm_ids()),
        ]

    def body(self) -> Parts:
        return [Columns([Box([Canvas()]), Box(self._standings(), "result")], [2, 1])] if self.game.over else [Canvas()]

    def _standings(self) -> Parts:
        game = self.game
        best = self.results.last_optimum("standings", game.scenario)
        ranked = self.results.ranking(game.scenario, self.state.run, 1)
        totals = [(title(entry.algorithm), entry.cost.total) for entry in ranked.entries]
        totals = sorted([("You", game.trace.cost.total), *totals], key=lambda pair: float(f"{pair[1]:.12g}"))
        place = [name for name, _ in totals].index("You") + 1
        rows = [[name, amount(total), ratio_text(total, best, game.served)] for name, total in totals]
        ordinal = {1: "first", 2: "second", 3: "third"}.get(place, f"{place}th")
        rows = [[runs.OPTIMUM, best_text(best, game.served), ""], *rows]
        slow = [Text(str(why), "caption") for why in ranked.refusals.values() if isinstance(why, UnfinishedError)]
        return [Html(table(["Player", "Cost", "Ratio"], rows, f"You came {ordinal} of {len(totals)}", place)), *slow]

    def picture(self) -> Picture:
        game = self.game
        if not game.over:
            return _turn(game)
        board, best = Board(game.scenario), self.optima()
        panels = [board.online("You", game.trace, best), board.optimum(runs.OPTIMUM, best)]
        return Picture(panels, commands=[Command("Play again", "again", primary=True)], player=Player())


def _turn(game: Game) -> Picture:
    scenario, index, trace, picked = game.scenario, game.served, game.trace, list(game.moves.picked)
    links, fees, is_open = scenario.matrix[index], scenario.opening_costs, set(trace.open)
    prices = {
        j: amount(link) if j in is_open else f"{amount(link)} + {amount(fees[j])}"
        for j, link in enumerate(links)
        if math.isfinite(link)
    }
    opened = [j for j in picked if j not in is_open]
    short = game.need - len(picked)
    if short > 0:
        words = f"Click {counted(short, 'more facility' if picked else 'facility', 'facilities')} for it."
        words += " Each shows the cost to connect, plus the cost to open if it is closed."
    else:
        due = amount(links[picked].sum() + fees[opened].sum())
        words = f"Connecting it to {listed([scenario.names[j] for j in picked])} costs {due}. There is no way back."
    panel = Board(scenario.prefix(index + 1), extent(scenario)).online("You", trace)
    marks = Marks(partial=Partial(opened, picked), notes=prices, facilities=picked)
    return Picture(
        [replace(panel, marks=marks, figure=amount(trace.cost.total))],
        tools=Tools(["pick"]),
        commands=[
            Command("Connect for good (Space)", "connect", keys=[" "], primary=True, disabled=short > 0),
            Command("Start again", "restart"),
        ],
        words=Words(
            sentence=f"Client {index + 1} of {len(scenario.clients)} has arrived. {words}",
            legend={"open": "open", "closed": "closed facility", "client": "client", "newest": "this client"},
        ),
    )
