"""The Briefing's own state, and how links of today and of earlier releases hold it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal, Self
from zlib import crc32

from msgspec import Meta

from mfl.algorithms.registry import algorithm_ids
from mfl.analysis.backups.assumptions import USUAL_CHANCE, Assumptions
from mfl.analysis.backups.discs import SMALLEST_RADIUS, largest_radius
from mfl.analysis.backups.online import FIRST_RECOMMENDED_ALGORITHM, RECOMMENDED_ALGORITHM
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
    farthest: Amount | None = None
    yearly: bool = False
    priced: bool = False
    alternative: str = ""  # the key of the network on the map
    story: str = ""  # and of that in the story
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
        fits = usual.radius and self.radius and self.radius <= largest_radius(scenario.costs)
        assumed = replace(
            usual,
            radius=self.radius if fits else usual.radius,
            reach=usual.reach if self.reach is None else self.reach,
            period=usual.period if self.period is None else self.period,
            farthest=self.farthest,
            yearly=self.yearly,
            priced=self.priced,
        )
        if self.outage is not None or self.no_outage:
            return replace(assumed, outage_cost=self.outage, made_up=False)
        return assumed


@dataclass(frozen=True)
class BriefingView(View):
    question: Literal["known", "online"] = "known"
    part: Literal["price", "build", "drill", "storms", "story"] = "price"
    method: str = RECOMMENDED_ALGORITHM
    hindsight: bool = False
    chance: Percent = 100 * USUAL_CHANCE
    standby: Percent = 100.0
    given: tuple[tuple[Sequence[Client], Given], ...] = ()  # by the data's clients; a link holds those of its own

    @classmethod
    def read(cls, link: Shared) -> Self:
        keys = {key: text for key, text in link.view.items() if key != "given"}
        if "question" not in keys:  # a link from before there were two
            first = {"method": link.algorithm, "hindsight": str(keys.get("part") == "price")}  # as in release 4cbed5a
            keys = {"question": "online", "part": "story", **({} if "method" in keys else first), **keys}
        view = super().read(replace(link, view=keys)).giving(link.scenario, Given.read(link))
        if view.method not in algorithm_ids():
            return replace(
                view, method=RECOMMENDED_ALGORITHM if "question" in link.view else FIRST_RECOMMENDED_ALGORITHM
            )
        return view

    def written(self) -> dict[str, str]:
        """With the question and the method even where they are the usual ones, since older links differ there."""
        return {"question": self.question, **View.written(replace(self, given=())), "method": self.method}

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
