"""Carries out the edits that the browser's board asks for."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from mfl.board.workspace import Workspace
from mfl.model.validation import InputError, whole
from mfl.scenarios import edits
from mfl.scenarios.generators import PATTERNS

Edit = Mapping[str, Any]
Handlers = Mapping[str, Callable[[Edit], None]]
_FIELDS = ("x", "y", "name", "cost", "k", "weight")


def handlers(workspace: Workspace) -> Handlers:
    def drop(edit: Edit) -> None:
        pattern = workspace.view.get("pattern", "")
        pattern = pattern if pattern in PATTERNS else "uniform"
        count = whole(edit["count"], "The number of clients")
        workspace.extend(edits.drop_clients(workspace.scenario, count, pattern, workspace.seed, workspace.ground))

    def amend(edit: Edit) -> None:
        changes = {name: edit[name] for name in _FIELDS if name in edit}
        workspace.change(edits.amend(workspace.scenario, edit["kind"], _locate(workspace, edit), **changes))

    def erase(edit: Edit) -> None:
        index = _locate(workspace, edit)
        cursor = workspace.cursor - (edit["kind"] == "client" and index < workspace.cursor)
        workspace.change(edits.erase(workspace.scenario, edit["kind"], index), cursor)

    return {
        "client": lambda edit: workspace.extend(edits.add_client(workspace.scenario, edit["x"], edit["y"])),
        "facility": lambda edit: workspace.change(edits.add_facility(workspace.scenario, edit["x"], edit["y"])),
        "drop": drop,
        "amend": amend,
        "erase": erase,
        "clear": lambda edit: workspace.change(replace(workspace.scenario, clients=())),
        "undo": lambda edit: workspace.undo(),
        "redo": lambda edit: workspace.redo(),
    }


def _locate(workspace: Workspace, edit: Edit) -> int:
    """The edit's target. Edits ahead of it in the queue may have shifted its index, but not its place."""
    items = workspace.scenario.facilities if edit["kind"] == "facility" else workspace.scenario.clients
    for index in range(min(edit["index"], len(items) - 1), -1, -1):
        if [items[index].x, items[index].y] == edit["at"]:
            return index
    raise InputError(f"That {edit['kind']} has moved or gone since you pointed at it. Point at it again.")
