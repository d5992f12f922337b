"""Step by step's board: where a visitor is inside one arrival, and the buttons that move on."""

from dataclasses import replace

from mfl.algorithms.explanation import Explanation, explain
from mfl.algorithms.registry import title
from mfl.board.pictures.diagrams import step_marks, step_panel
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Code, Command, Picture
from mfl.board.screens import runs
from mfl.board.screens.screen import Actions, Screen
from mfl.board.workspace import Refusal

_LEGEND = {
    "open": "open",
    "closed": "closed facility",
    "cost": "opening cost",
    "newest": "this client",
    "lit": "in this step",
}


class Steps(Screen):
    """The place is kept in the workspace's view with its algorithm and client, so it lapses when they change."""

    name = "steps"

    @property
    def count(self) -> int:
        return self.workspace.cursor

    @property
    def singly(self) -> bool:
        return self.workspace.view.get("increases") == "singly"

    @property
    def explanation(self) -> Explanation:
        trace = self.workspace.trace()
        return self.workspace.kept("explanation", (trace, self.count), lambda: explain(trace, self.count - 1))

    @property
    def steps(self) -> int:
        return self.explanation.count(self.singly)

    @property
    def position(self) -> int:
        arrival, _, step = self.workspace.view.get("step", "").rpartition(".")
        here = arrival == f"{self.workspace.algorithm}.{self.count}" and step.isdecimal() and len(step) < 40
        return min(int(step), self.steps - 1) if here else 0

    def picture(self) -> Picture:
        scenario, heading = self.workspace.scenario, title(self.workspace.algorithm)
        board = Board(scenario)
        try:
            trace, explanation = self.workspace.trace(), self.explanation
        except Refusal as refusal:
            return Picture([runs.refused(board, heading, refusal)], sentence=False, future=True)
        place = (trace, self.count, explanation, self.position, self.singly)
        step = explanation.step(self.position, self.singly)
        return Picture(
            [
                replace(step_panel(*place), share=1.5),
                replace(board.online(heading, trace), marks=step_marks(*place), figure=""),
            ],
            code=Code(explanation.pseudocode, step.line),
            commands=self._commands(),
            keys={"Home": "first client", "End": "last client"},
            sentence=step.text,
            legend=_LEGEND,
            reserve=150,
        )

    def _commands(self) -> list[Command]:
        first, last = self.count == 1, self.count == len(self.workspace.scenario.clients)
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
        return [*commands, Command(f"Client {self.count:,}, step {self.position + 1:,} of {self.steps:,}")]

    def actions(self) -> Actions:
        return {
            "back": lambda: self._step(-1),
            "next": lambda: self._step(1),
            "previous client": lambda: self._go(self.count - 1),
            "next client": lambda: self._go(self.count + 1),
            "first client": lambda: self._go(1),
            "last client": lambda: self._go(len(self.workspace.scenario.clients)),
            "next opening": lambda: self._go(self._next_opening() or self.count),
            "increases": self._toggle,
        }

    def _stand(self, position: int) -> None:
        self.workspace.note("step", f"{self.workspace.algorithm}.{self.count}.{position}")

    def _go(self, count: int, position: int = 0) -> None:
        self.workspace.seek(max(1, count))
        self._stand(position % self.steps)

    def _step(self, by: int) -> None:
        position = self.position + by
        if 0 <= position < self.steps:
            self._stand(position)
        elif 1 <= self.count + by <= len(self.workspace.scenario.clients):
            self._go(self.count + by, min(0, position))

    def _toggle(self) -> None:
        event, _ = self.explanation.locate(self.position, self.singly)
        self.workspace.note("increases", "together" if self.singly else "singly")
        before = Explanation({}, self.explanation.events[:event])
        self._stand(before.count(self.singly))

    def _next_opening(self) -> int | None:
        """The next client that opens a facility, going round to the first."""
        counts = [i + 1 for i, arrival in enumerate(self.workspace.trace().arrivals) if arrival.opened]
        return next((count for count in counts if count > self.count), counts[0] if counts else None)
