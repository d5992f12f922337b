"""The Playground's board: an algorithm beside the optimum, with every tool."""

from mfl.board.pictures.picture import Picture
from mfl.board.pictures.pieces import key_of
from mfl.board.screens import runs
from mfl.board.screens.editing import EditableScreen
from mfl.model.costs import Spatial
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.words import counted

_HINTS = ("Press Play to watch the clients arrive.", "Click to drop a client, or press Play to watch them arrive.")


class Playground(EditableScreen):
    name = "playground"

    def picture(self) -> Picture:
        space, scenario, panels = self.workspace, self.workspace.scenario, runs.beside_optimum(self.workspace)
        ground, run = panels[0].board and panels[0].board.ground.key, [piece.key for piece in panels[0].run or ()]
        picture = Picture(
            panels,
            tools=["client", "facility", "move", "erase"],
            actions=["drop", "history", "clear", "shade", "keys"],
            player=True,
            score=True,
            future=True,
            subject=key_of(ground, run, scenario.k, space.algorithm, space.seed, space.options),
            contrast=True,
            intro=_intro(scenario),
            hint=_HINTS[isinstance(scenario.costs, Spatial)] if scenario.clients else "",
        )
        return runs.worded(picture, scenario)

    def questioned(self) -> Trace:
        return self.workspace.trace()


def _intro(scenario: Scenario) -> str:
    needs = set(scenario.needs.tolist()) or {scenario.k}
    links = counted(needs.pop(), "open facility", "open facilities") if len(needs) == 1 else "its k open facilities"
    return (
        f"Online multi-facility location: link each client to {links} as it arrives, for good, at the least total cost."
    )
