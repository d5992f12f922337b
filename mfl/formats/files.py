"""Scenarios from and to files. A file's format is told by its content, never by its name."""

import logging
from dataclasses import replace
from pathlib import Path

from mfl.formats import decoding, scenario_file
from mfl.formats.benchmarks import orlib, tsplib
from mfl.formats.choices import Choices
from mfl.formats.tables.assembly import assemble, attributed
from mfl.formats.tables.guessing import guess, paired
from mfl.formats.tables.sheets import delimited, workbook
from mfl.formats.tables.table import Table
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_FILE_BYTES, InputError

_log = logging.getLogger("mfl")  # without a handler, Python prints warnings on standard error


def read_bytes(path: str | Path) -> bytes:
    try:
        _check_length(Path(path).stat().st_size)
        with Path(path).open("rb") as file:
            return file.read() if Path(path).is_file() else file.read(MAX_FILE_BYTES + 1)  # a pipe states no size
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the file's name and folder.") from None


def _check_length(length: int) -> None:
    if length > MAX_FILE_BYTES:
        raise InputError(f"The file is over {MAX_FILE_BYTES // 10**6} MB, which is the limit. Use a smaller one.")


def examine(data: bytes, name: str, choices: Choices, notes: list[str]) -> Scenario | list[Table]:
    """A scenario if the format leaves nothing to guess; otherwise the tables, for the user to correct.

    `notes` gets a sentence for each row left out and each doubt.
    """
    _check_length(len(data))
    if workbook.recognises(data):
        sheets = workbook.read(data, notes)
        if not sheets:
            raise InputError("The workbook is empty. Save it again, or choose another.")
        if len(sheets) == 1:
            return [guess(replace(sheets[0], name=name), notes)]
        tables = []
        for sheet in sheets:
            with attributed(sheet.name, notes):
                tables.append(guess(sheet, notes))
        return paired(tables)
    text = decoding.decode(data, choices.encoding, notes)
    if scenario_file.recognises(text):
        return scenario_file.loads(text, choices.k)
    if tsplib.recognises(text):
        return [tsplib.read(text, name, notes)]
    if choices.layout or orlib.recognises(text):
        return orlib.read(text, 1 if choices.k is None else choices.k, choices.layout)
    return [guess(delimited.read(text, name), notes)]


def parse(data: bytes, k: int | None = None) -> Scenario:
    """The scenario in a file's content; `k` replaces its own. Doubts are logged as warnings."""
    choices = Choices(k=k)
    notes: list[str] = []
    found = examine(data, "", choices, notes)
    scenario = found if isinstance(found, Scenario) else assemble(found, choices, notes)
    for note in notes:
        _log.warning("mfl: %s", note)
    return scenario


def load(path: str | Path, k: int | None = None) -> Scenario:
    """The scenario in a file of any format that needs nothing added; `k` replaces its own.

    >>> import mfl
    >>> mfl.save(mfl.generate(5, 30), "board.json")
    >>> mfl.load("board.json", k=3)
    <Scenario: 5 facilities, 30 clients, k=3, Euclidean()>
    """
    return parse(read_bytes(path), k)


def save(scenario: Scenario, path: str | Path) -> None:
    """Write a scenario file.

    >>> import mfl
    >>> mfl.save(mfl.generate(), "board.json")
    >>> mfl.load("board.json") == mfl.generate()
    True
    """
    try:
        Path(path).write_text(scenario_file.dumps(scenario), encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another file or folder.") from None
