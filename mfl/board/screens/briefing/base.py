"""What the Briefing's parts have in common: the briefing that follows from the state, and the sidebar."""

from dataclasses import replace
from functools import partial
from typing import Any

from mfl.algorithms.registry import find, title
from mfl.algorithms.runner import MissingLinkError
from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.assumptions import Assumptions, usual_assumptions
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.memory import Memory
from mfl.analysis.backups.online import RECOMMENDED_ALGORITHM, Method
from mfl.analysis.backups.rules import unforced
from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.parts import Box, Button, Choice, Download, Field, Part, Parts, Text, plain
from mfl.board.pictures.picture import Cue
from mfl.board.results import Refusal, UnfinishedError
from mfl.board.screens.briefing.view import BriefingView, Given
from mfl.board.screens.briefing.working import ForAFile, InBackground
from mfl.board.screens.screen import Screen
from mfl.board.workspace import Workspace
from mfl.charts.backups import basis, building
from mfl.charts.plain_words import plural
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Wording
from mfl.model.trace import Trace
from mfl.model.validation import InputError, text
from mfl.scenarios.presets import PRESETS
from mfl.scenarios.ready_made import ready_made

FIRST_DEMO = "US warehouses"
_FILE_SECONDS = 5.0  # for each optimum that is not proved by the time of a download
_PARTS = {
    "price": "Is a backup worth it?",
    "build": "What to build",
    "drill": "Failure drill",
    "storms": "Storms",
    "story": "The story",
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
    has_one_map = False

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

    # The state.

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

    def free_all(self) -> None:
        self.workspace.adjust(unforced(self.state.scenario))

    # What follows from it.

    @property
    def known(self) -> bool:
        return self.view.question == "known"

    @property
    def assumed(self) -> Assumptions:
        terms = self.state.scenario, self.known
        usual = self.results.kept("usual assumptions", terms, partial(usual_assumptions, *terms))
        return replace(self.given.over(usual, terms[0]), chance=self.view.chance / 100, standby=self.view.standby / 100)

    def briefing(self) -> Briefing:
        """Each is a new one, which asks the solver afresh. All that takes time is in their memory."""
        run = self.state.run.using(self.view.method)
        method = Method(run.algorithm, run.seed, tuple(sorted(run.options.items())))
        worker, memory = self.results.kept("briefing's work", None, lambda: (InBackground(self.results), Memory()))
        return Briefing(self.state.scenario, self.assumed, self.known, method, worker, memory)

    def briefing_for_a_file(self) -> Briefing:
        return replace(self.briefing(), worker=ForAFile(_FILE_SECONDS))

    def runs(self, briefing: Briefing) -> list[Alternative]:
        """The online networks on show."""
        return [] if briefing.known else briefing.alternatives

    def network(self, briefing: Briefing) -> Alternative:
        """The one on the map, or the one to describe."""
        return briefing.chosen(self.given.alternative) or briefing.featured

    def exported(self) -> tuple[str, Trace]:
        shown = self.network(self.briefing())
        if shown.run is None or shown.run.cost.total != shown.cost:
            raise InputError("This network is no plain online run. Use the Briefing's own downloads for it.")
        return f"{title(shown.run.algorithm)}, {shown.name}", shown.run

    # The page.

    def pickers(self, briefing: Briefing) -> Parts:
        """The part's own controls in the sidebar."""
        return []

    def content(self, briefing: Briefing) -> Parts:
        raise NotImplementedError

    def _fit_to_show(self) -> Briefing:
        briefing = self.briefing()
        if obstacle := basis.spare_connections(briefing, self.runs(briefing)):
            raise InputError(obstacle)
        return briefing

    def sidebar(self) -> Parts:
        customers = plural(self.state.scenario.wording.customer)
        questions = {"known": f"We know our {plain(customers)}", "online": "They come one at a time"}
        parts: list[Part] = [
            controls.scenario(self.workspace),
            Choice("The question", self.view.question, questions, lambda new: self.set(question=new), "radio"),
            Choice("Show", self.view.part, _PARTS, lambda new: self.set(part=new), "radio"),
        ]
        try:
            briefing = self._fit_to_show()
            own = [*self.pickers(briefing), *self._network_picker(briefing)]
        except Refusal:
            pass
        else:
            parts += [Box(own), Button("Download the briefing", self._report, wide=True)]
        return [*parts, sharing.button(self), *self._more()]

    def _network_picker(self, briefing: Briefing) -> Parts:
        """A pick shapes the download, so it stays in sight on every part."""
        picked = briefing.chosen(self.given.alternative)
        if not (picked or self.has_one_map):
            return []
        names = {"": "Follow the answer"} | {each.key: building.title(briefing, each) for each in briefing.networks}
        return [Choice("Network on the map", picked.key if picked else "", names, lambda k: self.give(alternative=k))]

    def _more(self) -> Parts:
        method, wording = self.view.method, self.state.scenario.wording
        methods = controls.algorithms("Method, if they come one at a time", method, lambda new: self.set(method=new))
        period = Field(
            "Period that the costs cover",
            self.assumed.period,
            lambda new: self.give(period=text(new.strip(), "The period")),
            "For example: one year",
            "This only names the period. It changes no figure.",
        )
        words = [Field(label, getattr(wording, key), partial(self._word, key)) for key, label in _WORDS.items()]
        folded: Parts = [replace(methods, help=plain(find(method).summary)), period, *words]
        in_use = [method] if not self.known or self.view.part == "story" else []
        on_earth = isinstance(self.state.scenario.costs, GreatCircle)
        named = [Text(f"Method: {title(method)}.", "caption")] if in_use else []
        return [*controls.more(self.workspace, in_use, folded, with_costs=not on_earth), *named]

    def _word(self, name: str, typed: str) -> None:
        scenario = self.state.scenario
        wording = replace(scenario.wording, **{name: typed.strip() or getattr(Wording(), name)})
        self.workspace.adjust(replace(scenario, wording=wording))

    def _report(self) -> Download:
        from mfl.board.saving.report import report  # late, so that a board loads without Jinja

        return Download("briefing.html", partial(report, self.briefing_for_a_file(), self.given))

    def body(self) -> Parts:
        if not self.state.scenario.clients:
            return controls.NO_CLIENTS
        try:
            return [Box(self.content(self._fit_to_show()), "briefing")]
        except MissingLinkError as refusal:  # its own message speaks of ids
            return [Text(f"{refusal.gap}, and this method needs every link.", "info"), *self._cures()]
        except UnfinishedError:
            raise
        except Refusal as refusal:
            return [Text(str(refusal), "info"), *self._cures()]

    def _cures(self) -> Parts:
        cures = []
        if self.view.method != RECOMMENDED_ALGORITHM:
            use = partial(self.set, method=RECOMMENDED_ALGORITHM)
            cures.append(Button(f"Use {title(RECOMMENDED_ALGORITHM)}", use, "primary"))
        if any(facility.must for facility in self.state.scenario.facilities):
            cures.append(Button("Free all sites", self.free_all))
        return cures


class StillScreen(BriefingScreen):
    """Its maps show all customers, wherever the story has got to."""

    def cue(self) -> Cue:
        return replace(super().cue(), cursor=len(self.state.scenario.clients))
