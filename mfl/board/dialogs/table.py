"""The dialog that edits the board as two tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from mfl.board.parts import Box, Button, Columns, Dialog, Done, Grid, Parts, Text
from mfl.board.screens.editing import EditableScreen
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.validation import InputError
from mfl.model.words import counted

_FACILITY = {"Name": "name", "Opening cost": "cost", "Planned": "planned"}
_CLIENT = {"Name": "name", "Own k": "k", "Weight": "weight"}
_PLACE = {"x": "x", "y": "y"}
Cells = Mapping[int, Mapping[str, object]]
Item = TypeVar("Item", Facility, Client)


class Table(Dialog):
    title, width = "The board as a table", "large"

    def __init__(self, screen: EditableScreen[Any]) -> None:
        self._screen, self._first = screen, screen.state.scenario
        self.facility_cells: Cells = {}
        self.client_cells: Cells = {}
        first, place = self._first, _PLACE if self._first.has_positions else {}
        facilities = _columns(first.facilities, _FACILITY | place) | {"Name": list(first.names)}
        clients = _columns(first.clients, _CLIENT | place) | {"Name": [client.name or "" for client in first.clients]}
        self._grids = Columns(
            [
                Box([Grid("Facilities", facilities, self.sets("facility_cells"))]),
                Box([Grid("Clients", clients, self.sets("client_cells"))]),
            ]
        )

    def parts(self) -> Parts:
        edited = sum(len(row) for cells in (self.facility_cells, self.client_cells) for row in cells.values())
        note = Text(f"{counted(edited, 'cell')} edited. The board changes only when you press Done.", "caption")
        return [self._grids, Box([Button("Done", self._confirm, "primary"), note], look="row")]

    def _confirm(self) -> Done:
        """A bad cell is refused by its row, and the dialog stays open with all its edits."""
        first = self._first
        facilities = _amended(first.facilities, self.facility_cells, _FACILITY, "Facility in row")
        clients = _amended(first.clients, self.client_cells, _CLIENT, "Client")
        changed: Scenario = replace(first, facilities=facilities, clients=clients)
        if changed != first:
            self._screen.change(changed)
        return Done()


def _columns(items: Sequence[Item], fields: Mapping[str, str]) -> dict[str, Sequence[object]]:
    return {label: [getattr(item, name) for item in items] for label, name in fields.items()}


def _amended(items: Sequence[Item], cells: Cells, fields: Mapping[str, str], who: str) -> list[Item]:
    amended = list(items)
    for row, changed in cells.items():
        changes: dict[str, Any] = {{**fields, **_PLACE}[label]: value for label, value in changed.items()}
        try:
            amended[row] = replace(items[row], **changes)
        except InputError as refusal:
            raise InputError(f"{who} {row + 1}: {refusal} Your other edits are kept.") from None
    return amended
