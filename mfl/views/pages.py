"""The app's pages, by their addresses."""

from collections.abc import Callable
from dataclasses import dataclass

from mfl.board.parts import Parts
from mfl.board.screens.briefing.page import briefing
from mfl.board.screens.compare import compare
from mfl.board.screens.pages import lessons, play
from mfl.board.screens.playground import Playground
from mfl.board.screens.proofs import Proofs
from mfl.board.screens.screen import Screen
from mfl.board.screens.search import BadInputs
from mfl.board.screens.steps import Steps
from mfl.board.tab import Page
from mfl.views.classroom import classroom
from mfl.views.data.page import your_data
from mfl.views.experiments.screen import Experiments


@dataclass(frozen=True)
class Entry:
    title: str
    screen: Page
    style: str = ""  # a style sheet of its own, in web/
    script: Callable[[], None] | None = None  # for a page that draws itself


class _DrawsItself(Screen):
    """Your data works on files that no link can hold, so its draft stays in Streamlit's session."""

    name = page = "data"

    def body(self) -> Parts:
        return []


PAGES = {
    "playground": Entry("Playground", Playground),
    "lessons": Entry("Lessons", lessons),
    "steps": Entry("Step by step", Steps),
    "proofs": Entry("Proofs", Proofs),
    "play": Entry("Play", play),
    "class": Entry("Class", classroom, "class.css"),
    "compare": Entry("Compare", compare),
    "experiments": Entry("Experiments", Experiments),
    "search": Entry("Bad inputs", BadInputs),
    "data": Entry("Your data", _DrawsItself, script=your_data),
    "briefing": Entry("Briefing", briefing, "briefing.css"),
}
SECTIONS = {
    "": ["playground"],
    "Learn": ["lessons", "steps", "proofs", "play", "class"],
    "Explore": ["compare", "experiments", "search"],
    "Decide": ["data", "briefing"],
}
