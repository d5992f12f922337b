"""The fields for the assumptions. A number that cannot be used stays in its field, above a message."""

import math
from collections.abc import Callable
from functools import partial

import streamlit as st

from mfl.board.screens.briefing import choices
from mfl.board.workspace import Workspace
from mfl.model.costs import GreatCircle
from mfl.model.validation import MAX_TEXT
from mfl.views.shared import controls, page


def _number(workspace: Workspace, name: str, label: str, used: float | None, tip: str) -> None:
    value = used
    if name in choices.assumed(workspace).faults:
        value = choices.parsed(choices.typed(workspace, name) or "")
    st.number_input(
        label,
        value=None,
        step=10.0 ** math.floor(math.log10(value)) if value and value > 0 else 1.0,
        format="%.15g",
        placeholder="Type a number",
        help=page.plain(tip),
        **controls.bound(f"assumed/{name}", value, partial(choices.assume, workspace, name)),
    )


def chance(workspace: Workspace) -> None:
    site, percent = workspace.scenario.wording.site, 100 * choices.assumed(workspace).assumptions.chance
    tip = f"The share of the time for which any one {site} is down. 1% is 3.65 days a year."
    _number(workspace, "chance", f"Chance that any one {page.plain(site)} is down, in %", float(f"{percent:.12g}"), tip)


def outage(workspace: Workspace) -> None:
    assumed, currency = choices.assumed(workspace).assumptions, workspace.scenario.wording.currency
    label = f"Outage cost per {page.plain(assumed.unit)}{f', in {page.plain(currency)}' if currency else ''}"
    tip = f"What you lose if one {assumed.unit} is cut off for the whole period that the costs cover."
    _number(workspace, "outage", label, assumed.outage_cost, tip)


def radius(workspace: Workspace) -> None:
    label = "Radius of a storm" + ", in km" * isinstance(workspace.scenario.costs, GreatCircle)
    _number(workspace, "radius", label, choices.assumed(workspace).assumptions.radius, "In a straight line.")


def reach(workspace: Workspace) -> None:
    model = workspace.scenario.costs
    measure = "km" if isinstance(model, GreatCircle) else "distance" if model.metric else "connection cost"
    tip = f"Measured to the {workspace.scenario.wording.site} in use, for one unit of demand."
    _number(workspace, "reach", f"What counts as near, in {measure}", choices.assumed(workspace).assumptions.reach, tip)


def period(workspace: Workspace) -> None:
    now = choices.assumed(workspace).assumptions.period
    st.text_input(
        "Period that the costs cover",
        max_chars=MAX_TEXT,
        placeholder="For example: one year",
        help="This only names the period. It changes no figure.",
        **controls.bound("assumed/period", now, partial(choices.assume, workspace, "period")),
    )


def row(workspace: Workspace, *fields: Callable[[Workspace], None]) -> None:
    for column, field in zip(st.columns(len(fields)), fields, strict=True):
        with column:
            field(workspace)


def faults(workspace: Workspace) -> None:
    """In a container of their own, so that what follows keeps its place in the page."""
    with st.container(key="faults"):
        for message in choices.assumed(workspace).faults.values():
            st.warning(page.plain(message))
