"""The pages that need nothing but the board's own code. Each gives the screen that its view asks for."""

from collections.abc import Callable
from dataclasses import dataclass

from mfl.board.screens.be_adversary import BeAdversary
from mfl.board.screens.be_algorithm import BeAlgorithm
from mfl.board.screens.games import PlayView
from mfl.board.screens.lesson import PRACTICE, LessonScreen, LessonView
from mfl.board.screens.playground import Playground
from mfl.board.screens.practice import Practice
from mfl.board.screens.proofs import Proofs
from mfl.board.screens.screen import Screen
from mfl.board.screens.steps import Steps
from mfl.board.tab import Page
from mfl.board.workspace import Workspace


@dataclass(frozen=True)
class Entry:
    title: str
    screen: Page
    style: str = ""  # a style sheet of its own, in web/
    script: Callable[[], None] | None = None  # for a page that draws itself


def play(workspace: Workspace) -> Screen:
    return BeAlgorithm(workspace) if workspace.view(PlayView).game == "algorithm" else BeAdversary(workspace)


def lessons(workspace: Workspace) -> Screen:
    if workspace.view(LessonView).lesson != PRACTICE:
        return LessonScreen(workspace)
    practice = Practice(workspace)
    practice.resume()
    return practice


# By their addresses. The static site has these too, so they must do without charts, SciPy and threads.
PORTABLE = {
    "playground": Entry("Playground", Playground),
    "lessons": Entry("Lessons", lessons),
    "steps": Entry("Step by step", Steps),
    "proofs": Entry("Proofs", Proofs),
}
