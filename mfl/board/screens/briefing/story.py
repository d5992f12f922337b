"""The customers arrive one at a time, beside hindsight: what not knowing the future costs."""

from dataclasses import replace
from functools import partial

from mfl.analysis.backups.alternatives import Alternative, called
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.exact import Problem
from mfl.board.parts import Canvas, Choice, Parts
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Marks, Picture, Player, Words
from mfl.board.screens.briefing import maps, pieces
from mfl.board.screens.briefing.base import BriefingScreen
from mfl.charts.backups import basis
from mfl.charts.backups.tables import AS_THEY_CAME, HINDSIGHT
from mfl.charts.plain_words import capital, day, plural, story
from mfl.optimum import Prefixes


class Story(BriefingScreen):
    name = "story"

    def network(self, briefing: Briefing) -> Alternative:
        rules = briefing.rules
        return briefing.online(next((k for k in rules.ks if str(k) == self.given.story), rules.own))

    def runs(self, briefing: Briefing) -> list[Alternative]:
        return [self.network(briefing)]

    def pickers(self, briefing: Briefing) -> Parts:
        names = {str(k): capital(called(k)) for k in briefing.rules.ks}
        return [Choice("Network in the story", self.network(briefing).key, names, lambda k: self.give(story=k))]

    def content(self, briefing: Briefing) -> Parts:
        return [Canvas(), pieces.small_print(briefing, basis.in_short(briefing))]

    def _hindsight(self, briefing: Briefing, k: int | None) -> Prefixes:
        terms = briefing.rules, k, briefing.standby
        problem = self.results.kept("story", terms, partial(Problem, *terms, as_they_come=True))
        return problem.prefixes(self.results.solver.ask("story", problem, problem.copies_of_first(self.state.cursor)))

    def picture(self) -> Picture:
        briefing = self.briefing()
        scenario, network = briefing.scenario, self.network(briefing)
        board, best = Board(network.trace.scenario), self._hindsight(briefing, network.k)
        held = [j for j in network.kept if briefing.rules.held[j]]
        panels = board.online(AS_THEY_CAME, network.trace, best, story), board.optimum(HINDSIGHT, best)
        start = "" if network.kept or network.closed else "Nothing is open yet. "
        pace = f"from {day(scenario, 0)} to {day(scenario, -1)}" if scenario.by_date else "one by one"
        sites = maps.site_legend(network) if held else {"open": f"open {scenario.wording.site}"}
        words = Words(
            headline="Deciding as they came cost {online}; with hindsight, {best}.",
            opening=f"{start}Press Play to see the {plural(scenario.wording.customer)} arrive, {pace}.",
            legend={**sites, **maps.others_legend(scenario), "newest": "just arrived"},
        )
        told = f"{basis.price_of_not_knowing(briefing, network.k)} {basis.unaware_of_standby(briefing, network.k)}"
        picture = Picture(
            [replace(panel, marks=Marks(plain=True, standing=held), figure="") for panel in panels],
            commands=[Command(told.strip())],
            player=Player(),
            words=words,
            reserve=pieces.SMALL_PRINT,
        )
        return maps.priced(picture, scenario)
