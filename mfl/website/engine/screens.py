"""The screens that only the site has: a student's own algorithm, and the board in another's page."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace

from mfl.algorithms.registry import ALGORITHMS, DEFAULT, title
from mfl.analysis.contract import check_algorithm
from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.parts import Box, Button, Canvas, Columns, Dialog, Done, Download, Fold, Part, Parts, Text
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Picture, Player, Tools, Words
from mfl.board.results import Refusal, Results
from mfl.board.screens.playground import Playground
from mfl.board.state import RunSettings, State
from mfl.board.workspace import Workspace
from mfl.model.validation import InputError
from mfl.website.engine.messages import Code
from mfl.website.engine.own_code import FILE, OwnCode, line_of

_TRIALS, _TRIAL_SECONDS = 20, 15.0
_REFERENCE = """
`serve` is called once for each client. It returns the facilities to open now, and the open ones to connect to.
Facilities are numbered from 0, so A is 0.

- `client.k`: the connections that it needs
- `client.costs[j]`: its cost to facility j
- `self.opening_costs[j]` and `self.is_open[j]`
- `self.rng`: for random draws; then set `randomised = True`
- `mfl.Decision(opened, connected, why="…")`: `why` shows under the board

You may import NumPy, NetworkX and Python's own library, and `print`.
"""


class Embedded(Playground):
    """A click still drops a client. A reload brings back the board of the link."""

    def sidebar(self) -> Parts:
        return []

    def picture(self) -> Picture:
        picture = super().picture()
        return replace(picture, tools=Tools(["client"]), words=replace(picture.words, intro=""))


class YourAlgorithm(Playground):
    name = page = "code"

    def __init__(
        self, workspace: Workspace, own: OwnCode, allowing: Callable[[float], AbstractContextManager[None]]
    ) -> None:
        """`allowing` gives the student's code so many seconds."""
        super().__init__(workspace)
        self._own, self._allowing = own, allowing

    @property
    def _is_on_board(self) -> bool:
        return self.state.run.algorithm in self._own.ids

    def arrive(self) -> None:
        if self._own.ids and not self._is_on_board:
            self.workspace.set_run(self.state.run.using(self._own.ids[0]))

    def sidebar(self) -> Parts:
        workspace, ids = self.workspace, self._own.ids
        return [
            controls.scenario(workspace),
            controls.k(workspace),
            controls.costs(workspace),
            sharing.button(self),
            *controls.more(workspace, [self.state.run.algorithm] if ids else []),
            Fold("What your code can use", [Text(_REFERENCE, markdown=True)]),
            Button("Start again", lambda: _StartingAgain(self._own), wide=True),
        ]

    def body(self) -> Parts:
        own, fault = self._own, self._fault()
        line = line_of(fault) if own.draft == own.source else None
        buttons = [
            Button("Run", self._run, "primary", shortcut="Ctrl+Enter"),
            Button("Check the rules", self._check),
            Button("Download", self._download),
        ]
        parts: list[Part] = [
            Code("Your code", own.draft, lambda text: setattr(own, "draft", text), line=line),
            Box(buttons, look="row"),
        ]
        if fault:
            parts.append(Text(str(fault), "error"))
        elif own.verdict:
            parts.append(Text(str(own.verdict), "success"))
        if own.printed:
            parts.append(Box([Text(own.printed.rstrip(), "code")], "printed"))
        return [Columns([Box(parts, "workbench"), Box([Canvas()])])]

    def _fault(self) -> Exception | None:
        own = self._own
        try:
            if self._is_on_board:
                self.trace()
        except Refusal as refusal:
            return refusal
        return own.fault or (own.verdict if isinstance(own.verdict, Exception) else None)

    def picture(self) -> Picture:
        picture = super().picture()
        run = picture.panels[0]
        if not self._is_on_board or run.problem:
            waiting = Board(self.state.scenario).bare(run.title if self._is_on_board else "Your algorithm")
            told = "Mend the code, and press Run." if self._fault() else "Press Run to put your code on this board."
            return Picture([waiting], tools=picture.tools, future=True, words=Words(sentence=told))
        words = replace(picture.words, intro="", hint="", headline="Yours pays {online}; the optimum, {best}.")
        return replace(picture, panels=[run], player=Player(), score=None, words=words)

    def _run(self) -> None:
        load(self.workspace, self._own, self._own.draft)
        self.arrive()

    def _check(self) -> None:
        self._run()
        own = self._own
        if not self._is_on_board or self._fault():
            return
        printed, run = own.printed, self.state.run
        try:
            with self._allowing(_TRIAL_SECONDS):
                check_algorithm(run.algorithm, trials=_TRIALS, options=run.options)
            own.verdict = f"{title(run.algorithm)} kept every rule on {_TRIALS} small, awkward boards."
        except Refusal as refusal:
            own.verdict = refusal
        own.printed = printed

    def _download(self) -> Download:
        draft = self._own.draft
        return Download(FILE, lambda: draft)


class _StartingAgain(Dialog):
    title = "Start again"

    def __init__(self, own: OwnCode) -> None:
        self._own = own

    def parts(self) -> Parts:
        warning = Text("The starter file takes the place of your code. To keep your code, download it first.")
        return [warning, Button("Replace my code", self._replace, "primary")]

    def _replace(self) -> Done:
        self._own.draft = self._own.starter
        return Done()


def load(workspace: Workspace, own: OwnCode, source: str) -> None:
    """Run a student's file. No result of the code before stays, and no state that names an algorithm that has gone."""

    def mended(state: State) -> State:
        run = state.run
        if run.algorithm not in ALGORITHMS:
            return replace(state, run=RunSettings(own.ids[0] if own.ids else DEFAULT, run.seed))
        try:
            return replace(state, run=run.using(run.algorithm))
        except InputError:  # an option's limits have changed
            return replace(state, run=RunSettings(run.algorithm, run.seed))

    own.load(source)
    workspace.history.rewrite(mended)
    workspace.results = Results(workspace.results.solver)
