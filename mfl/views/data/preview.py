"""What the page "Your data" shows: templates, the rows, where they lie, and what is still amiss."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from html import escape
from importlib.resources import files

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from mfl.algorithms.registry import find
from mfl.algorithms.runner import FOR_MISSING_LINKS
from mfl.board.dialogs.loading import open_saved
from mfl.board.parts import Done
from mfl.board.workspace import Workspace
from mfl.charts.style import PALETTE
from mfl.formats.tables.cells import written
from mfl.formats.tables.table import Table
from mfl.model.arrays import Floats
from mfl.model.costs import GreatCircle, side_by_side
from mfl.model.scenario import Scenario
from mfl.model.words import amount, counted, listed
from mfl.views.data.cities import settle
from mfl.views.data.controls import revise
from mfl.views.data.draft import Draft, start
from mfl.views.shared import acts, page

_TEMPLATES = {
    "places.csv": (
        "Sites and customers",
        "A row for each, in one table or in two. Use latitude and longitude, or x and y.",
    ),
    "cities.csv": ("Just city names", "Each city is a customer and a possible site. They are put on the map for you."),
    "cost_matrix.csv": (
        "Your own costs",
        "What it costs to serve each customer from each site. Leave a cell empty if it cannot.",
    ),
}
_ROWS, _COLUMNS = 1000, 40  # of a preview
_POINTS = 2500  # of each kind on the map, which is slow with more
_HEIGHT = 262
_FLAG = re.compile(r" \(--.*\)(?=\.$)")  # a note's cure for the command line; the page has a control for it


@cache
def _template(name: str) -> Draft:
    return start([(name, files("mfl").joinpath(f"data/templates/{name}").read_bytes())])


def style() -> None:
    st.html(page.WEB / "importing.css")


def templates() -> None:
    for place, (name, (title, hint)) in zip(st.columns([1.4, 1, 1]), _TEMPLATES.items(), strict=True):
        draft = _template(name)
        with place.container(border=True, height="stretch"):
            st.markdown(f"**{title}**  \n{hint}")
            st.space("stretch")
            table = draft.tables[0]
            rows = {
                heading: [written(row.cells[j]) for row in table.rows[:4]] for j, heading in enumerate(table.header)
            }
            st.dataframe(rows, hide_index=True, row_height=30)
            with st.container(horizontal=True):
                st.download_button("Download template", draft.files[0][1], name, "text/csv", on_click="ignore")
                st.button("Try it", key=f"try {name}", on_click=revise, args=(lambda draft=draft: draft,))


def headline(draft: Draft) -> None:
    words = listed([name for name, _ in draft.files])
    if scenario := draft.outcome.scenario:
        words = f"{counted(len(scenario.facilities), 'site')} and {counted(len(scenario.clients), 'customer')}"
        words += f" in {draft.files[0][0]}" if len(draft.all_tables) < 2 else ""
    st.subheader(page.plain(words), anchor=False, width="stretch")


def origins(draft: Draft) -> None:
    """The headline goes on with where the numbers come from."""
    reading = draft.outcome.reading
    st.caption(page.plain(f"Read with {reading.origins}." if reading else "Not read yet: see the message below."))


def open_buttons(draft: Draft, workspace: Workspace) -> None:
    scenario = draft.outcome.scenario
    for label, name in (("Open on the Playground", "playground"), ("Open as a Briefing", "briefing")):
        if st.button(label, type="primary", disabled=scenario is None) and scenario:
            acts.perform(partial(_open, draft, scenario, workspace, name))
            st.rerun()


def _open(draft: Draft, scenario: Scenario, workspace: Workspace, page_name: str) -> Done:
    """Until this, nothing that was done on the page has touched the board."""
    if scenario is draft.complete:  # a scenario file, with nothing changed
        done = open_saved(workspace, scenario, draft.files[0][1])
        return Done(done.told, page_name, linked=done.linked and done.page == page_name)
    run = workspace.state.run
    algorithm = "hedged" if draft.past and scenario.planned else run.algorithm
    if find(algorithm).needs_every_link and np.isinf(scenario.matrix).any():
        algorithm = FOR_MISSING_LINKS
    if draft.tables:
        scenario = _with_settings_of(next(reversed(workspace.own.values()), None), scenario)
    workspace.open(scenario, run=run.using(algorithm))
    return Done(page=page_name)


def _with_settings_of(before: Scenario | None, scenario: Scenario) -> Scenario:
    """A table holds no words and no price per km, so the same sites keep those that they were given last time."""

    def sites(of: Scenario) -> list[object]:
        return [(site.name, site.x, site.y) for site in of.facilities]

    if before is None or sites(before) != sites(scenario):
        return scenario
    priced = isinstance(before.costs, GreatCircle) and isinstance(scenario.costs, GreatCircle)
    currency = scenario.wording.currency or before.wording.currency
    wording = replace(before.wording, note=scenario.wording.note, currency=currency)
    return replace(scenario, wording=wording, costs=before.costs if priced else scenario.costs)


def panels(draft: Draft, index: int) -> None:
    """Side by side, as far as there are any: the rows, the cities in doubt, and the picture."""
    scenario = draft.outcome.scenario
    drawn = scenario if scenario and scenario.facilities and scenario.has_positions else None
    widths = [4] + [3] * bool(draft.doubtful_cities) + [3] * bool(drawn)
    first, *others = st.columns(widths)
    height = _HEIGHT if draft.all_tables else _HEIGHT + 170  # no columns to choose, so more room
    with first:
        if draft.all_tables:
            _rows(draft.all_tables[index])
        elif scenario:
            _costs(scenario, height)
    if draft.doubtful_cities:
        with others[0].container(height=_HEIGHT):
            settle(draft)
    if drawn:
        with others[-1].container(border=True, height=height):
            page.chart(_picture(drawn), key="draft picture", height=height - 34)


def _grid(columns: Sequence[tuple[str, Sequence[object]]], height: int, first_width: int) -> None:
    """Headings may repeat, so they cannot be the columns' keys."""
    labels = {
        f"column {j}": st.column_config.Column(heading, pinned=not j, width=None if j else first_width)
        for j, (heading, _) in enumerate(columns)
    }
    cells = {key: values for key, (_, values) in zip(labels, columns, strict=True)}
    st.dataframe(cells, column_config=labels, height=min(height, 38 + 28 * len(columns[0][1])), row_height=28)


