"""Briefing: what more connections cost, and what they buy, in plain words."""

from contextlib import suppress

import streamlit as st

from mfl.algorithms.registry import DEFAULT
from mfl.board.report import report
from mfl.board.screens.briefing import Story, failure
from mfl.views.briefing import parts as briefing
from mfl.views.shared import controls, page, sharing

PARTS = {"story": "The story", "drill": "Failure drill", "price": "The price of robustness"}

workspace = page.current()
spare = briefing.makes_spare_connections(workspace)
showable = bool(workspace.scenario.clients) and not spare

with st.sidebar:
    part = controls.part(workspace, "Show", "part", PARTS)
    controls.scenario(workspace)
    if part == "story":
        controls.k(workspace, page.plain(f"Connections for each {workspace.scenario.wording.customer}"))
    if part == "price":
        briefing.chance_slider(workspace)
    briefing.price_per_km(workspace, question=showable)
    with suppress(*page.Refusal):  # the main part of the page says why there is no run
        if showable:
            trace, by_k = workspace.trace(), briefing.traces(workspace)
            sharing.download_beside_fields(
                "Download the briefing",
                lambda: report(trace, by_k, failure(workspace), briefing.chance(workspace)),
                "briefing.html",
                width="stretch",
            )
    sharing.button()
    with st.expander("Words and currency"):
        briefing.words(workspace)
    with st.expander("How it decides", expanded=workspace.algorithm != DEFAULT):
        controls.algorithm(workspace)

if not workspace.scenario.clients:
    page.no_clients()
elif spare:
    briefing.offer_another_algorithm(workspace)
elif part == "price":
    briefing.price(workspace)
elif part == "story":
    page.board(Story(workspace))
else:
    briefing.drill(workspace)
