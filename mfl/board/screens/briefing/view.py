"""The Briefing's own state, and how links of today and of earlier releases hold it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal, Self
from zlib import crc32

from msgspec import Meta

from mfl.algorithms.registry import algorithm_ids
from mfl.analysis.backups.alternatives import RECOMMENDED_ALGORITHM
from mfl.analysis.backups.briefing import USUAL_CHANCE, Assumptions
from mfl.analysis.backups.discs import SMALLEST_RADIUS, largest_radius
from mfl.board.state import View
from mfl.formats.share_link import Shared
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Client, Scenario
from mfl.model.validation import MAX_NUMBER, MAX_TEXT

Amount = Annotated[float, Meta(ge=0, le=MAX_NUMBER)]
Percent = Annotated[float, Meta(ge=0, le=100)]
_MOST_DATA = 20


@dataclass(frozen=True)
class Given(View):
    """What the user has said of one set of data, and that would be wrong for another. None leaves it to us."""

    outage: Amount | None = None
    no_outage: bool = False  # a demo's has been cleared
    radius: Annotated[float, Meta(ge=SMALLEST_RADIUS, le=MAX_NUMBER)] | None = None
    reach: Amount | None = None
    period: Annotated[str, Meta(max_length=MAX_TEXT)] | None = None
    alternative: str = ""  # the network on the map, by its k
    failed: str = ""  # in the drill

    @classmethod
    def read(cls, link: Shared) -> Self:
        """Release 904a749 put a stamp of the data after some keys."""
        scenario = link.scenario
        stamp = crc32(repr((scenario.names[:1], isinstance(scenario.costs, GreatCircle))).encode())
        keys = {key.removesuffix(f"-{stamp:x}"): text for key, text in link.view.items()}
        given = super().read(replace(link, view=keys))
        return replace(given, no_outage=True) if "outage" in keys and given.outage is None else given

    def over(self, usual: Assumptions, scenario: Scenario) -> Assumptions:
        own: dict[str, object] = {"reach": self.reach, "period": self.period}
        if usual.radius and self.radius and self.radius <= largest_radius(scenario.costs):
            own["radius"] = self.radius
        assumed = replace(usual, **{name: value for name, value in own.items() if value is not None})  # type: ignore[arg-type]
        if self.outage is not None or self.no_outage:
            return replace(assumed, outage_cost=self.outage, made_up=False)
        return assumed


@dataclass(frozen=True)
class BriefingView(View):
    part: Literal["story", "drill", "price", "storms", "build"] = "story"
    method: str = RECOMMENDED_ALGORITHM
    hindsight: bool = False
    chance: Percent = 100 * USUAL_CHANCE
    given: tuple[tuple[Sequence[Client], Given], ...] = ()  # by the data's clients; a link holds those of its own

    @classmethod
    def read(cls, link: Shared) -> Self:
        keys = {key: text for key, text in link.view.items() if key != "given"}
        view = super().read(replace(link, view=keys)).giving(link.scenario, Given.read(link))
        if "method" not in keys:  # release 4cbed5a used the board's algorithm, and always showed hindsight
            return replace(view, method=link.algorithm, hindsight=view.part == "price")
        return view if view.method in algorithm_ids() else replace(view, method=RECOMMENDED_ALGORITHM)

    def written(self) -> dict[str, str]:
        return {**View.written(replace(self, given=())), "method": self.method}

    def given_for(self, scenario: Scenario) -> Given:
        return next((given for clients, given in self.given if _same_data(clients, scenario.clients)), Given())

    def giving(self, scenario: Scenario, given: Given) -> Self:
        others = [entry for entry in self.given if not _same_data(entry[0], scenario.clients)]
        return replace(self, given=((scenario.clients, given), *others[:_MOST_DATA]))


def _same_data(one: Sequence[Client], other: Sequence[Client]) -> bool:
    """An edit leaves most clients as they are. Other data may have the same sites, but not the same clients."""
    if one is other:
        return True
    first, second = set(one), set(other)
    return 2 * len(first & second) > min(len(first), len(second))
