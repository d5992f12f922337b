"""The dialog that fills the board at random."""

from mfl.board.controls import MAX_SEED
from mfl.board.parts import Box, Button, Choice, Columns, Dialog, Done, Number, Parts, Toggle
from mfl.board.state import MAX_CLIENTS_SHOWN, require_drawable
from mfl.board.workspace import Workspace
from mfl.model.validation import MAX_FACILITIES
from mfl.scenarios import edits
from mfl.scenarios.generators import PATTERNS, generate

PATTERN_NAMES = {name: name.capitalize() for name in PATTERNS}


class RandomBoard(Dialog):
    title = "A random board"

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.facilities, self.clients, self.cost, self.spread = 12, 40, 100.0, 50
        self.pattern, self.seed, self.mixed = "uniform", workspace.state.run.seed, False

    def parts(self) -> Parts:
        left = Box(
            [
                Number("Facilities", self.facilities, self.sets("facilities"), 1, MAX_FACILITIES),
                Number("Mean opening cost", self.cost, self.sets("cost"), 0, step=10.0),
                Choice("Clients fall", self.pattern, PATTERN_NAMES, self.sets("pattern")),
            ]
        )
        right = Box(
            [
                Number("Clients", self.clients, self.sets("clients"), 0, MAX_CLIENTS_SHOWN),
                Number("Opening costs vary by, in %", self.spread, self.sets("spread"), 0, 100, step=10),
                Number("Seed", self.seed, self.sets("seed"), 0, MAX_SEED),
            ]
        )
        return [
            Columns([left, right]),
            Toggle("Each client needs from 1 to k connections", self.mixed, self.sets("mixed")),
            Button("Fill the board", self._fill, "primary"),
        ]

    def _fill(self) -> Done:
        require_drawable(self.facilities, self.clients)
        before = self._workspace.scenario
        board = generate(
            self.facilities,
            self.clients,
            k=before.k,
            seed=self.seed,
            pattern=self.pattern,
            opening_cost=self.cost,
            spread=self.spread / 100,
            mixed_k=self.mixed,
        )
        board.require_facilities()
        model = before.costs.id
        self._workspace.open(edits.with_cost_model(board, model) if model in edits.ON_THE_PLANE else board)
        return Done()
