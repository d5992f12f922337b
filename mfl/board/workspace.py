"""All that one tab knows: the board with its history, each page's view, and the results that follow from them."""

from collections.abc import Collection, Mapping
from copy import copy
from dataclasses import replace
from itertools import count
from secrets import token_hex
from typing import Any, TypeVar, cast

from mfl.board.history import History
from mfl.board.results import Results
from mfl.board.state import OWN, RunSettings, State, View
from mfl.formats.share_link import Shared
from mfl.model.scenario import Scenario, without_arrays
from mfl.scenarios.ready_made import ready_made

_SHELVED = 20
V = TypeVar("V", bound=View)


class Workspace:
    def __init__(self, state: State, results: Results) -> None:
        self.id, self.results = token_hex(8), results
        self.history = History(state, lambda state: replace(state, scenario=without_arrays(state.scenario)))
        self.views: dict[type[View], History[Any]] = {}
        self.link: Shared | None = None  # that the tab was opened with; a view is read from it when first needed
        self.shelf: Mapping[str, Scenario] = {}  # the visitor's own boards, by name, while another is open
        self.answers: dict[str, bool] = {}  # whether the visitor's first answer to each question was right
        self.forgetting = False  # the browser, which keeps those too, has yet to hear that they are forgotten
        # These tell the browser when to leave its own cursor and viewport for the server's.
        self.cues = self.grounds = 0
        self.rush_from: int | None = None  # the browser animates the arrivals from this client on

    @property
    def state(self) -> State:
        return self.history.now

    @property
    def scenario(self) -> Scenario:
        return self.state.scenario

    def view_history(self, kind: type[V]) -> History[V]:
        if kind not in self.views:
            self.views[kind] = History(kind.read(self.link) if self.link else kind())
        return cast(History[V], self.views[kind])

    def view(self, kind: type[V]) -> V:
        return self.view_history(kind).now

    def set(self, kind: type[View], /, **changes: Any) -> None:
        """Change some fields of a page's view."""
        self.view_history(kind).now = replace(self.view(kind), **changes)

    def recall_answers(self, recalled: object) -> bool:
        """Take in those that the browser has kept from earlier visits. Says whether any is new."""
        known = len(self.answers)
        if isinstance(recalled, dict):
            self.answers = self.answers | {name: right is True for name, right in recalled.items()}
        return len(self.answers) > known

    def forget_answers(self) -> None:
        self.answers, self.forgetting = {}, True

    def cue(self, rush_from: int | None = None) -> None:
        """Have the browser's player stop, and go to the cursor."""
        self.cues, self.rush_from = self.cues + 1, rush_from

    def seek(self, cursor: int) -> None:
        self.history.now = replace(self.state, cursor=cursor)
        self.cue()

    def set_run(self, run: RunSettings) -> None:
        """Undo keeps it, unless it goes back past a scenario that came with a run of its own."""
        before = self.state.run
        self.history.rewrite(lambda state: replace(state, run=run) if state.run == before else state)

    def adjust(self, scenario: Scenario) -> None:
        """The same places under other settings, so the board keeps its name."""
        self.history.change(replace(self.state, scenario=scenario))
        self.cue()

    def edited_name(self, name: str) -> str:
        """What a board is called after an edit."""
        return _unused(f"{name}, edited", self.shelf) if name in ready_made() else name

    @property
    def own(self) -> dict[str, Scenario]:
        """The visitor's own boards, the newest last."""
        shelved = {name: scenario for name, scenario in self.shelf.items() if name != self.state.name}
        return shelved if self.state.name in ready_made() else {**shelved, self.state.name: self.scenario}

    @property
    def boards(self) -> dict[str, Scenario]:
        return ready_made() | self.own

    def open(self, scenario: Scenario, name: str = OWN, run: RunSettings | None = None) -> None:
        """Add a board to the visitor's own, and show it. Undo brings back the one before."""
        self._switch(State.at_end(scenario, run or self.state.run, _unused(name, self.boards)))

    def choose(self, name: str) -> None:
        """Show one of the `boards`."""
        self._switch(State.at_end(self.boards[name], self.state.run, name))

    def _switch(self, state: State) -> None:
        self.shelf = {name: without_arrays(scenario) for name, scenario in list(self.own.items())[-_SHELVED:]}
        self.history.change(state)
        self.grounds += 1
        self.cue()

    def follow_link(self, link: Shared) -> None:
        """Show what a link, or a file that stands for one, holds."""
        ready = [name for name, known in ready_made().items() if known == link.scenario]
        name = link.name or (ready[0] if ready else OWN)
        name = name if name in ready_made() else _unused(name, self.boards)
        self._switch(State(link.scenario, link.cursor, RunSettings(link.algorithm, link.seed, link.options), name))
        self.link = replace(link, scenario=without_arrays(link.scenario))
        self.views = {kind: view for kind, view in self.views.items() if not vars(view.now).keys() & link.view.keys()}

    def draft(self) -> "Workspace":
        """A copy to work on, as a dialog does. It changes nothing here."""
        twin = Workspace(self.state, self.results)
        twin.become(self)
        return twin

    def become(self, other: "Workspace") -> None:
        """Go on from another workspace, undo history and all, as after a reload."""
        self.history, self.views = copy(other.history), {kind: copy(view) for kind, view in other.views.items()}
        self.link, self.shelf, self.answers = other.link, other.shelf, dict(other.answers)
        self.grounds += 1
        self.cue()


def _unused(name: str, taken: Collection[str]) -> str:
    names = (name if number == 1 else f"{name} {number}" for number in count(1))
    return next(free for free in names if free not in taken)
