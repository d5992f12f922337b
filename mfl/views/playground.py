"""The playground's dialogs: a random board, a file, and the board as a table."""

import pandas as pd
import streamlit as st

from mfl.board.workspace import MAX_CLIENTS_SHOWN, Workspace
from mfl.formats.choices import Choices
from mfl.formats.files import read
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_FACILITIES
from mfl.scenarios import edits
from mfl.scenarios.generators import PATTERNS, generate
from mfl.views.shared import dialogs, page


def buttons() -> None:
    for label, body in (("Random", _random), ("Load", _load), ("Table", _table)):
        dialogs.button(label, body, on_open=_begin)


def _begin() -> None:
    st.session_state["table"] = None
    page.tab().notice = ""


@dialogs.dialog("A random board")
def _random(workspace: Workspace) -> None:
    with st.form("random", border=False, enter_to_submit=False):
        left, right = st.columns(2)
        facilities = left.number_input("Facilities", 1, MAX_FACILITIES, 12)
        clients = right.number_input("Clients", 0, MAX_CLIENTS_SHOWN, 40)
        cost = left.number_input("Mean opening cost", 0.0, value=100.0, step=10.0, format="%g")
        spread = right.slider("Opening costs vary by", 0, 100, 50, format="±%d%%")
        pattern = left.selectbox("Clients fall", list(PATTERNS), format_func=str.capitalize)
        seed = right.number_input("Seed", 0, 2**32 - 1, workspace.seed)
        mixed = st.checkbox("Each client needs from 1 to k connections")
        if st.form_submit_button("Fill the board", type="primary"):
            try:
                board = generate(
                    facilities,
                    clients,
                    k=workspace.scenario.k,
                    seed=seed,
                    pattern=pattern,
                    opening_cost=cost,
                    spread=spread / 100,
                    mixed_k=mixed,
                )
                board.require_facilities()
                model = workspace.scenario.costs.id
                workspace.open(edits.with_cost_model(board, model) if model in edits.ON_THE_PLANE else board)
            except page.Refusal as refusal:
                page.error(refusal)
            else:
                dialogs.close()


@dialogs.dialog("Load a file")
def _load(workspace: Workspace) -> None:
    upload = st.file_uploader("A scenario file, a benchmark file, or a table with all it needs")
    st.page_link(page.script("data"), label="To choose a spreadsheet's columns yourself, go to **Your data**")
    if upload is not None:
        notes: list[str] = []
        try:
            reading = read(upload.getvalue(), Choices(), notes)
            if doubtful := reading.guessed and notes:
                st.markdown(page.plain(reading.summary))
                for note in notes:
                    st.warning(page.plain(note))
            if not doubtful or st.button("Load it as read", type="primary"):
                workspace.open(reading.scenario)
                if not doubtful and not reading.as_saved:
                    st.toast(page.plain(" ".join([reading.summary, *notes])), duration="long" if notes else "short")
                dialogs.close()
        except page.Refusal as refusal:
            page.error(refusal)


@dialogs.dialog("The board as a table", width="medium")
def _table(workspace: Workspace) -> None:
    # The editors hold changes against the rows they began with, so those must not change under them.
    if st.session_state["table"] is None:
        st.session_state["table"] = workspace.scenario
    first: Scenario = st.session_state["table"]
    placed = ["x", "y"] if first.has_positions else []
    tables: dict[edits.Kind, pd.DataFrame] = {
        "facility": pd.DataFrame(
            [(name, f.cost, f.planned, f.x, f.y) for name, f in zip(first.names, first.facilities, strict=True)],
            columns=["name", "cost", "planned", "x", "y"],
        )[["name", "cost", "planned", *placed]],
        "client": pd.DataFrame(
            [(c.name or "", c.k, c.weight, c.x, c.y) for c in first.clients],
            columns=["name", "k", "weight", "x", "y"],
        ).astype({"k": "Int64"})[["name", "k", "weight", *placed]],
    }
    labels = {"name": "Name", "cost": "Opening cost", "planned": "Planned", "k": "Own k", "weight": "Weight"}
    changes = {}
    for tab, (kind, table) in zip(st.tabs(["Facilities", "Clients"]), tables.items(), strict=True):
        table.index += 1
        tab.data_editor(table, key=f"table/{kind}", column_config=labels, placeholder="")
        changes[kind] = st.session_state[f"table/{kind}"]["edited_rows"]
    try:
        changed = first
        for kind, rows in changes.items():
            for index, cells in rows.items():
                changed = edits.amend(changed, kind, int(index), **cells)
        if changed != workspace.scenario:
            workspace.change(changed)
    except page.Refusal as refusal:
        page.error(refusal)
    if st.button("Done", type="primary"):
        dialogs.close()
