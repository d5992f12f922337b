"""The customers arrive one by one, beside hindsight. Also what all the Briefing's boards have in common."""

from dataclasses import replace

from mfl.algorithms.registry import title
from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.sites import already_open
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Marks, Panel, Picture
from mfl.board.screens import runs
from mfl.board.screens.briefing import choices
from mfl.board.screens.screen import Screen
from mfl.charts.backups.sentences import AS_THEY_CAME, HINDSIGHT, STORY, name
from mfl.charts.plain_words import day, plural, story
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.optimum import Prefixes


class BriefingScreen(Screen):
    def alternative(self) -> Alternative:
        """The one on show, or the scenario's own among several."""
        return choices.current(self.workspace).own

    def exported(self) -> tuple[str, Trace]:
        shown = self.alternative()
        return f"{title(shown.trace.algorithm)}, {name(shown)}", shown.trace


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

    def picture(self) -> Picture:
        scenario = self.workspace.scenario
        start = "" if already_open(scenario) else "Nothing is open yet. "
        pace = f"from {day(scenario, 0)} to {day(scenario, -1)}" if scenario.by_date else "one by one"
        picture = Picture(
            story_panels(self.alternative().trace, self.workspace.optima()),
            headline=STORY,
            player=True,
            legend={**story_legend(scenario), "newest": "just arrived"},
            opening=f"{start}Press Play to see the {plural(scenario.wording.customer)} arrive, {pace}.",
        )
        return runs.worded(picture, scenario)
