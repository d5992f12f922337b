"""One visitor's board: the scenario, the algorithm, the cursor, and the way back."""

from collections import deque
from collections.abc import Mapping
from dataclasses import fields
from secrets import token_hex
from typing import Any

from mfl.algorithms.registry import DEFAULT, find, settle_options
from mfl.algorithms.runner import Run
from mfl.formats.share_link import Shared
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.optimum import Prefixes, watch
from mfl.scenarios.edits import extent, with_k

# The browser holds every pair's cost, so the page takes less than the engine does.
MAX_CLIENTS_SHOWN = 20_000
MAX_PAIRS_SHOWN = 2_500_000
UNDO_STEPS = 100
_RUNS_KEPT = 8
OWN = "Your own"


class Workspace:
    def __init__(self, scenario: Scenario, name: str = OWN) -> None:
        self.id = token_hex(8)
        self.scenario, self.name = scenario, name
        self._set_aside: Scenario | None = None
        self.algorithm, self.seed = DEFAULT, 0
        self.options: dict[str, float] = {}
        self.view: dict[str, str] = {}
        self.cursor = len(scenario.clients)
        self.ground = extent(scenario)
        self.grounds = 0  # counts the scenarios opened; the browser fits its viewport to each
        self.cue: dict[str, Any] = {"number": 0}  # tells the browser's player to leave its own cursor
        self._past: deque[dict[str, Any]] = deque(maxlen=UNDO_STEPS)
        self._undone: deque[dict[str, Any]] = deque(maxlen=UNDO_STEPS)
        self._runs: dict[object, tuple[Run, Trace]] = {}
        self._variants: dict[int, tuple[Scenario, Scenario]] = {}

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
        if algorithm is not None:
            settle_options(find(algorithm), options or {})
        own = self.own
        self.change(scenario, cursor=len(scenario.clients))
        self._set_aside = own
        if algorithm is not None or seed is not None:
            self._past[-1]["run"] = self.algorithm, self.seed, self.options
        self.name, self.ground, self.grounds = name, extent(scenario), self.grounds + 1
        if algorithm is not None:
            self.algorithm, self.options = algorithm, dict(options or {})
        if seed is not None:
            self.seed = seed

    def change(self, scenario: Scenario, cursor: int | None = None) -> None:
        """Replace the scenario with an edited one. The cursor stays, unless given."""
        require_showable(scenario)
        self._past.append(self._memento())
        self._undone.clear()
        self.scenario, self.name = scenario, OWN
        self.seek(self.cursor if cursor is None else cursor)

    def adjust(self, scenario: Scenario) -> None:
        """The same places under other settings, so the scenario keeps its name."""
        name = self.name
        self.change(scenario)
        self.name = name

    def extend(self, scenario: Scenario) -> None:
        """Take a scenario with more clients, and show them arriving."""
        before = len(self.scenario.clients)
        self.change(scenario)
        self.seek(len(scenario.clients), rush_from=before)

    def seek(self, cursor: int, **how: int) -> None:
        """Move the cursor from the server's side, which also pauses the player."""
        self.follow(cursor)
        self.cue = {"number": self.cue["number"] + 1, **how}

    def follow(self, cursor: int) -> None:
        self.cursor = max(0, min(cursor, len(self.scenario.clients)))

    def choose(self, algorithm: str) -> None:
        """Change the algorithm, and keep the options that it shares with the one before."""
        self.algorithm, self.options = algorithm, self.options_for(algorithm)

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def forget(self) -> None:
        """Leave nothing to undo."""
        self._past.clear()

    def undo(self) -> None:
        self._travel(self._past, self._undone)

    def redo(self) -> None:
        self._travel(self._undone, self._past)

    def _memento(self) -> dict[str, Any]:
        # The fields alone: a whole scenario would keep its cost matrix alive.
        parts = {field.name: getattr(self.scenario, field.name) for field in fields(Scenario)}
        return {"parts": parts, "name": self.name, "cursor": self.cursor, "ground": self.ground}

    def _travel(self, source: deque[dict[str, Any]], back: deque[dict[str, Any]]) -> None:
        if source:
            back.append(self._memento())
            memento = source.pop()
            if "run" in memento:  # the scenario came with a run of its own
                back[-1]["run"] = self.algorithm, self.seed, self.options
                self.algorithm, self.seed, self.options = memento["run"]
            self.grounds += memento["ground"] is not self.ground
            self.scenario, self.name, self.ground = Scenario(**memento["parts"]), memento["name"], memento["ground"]
            self.seek(memento["cursor"])

    @property
    def shared(self) -> Shared:
        return Shared(self.scenario, self.algorithm, self.seed, dict(self.options), self.cursor, dict(self.view))

    def at_k(self, k: int | None) -> Scenario:
        """The scenario with every client needing `k`; None leaves it as it is."""
        scenario = self.scenario
        if k is None:
            return scenario
        self._variants = {key: pair for key, pair in self._variants.items() if pair[0] is scenario}
        if (pair := self._variants.get(k)) is None:
            pair = self._variants[k] = (scenario, with_k(scenario, k))
        return pair[1]

    def options_for(self, algorithm: str) -> dict[str, float]:
        known = {option.name for option in find(algorithm).options}
        return {name: value for name, value in self.options.items() if name in known}

    def trace(self, algorithm: str | None = None, k: int | None = None) -> Trace:
        """The run on this board. New clients extend the last one instead of starting again."""
        scenario, algorithm = self.at_k(k), algorithm or self.algorithm
        options = self.options_for(algorithm)
        if not scenario.clients:
            return Trace(scenario, algorithm, self.seed, options, ())
        key = (algorithm, k, self.seed, tuple(options.items()))
        # Taken out while it advances: Streamlit may start the next rerun before this one has stopped.
        run, trace = self._runs.pop(key, (None, None))
        if run is None or trace is None or trace.scenario is not scenario:
            if run is None or not scenario.extends(run.scenario):
                run = Run(scenario, algorithm, self.seed, options)
            trace = run.advance(scenario)
        self._runs = dict([*self._runs.items(), (key, (run, trace))][-_RUNS_KEPT:])
        return trace

    def optima(self, k: int | None = None) -> Prefixes:
        """What is known so far of each prefix's optimum. Asking keeps the solver at it."""
        return watch(f"{self.id}/{k}", self.at_k(k), self.cursor)

    def last_optimum(self, k: int | None = None) -> Prefixes:
        """The same, for a page that needs only the optimum of all clients."""
        return watch(f"{self.id}/{k}", self.at_k(k), len(self.scenario.clients), only_cursor=True)


def require_showable(scenario: Scenario) -> None:
    clients = len(scenario.clients)
    if clients > MAX_CLIENTS_SHOWN or clients * len(scenario.facilities) > MAX_PAIRS_SHOWN:
        raise InputError(
            f"{len(scenario.facilities):,} facilities and {clients:,} clients are too many to draw: the page takes "
            f"{MAX_CLIENTS_SHOWN:,} clients and {MAX_PAIRS_SHOWN:,} pairs. Use fewer, or use the command line."
        )
