"""Networks on the map, as the page and the report draw them."""

from dataclasses import replace

import numpy as np

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.rules import forced
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Cue, Marks, Panel, Picture, Words
from mfl.charts.backups import building
from mfl.charts.plain_words import currency_sign
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace


def site_legend(network: Alternative) -> dict[str, str]:
    site = network.scenario.wording.site
    return {"open": f"new {site}", "standing": "open today"} if network.kept else {"open": f"open {site}"}


def others_legend(scenario: Scenario) -> dict[str, str]:
    return {"closed": f"possible {scenario.wording.site}", "client": scenario.wording.customer}


def whole_legend(network: Alternative) -> dict[str, str]:
    return site_legend(network) | others_legend(network.scenario)


def _unsaid(trace: Trace, index: int) -> str:
    return ""


def finished_panel(heading: str, network: Alternative, marks: Marks) -> Panel:
    """The text beside it has the costs."""
    panel = Board(network.trace.scenario).online(heading, network.trace, say=_unsaid)
    return replace(panel, figure="", marks=replace(marks, plain=True, finished=True, standing=network.kept))


def priced(picture: Picture, scenario: Scenario) -> Picture:
    """In the scenario's currency. The text beside it has the credit."""
    return replace(picture, words=replace(picture.words, currency=currency_sign(scenario.wording)))


def still(scenario: Scenario, panels: list[Panel], legend: dict[str, str]) -> Picture:
    """A picture of all clients, with no player."""
    return priced(Picture(panels, words=Words(sentence=False, legend=legend), cue=Cue(len(scenario.clients))), scenario)


def build_picture(briefing: Briefing, network: Alternative) -> Picture:
    scenario = briefing.scenario
    said: dict[int, list[str]] = {}
    for words, facilities in (
        ("close", [j for j in network.closed if not scenario.facilities[j].must]),
        ("must be open", forced(scenario, "open")),
        ("must stay shut", forced(scenario, "shut")),
        ("over capacity", [site.facility for site in briefing.sites(network) if site.overloaded]),
    ):
        for j in facilities:
            said.setdefault(j, []).append(words)
    marks = Marks(notes={j: f"({', '.join(words)})" for j, words in said.items()}, clients=network.short)
    legend = whole_legend(network) | ({"lit": "left short"} if network.short else {})
    return still(scenario, [finished_panel(building.title(briefing, network), network, marks)], legend)


def storm_picture(briefing: Briefing, network: Alternative) -> Picture:
    at_risk = np.flatnonzero(briefing.exposures[network].to_one_storm).tolist()
    marks = Marks(quiet=True, failed=(), cut_off=at_risk, storm_radius=briefing.assumptions.radius)
    legend = site_legend(network) | {"storm": "a storm here takes it", "cutOff": "one storm can cut off"}
    return still(briefing.scenario, [finished_panel(building.title(briefing, network), network, marks)], legend)
