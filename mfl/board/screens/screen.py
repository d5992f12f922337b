"""A screen: what a page makes of a workspace. It gives the controls, the board's picture, and a meaning for edits."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import ClassVar

from mfl.algorithms.registry import title
from mfl.algorithms.runner import FOR_MISSING_LINKS
from mfl.board.edits import Edit, Press, Seek
from mfl.board.parts import Canvas, Layout, Parts, Text, walk
from mfl.board.pictures.picture import Cue, Picture
from mfl.board.results import Refusal, Results
from mfl.board.state import State, View
from mfl.board.workspace import Workspace
from mfl.model.trace import Trace
from mfl.optimum import Prefixes
from mfl.optimum.live.subscription import GRACE

Actions = Mapping[str, Callable[[], object]]
MEND_LINKS = "use an algorithm for missing links"


class Screen:
    """It keeps no state of its own: all is read from the workspace, which may change between any two calls.

    The layout is worked out anew for every frame, so whatever takes time in it goes through `results`.
    """

    name: ClassVar[str]
    page: ClassVar[str]  # its address
    views: ClassVar[tuple[type[View], ...]] = ()  # all that the page's link holds, beside the board

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.has_board = False  # in its last layout

    @property
    def results(self) -> Results:
        return self.workspace.results

    @property
    def state(self) -> State:
        """The board on show: the one that the pages share, unless a game or a lesson has its own."""
        return self.workspace.state

    @property
    def holding(self) -> bool:
        """Whether an item is being dragged."""
        return False

    def view_keys(self) -> dict[str, str]:
        return {key: text for kind in self.views for key, text in self.workspace.view(kind).written().items()}

    def trace(self) -> Trace:
        """The run of the board on show, with its gauges."""
        state = self.state
        return self.results.trace(state.scenario, state.run, gauged=True)

    def optima(self, grace: float = GRACE) -> Prefixes:
        """What is known so far of each prefix's optimum, after `grace` seconds. The solver's news wakes the tab."""
        state = self.state
        return self.results.solver.ask("shown", state.scenario, state.cursor, self.holding, grace)

    # Around the board.

    def arrive(self) -> None:
        """The visitor has come to the page, and not by a link."""

    def sidebar(self) -> Parts:
        return []

    def body(self) -> Parts:
        """A refusal takes its place."""
        return [Canvas()]

    def layout(self) -> Layout:
        try:
            body = self.body()
        except Refusal as refusal:
            body = [Text(str(refusal), "info")]
        self.has_board = Canvas() in walk(body)
        return Layout(self.sidebar(), body)

    # The board.

    def picture(self) -> Picture:
        """Needed only where the body has a canvas."""
        raise NotImplementedError

    def cue(self) -> Cue:
        workspace = self.workspace
        name, ground = f"{workspace.id}/{workspace.cues}", f"{workspace.id}/{workspace.grounds}"
        return Cue(self.state.cursor, name, workspace.rush_from, ground)

    def shown(self) -> Picture:
        return replace(self.picture(), cue=self.cue())

    def move_cursor(self, cursor: int) -> None:
        """The browser's player has gone there."""
        self.workspace.history.now = replace(self.workspace.state, cursor=cursor)

    def actions(self) -> Actions:
        """What the board's buttons and keys do, by name."""
        return {}

    def apply(self, edit: Edit) -> None:
        """An edit that means nothing on this screen does nothing."""
        match edit:
            case Seek(cursor, cue) if cue == self.cue().name:
                self.move_cursor(cursor)
            case Press(action) if action == MEND_LINKS:
                self.workspace.set_run(self.workspace.state.run.using(FOR_MISSING_LINKS))
            case Press(action) if act := self.actions().get(action):
                act()

    def questioned(self) -> Trace | None:
        """The run that the picture's `subject` names."""
        return None

    def exported(self) -> tuple[str, Trace]:
        """The run on show, and its name: what the files of decisions and the animation hold."""
        return title(self.state.run.algorithm), self.trace()
