"""The dialog that puts a file on the board."""

from mfl.board.parts import Button, Dialog, Done, Part, Parts, Text, Upload
from mfl.board.workspace import Workspace
from mfl.formats import share_link
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError


def open_saved(workspace: Workspace, scenario: Scenario, file: bytes) -> Done:
    """Show a scenario file, with the run and the page that it was saved from."""
    if (query := share_link.query_in(file)) is None:
        workspace.open(scenario)
        return Done()
    try:
        workspace.follow_link(share_link.read(query, scenario))
    except InputError as refusal:
        workspace.open(scenario)
        return Done(f"The board is here, but not its run. {refusal}")
    return Done(page=query.get("page"), linked=True)


class Loading(Dialog):
    title = "Load a file"

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._doubts: list[Part] = []

    def parts(self) -> Parts:
        return [
            Upload("A scenario file, a benchmark file, or a table with all it needs", self._read),
            Button(
                "To choose a spreadsheet's columns yourself, go to **Your data**", lambda: Done(page="data"), "tertiary"
            ),
            *self._doubts,
        ]

    def _read(self, file: bytes | None) -> Done | None:
        from mfl.formats.choices import Choices  # late, since the board does without the readers
        from mfl.formats.files import read

        self._doubts = []
        if file is None:
            return None
        notes: list[str] = []
        reading = read(file, Choices(), notes)
        if reading.as_saved:
            return open_saved(self._workspace, reading.scenario, file)
        if not (reading.guessed and notes):
            return self._open(reading.scenario, " ".join([reading.summary, *notes]))
        accept = Button("Load it as read", lambda: self._open(reading.scenario), "primary")
        self._doubts = [Text(reading.summary), *(Text(note, "warning") for note in notes), accept]
        return None

    def _open(self, scenario: Scenario, told: str = "") -> Done:
        self._workspace.open(scenario)
        return Done(told)
