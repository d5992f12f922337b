"""The failure drill: the user fails sites, and each network shows what it loses."""

from dataclasses import dataclass, replace
from functools import partial

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.failures import Damage, drill, worst_failure
from mfl.board.edits import Edit, Pick, PickRegion
from mfl.board.parts import Box, Canvas, Html, Parts
from mfl.board.pictures.picture import Command, Marks, Picture, Tools
from mfl.board.screens.briefing.maps import StillScreen, finished_panel, still
from mfl.board.screens.briefing.story import site_legend
from mfl.board.screens.screen import Actions
from mfl.charts.backups import tables
from mfl.charts.plain_words import harm, number_of, plural
from mfl.model.scenario import Scenario

_MOST_CONNECTIONS = 3
_TABLE_ROW = 33  # pixels


@dataclass(frozen=True)
class Worst:
    """Each network loses this many of its own worst."""

    count: int
    by_demand: bool = True


Failure = set[int] | Worst
# Only links of the first release hold the last two.
_WORST = {"most-1": Worst(1), "most-2": Worst(2), "worst-1": Worst(1, False), "worst-2": Worst(2, False)}


def failure(scenario: Scenario, written: str) -> Failure:
    """It lapses with the facilities that it names."""
    stamp, _, failed = written.partition("~")
    if stamp != scenario.prefix(0).fingerprint:
        return set()
    listed = failed.split(".")
    return _WORST.get(failed) or {j for j in range(len(scenario.facilities)) if str(j) in listed}


def damages(briefing: Briefing, failed: Failure) -> dict[Alternative, Damage]:
    found = {}
    for each in briefing.alternatives:
        if (each.k or 0) <= _MOST_CONNECTIONS:
            run = each.trace.scenario, each.trace.solution
            down = worst_failure(*run, failed.count, failed.by_demand) if isinstance(failed, Worst) else failed
            found[each] = drill(*run, down)
    return found


def drill_headline(scenario: Scenario, failed: Failure) -> str:
    site, sites = scenario.wording.site, plural(scenario.wording.site)
    if isinstance(failed, Worst):
        which = f"{site} that hurts" if failed.count == 1 else f"two {sites} that hurt"
        whom = "it most" if failed.by_demand else f"the most {plural(scenario.wording.customer)}"
        return f"Each network loses the {which} {whom}."
    return (
        f"The same {sites} fail in every network that uses them."
        if failed
        else f"Click open {sites} to make them fail."
    )


def drill_picture(scenario: Scenario, found: dict[Alternative, Damage]) -> Picture:
    panels = []
    for alternative, damage in found.items():
        marks = Marks(quiet=True, failed=damage.failed, cut_off=damage.cut_off, fallbacks=damage.fallbacks)
        calm = f"{number_of(len(alternative.trace.open), scenario.wording.site)} open, and all is well."
        note = harm(scenario, damage) if damage.failed else calm
        panels.append(replace(finished_panel(alternative, marks), note=note))
    legend = {**site_legend(scenario), "failed": "failed", "cutOff": "cut off", "fallback": "falls back"}
    return still(scenario, panels, legend)


class Drill(StillScreen):
    name = "drill"

    @property
    def failed(self) -> Failure:
        return failure(self.state.scenario, self.given.failed)

    def damages(self) -> dict[Alternative, Damage]:
        briefing, failed = self.briefing(), self.failed
        return self.results.kept("drill", (briefing.alternatives, failed), partial(damages, briefing, failed))

    def pickers(self, briefing: Briefing) -> Parts:
        return []

    def content(self, briefing: Briefing) -> Parts:
        return [Canvas(), Box([Html(tables.drill_table(briefing, self.damages()))], "drill")]

    def picture(self) -> Picture:
        scenario, failed, found = self.state.scenario, self.failed, self.damages()
        picture = drill_picture(scenario, found)
        return replace(
            picture,
            tools=Tools(["pick", "region"]),
            commands=[
                Command("Fail the worst one", "most-1", pressed=failed == Worst(1)),
                Command("Fail the worst two", "most-2", pressed=failed == Worst(2)),
                Command("Repair all", "repair", disabled=not failed),
            ],
            columns=len(found),
            words=replace(picture.words, headline=drill_headline(scenario, failed)),
            reserve=_TABLE_ROW * (len(found) + 2),
        )

    def actions(self) -> Actions:
        return {"repair": partial(self._fail, set()), **{worst: partial(self._fail, worst) for worst in _WORST}}

    def apply(self, edit: Edit) -> None:
        clicked = set() if isinstance(now := self.failed, Worst) else now
        match edit:
            case Pick(index):
                self._fail(clicked ^ {index})
            case PickRegion(facilities):
                self._fail(clicked | set(facilities))
            case _:
                super().apply(edit)

    def _fail(self, what: set[int] | str) -> None:
        text = what if isinstance(what, str) else ".".join(map(str, sorted(what)))
        self.give(failed=f"{self.state.scenario.prefix(0).fingerprint}~{text}")
