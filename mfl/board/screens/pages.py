"""The pages that need nothing but the board's own code. Each gives the screen that its view asks for."""

from mfl.board.screens.be_adversary import BeAdversary
from mfl.board.screens.be_algorithm import BeAlgorithm
from mfl.board.screens.games import PlayView
from mfl.board.screens.lesson import PRACTICE, LessonScreen, LessonView
from mfl.board.screens.practice import Practice
from mfl.board.screens.screen import Screen
from mfl.board.workspace import Workspace


def play(workspace: Workspace) -> Screen:
    return BeAlgorithm(workspace) if workspace.view(PlayView).game == "algorithm" else BeAdversary(workspace)


def lessons(workspace: Workspace) -> Screen:
    if workspace.view(LessonView).lesson != PRACTICE:
        return LessonScreen(workspace)
    practice = Practice(workspace)
    practice.resume()
    return practice