def _rows(table: Table) -> None:
    rows = table.rows[:_ROWS]
    cells = [
        (column.heading or " " if table.shape.is_matrix else column.label, [*map(written, column.cells(rows))])
        for column in table.columns[:_COLUMNS]
    ]
    _grid([("Row", [int(row.number) for row in rows]), *cells], _HEIGHT, 56)


def _costs(scenario: Scenario, height: int) -> None:
    """A scenario that came complete, as a cost matrix."""
    customers = [client.name or str(i + 1) for i, client in enumerate(scenario.clients[:_ROWS])]
    costs = np.vstack([scenario.opening_costs, scenario.matrix[:_ROWS]]).T[:_COLUMNS].tolist()
    cells = [
        (name, [amount(cost) if cost < np.inf else "" for cost in column])
        for name, column in zip(scenario.names, costs, strict=False)
    ]
    _grid([("Customer", ["opening cost", *customers]), *cells], height, 120)
    st.caption("What each site costs to open, and to connect each customer to. An empty cell means no link.")


def _extents(draft: Draft) -> list[tuple[int, int]]:
    if not draft.all_tables and (scenario := draft.outcome.scenario):
        return [(len(scenario.clients), len(scenario.facilities))]
    return [(len(table.rows), len(table.header)) for table in draft.all_tables]


