"""Keeps the address bar equal to the board, so that a reload or a copied address loses nothing."""

import time
from threading import Lock
from urllib.parse import urlencode

import streamlit as st

from mfl.board.workspace import OWN, Workspace
from mfl.formats import share_link
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError
from mfl.views.shared.assets import sources

# A scenario too large for a link waits here for a reload, under its workspace's unguessable id.
_KEPT_MOST = 12
_kept: dict[str, Scenario] = {}
_kept_lock = Lock()


def restore(workspace: Workspace, ready_made: dict[str, Scenario]) -> None:
    """Put the address's board, if it has one, on a new workspace."""
    query = st.query_params.to_dict()
    if "s" in query:
        scenario = share_link.unpack(query["s"])
    elif "kept" not in query:
        return
    elif (kept := _kept.get(query["kept"])) is not None:
        scenario = kept
    else:
        raise InputError("That board was too large for a link, and this server no longer holds it. Open its file.")
    workspace.open(scenario, name=next((name for name, known in ready_made.items() if known == scenario), OWN))
    workspace.forget()
    shared = share_link.read(query, scenario)  # if a setting is refused, the board is still there
    workspace.algorithm, workspace.seed, workspace.options = shared.algorithm, shared.seed, dict(shared.options)
    workspace.view = dict(shared.view)
    workspace.seek(shared.cursor)


def record(workspace: Workspace, key: str) -> None:
    """Not through st.query_params, which would give the Back button one entry for every click."""
    mount = st.components.v2.component("mfl_address", js=sources()["address.js"])
    mount(key=f"unseen-address-{key}", data={"time": time.time(), "query": urlencode(_query(workspace))})


def link(workspace: Workspace) -> str | None:
    """The link to this page as it stands, or None if the scenario is too large for one."""
    query = _query(workspace)
    return f"{st.context.url}?{urlencode(query)}" if "s" in query else None


def _query(workspace: Workspace) -> dict[str, str]:
    shared = workspace.shared
    scenario, packed = st.session_state.get("packed", (None, None))
    if scenario is not shared.scenario:
        still_too_large = scenario is not None and packed is None and shared.scenario.extends(scenario)
        packed = None if still_too_large else share_link.pack(shared.scenario)
        st.session_state["packed"] = (shared.scenario, packed)
        if packed is None:
            with _kept_lock:
                _kept.pop(workspace.id, None)
                _kept[workspace.id] = shared.scenario
                if len(_kept) > _KEPT_MOST:
                    del _kept[next(iter(_kept))]
    return {**share_link.settings(shared), **({"s": packed} if packed else {"kept": workspace.id})}
