"""What a lecturer adds to a site, as it travels to the browser."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from mfl.algorithms.plugins import Plugin
from mfl.board.workspace import Workspace
from mfl.formats import scenario_file, share_link
from mfl.lessons.reader import FOLDER_VARIABLE
from mfl.scenarios.ready_made import offer, ready_made


@dataclass(frozen=True)
class Course:
    """Each file's content, by its name. Scenarios are scenario files, and `lessons` holds those that they name too."""

    starter: str
    scenarios: Mapping[str, str] = field(default_factory=dict)
    lessons: Mapping[str, bytes] = field(default_factory=dict)
    plugins: Mapping[str, bytes] = field(default_factory=dict)

    def install(self, folder: Path) -> None:
        """Make it known in this process. The lessons go into that empty folder."""
        for name, source in self.plugins.items():
            Plugin(name, source).install()
        offer({name: scenario_file.loads(text) for name, text in self.scenarios.items()})
        for name, content in self.lessons.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        os.environ[FOLDER_VARIABLE] = str(folder)

    def open_first(self, workspace: Workspace) -> None:
        """Show the first scenario, with the run that it was saved from."""
        for name, text in list(self.scenarios.items())[:1]:
            saved = share_link.read(share_link.query_in(text.encode()) or {}, ready_made()[name])
            workspace.follow_link(replace(saved, name=name))
            workspace.history.past = ()
