"""The app's pages, by their addresses."""

from mfl.board.parts import Parts
from mfl.board.screens.briefing.page import briefing
from mfl.board.screens.compare import compare
from mfl.board.screens.pages import PORTABLE, Entry, play
from mfl.board.screens.screen import Screen
from mfl.board.screens.search import BadInputs
from mfl.views.classroom import classroom
from mfl.views.data.page import your_data
from mfl.views.experiments.screen import Experiments


class _DrawsItself(Screen):
    """Your data works on files that no link can hold, so its draft stays in Streamlit's session."""

    name = page = "data"

    def body(self) -> Parts:
        return []


PAGES = {
    **PORTABLE,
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
