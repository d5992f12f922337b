"""What the two games of the Play page share: the page's state, and the top of its sidebar."""

import json
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal, Self

from msgspec import Meta

from mfl.board import controls
from mfl.board.parts import Choice, Parts
from mfl.board.state import View
from mfl.board.workspace import Workspace
from mfl.formats.share_link import Shared
from mfl.model.scenario import Client

MOST_ROUNDS, USUAL_ROUNDS = 30, 8
MOST_BUDGET = 60
DEALS = 100
_GAMES = {"algorithm": "You be the algorithm", "adversary": "You be the adversary"}
Deal = Annotated[int, Meta(ge=0, lt=DEALS)]


@dataclass(frozen=True)
class PlayView(View):
    game: Literal["algorithm", "adversary"] = "algorithm"


@dataclass(frozen=True)
class Moves:
    """The facilities chosen for each client, and those picked so far for the next. They count only on their `deal`."""

    deal: str = ""  # its fingerprint
    choices: tuple[tuple[int, ...], ...] = ()
    picked: tuple[int, ...] = ()

    @classmethod
    def parse(cls, text: str) -> "Moves":
        deal, *moves = text.split("-")
        *choices, picked = [tuple(int(j) for j in move.split(".") if j) for move in moves]
        return cls(deal, tuple(choices), picked)

    def __str__(self) -> str:
        return "-".join([self.deal, *(".".join(map(str, move)) for move in [*self.choices, self.picked])])


@dataclass(frozen=True)
class AlgorithmView(View):
    """Deal 0 is the board's own clients. Others are new clients, or a `shuffle` where there are no places."""

    rounds: Annotated[int, Meta(ge=1, le=MOST_ROUNDS)] = USUAL_ROUNDS
    deal: Deal = 0
    shuffle: Deal = 0
    moves: Moves = Moves()
    replayed: Annotated[int, Meta(ge=0)] | None = None  # the cursor once the game is over; None is the end


class Placed(tuple[Client, ...]):
    """The adversary's clients. They belong to no scenario, so they stay when another is chosen."""

    @classmethod
    def parse(cls, text: str) -> "Placed":
        rows = json.loads(text)[:MOST_BUDGET]
        return cls(Client(x=x, y=y, weight=weight, k=k, name=name) for x, y, weight, k, name in rows)

    def __str__(self) -> str:
        return json.dumps([[c.x, c.y, c.weight, c.k, c.name] for c in self], separators=(",", ":"))


@dataclass(frozen=True)
class AdversaryView(View):
    budget: Annotated[int, Meta(ge=1, le=MOST_BUDGET)] = 10
    dropped: Placed = field(default_factory=Placed)
    arrived: Annotated[int, Meta(ge=0)] | None = None  # the cursor; None is the end

    @classmethod
    def read(cls, link: Shared) -> Self:
        """Older links hold bare places, which count only among the facilities of their stamp."""
        view = super().read(link)
        stamp, *points = link.view.get("placed", "").split("~")
        with suppress(ValueError):
            if stamp == link.scenario.prefix(0).fingerprint:
                places = [map(float, point.split("_")) for point in points[:MOST_BUDGET]]
                view = replace(view, dropped=Placed(Client(x=x, y=y) for x, y in places))
        return replace(view, dropped=Placed(view.dropped[: view.budget]))


VIEWS = (PlayView, AlgorithmView, AdversaryView)


def sidebar_top(workspace: Workspace) -> Parts:
    game = workspace.view(PlayView).game
    return [
        Choice("Game", game, _GAMES, lambda new: workspace.set(PlayView, game=new), "radio"),
        controls.scenario(workspace),
    ]
