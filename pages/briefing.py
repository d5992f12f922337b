"""Briefing: whether a backup is worth its price, in plain words."""

import streamlit as st

from mfl.board.saving.report import report
from mfl.board.screens.briefing import choices
from mfl.board.screens.briefing.drill import failure
from mfl.board.screens.briefing.maps import Build, Storms
from mfl.views.briefing import parts, settings
from mfl.views.shared import controls, page, sharing

PARTS = {
    "story": ("The story", parts.story),
    "drill": ("Failure drill", parts.drill),
    "price": ("Is a backup worth it?", parts.decision),
    "storms": ("Storms", parts.storms),
    "build": ("What to build", parts.build),
}

workspace = page.current()
settings.arrive(workspace)
briefing, obstacle = settings.briefing_or_obstacle(workspace)
st.html(page.WEB / "briefing.css")

with st.sidebar:
    part = controls.part(workspace, "Show", "part", {name: label for name, (label, _) in PARTS.items()})
    controls.scenario(workspace)
    settings.method(workspace)
    with st.container():
        if part == "story":
            controls.k(workspace, page.plain(f"Connections for each {workspace.scenario.wording.customer}"))
        elif part == "price":
            parts.hindsight_switch(workspace)
        elif briefing and part in ("storms", "build"):
            settings.alternative(workspace, briefing, (Storms if part == "storms" else Build)(workspace).alternative())
        settings.price_per_km(workspace, briefing)
        if briefing:
            sharing.download_beside_fields(
                "Download the briefing",
                lambda: report(choices.current(workspace), failure(workspace)),
                "briefing.html",
                width="stretch",
            )
    sharing.button()
    with st.expander("Words and currency"):
        settings.words(workspace)

if not workspace.scenario.clients:
    page.no_clients()
elif not briefing:
    settings.offer_another_method(workspace, obstacle)
else:
    with st.container(key="briefing"):
        PARTS[part][1](workspace, briefing)
