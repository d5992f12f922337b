"""One finished alternative on the map: what it builds, and what one storm can cut off."""

from dataclasses import replace

import numpy as np

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.sites import already_open
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Marks, Panel, Picture
from mfl.board.screens import runs
from mfl.board.screens.briefing import choices
from mfl.board.screens.briefing.story import BriefingScreen, site_legend, story_legend
from mfl.charts.backups.sentences import name
from mfl.charts.plain_words import capital, story
from mfl.model.scenario import Scenario


def finished_panel(alternative: Alternative, marks: Marks) -> Panel:
    scenario = alternative.trace.scenario
    panel = Board(scenario).online(capital(name(alternative)), alternative.trace, say=story)
    return replace(panel, marks=replace(marks, plain=True, finished=True, standing=already_open(scenario)))


def still(scenario: Scenario, panels: list[Panel], legend: dict[str, str]) -> Picture:
    """A picture of all clients, with no player."""
    return runs.worded(Picture(panels, cursor=len(scenario.clients), sentence=False, legend=legend), scenario)


def _alone(alternative: Alternative, marks: Marks, legend: dict[str, str]) -> Picture:
    """The text beside such a map has the costs and the credit."""
    panel = replace(finished_panel(alternative, marks), figure="")
    return replace(still(alternative.trace.scenario, [panel], legend), credit="")


def build_picture(alternative: Alternative) -> Picture:
    return _alone(alternative, Marks(), story_legend(alternative.trace.scenario))


def storm_picture(briefing: Briefing, alternative: Alternative) -> Picture:
    at_risk = np.flatnonzero(briefing.exposures[alternative].to_one_storm).tolist()
    marks = Marks(quiet=True, failed=(), cut_off=at_risk, storm_radius=briefing.assumptions.radius)
    signs = {"storm": "a storm here takes it", "cutOff": "one storm can cut off"}
    return _alone(alternative, marks, site_legend(briefing.scenario) | signs)


class Build(BriefingScreen):
    name = "build"

    def alternative(self) -> Alternative:
        return choices.shown(self.workspace, choices.current(self.workspace).featured)

    def picture(self) -> Picture:
        return build_picture(self.alternative())


class Storms(BriefingScreen):
    name = "storms"

    def alternative(self) -> Alternative:
        return choices.shown(self.workspace, choices.current(self.workspace).backed_up)

    def picture(self) -> Picture:
        briefing = choices.current(self.workspace)
        # The scenario may lose its positions a moment before the page gives this screen up.
        return storm_picture(briefing, self.alternative()) if briefing.exposures else build_picture(self.alternative())
