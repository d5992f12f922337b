"""A page's state as the query in the address bar, so that a reload or a copied address loses nothing."""

from collections.abc import Mapping
from dataclasses import replace
from threading import Lock
from urllib.parse import urlencode

from cachetools import LRUCache

from mfl.board.workspace import Workspace
from mfl.formats import share_link
from mfl.model.scenario import Scenario, without_arrays
from mfl.model.validation import InputError

# A scenario too large for a link waits here for a bookmark or a late reload, under its workspace's unguessable id.
_kept: LRUCache[str, Scenario] = LRUCache(12)
_kept_lock = Lock()


def restore(workspace: Workspace, query: Mapping[str, str]) -> None:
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
    try:
        link = share_link.read(query, scenario)
    except InputError:  # a setting is refused, but the board is still worth having
        workspace.follow_link(share_link.read({}, scenario))
        raise
    else:
        workspace.views = {}
        workspace.follow_link(link)
    finally:
        workspace.history.past = ()


def keep(workspace: Workspace, scenario: Scenario) -> None:
    with _kept_lock:
        _kept[workspace.id] = without_arrays(scenario)


def packed(workspace: Workspace) -> str | None:
    """The scenario as a link holds it, or None if it is too large for that."""
    scenario = workspace.scenario

    def pack() -> str | None:
        with _kept_lock:
            too_large = _kept.get(workspace.id)  # more clients cannot mend that, and trying is half a click's time
        if not (too_large and scenario.extends(too_large)) and (text := share_link.pack(scenario)):
            return text
        keep(workspace, scenario)
        return None

    return workspace.results.kept("packed", scenario, pack)


def query(workspace: Workspace, view: Mapping[str, str]) -> str:
    settings, scenario = urlencode(share_link.settings(workspace.state.shared(view))), packed(workspace)
    return f"{settings}&s={scenario}" if scenario else f"{settings}&kept={workspace.id}"
