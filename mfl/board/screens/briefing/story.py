"""The customers arrive one by one, beside hindsight."""

from dataclasses import replace

from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.sites import already_open
from mfl.board import controls
from mfl.board.parts import Canvas, Parts, plain
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Marks, Panel, Picture, Player, Words
from mfl.board.screens import runs
from mfl.board.screens.briefing.base import BriefingScreen
from mfl.charts.backups.sentences import AS_THEY_CAME, HINDSIGHT, STORY
from mfl.charts.plain_words import day, plural, story
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.optimum import Prefixes


def site_legend(scenario: Scenario) -> dict[str, str]:
    standing = {"standing": "already open"} if already_open(scenario) else {}
    return {"open": f"open {scenario.wording.site}", **standing}


def story_legend(scenario: Scenario) -> dict[str, str]:
    wording = scenario.wording
    return {**site_legend(scenario), "closed": f"possible {wording.site}", "client": wording.customer}


def story_panels(trace: Trace, best: Prefixes, finished: bool = False) -> list[Panel]:
    board, marks = Board(trace.scenario), Marks(plain=True, finished=finished, standing=already_open(trace.scenario))
    panels = board.online(AS_THEY_CAME, trace, best, story), board.optimum(HINDSIGHT, best)
    return [replace(panel, marks=marks, figure="") for panel in panels]


class Story(BriefingScreen):
    name = "story"

    def pickers(self, briefing: Briefing) -> Parts:
        return [controls.k(self.workspace, plain(f"Connections for each {briefing.scenario.wording.customer}"))]

    def content(self, briefing: Briefing) -> Parts:
        return [Canvas()]

    def picture(self) -> Picture:
        scenario = self.state.scenario
        start = "" if already_open(scenario) else "Nothing is open yet. "
        pace = f"from {day(scenario, 0)} to {day(scenario, -1)}" if scenario.by_date else "one by one"
        words = Words(
            headline=STORY,
            opening=f"{start}Press Play to see the {plural(scenario.wording.customer)} arrive, {pace}.",
            legend={**story_legend(scenario), "newest": "just arrived"},
        )
        panels = story_panels(self.briefing().own.trace, self.optima())
        return runs.worded(Picture(panels, player=Player(), words=words), scenario)
