"""The one place for everything that leaves the app: the link, the file, pictures and decisions."""

from collections.abc import Callable
from functools import partial

from mfl.board import address
from mfl.board.parts import Box, Button, Columns, Dialog, Download, Link, Part, Parts, Text
from mfl.board.protocol import SavePicture
from mfl.board.results import Refusal
from mfl.board.saving import offline
from mfl.board.screens.screen import Screen
from mfl.formats import decisions, share_link
from mfl.model.trace import Trace


def button(screen: Screen) -> Button:
    return Button("Share or save", lambda: Sharing(screen), wide=True)


def _plays_alone(screen: Screen) -> bool:
    """Whether the browser can draw the picture at any cursor, without asking the server."""
    try:
        picture = screen.picture()
    except Refusal:
        return False
    if picture.player is None or picture.player.locked or picture.words.sentence:
        return False
    return all(panel.board and not panel.marks.partial for panel in picture.panels)


class Sharing(Dialog):
    title = "Share or save"

    def __init__(self, screen: Screen) -> None:
        self._screen, self._plays = screen, screen.has_board and _plays_alone(screen)

    def parts(self) -> Parts:
        screen, workspace = self._screen, self._screen.workspace
        link: list[Part] = [Text("This scenario is too large for a link. Share the scenario file instead.", "info")]
        if address.packed(workspace):
            told = Text("This link opens this page as it is now, on any mfl at the same address.")
            link = [told, Link(address.query(workspace, screen.view_keys()))]
        files = [Button("Scenario file", self._scenario_file, wide=True)]
        note = "The scenario file brings back the algorithm and its settings too."
        try:
            heading, _ = screen.exported()
        except Refusal as refusal:
            note = f"{note} {refusal}"
        else:
            note = f"{note} The decisions and the animation are of this run: {heading}."
            files += [
                self._of_run("Decisions as CSV", "decisions.csv", lambda _, trace: decisions.to_csv(trace)),
                self._of_run("Animation that plays offline", "animation.html", self._animation),
            ]
        pictures = [
            Button("Picture as PNG", lambda: SavePicture("png"), wide=True),
            Button("Picture as SVG", lambda: SavePicture("svg"), wide=True),
            Button("TikZ for a paper", lambda: SavePicture("tikz"), wide=True),
        ]
        if not screen.has_board:
            pictures = []
        elif self._plays:
            pictures.append(Button("Beamer frame that plays", lambda: SavePicture("beamer"), wide=True))
        return [*link, Columns([Box(files), Box(pictures)]), Text(note, "caption")]

    def _scenario_file(self) -> Download:
        """A game or a lesson has a board of its own, which then opens in the Playground."""
        screen = self._screen
        is_shared_board = screen.state.scenario is screen.workspace.scenario
        shared = screen.state.shared(screen.view_keys() if is_shared_board else {})
        page = screen.page if is_shared_board else "playground"
        return Download("scenario.json", lambda: share_link.to_file(shared, page))

    def _animation(self, heading: str, trace: Trace) -> str:
        return offline.animation(heading, trace, self._screen.results.solver.host.settled(trace.scenario))

    def _of_run(self, label: str, name: str, make: Callable[[str, Trace], str | bytes]) -> Button:
        return Button(label, lambda: Download(name, partial(make, *self._screen.exported())), wide=True)
