"""Lessons, read from TOML files. docs/architecture.md describes the format."""

import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from mfl.algorithms.explanation import explain
from mfl.algorithms.registry import DEFAULT
from mfl.algorithms.runner import run
from mfl.analysis.proofs.proof import proof
from mfl.model.document import FORMAT, VERSION, cost_model, from_document
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError, whole
from mfl.scenarios import plans
from mfl.scenarios.forecasts import forecast
from mfl.scenarios.multicover import SetCover, from_set_cover
from mfl.scenarios.orders import reorder
from mfl.scenarios.presets import PRESETS
from mfl.scenarios.worst_cases import decoys, lower_bound_tree, staircase

FOLDER_VARIABLE = "MFL_LESSONS"
VIEWS = ("", "optimum", "state", "sets", "groups", "proof")
COURSE = {  # links and saved progress name a lesson by its file, so the order is kept apart
    "The problem": ("1-order", "2-greedy", "3-k", "4-metric"),
    "Distances": ("10-meyerson", "11-fotakis", "14-log", "8-tree", "6-far-backup"),
    "Any costs": ("7-multicover", "5-fractions", "15-paying", "9-staircase", "16-flow"),
    "Forecasts": ("12-forecast", "13-hedging"),
}


@dataclass(frozen=True)
class Example:
    """A run that a lesson shows or quotes."""

    scenario: Scenario
    title: str = ""
    algorithm: str = DEFAULT
    seed: int = 0
    seeds: int = 1  # how many the mean ratio is taken over
    options: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Choice:
    """An answer, which is right if its claim holds of the runs."""

    text: str
    when: str


@dataclass(frozen=True)
class Screen:
    """`show` names panels as "run" or "run.view". A `step` freezes the board inside the arrival at the cursor.

    The view "proof" draws the step of the run's proof at the place `proof`, and the run's board marks what it is about.
    """

    text: str
    show: Sequence[str]
    cursor: int | None = None
    step: int | None = None
    question: str = ""
    choices: Sequence[Choice] = ()
    reveal: str = ""
    reveal_step: int | None = None
    reveal_cursor: int | None = None
    proof: int | None = None


@dataclass(frozen=True)
class Lesson:
    title: str
    runs: Mapping[str, Example]
    screens: Sequence[Screen]


def lesson_files() -> dict[str, Path]:
    """Ours, in the order of a course, then those in the folder that MFL_LESSONS names."""
    paths = [Path(__file__).parent / "builtin" / f"{name}.toml" for names in COURSE.values() for name in names]
    if own := os.environ.get(FOLDER_VARIABLE):
        paths += sorted(Path(own).glob("*.toml"), key=_by_number)
    return {path.stem: path for path in paths}


def lesson_groups() -> dict[str, list[str]]:
    """The lessons' names, under the headings by which they are listed."""
    groups = {heading: list(names) for heading, names in COURSE.items()}
    own = [name for name in lesson_files() if not any(name in names for names in COURSE.values())]
    return {**groups, "Yours": own} if own else groups


def _by_number(path: Path) -> list[str | int]:
    """Sorts 2 before 10."""
    return [int(part) if n % 2 else part for n, part in enumerate(re.split(r"(\d+)", path.name))]


def read_lesson(path: Path) -> Lesson:
    try:
        data = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        boards = {name: _board(entry) for name, entry in data.pop("boards").items()}
        runs = {name: _example(boards, **entry) for name, entry in data.pop("runs").items()}
        screens = [
            Screen(**{**entry, "choices": [Choice(**choice) for choice in entry.get("choices", [])]})
            for entry in data.pop("screens")
        ]
        for name, _, view in (panel.partition(".") for screen in screens for panel in screen.show):
            if name not in runs or view not in VIEWS:
                raise KeyError(f"{name}.{view}".rstrip("."))
        if not screens or not all(screen.show for screen in screens):
            raise KeyError("show")
        for number, screen in enumerate(screens, 1):
            _check_places(screen, runs, f"on screen {number},")
        return Lesson(runs=runs, screens=screens, **data)
    except KeyError as error:
        raise InputError(
            f"The lesson {path.name} needs {error}, and does not define it. Add it, or mend the name."
        ) from None
    except (OSError, ValueError, TypeError, AttributeError) as error:
        raise InputError(f"The lesson {path.name} cannot be read: {str(error).rstrip('.')}. Mend the file.") from None


def _check_places(screen: Screen, runs: Mapping[str, Example], where: str) -> None:
    """The cursor must be a client, and a step one of that arrival's, in each run that is frozen there."""
    panels = [panel.partition(".") for panel in screen.show]
    clients = max(len(runs[name].scenario.clients) for name, _, _ in panels)
    cursor = clients if screen.cursor is None else whole(screen.cursor, f"{where} cursor", 0, clients)
    if screen.reveal_cursor is not None:
        whole(screen.reveal_cursor, f"{where} reveal_cursor", 0, clients)
    for example in (runs[name] for name, _, view in panels if view == "proof"):
        found = proof(run(example.scenario, example.algorithm, seed=example.seed, options=example.options))
        if not found.steps:
            raise InputError(f"{where} a proof is shown, and {example.algorithm} has none")
        if screen.cursor is not None:
            raise InputError(f"{where} a proof is shown, which is about all clients, so leave the cursor out")
        whole(screen.proof, f"{where} proof", 0, len(found.steps) - 1)
    frozen = {panels[0][0], *(name for name, _, view in panels if view in ("", "state"))}
    steps = {
        key: step for key, step in (("step", screen.step), ("reveal_step", screen.reveal_step)) if step is not None
    }
    for example in (runs[name] for name in frozen if steps):
        trace = run(example.scenario, example.algorithm, seed=example.seed, options=example.options)
        at = clients if screen.step is None else cursor  # without a step, answering plays on to the last client
        count = explain(trace, whole(at, f"{where} the cursor of a step", 1, len(trace.arrivals)) - 1).count()
        for key, step in steps.items():
            whole(step, f"{where} {key}", 0, count - 1)


def _board(entry: dict[str, Any]) -> Scenario:
    match entry:
        case {"preset": name}:
            return PRESETS[name]()
        case {"staircase": size}:
            return staircase(size)
        case {"decoys": clients}:
            return decoys(clients)
        case {"tree": height}:
            return lower_bound_tree(height)
        case {"sets": _}:
            return from_set_cover(SetCover(**entry))
    clients = []
    for client in entry["clients"]:
        if "costs" in client:  # TOML has no null
            client["costs"] = [None if cost == float("inf") else cost for cost in client["costs"]]
        clients += client.pop("repeat", 1) * [client]
    return from_document({"format": FORMAT, "version": VERSION, **entry, "clients": clients})


def _example(
    boards: Mapping[str, Scenario],
    board: str,
    k: int | None = None,
    costs: object = None,
    order: str = "given",
    plan: str = "",
    **settings: Any,
) -> Example:
    scenario = boards[board]
    scenario = replace(scenario, k=k or scenario.k, costs=cost_model(costs) if costs else scenario.costs)
    if plan:
        scenario = plans.plan(scenario, forecast(scenario, plan, settings.get("seed", 0)))
    return Example(reorder(scenario, order, seed=settings.get("seed", 0)), **settings)
