"""The game in which the visitor places the clients, to make an algorithm look bad."""

from contextlib import suppress
from dataclasses import replace

from mfl.board.edits import AddClient, AddFacility, Amend, Drag, DropClients, Edit, Erase
from mfl.board.pictures.picture import Command, Picture
from mfl.board.screens import runs
from mfl.board.screens.editing import EditableScreen
from mfl.board.workspace import Workspace
from mfl.model.scenario import Client, Scenario
from mfl.model.validation import InputError
from mfl.model.words import counted
from mfl.scenarios.edits import ON_THE_PLANE

BUDGETS, USUAL_BUDGET = range(1, 61), 10


class BeAdversary(EditableScreen):
    name = "arena"

    @property
    def budget(self) -> int:
        return self.workspace.viewed("budget", BUDGETS, USUAL_BUDGET)

    @property
    def table(self) -> Workspace:
        """The visitor's facilities with the adversary's clients, which the view keeps for a link."""
        workspace, board = self.workspace, self.workspace.scenario.prefix(0)
        if board.costs.id not in ON_THE_PLANE:
            raise InputError("This game is played on the plane. Choose a scenario such as “Three towns” on the left.")
        board.require_facilities()
        table = workspace.side("arena", board, lambda: Workspace(_with_placed(board, workspace.view.get("placed", ""))))
        table.algorithm, table.seed, table.options = workspace.algorithm, workspace.seed, workspace.options
        if len(table.scenario.clients) > self.budget:
            table.change(table.scenario.prefix(self.budget))
        return table

    def apply(self, edit: Edit) -> None:
        match edit:
            case AddClient() if len(self.table.scenario.clients) >= self.budget:
                raise InputError("You have no clients left. Move or erase one, or allow more on the left.")
            case AddFacility() | DropClients():
                pass
            case Drag() | Amend() | Erase() if edit.target.kind == "facility":
                pass
            case _:
                super().apply(edit)

    def picture(self) -> Picture:
        table = self.table
        places = (f"{client.x}_{client.y}" for client in table.scenario.clients)
        if not table.holding:
            self.workspace.note("placed", "~".join([table.scenario.prefix(0).fingerprint, *places]))
        left = self.budget - len(table.scenario.clients)
        told = f"{counted(left, 'client')} left" if left else "All placed. Can “Find a bad input” beat that?"
        return Picture(
            runs.beside_optimum(table),
            tools=["client", "move", "erase"],
            fixed_facilities=True,
            actions=["history", "clear"],
            commands=[Command(told)],
            player=True,
            score=True,
            future=True,
            opening="Click to place clients, and drive the ratio as high as you can. "
            "A crowd that comes late often hurts.",
        )


def _with_placed(board: Scenario, placed: str) -> Scenario:
    stamp, *points = placed.split("~")
    with suppress(ValueError):  # a link may hold anything
        if stamp == board.fingerprint:
            places = [map(float, point.split("_")) for point in points[: BUDGETS[-1]]]
            return replace(board, clients=[Client(x=x, y=y) for x, y in places])
    return board