def remarks(draft: Draft) -> None:
    """What was assumed or left out."""
    outcome = draft.outcome
    notes = [_FLAG.sub("", note) for note in outcome.notes]
    if outcome.stand_in_cost is not None:
        cost = amount(outcome.stand_in_cost)
        notes.insert(0, f"The file has no opening costs, so each site costs a made-up {cost}. Set yours on the left.")
    if draft.tables and outcome.scenario and isinstance(outcome.scenario.costs, GreatCircle):
        weighted = " times the customer's weight" * bool((outcome.scenario.weights != 1).any())
        notes.append(f"A connection costs 1 per km{weighted}. Set your own price per km on the Briefing page.")
    if any(rows > _ROWS or columns > _COLUMNS for rows, columns in _extents(draft)):
        notes.append(f"The preview shows the first {_ROWS:,} rows and {_COLUMNS} columns. All of them are read.")
    if outcome.scenario and outcome.scenario.has_positions and len(outcome.scenario.clients) > _POINTS:
        notes.append(f"The map shows {_POINTS:,} of the customers, taken evenly from the whole list.")
    if notes:
        st.markdown("  \n".join(f":small[{page.plain(note)}]" for note in notes))


@cache
def _outlines() -> list[Floats]:
    world = json.loads(files("mfl").joinpath("data/world.json").read_bytes())
    return [np.reshape(line, (-1, 2)) for layer in ("land", "borders") for line in world[layer]]


def _picture(scenario: Scenario) -> go.Figure:
    """Enough of a map to see that the places have landed where they should."""
    points = np.vstack([scenario.facility_points, scenario.client_points])
    if isinstance(scenario.costs, GreatCircle):
        points[:, 0] = side_by_side(points[:, 0])
    middle, span = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
    shade = page.is_dark()
    figure, stretch = go.Figure(), 1.0
    reach = 0.58 * span + 0.02 * (span.max() or 1)
    if isinstance(scenario.costs, GreatCircle):
        reach, stretch = np.maximum(reach, 1), 1 / max(np.cos(np.radians(middle[1])), 0.3)
        lines = (line + np.array([turn, 0]) for line in _outlines() for turn in (0, 360))
        near = [line for line in lines if (np.abs(line - middle) < 3 * reach.max()).all(axis=1).any()]
        x, y = np.vstack([np.empty((0, 2)), *(np.vstack([line, [np.nan] * 2]) for line in near)]).astype("f4").T
        figure.add_scatter(
            x=x, y=y, mode="lines", line={"color": "#8a8f98", "width": 0.7}, hoverinfo="skip", showlegend=False
        )

    def mark(name: str, at: Floats, labels: Sequence[str], role: str, symbol: str, size: int) -> None:
        marker = {"color": PALETTE[role][shade], "symbol": symbol, "size": size}
        drawn = np.unique(np.linspace(0, len(at) - 1, min(len(at), _POINTS)).astype(int))  # from all over the list
        if len(drawn) < len(at):
            name = f"{len(drawn):,} of {counted(len(at), name)}"
        text = [escape(labels[i], quote=False) for i in drawn]
        x, y = at[drawn].T
        figure.add_scatter(x=x, y=y, mode="markers", name=name, marker=marker, text=text, hoverinfo="text")

    sites, customers = np.split(points, [len(scenario.facilities)])
    mark("customer", customers, [client.name or "" for client in scenario.clients], "earlier", "circle", 5)
    mark("site", sites, scenario.names, "online", "square-open", 9)
    (west, south), (east, north) = middle - reach, middle + reach
    figure.update_xaxes(range=[west, east], visible=False)
    figure.update_yaxes(range=[south, north], visible=False, scaleanchor="x", scaleratio=stretch)
    return figure.update_layout(
        margin=dict.fromkeys("lrtb", 0), legend={"orientation": "h", "y": 0, "yanchor": "top"}, dragmode="pan"
    )
