"""What the Briefing's parts have in common: the briefing that follows from the state, and the sidebar."""

from dataclasses import replace
from functools import partial
from typing import Any

from mfl.algorithms.registry import find, title
from mfl.algorithms.runner import MissingLinkError
from mfl.analysis.backups.alternatives import RECOMMENDED_ALGORITHM, Alternative, alternatives
from mfl.analysis.backups.briefing import Assumptions, Briefing, usual_assumptions
from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.parts import Box, Button, Choice, Download, Field, Part, Parts, Text, plain
from mfl.board.results import Refusal
from mfl.board.screens.briefing.view import BriefingView, Given
from mfl.board.screens.screen import Screen
from mfl.board.workspace import Workspace
from mfl.charts.backups import sentences
from mfl.charts.plain_words import capital
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Wording
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.scenarios.presets import PRESETS
from mfl.scenarios.ready_made import ready_made

FIRST_DEMO = "US warehouses"
_PARTS = {
    "story": "The story",
    "drill": "Failure drill",
    "price": "Is a backup worth it?",
    "storms": "Storms",
    "build": "What to build",
}
_WORDS = {
    "title": "Title of the download",
    "site": "Word for one site",
    "customer": "Word for one customer",
    "currency": "Currency",
}


class BriefingScreen(Screen):
    page = "briefing"
    views = (BriefingView,)

    def __init__(self, workspace: Workspace, first_visit: bool = False) -> None:
        super().__init__(workspace)
        self._first_visit = first_visit

    def arrive(self) -> None:
        """The menu leads to a map, unless the board is the user's doing."""
        workspace = self.workspace
        if self._first_visit and workspace.link and "method" not in workspace.link.view:
            workspace.view_history(BriefingView).now = BriefingView()  # that link was to another page
        if self.state.name in PRESETS and self.state.scenario == ready_made()[self.state.name]:
            workspace.choose(FIRST_DEMO)

    @property
    def view(self) -> BriefingView:
        return self.workspace.view(BriefingView)

    @property
    def given(self) -> Given:
        scenario = self.state.scenario
        return self.results.kept("given", (scenario, self.view), partial(self.view.given_for, scenario))

    def set(self, **changes: Any) -> None:
        self.workspace.set(BriefingView, **changes)

    def give(self, **changes: Any) -> None:
        self.set(given=self.view.giving(self.state.scenario, replace(self.given, **changes)).given)

    def view_keys(self) -> dict[str, str]:
        return self.view.written() | self.given.written()

    @property
    def assumed(self) -> Assumptions:
        scenario = self.state.scenario
        usual = self.results.kept("usual assumptions", scenario, partial(usual_assumptions, scenario))
        return replace(self.given.over(usual, scenario), chance=self.view.chance / 100)

    def briefing(self) -> Briefing:
        """A changed assumption needs no new run."""
        results, scenario, run = self.results, self.state.scenario, self.state.run.using(self.view.method)

        def run_at(k: int | None) -> Trace:
            return results.trace(results.at_k(scenario, k) if k else scenario, run, slot=k)

        found = results.kept("alternatives", (scenario, run), partial(alternatives, scenario, run_at))
        briefing = results.kept("briefing", (found, self.assumed), partial(Briefing, scenario, found, self.assumed))
        if obstacle := sentences.spare_connections(briefing):
            raise InputError(obstacle)
        return briefing

    def network(self, briefing: Briefing) -> Alternative:
        """The one on show, or the scenario's own among several."""
        return briefing.own

    def picked(self, briefing: Briefing, otherwise: Alternative) -> Alternative:
        return next((each for each in briefing.alternatives if str(each.k) == self.given.alternative), otherwise)

    def exported(self) -> tuple[str, Trace]:
        shown = self.network(self.briefing())
        return f"{title(shown.trace.algorithm)}, {sentences.name(shown)}", shown.trace

    def pickers(self, briefing: Briefing) -> Parts:
        """The part's own controls in the sidebar."""
        names = {str(each.k): capital(sentences.name(each)) for each in briefing.alternatives}
        return [Choice("Network on the map", str(self.network(briefing).k), names, lambda k: self.give(alternative=k))]

    def content(self, briefing: Briefing) -> Parts:
        raise NotImplementedError

    def sidebar(self) -> Parts:
        workspace, method, scenario = self.workspace, self.view.method, self.state.scenario
        methods = controls.algorithms("Method", method, lambda new: self.set(method=new))
        parts: list[Part] = [
            Choice("Show", self.view.part, _PARTS, lambda new: self.set(part=new), "radio"),
            controls.scenario(workspace),
            replace(methods, help=plain(find(method).summary)),
        ]
        prices = controls.cost_settings(workspace) if isinstance(scenario.costs, GreatCircle) else []
        try:
            briefing = self.briefing()
        except Refusal:
            parts += prices
        else:
            warning = prices and sentences.lopsided(briefing.own.trace)
            own = [*self.pickers(briefing), *prices, *([Text(warning, "warning")] if warning else [])]
            parts += [Box(own), Button("Download the briefing", self._report, wide=True)]
        words = [
            Field(label, getattr(scenario.wording, key), partial(self._word, key)) for key, label in _WORDS.items()
        ]
        return [*parts, sharing.button(self), *controls.more(workspace, [method], words, with_costs=not prices)]

    def _word(self, name: str, text: str) -> None:
        scenario = self.state.scenario
        wording = replace(scenario.wording, **{name: text.strip() or getattr(Wording(), name)})
        self.workspace.adjust(replace(scenario, wording=wording))

    def _report(self) -> Download:
        from mfl.board.saving.report import report  # late, since it waits for a solver in another process

        return Download("briefing.html", partial(report, self.briefing(), self.given.failed))

    def body(self) -> Parts:
        if not self.state.scenario.clients:
            return controls.NO_CLIENTS
        try:
            return [Box(self.content(self.briefing()), "briefing")]
        except MissingLinkError as refusal:  # its own message speaks of ids
            why = f"{refusal.gap}, and this method needs every link."
        except Refusal as refusal:
            why = str(refusal)
        cure = Button(f"Use {title(RECOMMENDED_ALGORITHM)}", lambda: self.set(method=RECOMMENDED_ALGORITHM), "primary")
        return [Text(why, "info")] if self.view.method == RECOMMENDED_ALGORITHM else [Text(why, "info"), cure]
