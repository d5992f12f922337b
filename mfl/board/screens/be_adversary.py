"""The game in which the visitor places the clients, to make an algorithm look bad."""

from collections.abc import Callable
from dataclasses import replace

from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.edits import AddClient, AddFacility, Amend, Drag, DropClients, Edit, Erase
from mfl.board.history import History
from mfl.board.parts import Button, Canvas, Done, Number, Parts, Text
from mfl.board.pictures.picture import Command, Picture, Player, Score, Tools, Words
from mfl.board.screens import games, runs
from mfl.board.screens.editing import EditableScreen
from mfl.board.screens.games import MOST_BUDGET, AdversaryView, Placed
from mfl.board.screens.search import search_like
from mfl.board.state import State
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError
from mfl.model.words import counted
from mfl.scenarios.edits import ON_THE_PLANE


class BeAdversary(EditableScreen[AdversaryView]):
    name, page, views = "arena", "play", games.VIEWS

    @property
    def history(self) -> History[AdversaryView]:
        return self.workspace.view_history(AdversaryView)

    @property
    def budget(self) -> int:
        return self.history.now.budget

    @property
    def state(self) -> State:
        return self._state_of(self.history.now)

    def _state_of(self, view: AdversaryView) -> State:
        """The visitor's facilities with the adversary's clients."""
        board = self.workspace.scenario

        def arena() -> Scenario:
            if board.costs.id not in ON_THE_PLANE:
                raise InputError("This game is played on the plane. Choose a scenario such as “Three towns”.")
            board.require_facilities()
            return replace(board, clients=view.dropped)

        cursor = len(view.dropped) if view.arrived is None else view.arrived
        return State(self.results.kept("arena", (board, view.dropped), arena), cursor, self.workspace.state.run)

    def edited(self, value: AdversaryView, edit: Callable[[State], State]) -> AdversaryView:
        state = edit(self._state_of(value))
        return replace(value, dropped=Placed(state.scenario.clients), arrived=state.cursor)

    def move_cursor(self, cursor: int) -> None:
        self.workspace.set(AdversaryView, arrived=cursor)

    def apply(self, edit: Edit) -> None:
        match edit:
            case AddClient() if len(self.history.now.dropped) >= self.budget:
                raise InputError("You have no clients left. Move or erase one, or allow more on the left.")
            case AddFacility() | DropClients():
                pass
            case Drag() | Amend() | Erase() if edit.target.kind == "facility":
                pass
            case _:
                super().apply(edit)

    def _allow(self, budget: int) -> None:
        """Undo brings back the clients that a smaller budget takes away."""
        now = self.history.now
        self.history.change(replace(now, budget=budget, dropped=Placed(now.dropped[:budget])))

    def _to_playground(self) -> Done:
        self.workspace.open(self.state.scenario, "From the game")
        return Done(page="playground")

    def sidebar(self) -> Parts:
        workspace = self.workspace
        return [
            *games.sidebar_top(workspace),
            *controls.algorithm(workspace),
            controls.k(workspace),
            Number("Clients you may place", self.budget, self._allow, 1, MOST_BUDGET),
            Button("Find a bad input", lambda: search_like(workspace, self.budget), wide=True),
            Button("Open in the Playground", self._to_playground, wide=True),
            sharing.button(self),
            *controls.more(workspace, [workspace.state.run.algorithm]),
        ]

    def body(self) -> Parts:
        try:
            self._state_of(self.history.now)
        except InputError as refusal:
            self._state_of(AdversaryView())  # if the board itself is at fault, that is all there is to say
            clear = Button("Clear my clients", lambda: self.history.change(AdversaryView(self.budget)))
            return [Text(f"Your clients do not suit this scenario. {refusal}", "info"), clear]
        return [Canvas()]

    def picture(self) -> Picture:
        left = self.budget - len(self.history.now.dropped)
        told = f"{counted(left, 'client')} left" if left else "All placed. “Find a bad input” moves facilities too."
        opening = "Click to place clients, and drive the ratio as high as you can. A crowd that comes late often hurts."
        return Picture(
            runs.beside_optimum(self),
            tools=Tools(["client", "move", "erase"], ["history", "clear"], fixed_facilities=True),
            commands=[Command(told)],
            player=Player(),
            score=Score(),
            future=True,
            words=Words(opening=opening),
        )
