"""A workspace as the query in the address bar, so that a reload or a copied address loses nothing."""

from collections.abc import Mapping
from dataclasses import replace
from threading import Lock
from urllib.parse import urlencode

from cachetools import LRUCache

from mfl.board.workspace import OWN, Workspace
from mfl.formats import share_link
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError
from mfl.scenarios.ready_made import ready_made

# A scenario too large for a link waits here for a bookmark or a late reload, under its workspace's unguessable id.
_kept: LRUCache[str, Scenario] = LRUCache(12)
_kept_lock = Lock()


class Address:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._scenario: Scenario | None = None
        self._packed: str | None = None

    def restore(self, query: Mapping[str, str]) -> None:
        """Put the query's board, if it has one, on the workspace, with nothing to undo."""
        if "s" in query:
            scenario = share_link.unpack(query["s"])
        elif "kept" in query:
            with _kept_lock:
                kept = _kept.get(query["kept"])
            if kept is None:
                raise InputError("That board was too large for a link, and is no longer held here. Open its file.")
            scenario = replace(kept)
        else:
            return
        workspace = self._workspace
        workspace.open(scenario, name=next((name for name, known in ready_made().items() if known == scenario), OWN))
        workspace.forget()
        workspace.take_settings(share_link.read(query, scenario))  # if one is refused, the board is still there

    @property
    def fits_a_link(self) -> bool:
        return self._pack() is not None

    def query(self) -> str:
        packed = self._pack()
        settings = urlencode(share_link.settings(self._workspace.shared))
        return f"{settings}&s={packed}" if packed else f"{settings}&kept={self._workspace.id}"

    def _pack(self) -> str | None:
        scenario, before = self._workspace.scenario, self._scenario
        if scenario is not before:
            still_too_large = before is not None and self._packed is None and scenario.extends(before)
            self._scenario, self._packed = scenario, None if still_too_large else share_link.pack(scenario)
            if self._packed is None:
                with _kept_lock:
                    _kept[self._workspace.id] = scenario
        return self._packed
