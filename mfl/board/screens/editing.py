"""A screen whose scenario can be edited."""

from dataclasses import replace

from mfl.board.edits import AddClient, AddFacility, Amend, Drag, DropClients, Edit, Erase, Target
from mfl.board.screens.screen import Actions, Screen
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError
from mfl.scenarios import edits
from mfl.scenarios.generators import PATTERNS


class EditableScreen(Screen):
    editable = True

    def actions(self) -> Actions:
        table = self.table
        return {"undo": table.undo, "redo": table.redo, "clear": lambda: table.change(table.scenario.prefix(0))}

    def apply(self, edit: Edit) -> None:
        table = self.table
        match edit:
            case AddClient(x, y):
                table.extend(edits.add_client(table.scenario, x, y))
            case AddFacility(x, y):
                table.change(edits.add_facility(table.scenario, x, y))
            case DropClients(count):
                pattern = table.viewed("pattern", list(PATTERNS), "uniform")
                table.extend(edits.drop_clients(table.scenario, count, pattern, table.seed, table.ground))
            case Drag():
                self._drag(edit)
            case Amend(target, name, cost, weight, k, planned):
                of_facility, of_client = {"cost": cost, "planned": bool(planned)}, {"weight": weight, "k": k}
                changes = of_facility if target.kind == "facility" else of_client
                names = table.scenario.names if target.kind == "facility" else None
                # The form shows a facility's letter, which is not a name that it was given.
                named = {} if names and name == names[_locate(table.scenario, target)] else {"name": name}
                if (amended := _amended(table.scenario, target, **named, **changes)) != table.scenario:
                    table.change(amended)
            case Erase(target):
                index = _locate(table.scenario, target)
                cursor = table.cursor - (target.kind == "client" and index < table.cursor)
                table.change(edits.erase(table.scenario, target.kind, index), cursor)
            case _:
                super().apply(edit)

    def _drag(self, drag: Drag) -> None:
        slid = drag.cost is not None and drag.target.kind == "facility"
        changes = {"cost": drag.cost} if slid else {"x": drag.x, "y": drag.y}
        try:
            if drag.phase != "cancelled":
                self.table.drag(drag.gesture, lambda start: _amended(start, drag.target, **changes))
        except InputError:
            if drag.phase == "dropped":  # a place that is refused leaves the board as it was
                self._drag(replace(drag, phase="cancelled"))
            raise
        if drag.phase != "held":
            self.table.let_go(drag.gesture, cancel=drag.phase == "cancelled")


def _amended(scenario: Scenario, target: Target, **changes: object) -> Scenario:
    return edits.amend(scenario, target.kind, _locate(scenario, target), **changes)


def _locate(scenario: Scenario, target: Target) -> int:
    items = scenario.facilities if target.kind == "facility" else scenario.clients
    for index in range(min(target.index, len(items) - 1), -1, -1):
        if (items[index].x, items[index].y) == (target.x, target.y):
            return index
    raise InputError(f"That {target.kind} has moved or gone since you pointed at it. Point at it again.")
