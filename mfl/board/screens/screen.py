"""What a page's board is to the socket: a picture of the workspace, and a meaning for each edit."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import ClassVar

from mfl.algorithms.registry import title
from mfl.algorithms.runner import FOR_MISSING_LINKS
from mfl.board.edits import Edit, Press, Seek
from mfl.board.pictures.picture import Picture
from mfl.board.workspace import Workspace
from mfl.model.trace import Trace

Actions = Mapping[str, Callable[[], object]]
MEND_LINKS = "use an algorithm for missing links"


class Screen(ABC):
    """It keeps no state of its own: all is read from the workspace, which may change between any two calls."""

    name: ClassVar[str]
    editable: ClassVar[bool] = False  # its edits change the scenario, and the page around it shows no places

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    @property
    def table(self) -> Workspace:
        """The workspace whose scenario and cursor are on show."""
        return self.workspace

    @abstractmethod
    def picture(self) -> Picture: ...

    def actions(self) -> Actions:
        """What its buttons and keys do, by name."""
        return {}

    def apply(self, edit: Edit) -> None:
        """An edit that means nothing on this screen does nothing."""
        match edit:
            case Seek(cursor, cue) if cue == _cue(self.table):
                self.table.follow(cursor)
            case Press(action) if action == MEND_LINKS:
                self.workspace.choose(FOR_MISSING_LINKS)
            case Press(action) if act := self.actions().get(action):
                act()

    def questioned(self) -> Trace | None:
        """The run that the picture's `subject` names."""
        return None

    def exported(self) -> tuple[str, Trace]:
        """The run on show, and its name: what the files of decisions and the animation hold."""
        return title(self.table.algorithm), self.table.trace()

    def shown(self, notice: str = "") -> Picture:
        """The picture, with the cursor and the history."""
        picture, table = self.picture(), self.table
        return replace(
            picture,
            cursor=table.cursor if picture.cursor is None else picture.cursor,
            cue=_cue(table),
            rush_from=table.rush_from,
            ground=f"{table.id}/{table.grounds}",
            can_undo=table.can_undo,
            can_redo=table.can_redo,
            notice=notice,
        )


def _cue(table: Workspace) -> str:
    return f"{table.id}/{table.cues}"
