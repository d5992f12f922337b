"""Arguments and printing that several commands share."""

import argparse
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, redirect_stdout
from glob import glob
from pathlib import Path
from typing import Any, TypeAlias

from mfl.algorithms.plugins import Plugin
from mfl.formats.files import parse, read_bytes
from mfl.model.scenario import Scenario
from mfl.model.trace import Cost
from mfl.model.validation import InputError, shown
from mfl.model.words import visible
from mfl.writing import Output

Commands: TypeAlias = "argparse._SubParsersAction[Any]"


def add_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a scenario file, a table or a benchmark file")
    parser.add_argument("--k", type=int, help="connections for each client that has no k of its own")
    parser.add_argument("--json", action="store_true", help="print JSON, at full precision")


def read_scenario(path: str, k: int | None = None) -> Scenario:
    """Says what was read on standard error, unless it is a scenario file, which leaves nothing to guess."""
    reading = parse(read_bytes(path), k)
    if not reading.as_saved:
        print(f"mfl: {reading.summary}", file=sys.stderr)
    return reading.scenario


def read_scenarios(paths: Sequence[str]) -> dict[str, Scenario]:
    """Scenarios to run algorithms on, by their paths. A refusal names the file."""
    scenarios = {}
    for path in dict.fromkeys(found for given in paths for found in _expanded(given)):
        try:
            scenarios[path] = read_scenario(path)
        except InputError as error:
            raise InputError(str(error) if path in str(error) else f"{path}: {error}") from None
        if not scenarios[path].clients:
            raise InputError(f"{path} has no clients, so there is nothing to run. Add some, or leave it out.")
    return scenarios


def _expanded(path: str) -> list[str]:
    """The shells of Windows leave a pattern such as *.json to the program."""
    return [path] if Path(path).exists() else sorted(glob(path)) or [path]  # noqa: PTH207 - it may be absolute


def add_plugins(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--plugin", action="append", default=[], metavar="FILE.py", help="a file with algorithms of your own"
    )


def add_lessons(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lessons", metavar="FOLDER", help="a folder with lessons of your own, as .toml files")


def lessons_in(folder: str) -> list[Path]:
    if not Path(folder).is_dir():
        raise InputError(f"{folder} is no folder. Give --lessons the folder that holds your lessons.")
    if not (paths := sorted(Path(folder).glob("*.toml"))):
        raise InputError(f"{folder} holds no lesson. A lesson is a file whose name ends in .toml.")
    return paths


def install_plugins(paths: Sequence[str]) -> list[str]:
    """Register the files' algorithms, and return their ids."""
    files: dict[str, Plugin] = {}
    for plugin in map(Plugin.read, paths):
        sys.path.append(str(Path(plugin.path).resolve().parent))  # it may import the files beside it
        for algorithm in plugin.install():
            if (first := files.setdefault(algorithm, plugin)).source != plugin.source:
                raise InputError(f"{first.path} and {plugin.path} both use the id {algorithm}. Give each its own.")
    return list(files)


def parse_option(pair: str) -> tuple[str, float]:
    name, _, value = pair.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise InputError(
            f"The option {shown(pair)} needs one number. Write NAME=NUMBER, once for each value."
        ) from None


def beside(output: Output | None) -> AbstractContextManager[object]:
    """Around what a command prints of its work. If the file goes to standard output, this goes to standard error."""
    return redirect_stdout(sys.stderr if output and output.is_stdout else sys.stdout)


@contextmanager
def ctrl_c_exits() -> Iterator[None]:
    """An orderly exit would wait for HiGHS's thread to reach its next callback."""

    def leave(*_: object) -> None:
        print("mfl: stopped.", file=sys.stderr, flush=True)
        os._exit(130)

    before = signal.getsignal(signal.SIGINT)
    if before is not signal.default_int_handler or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, leave)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    rows = [[visible(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def figure(value: float) -> str:
    return f"{value:,.3f}" if value >= 1 else f"{value:.4g}"


def cost_rows(cost: Cost) -> list[tuple[str, str]]:
    return [("opening", figure(cost.opening)), ("connection", figure(cost.connection)), ("total", figure(cost.total))]
