"""A screen whose scenario can be edited."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Generic, TypeVar

from mfl.board.edits import AddClient, AddFacility, Amend, Drag, DropClients, Edit, Erase, Target
from mfl.board.history import History
from mfl.board.pictures.picture import Picture
from mfl.board.screens.screen import Actions, Screen
from mfl.board.state import State
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.validation import InputError
from mfl.scenarios import edits

T = TypeVar("T")


class EditableScreen(Screen, ABC, Generic[T]):
    """Its board is stored in a value of type T, which has a history."""

    @property
    @abstractmethod
    def history(self) -> History[T]: ...

    @abstractmethod
    def edited(self, value: T, edit: Callable[[State], State]) -> T:
        """The value after an edit of the board that it holds."""

    @property
    def pattern(self) -> str:
        """Where random clients fall."""
        return "uniform"

    @property
    def holding(self) -> bool:
        return self.history.holding

    def shown(self) -> Picture:
        picture, history = super().shown(), self.history
        return replace(
            picture, tools=replace(picture.tools, can_undo=bool(history.past), can_redo=bool(history.undone))
        )

    def change(self, scenario: Scenario, cursor: int | None = None, rush_from: int | None = None) -> None:
        """One step for undo. The cursor stays, unless given."""
        at = self.state.cursor if cursor is None else cursor
        self.history.change(self.edited(self.history.now, lambda state: replace(state, scenario=scenario, cursor=at)))
        self.workspace.cue(rush_from)

    def actions(self) -> Actions:
        return {
            "undo": lambda: self._travel(self.history.undo),
            "redo": lambda: self._travel(self.history.redo),
            "clear": lambda: self.change(self.state.scenario.prefix(0)),
        }

    def _travel(self, go: Callable[[], None]) -> None:
        before = self.workspace.state.name
        go()
        after = self.workspace.state.name
        if not (after.startswith(f"{before}, edited") or before.startswith(f"{after}, edited") or after == before):
            self.workspace.grounds += 1  # another board, so the browser fits its viewport anew
        self.workspace.cue()

    def apply(self, edit: Edit) -> None:
        state = self.state
        scenario, cursor = state.scenario, state.cursor
        match edit:
            case AddClient(x, y):
                self.change(edits.add_client(scenario, x, y, cursor), cursor + 1, rush_from=cursor)
            case AddFacility(x, y):
                self.change(edits.add_facility(scenario, x, y))
            case DropClients(count):
                grown = edits.drop_clients(
                    scenario, count, self.pattern, state.run.seed, edits.extent(scenario), cursor
                )
                self.change(grown, cursor + count, rush_from=cursor)
            case Drag():
                self._drag(edit)
            case Amend(target, name, cost, weight, k, planned):
                of_facility, of_client = {"cost": cost, "planned": bool(planned)}, {"weight": weight, "k": k}
                changes = of_facility if target.kind == "facility" else of_client
                names = scenario.names if target.kind == "facility" else None
                # The form shows a facility's letter, which is not a name that it was given.
                named = {} if names and name == names[_locate(scenario, target)] else {"name": name}
                if (amended := _amended(scenario, target, **named, **changes)) != scenario:
                    self.change(amended)
            case Erase(target):
                index = _locate(scenario, target)
                has_arrived = target.kind == "client" and index < cursor
                self.change(edits.erase(scenario, target.kind, index), cursor - 1 if has_arrived else cursor)
            case _:
                super().apply(edit)

    def _drag(self, drag: Drag) -> None:
        slid = drag.cost is not None and drag.target.kind == "facility"
        changes = {"cost": drag.cost} if slid else {"x": drag.x, "y": drag.y}

        def moved(start: State) -> State:
            return replace(start, scenario=_amended(start.scenario, drag.target, **changes))

        try:
            if drag.phase != "cancelled":
                self.history.drag(drag.gesture, lambda start: self.edited(start, moved))
        except InputError:
            if drag.phase == "dropped":  # a place that is refused leaves the board as it was
                self.history.let_go(drag.gesture, cancel=True)
            raise
        if drag.phase != "held":
            self.history.let_go(drag.gesture, cancel=drag.phase == "cancelled")


def _amended(scenario: Scenario, target: Target, **changes: object) -> Scenario:
    return edits.amend(scenario, target.kind, _locate(scenario, target), **changes)


def _locate(scenario: Scenario, target: Target) -> int:
    """Edits that were on their way may have shifted the item, so take the nearest in the list that is in its place."""
    items: Sequence[Facility | Client] = scenario.facilities if target.kind == "facility" else scenario.clients
    there = [index for index, item in enumerate(items) if item.x == target.x and item.y == target.y]
    if not there:
        raise InputError(f"That {target.kind} has moved or gone since you pointed at it. Point at it again.")
    return min(there, key=lambda index: abs(index - target.index))
