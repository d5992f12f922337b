"""Step by step: where a visitor is inside one arrival, and the buttons that move on."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from mfl.algorithms.explanation import Explanation, explain
from mfl.algorithms.registry import find, title
from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.parts import Box, Canvas, Number, Part, Parts, Text
from mfl.board.pictures.diagrams import step_marks, step_panel
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Code, Command, Picture, Words
from mfl.board.results import QUICK, Refusal
from mfl.board.screens import runs
from mfl.board.screens.screen import Actions, Screen
from mfl.board.state import State, View

_LEGEND = {
    "open": "open",
    "closed": "closed facility",
    "cost": "opening cost",
    "newest": "this client",
    "lit": "in this step",
}


@dataclass(frozen=True)
class Place:
    """A step, with the algorithm and the client that it belongs to, so that it lapses when they change."""

    algorithm: str = ""
    client: int = 0
    step: int = 0

    @classmethod
    def parse(cls, text: str) -> "Place":
        algorithm, client, step = text.rsplit(".", 2)
        return cls(algorithm, int(client), max(0, int(step)))

    def __str__(self) -> str:
        return f"{self.algorithm}.{self.client}.{self.step}"


@dataclass(frozen=True)
class StepsView(View):
    start: int = 0  # the client on show until the visitor picks one, if it is not the board's newest
    step: Place = Place()
    increases: Literal["together", "singly"] = "together"


class Steps(Screen):
    name = page = "steps"
    views = (StepsView,)

    @property
    def state(self) -> State:
        """There are no steps before the first client."""
        shared = self.workspace.state
        return replace(shared, cursor=max(1, self.workspace.view(StepsView).start or shared.cursor))

    @property
    def singly(self) -> bool:
        return self.workspace.view(StepsView).increases == "singly"

    @property
    def explanation(self) -> Explanation:
        trace, count = self.trace(), self.state.cursor
        quick = count * len(trace.scenario.facilities) <= QUICK
        return self.results.awaited(
            "steps", (trace, count), lambda _: explain(trace, count - 1), trace.algorithm, quick
        )

    @property
    def steps(self) -> int:
        return self.explanation.count(self.singly)

    @property
    def _place(self) -> Place | None:
        place, state = self.workspace.view(StepsView).step, self.state
        return place if (place.algorithm, place.client) == (state.run.algorithm, state.cursor) else None

    @property
    def position(self) -> int:
        return min(self._place.step, self.steps - 1) if self._place else 0

    def arrive(self) -> None:
        """Unless the visitor has picked a client, start at the last one that opens something."""
        self.workspace.set(StepsView, start=0)
        if self.workspace.state.cursor in (0, len(self.state.scenario.clients)) and not self._place:
            with suppress(*Refusal):  # the board says why
                self.workspace.set(StepsView, start=max(self._openings(), default=0))
        self.workspace.cue()

    def sidebar(self) -> Parts:
        workspace, state = self.workspace, self.state
        last, caveat = len(state.scenario.clients), find(state.run.algorithm).caveat
        slider: list[Part] = [Number("Client", state.cursor, self._go, 1, last, look="slider")] if last > 1 else []
        return [
            controls.scenario(workspace, self.arrive),
            *controls.algorithm(workspace, self.arrive),
            controls.k(workspace),
            *slider,
            controls.guarantee(workspace),
            Box([Text(caveat)] if caveat else [], "caveat"),
            sharing.button(self),
            *controls.more(workspace, [state.run.algorithm]),
            controls.CREDIT,
        ]

    def body(self) -> Parts:
        return [Canvas()] if self.state.scenario.clients else controls.NO_CLIENTS

    def picture(self) -> Picture:
        state = self.state
        board, heading = Board(state.scenario), title(state.run.algorithm)
        try:
            trace, explanation = self.trace(), self.explanation
        except Refusal as refusal:
            return Picture([runs.refused(board, heading, refusal)], future=True, words=Words(sentence=False))
        place = (trace, state.cursor, explanation, self.position, self.singly)
        step = explanation.step(self.position, self.singly)
        return Picture(
            [
                replace(step_panel(*place), share=1.5),
                replace(board.online(heading, trace), marks=step_marks(*place), figure=""),
            ],
            code=Code(explanation.pseudocode, step.line),
            commands=self._commands(),
            keys={"Home": "first client", "End": "last client"},
            words=Words(sentence=step.text, legend=_LEGEND),
        )

    def _commands(self) -> list[Command]:
        count = self.state.cursor
        first, last = count == 1, count == len(self.state.scenario.clients)
        at_start, at_end = first and not self.position, last and self.position == self.steps - 1
        commands = [
            Command("← Back", "back", keys=["ArrowLeft", "PageUp"], disabled=at_start),
            Command("Next step →", "next", keys=["ArrowRight", "PageDown", " "], disabled=at_end, primary=True),
            Command("↑ Previous client", "previous client", keys=["ArrowUp"], disabled=first),
            Command("↓ Next client", "next client", keys=["ArrowDown"], disabled=last),
            Command("Next opening", "next opening", keys=["o"]),
        ]
        if "raise" in {line for block in self.explanation.pseudocode.values() for line in block}:
            commands.append(Command("One increase at a time", "increases", keys=["i"], pressed=self.singly))
        return [*commands, Command(f"Client {count:,}, step {self.position + 1:,} of {self.steps:,}")]

    def actions(self) -> Actions:
        return {
            "back": lambda: self._step(-1),
            "next": lambda: self._step(1),
            "previous client": lambda: self._go(self.state.cursor - 1),
            "next client": lambda: self._go(self.state.cursor + 1),
            "first client": lambda: self._go(1),
            "last client": lambda: self._go(len(self.state.scenario.clients)),
            "next opening": self._next_opening,
            "increases": self._toggle,
        }

    def stand(self, position: int) -> None:
        self.workspace.set(StepsView, step=Place(self.state.run.algorithm, self.state.cursor, position))

    def _go(self, count: int) -> None:
        self.workspace.seek(max(1, count))
        self.workspace.set(StepsView, start=0)
        self.stand(0)

    def _step(self, by: int) -> None:
        position, count = self.position + by, self.state.cursor + by
        if 0 <= position < self.steps:
            self.stand(position)
        elif 1 <= count <= len(self.state.scenario.clients):
            self._go(count)
            if by < 0:
                self.stand(self.steps - 1)

    def _toggle(self) -> None:
        event, _ = self.explanation.locate(self.position, self.singly)
        self.workspace.set(StepsView, increases="together" if self.singly else "singly")
        before = Explanation({}, self.explanation.events[:event])
        self.stand(before.count(self.singly))

    def _openings(self) -> list[int]:
        return [i + 1 for i, arrival in enumerate(self.trace().arrivals) if arrival.opened]

    def _next_opening(self) -> None:
        """It goes round to the first."""
        counts, now = self._openings(), self.state.cursor
        self._go(next((count for count in counts if count > now), counts[0] if counts else now))
