"""The Briefing's boards: the story, and the failure drill."""

from dataclasses import replace
from functools import partial

import numpy as np

from mfl.analysis.failures import Damage
from mfl.board.edits import Edit, Pick, PickRegion
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Marks, Panel, Picture
from mfl.board.screens import runs
from mfl.board.screens.screen import Actions, Screen
from mfl.board.workspace import Refusal, Workspace
from mfl.charts.briefing import AS_THEY_CAME, HEADLINE, HINDSIGHT, damage_of, plan_name
from mfl.charts.plain_words import harm, number_of, plural, story
from mfl.model.scenario import Scenario, Wording
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.optimum import Prefixes

DRILL_KS = (1, 2, 3)
_WORST = {"worst-1": 1, "worst-2": 2}
_STILL = Marks(plain=True, quiet=True, finished=True, failed=())


def story_panels(trace: Trace, best: Prefixes, finished: bool = False) -> list[Panel]:
    board = Board(trace.scenario)
    panels = board.online(AS_THEY_CAME, trace, best, story), board.optimum(HINDSIGHT, best)
    return [replace(panel, marks=Marks(plain=True, finished=finished), figure="") for panel in panels]


def story_legend(wording: Wording) -> dict[str, str]:
    return {"open": f"open {wording.site}", "closed": f"possible {wording.site}", "client": wording.customer}


class Story(Screen):
    name = "story"

    def picture(self) -> Picture:
        scenario = self.workspace.scenario
        try:
            panels = story_panels(self.workspace.trace(), self.workspace.optima())
        except Refusal as refusal:
            panels = [runs.refused(Board(scenario), AS_THEY_CAME, refusal)]
        customers = plural(scenario.wording.customer)
        picture = Picture(
            panels,
            headline=HEADLINE,
            player=True,
            legend={**story_legend(scenario.wording), "newest": "just arrived"},
            opening=f"Nothing is open yet. Press Play to see the {customers} arrive, one by one.",
        )
        return runs.worded(picture, scenario)


def drill_legend(wording: Wording) -> dict[str, str]:
    return {"open": f"open {wording.site}", "failed": "failed", "cutOff": "cut off", "fallback": "falls back"}


def drill_panel(trace: Trace, damage: Damage) -> Panel:
    scenario = trace.scenario
    calm = f"{number_of(len(trace.open), scenario.wording.site)} open, and all is well."
    return replace(
        Board(scenario).online(plan_name(scenario.k), trace, say=story),
        marks=replace(_STILL, failed=damage.failed, cut_off=damage.cut_off, fallbacks=damage.fallbacks),
        note=harm(scenario, damage) if damage.failed else calm,
    )


def failure(workspace: Workspace) -> set[int] | int:
    """The failed facilities, or how many of each plan's worst fail. It lapses with the facilities it names."""
    stamp, _, failed = workspace.view.get("failed", "").partition("~")
    if stamp != workspace.scenario.prefix(0).fingerprint:
        return set()
    listed = failed.split(".")
    return _WORST.get(failed) or {j for j in range(len(workspace.scenario.facilities)) if str(j) in listed}


class Drill(Screen):
    name = "drill"

    def results(self) -> dict[int, tuple[Trace, Damage] | Exception]:
        """For each number of connections, its run and what the failure does to it; or why there is no run."""
        found: dict[int, tuple[Trace, Damage] | Exception] = {}
        failed = failure(self.workspace)
        for k in DRILL_KS:
            try:
                trace = self.workspace.trace(k=k)
            except Refusal as refusal:
                found[k] = refusal
            else:
                found[k] = trace, self.workspace.kept(f"drill {k}", (trace, failed), partial(damage_of, trace, failed))
        return found

    def picture(self) -> Picture:
        scenario, failed = self.workspace.scenario, failure(self.workspace)
        sites = plural(scenario.wording.site)
        headline = f"Click open {sites} to make them fail."
        if isinstance(failed, int):
            headline = f"Each plan loses the {sites} that hurt it most."
        elif failed:
            headline = f"The same {sites} fail in every plan that uses them."
        picture = Picture(
            [
                _no_plan(scenario, k, result) if isinstance(result, Exception) else drill_panel(*result)
                for k, result in self.results().items()
            ],
            tools=["pick", "region"],
            commands=[
                Command("Fail the worst one", "worst-1", pressed=failed == 1),
                Command("Fail the worst two", "worst-2", pressed=failed == 2),
                Command("Repair all", "repair", disabled=not failed),
            ],
            columns=len(DRILL_KS),
            cursor=len(scenario.clients),
            legend=drill_legend(scenario.wording),
            headline=headline,
            sentence=False,
            reserve=165,
        )
        return runs.worded(picture, scenario)

    def actions(self) -> Actions:
        return {"repair": partial(self._fail, set()), **{worst: partial(self._fail, worst) for worst in _WORST}}

    def apply(self, edit: Edit) -> None:
        clicked = set() if isinstance(now := failure(self.workspace), int) else now
        match edit:
            case Pick(index):
                self._fail(clicked ^ {index})
            case PickRegion(facilities):
                self._fail(clicked | set(facilities))
            case _:
                super().apply(edit)

    def _fail(self, what: set[int] | str) -> None:
        text = what if isinstance(what, str) else ".".join(map(str, sorted(what)))
        self.workspace.note("failed", f"{self.workspace.scenario.prefix(0).fingerprint}~{text}")


def _no_plan(scenario: Scenario, k: int, refusal: Exception) -> Panel:
    if np.isfinite(scenario.matrix).sum(axis=1).min(initial=k) < k:
        customer, sites = scenario.wording.customer, number_of(k, scenario.wording.site)
        refusal = InputError(f"Not every {customer} can reach {sites}, so there is no such plan.")
    return replace(runs.refused(Board(scenario), plan_name(k), refusal), marks=_STILL, note="")
