"""The screen that the Briefing's view asks for."""

from mfl.board.screens.briefing.base import BriefingScreen
from mfl.board.screens.briefing.build import Build
from mfl.board.screens.briefing.decision import Decision
from mfl.board.screens.briefing.drill import Drill
from mfl.board.screens.briefing.storms import Storms
from mfl.board.screens.briefing.story import Story
from mfl.board.screens.briefing.view import BriefingView
from mfl.board.workspace import Workspace

_SCREENS: dict[str, type[BriefingScreen]] = {kind.name: kind for kind in (Decision, Build, Drill, Storms, Story)}


def briefing(workspace: Workspace) -> BriefingScreen:
    first_visit = BriefingView not in workspace.views
    return _SCREENS[workspace.view(BriefingView).part](workspace, first_visit)
