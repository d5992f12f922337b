"""Scenarios from and to files. A file's format is told by its content, never by its name."""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from mfl.formats import decoding, scenario_file
from mfl.formats.benchmarks import judging, tsplib
from mfl.formats.choices import Choices, attributed
from mfl.formats.contents import Contents, Reading, settle
from mfl.formats.tables.arranging import arranged
from mfl.formats.tables.assembly import assemble
from mfl.formats.tables.cells import Sheet
from mfl.formats.tables.guessing import guess
from mfl.formats.tables.pieces import parted, stacked
from mfl.formats.tables.sheets import delimited, geojson, workbook
from mfl.formats.tables.table import Table
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_FILE_BYTES, InputError, shown
from mfl.writing import Output

File = tuple[str, bytes]  # a name and its content
Found = Scenario | Contents | list[Table]  # tables hold guesses, which the user may correct

_MODEL_DATA = re.compile(r"^[ \t]*(?:set[ \t]+\w+|param\b[^;=]{0,2000}?)\s{0,99}:=", re.MULTILINE)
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


def examine(file: File, choices: Choices, notes: list[str]) -> Found:
    """What one file holds. `notes` gets a sentence for each thing left out and each doubt."""
    name, data = file
    _check_length(len(data))
    if workbook.recognises(data):
        return _tables(workbook.read(data, notes), name, choices, notes)
    text = decoding.decode(data, choices.encoding, notes)
    if geojson.recognises(text):
        return [guess(geojson.read(text, name, notes), notes)]
    if scenario_file.recognises(text):
        return scenario_file.loads(text, choices.k)
    if tsplib.recognises(text):
        return tsplib.read(text, name, notes)
    if _MODEL_DATA.search(text, 0, 100_000):
        raise InputError("This is data for AMPL, Pyomo or GLPK's MathProg, which mfl does not read. Save it as tables.")
    return judging.read(text, choices.layout, notes) or _tables([delimited.read(text, name)], name, choices, notes)


def _tables(sheets: Sequence[Sheet], name: str, choices: Choices, notes: list[str]) -> list[Table]:
    parts, tables = [part for sheet in sheets for part in parted(sheet, notes)], []
    for part in parts:
        with attributed(part.name if len(parts) > 1 else "", notes):
            tables.append(guess(part if len(parts) > 1 else replace(part, name=name), notes))
    return stacked([tables], choices.apart, notes)[0]


def examine_all(files: Sequence[File], choices: Choices, notes: list[str]) -> list[list[Table]]:
    """The tables of each of several files."""
    tables = []
    for file in files:
        with attributed(file[0], notes):
            found = examine(file, choices, notes)
        if not isinstance(found, list):
            raise InputError(f"{shown(file[0])} is complete by itself, with sites and customers. Use it alone.")
        tables.append(found)
    return stacked(tables, choices.apart, notes)


def gather(found: Found, choices: Choices, notes: list[str]) -> Scenario | Contents:
    return assemble(found, choices, notes) if isinstance(found, list) else found


def read(data: bytes, choices: Choices, notes: list[str]) -> Reading:
    """A file's content as it is guessed to be meant."""
    if not isinstance(found := examine(("", data), choices, notes), list):
        return settle(found, choices, notes)
    return settle(assemble(arranged(found), choices, notes), choices, notes)._replace(guessed=True)


def parse(data: bytes, k: int | None = None) -> Reading:
    """As `read`, with the doubts logged as warnings; `k` replaces the file's."""
    notes: list[str] = []
    reading = read(data, Choices(k=k), notes)
    for note in notes:
        _log.warning("mfl: %s", note)
    return reading


def load(path: str | Path, k: int | None = None) -> Scenario:
    """The scenario in a file of any format that needs nothing added; `k` replaces its own.

    >>> import mfl
    >>> mfl.save(mfl.generate(5, 30), "board.json")
    >>> mfl.load("board.json", k=3)
    <Scenario: 5 facilities, 30 clients, k=3, Euclidean()>
    """
    reading = parse(read_bytes(path), k)
    _log.info("mfl: %s", reading.summary)
    return reading.scenario


def save(scenario: Scenario, path: str | Path) -> None:
    """Write a scenario file. If that fails, a file that was there stays as it was.

    >>> import mfl
    >>> mfl.save(mfl.generate(), "board.json")
    >>> mfl.load("board.json") == mfl.generate()
    True
    """
    Output(path).write(scenario_file.dumps(scenario))
