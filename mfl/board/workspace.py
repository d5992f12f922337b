"""One tab's board: the scenario, the algorithm, the cursor, and the way back.

Widgets and the socket change it through the same methods, under one lock. Each change calls `on_change`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from secrets import token_hex
from threading import RLock
from typing import TypeVar, cast

from cachetools import LRUCache

from mfl.algorithms.registry import DEFAULT, find, settle_options
from mfl.algorithms.runner import Run
from mfl.board.history import History, Memento
from mfl.formats.share_link import Shared
from mfl.model.checker import RuleError
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.optimum import Prefixes, Subscription
from mfl.optimum.live.subscription import GRACE
from mfl.scenarios.edits import extent, with_k

# The browser holds every pair's cost, so the page takes less than the engine does.
MAX_CLIENTS_SHOWN = 20_000
MAX_PAIRS_SHOWN = 2_500_000
OWN = "Your own"
Refusal = (InputError, RuleError)
_RUNS_KEPT = 12
_HELD_GRACE = 0.05  # seconds to wait for the optimum during a drag, or the next move would always overtake it
T = TypeVar("T")


@dataclass(frozen=True)
class _Gesture:
    name: str
    start: Scenario
    history: History


class Workspace:
    def __init__(self, scenario: Scenario, name: str = OWN) -> None:
        from mfl.optimum.live.watcher import SOLVER  # late, so that a board loads without the means to start a process

        self.id = token_hex(8)
        self.lock, self.solver = RLock(), Subscription(SOLVER)
        self.on_change: Callable[[], None] = lambda: None
        self.grounds = 0  # counts the scenarios opened; the browser fits its viewport to each
        self.cues = 0  # counts the server's moves of the cursor, for which the browser's player leaves its own
        self._start(scenario, name)

    def _start(self, scenario: Scenario, name: str) -> None:
        self.scenario, self.name = scenario, name
        self.algorithm, self.seed = DEFAULT, 0
        self.options: Mapping[str, float] = {}
        self.view: Mapping[str, str] = {}  # the pages' own choices, which a link holds too
        self.cursor, self.ground = len(scenario.clients), extent(scenario)
        self.rush_from: int | None = None  # the last cue shows the clients after so many arriving
        self._set_aside: Scenario | None = None
        self._gesture: _Gesture | None = None
        self._history = History()
        self._runs: LRUCache[object, tuple[Run, Trace]] = LRUCache(_RUNS_KEPT)
        self._kept: dict[str, tuple[object, object]] = {}
        self._sides: dict[str, tuple[object, Workspace]] = {}

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self.lock:
            yield
            self.on_change()

    @property
    def own(self) -> Scenario | None:
        """The visitor's own board, also while a ready-made one is open."""
        return self.scenario if self.name == OWN else self._set_aside

    def open(
        self,
        scenario: Scenario,
        *,
        name: str = OWN,
        algorithm: str | None = None,
        seed: int | None = None,
        options: Mapping[str, float] | None = None,
    ) -> None:
        """Put another scenario on the board. Undo brings back the one before."""
        with self._changing():
            if algorithm is not None:
                settle_options(find(algorithm), options or {})
            own = self.own
            self.change(scenario, len(scenario.clients), with_run=algorithm is not None or seed is not None)
            self._set_aside = own
            self.name, self.ground, self.grounds = name, extent(scenario), self.grounds + 1
            if algorithm is not None:
                self.algorithm, self.options = algorithm, dict(options or {})
            if seed is not None:
                self.seed = seed

    def change(self, scenario: Scenario, cursor: int | None = None, *, with_run: bool = False) -> None:
        """Replace the scenario with an edited one. The cursor stays, unless given. Undo restores a run `with_run`."""
        require_showable(scenario)
        with self._changing():
            self._history.record(self._memento(with_run))
            self._gesture = None
            self.scenario, self.name = scenario, OWN
            self.seek(self.cursor if cursor is None else cursor)

    def adjust(self, scenario: Scenario) -> None:
        """The same places under other settings, so the scenario keeps its name."""
        with self._changing():
            name = self.name
            self.change(scenario)
            self.name = name

    def extend(self, scenario: Scenario) -> None:
        """Take a scenario with more clients, and show them arriving."""
        with self._changing():
            before = len(self.scenario.clients)
            self.change(scenario)
            self.seek(len(scenario.clients), rush_from=before)

    def drag(self, gesture: str, edit: Callable[[Scenario], Scenario]) -> None:
        """Show an `edit` of the scenario as the gesture found it. However many there are, they make one undo."""
        with self._changing():
            if self._gesture and self._gesture.name == gesture:
                self.scenario = edit(self._gesture.start)
            else:
                begun = _Gesture(gesture, self.scenario, self._history.copy())
                self.change(edit(self.scenario))
                self._gesture = begun

    def let_go(self, gesture: str, cancel: bool = False) -> None:
        with self._changing():
            if (held := self._gesture) and held.name == gesture:
                self._gesture = None
                if cancel:
                    self.undo()
                    self._history = held.history

    @property
    def holding(self) -> bool:
        return self._gesture is not None

    def seek(self, cursor: int, rush_from: int | None = None) -> None:
        """Move the cursor from the server's side, which also pauses the player."""
        with self._changing():
            self.follow(cursor)
            self.cues, self.rush_from = self.cues + 1, rush_from

    def follow(self, cursor: int) -> None:
        with self._changing():
            self.cursor = max(0, min(cursor, len(self.scenario.clients)))

    def choose(self, algorithm: str) -> None:
        """Change the algorithm, and keep the options that it shares with the one before."""
        with self._changing():
            self.algorithm, self.options = algorithm, self.options_for(algorithm)

    def set_seed(self, seed: int) -> None:
        with self._changing():
            self.seed = seed

    def set_option(self, name: str, value: float | None) -> None:
        """None leaves the option to the algorithm."""
        with self._changing():
            options = {key: old for key, old in self.options.items() if key != name}
            options |= {} if value is None else {name: value}
            settle_options(find(self.algorithm), options)
            self.options = options

    def note(self, name: str, value: str) -> None:
        """Set one of the pages' own choices."""
        if self.view.get(name) != value:
            with self._changing():
                self.view = {**self.view, name: value}

    def viewed(self, name: str, options: Sequence[T], default: T | None = None) -> T:
        """One of the pages' own choices. A link may hold anything, so it must be one of `options`."""
        known = {str(option): option for option in options}
        return known.get(self.view.get(name, ""), options[0] if default is None else default)

    @property
    def shared(self) -> Shared:
        return Shared(self.scenario, self.algorithm, self.seed, self.options, self.cursor, self.view)

    def take_settings(self, shared: Shared) -> None:
        with self._changing():
            self.algorithm, self.seed, self.options = shared.algorithm, shared.seed, shared.options
            self.view = shared.view
            self.seek(shared.cursor)

    @property
    def can_undo(self) -> bool:
        return bool(self._history.past)

    @property
    def can_redo(self) -> bool:
        return bool(self._history.undone)

    def forget(self) -> None:
        """Leave nothing to undo."""
        with self._changing():
            self._history = History()

    def undo(self) -> None:
        self._travel(forward=False)

    def redo(self) -> None:
        self._travel(forward=True)

    def _memento(self, with_run: bool) -> Memento:
        run = (self.algorithm, self.seed, self.options) if with_run else None
        return Memento.of(self.scenario, self.name, self.cursor, self.ground, run)

    def _travel(self, forward: bool) -> None:
        with self._changing():
            if memento := self._history.travel(self._memento(with_run=True), forward):
                if memento.run:
                    self.algorithm, self.seed, self.options = memento.run
                self.grounds += memento.ground is not self.ground
                self.scenario, self.name, self.ground = memento.scenario, memento.name, memento.ground
                self._gesture = None
                self.seek(memento.cursor)

    def copy(self) -> "Workspace":
        twin = Workspace(self.scenario)
        twin.become(self)
        return twin

    def become(self, other: "Workspace") -> None:
        """Go on from another tab's workspace, undo history and all, as after a reload."""
        with self._changing():
            self._start(other.scenario, other.name)
            self.ground, self.grounds, self._set_aside = other.ground, self.grounds + 1, other._set_aside
            self._history = other._history.copy()
            self._sides = {name: (basis, self._adopt(side.copy())) for name, (basis, side) in other._sides.items()}
            self.take_settings(other.shared)

    def empty(self) -> None:
        with self.lock:
            self._start(Scenario([]), OWN)

    def kept(self, name: str, basis: object, make: Callable[[], T]) -> T:
        """What `make` gives, made again only when its `basis` has changed."""
        with self.lock:
            if name not in self._kept or self._kept[name][0] != basis:
                self._kept[name] = basis, make()
            return cast(T, self._kept[name][1])

    def side(self, name: str, basis: object, make: Callable[[], "Workspace"]) -> "Workspace":
        """A game's or a lesson's own board, which leaves the visitor's as it is. A new `basis` brings a new one."""
        with self.lock:
            if name not in self._sides or self._sides[name][0] != basis:
                self._sides[name] = basis, self._adopt(make())
            return self._sides[name][1]

    def _adopt(self, side: "Workspace") -> "Workspace":
        side.lock, side.solver, side.on_change = self.lock, self.solver, lambda: self.on_change()
        return side

    def at_k(self, k: int | None) -> Scenario:
        """The scenario with every client needing `k`; None leaves it as it is."""
        scenario = self.scenario
        return scenario if k is None else self.kept(f"k = {k}", scenario, lambda: with_k(scenario, k))

    def options_for(self, algorithm: str) -> dict[str, float]:
        known = {option.name for option in find(algorithm).options}
        return {name: value for name, value in self.options.items() if name in known}

    def trace(self, algorithm: str | None = None, k: int | None = None) -> Trace:
        """The run on this board. New clients extend the last one instead of starting again.

        The board's own run, with no other algorithm or k, keeps its gauges.
        """
        with self.lock:
            gauged = algorithm is None and k is None
            scenario, algorithm = self.at_k(k), algorithm or self.algorithm
            options = self.options_for(algorithm)
            if not scenario.clients:
                return Trace(scenario, algorithm, self.seed, options, ())
            key = (algorithm, k, self.seed, tuple(options.items()), gauged)
            run, trace = self._runs.pop(key, (None, None))  # a run that fails halfway is not kept
            if run is None or trace is None or trace.scenario is not scenario:
                if run is None or not scenario.extends(run.scenario):
                    run = Run(scenario, algorithm, self.seed, options, gauged=gauged)
                trace = run.advance(scenario)
            self._runs[key] = run, trace
            return trace

    def optima(self, k: int | None = None, wait: bool = True) -> Prefixes:
        """What is known so far of each prefix's optimum, after a moment's `wait`. The solver's news wakes the tab."""
        grace = (_HELD_GRACE if self.holding else GRACE) * wait
        return self.solver.ask(f"{self.id}/{k}", self.at_k(k), self.cursor, only_cursor=self.holding, grace=grace)

    def last_optimum(self, k: int | None = None) -> Prefixes:
        """The same, for a page that needs only the optimum of all clients."""
        return self.solver.ask(f"{self.id}/{k}/last", self.at_k(k), len(self.scenario.clients), only_cursor=True)


def require_showable(scenario: Scenario) -> None:
    clients = len(scenario.clients)
    if clients > MAX_CLIENTS_SHOWN or clients * len(scenario.facilities) > MAX_PAIRS_SHOWN:
        raise InputError(
            f"{len(scenario.facilities):,} facilities and {clients:,} clients are too many to draw: the page takes "
            f"{MAX_CLIENTS_SHOWN:,} clients and {MAX_PAIRS_SHOWN:,} pairs. Use fewer, or use the command line."
        )
