"""The failure drill: the user fails sites, and each network shows what it loses."""

from dataclasses import dataclass, replace
from functools import partial

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.failures import Damage, drill, worst_failure
from mfl.board.edits import Edit, Pick, PickRegion
from mfl.board.parts import Box, Canvas, Html, Parts
from mfl.board.pictures.picture import Command, Marks, Picture, Tools
from mfl.board.screens.briefing import maps, pieces
from mfl.board.screens.briefing.base import StillScreen
from mfl.board.screens.screen import Actions
from mfl.charts.backups import basis, decision, tables
from mfl.charts.plain_words import capital, harm, number_of, plural
from mfl.model.scenario import Scenario

_MOST_CONNECTIONS = 3
_MOST_MAPS = 3  # on the page; the table has every network
_TABLE_ROW = 27  # pixels


@dataclass(frozen=True)
class Worst:
    """Each network loses this many of its own worst."""

    count: int
    by_demand: bool = True


Failure = frozenset[int] | Worst
# Only links of the first release hold the last two.
_WORST = {"most-1": Worst(1), "most-2": Worst(2), "worst-1": Worst(1, False), "worst-2": Worst(2, False)}


def failure(scenario: Scenario, written: str) -> Failure:
    """It lapses with the facilities that it names."""
    stamp, _, failed = written.partition("~")
    if stamp != scenario.prefix(0).fingerprint:
        return frozenset()
    listed = failed.split(".")
    return _WORST.get(failed) or frozenset(j for j in range(len(scenario.facilities)) if str(j) in listed)


def damages(briefing: Briefing, failed: Failure) -> dict[Alternative, Damage]:
    def damage(network: Alternative) -> Damage:
        run = network.scenario, network.solution
        return drill(*run, worst_failure(*run, failed.count, failed.by_demand) if isinstance(failed, Worst) else failed)

    shown = [each for each in briefing.networks if (each.k or 0) <= _MOST_CONNECTIONS or each is briefing.recommended]
    return {each: briefing.memory.kept(("drill", each, failed), partial(damage, each)) for each in shown}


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


def drill_picture(briefing: Briefing, found: dict[Alternative, Damage]) -> Picture:
    scenario, panels = briefing.scenario, []
    for network, damage in found.items():
        marks = Marks(quiet=True, failed=damage.failed, cut_off=damage.cut_off, fallbacks=damage.fallbacks)
        calm = f"{number_of(len(network.open), scenario.wording.site)} open, and all is well."
        note = harm(scenario, damage) if damage.failed else calm
        panels.append(replace(maps.finished_panel(capital(network.name), network, marks), note=note))
    signs = {"failed": "failed", "cutOff": "cut off", "fallback": "falls back"}
    return maps.still(scenario, panels, maps.site_legend(max(found, key=lambda each: len(each.kept))) | signs)


class Drill(StillScreen):
    name = "drill"

    @property
    def failed(self) -> Failure:
        return failure(self.state.scenario, self.given.failed)

    def content(self, briefing: Briefing) -> Parts:
        table = tables.drill_table(briefing, damages(briefing, self.failed))
        return [Canvas(), Box([Html(table)], "drill"), pieces.small_print(briefing, basis.in_short(briefing))]

    def picture(self) -> Picture:
        briefing, failed = self.briefing(), self.failed
        found = damages(briefing, failed)
        mapped = sorted(found, key=lambda each: not (each.is_today or each is briefing.featured))[:_MOST_MAPS]
        picture = drill_picture(briefing, {each: damage for each, damage in found.items() if each in mapped})
        headline = decision.WORKING if briefing.solving else drill_headline(briefing.scenario, failed)
        return replace(
            picture,
            tools=Tools(["pick", "region"]),
            commands=[
                Command("Fail the worst one", "most-1", pressed=failed == Worst(1)),
                Command("Fail the worst two", "most-2", pressed=failed == Worst(2)),
                Command("Repair all", "repair", disabled=not failed),
            ],
            columns=len(mapped),
            words=replace(picture.words, headline=headline),
            reserve=_TABLE_ROW * (len(found) + 1) + pieces.SMALL_PRINT + 16,
        )

    def actions(self) -> Actions:
        return {"repair": partial(self._fail, frozenset()), **{worst: partial(self._fail, worst) for worst in _WORST}}

    def apply(self, edit: Edit) -> None:
        clicked = frozenset() if isinstance(now := self.failed, Worst) else now
        match edit:
            case Pick(index):
                self._fail(clicked ^ {index})
            case PickRegion(facilities):
                self._fail(clicked | set(facilities))
            case _:
                super().apply(edit)

    def _fail(self, what: frozenset[int] | str) -> None:
        text = what if isinstance(what, str) else ".".join(map(str, sorted(what)))
        self.give(failed=f"{self.state.scenario.prefix(0).fingerprint}~{text}")
