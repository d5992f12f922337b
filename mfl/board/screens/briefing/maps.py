"""One finished network on the map: what it builds, and what one storm can cut off."""

from dataclasses import replace
from functools import partial

import numpy as np

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.sites import already_open, sites
from mfl.board.parts import Box, Button, Canvas, Columns, Download, Html, Parts, Text
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Cue, Marks, Panel, Picture, Words
from mfl.board.screens import runs
from mfl.board.screens.briefing import pieces
from mfl.board.screens.briefing.base import BriefingScreen
from mfl.board.screens.briefing.story import site_legend, story_legend
from mfl.charts.backups import sentences, tables
from mfl.charts.plain_words import capital, story
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario


def finished_panel(alternative: Alternative, marks: Marks) -> Panel:
    scenario = alternative.trace.scenario
    panel = Board(scenario).online(capital(sentences.name(alternative)), alternative.trace, say=story)
    return replace(panel, marks=replace(marks, plain=True, finished=True, standing=already_open(scenario)))


def still(scenario: Scenario, panels: list[Panel], legend: dict[str, str]) -> Picture:
    """A picture of all clients, with no player."""
    picture = Picture(panels, words=Words(sentence=False, legend=legend), cue=Cue(len(scenario.clients)))
    return runs.worded(picture, scenario)


def uncredited(picture: Picture) -> Picture:
    return replace(picture, words=replace(picture.words, credit=""))


def _alone(alternative: Alternative, marks: Marks, legend: dict[str, str]) -> Picture:
    """The text beside such a map has the costs and the credit."""
    panel = replace(finished_panel(alternative, marks), figure="")
    return uncredited(still(alternative.trace.scenario, [panel], legend))


def build_picture(alternative: Alternative) -> Picture:
    return _alone(alternative, Marks(), story_legend(alternative.trace.scenario))


def storm_picture(briefing: Briefing, alternative: Alternative) -> Picture:
    at_risk = np.flatnonzero(briefing.exposures[alternative].to_one_storm).tolist()
    marks = Marks(quiet=True, failed=(), cut_off=at_risk, storm_radius=briefing.assumptions.radius)
    signs = {"storm": "a storm here takes it", "cutOff": "one storm can cut off"}
    return _alone(alternative, marks, site_legend(briefing.scenario) | signs)


class StillScreen(BriefingScreen):
    def cue(self) -> Cue:
        return replace(super().cue(), cursor=len(self.state.scenario.clients))


class Build(StillScreen):
    name = "build"

    def network(self, briefing: Briefing) -> Alternative:
        return self.picked(briefing, briefing.featured)

    def content(self, briefing: Briefing) -> Parts:
        shown = self.network(briefing)
        listed = sites(shown, briefing.assumptions.chance)
        files = {"Sites as XLSX": "sites.xlsx", "Sites as CSV": "sites.csv"}
        if isinstance(briefing.scenario.costs, GreatCircle):
            files["Map as GeoJSON"] = "map.geojson"
        beside: Parts = [
            pieces.reach(self),
            Box([Text(sentences.nearness(briefing, shown))], "nearness"),
            Box([Button(label, partial(self._file, name)) for label, name in files.items()], look="row"),
            pieces.small_print(briefing, tables.site_table_note(briefing)),
        ]
        return [
            pieces.headline(sentences.to_build(briefing, shown, listed)),
            Columns([Box([Canvas()]), Box(beside)], [6, 5]),
            Html(f'<div class="mfl-sites" tabindex="0">{tables.site_table(briefing, listed)}</div>'),
        ]

    def _file(self, name: str) -> Download:
        from mfl.formats.exports import site_list, site_map  # late, so that a board loads without openpyxl

        briefing = self.briefing()
        shown = self.network(briefing)
        if name == "sites.xlsx":
            notes = [sentences.to_build(briefing, shown, sites(shown, 0)), *sentences.assumptions(briefing)]
            notes += [*sentences.method(briefing, shown), briefing.scenario.wording.note]
            return Download(name, partial(site_list.to_xlsx, briefing, shown, notes))
        return Download(
            name, partial(site_list.to_csv if name == "sites.csv" else site_map.to_geojson, briefing, shown)
        )

    def picture(self) -> Picture:
        return build_picture(self.network(self.briefing()))


class Storms(StillScreen):
    name = "storms"

    def network(self, briefing: Briefing) -> Alternative:
        return self.picked(briefing, briefing.backed_up)

    def content(self, briefing: Briefing) -> Parts:
        if not briefing.exposures:
            return [Text("Storms need a map, and this scenario has only costs. Add positions under Your data.", "info")]
        turns = sentences.break_evens(briefing, briefing.storm_prospects)
        beside: Parts = [
            pieces.bullets([sentences.exposed(briefing, self.network(briefing)), *turns]),
            pieces.small_print(briefing, sentences.storm_method(briefing), sentences.period(briefing)),
        ]
        return [
            pieces.row(pieces.chance(self), pieces.outage(self), pieces.radius(self)),
            pieces.headline(sentences.storm_verdict(briefing)),
            Columns([Box([Canvas()]), Box(beside)], [6, 5]),
            pieces.bars(briefing, briefing.storm_prospects),
        ]

    def picture(self) -> Picture:
        return storm_picture(self.briefing(), self.network(self.briefing()))
