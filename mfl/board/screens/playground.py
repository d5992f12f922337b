"""The Playground: an algorithm beside the optimum, with every tool."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.dialogs.loading import Loading
from mfl.board.dialogs.random_board import PATTERN_NAMES, RandomBoard
from mfl.board.dialogs.table import Table
from mfl.board.history import History
from mfl.board.parts import Box, Button, Choice, Part, Parts
from mfl.board.pictures.picture import Picture, Player, Score, Tools, Words
from mfl.board.pictures.pieces import key_of
from mfl.board.screens import runs
from mfl.board.screens.editing import EditableScreen
from mfl.board.state import State, View
from mfl.model.costs import Spatial
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.words import counted
from mfl.scenarios.edits import ON_THE_PLANE
from mfl.scenarios.orders import reorder

_HINTS = ("Press Play to watch the clients arrive.", "Click to drop a client, or press Play to watch them arrive.")
_ORDERS = {
    "random": "At random",
    "sweep": "From west to east",
    "nearest": "Nearest to a facility first",
    "farthest": "Farthest first",
}


@dataclass(frozen=True)
class PlaygroundView(View):
    pattern: str = "uniform"


class Playground(EditableScreen[State]):
    name = page = "playground"
    views = (PlaygroundView,)

    @property
    def history(self) -> History[State]:
        return self.workspace.history

    def edited(self, value: State, edit: Callable[[State], State]) -> State:
        return replace(edit(value), name=self.workspace.edited_name(value.name))

    @property
    def pattern(self) -> str:
        chosen = self.workspace.view(PlaygroundView).pattern
        return chosen if chosen in PATTERN_NAMES else PlaygroundView.pattern

    def sidebar(self) -> Parts:
        workspace = self.workspace
        dialogs = [
            Button("Random", lambda: RandomBoard(workspace), wide=True),
            Button("Load", lambda: Loading(workspace), wide=True),
            Button("Table", lambda: Table(self), wide=True),
        ]
        return [
            controls.scenario(workspace),
            Box(dialogs, look="row"),
            *controls.algorithm(workspace),
            controls.k(workspace),
            controls.costs(workspace),
            controls.guarantee(workspace),
            sharing.button(self),
            *controls.more(workspace, [self.state.run.algorithm], self._arrivals()),
            controls.CREDIT,
        ]

    def _arrivals(self) -> list[Part]:
        def change_order(order: str) -> None:
            self.change(reorder(self.state.scenario, order, seed=self.state.run.seed))

        def change_pattern(pattern: str) -> None:
            self.workspace.set(PlaygroundView, pattern=pattern)

        order = Choice("Reorder the clients", None, _ORDERS, change_order, placeholder="Choose an order")
        if self.state.scenario.costs.id not in ON_THE_PLANE:
            return [order]
        return [order, Choice("Random clients fall", self.pattern, PATTERN_NAMES, change_pattern)]

    def picture(self) -> Picture:
        scenario, panels = self.state.scenario, runs.beside_optimum(self)
        ground, run = panels[0].board and panels[0].board.ground.key, [piece.key for piece in panels[0].run or ()]
        hint = _HINTS[isinstance(scenario.costs, Spatial)] if scenario.clients else ""
        picture = Picture(
            panels,
            tools=Tools(["client", "facility", "move", "erase"], ["drop", "history", "clear", "shade", "keys"]),
            player=Player(),
            score=Score(contrast=True),
            future=True,
            subject=key_of(ground, run, scenario.k, self.state.run),
            words=Words(intro=_intro(scenario), hint=hint),
        )
        return runs.worded(picture, scenario)

    def questioned(self) -> Trace:
        return self.trace()


def _intro(scenario: Scenario) -> str:
    needs = set(scenario.needs.tolist()) or {scenario.k}
    links = counted(needs.pop(), "open facility", "open facilities") if len(needs) == 1 else "its k open facilities"
    return (
        f"Online multi-facility location: link each client to {links} as it arrives, for good, at the least total cost."
    )
