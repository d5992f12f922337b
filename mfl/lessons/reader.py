"""Lessons, read from TOML files. docs/lessons.md describes the format."""

import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from mfl.algorithms.explanation import explain
from mfl.algorithms.registry import DEFAULT
from mfl.algorithms.runner import run
from mfl.analysis.proofs.proof import proof
from mfl.lessons.entries import SOURCE_KEYS, Sources, check
from mfl.lessons.tex import as_toml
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
OWN_RUN = "run"
COURSE = {  # links and saved progress name a lesson by its file, so the order is kept apart
    "The problem": ("1-order", "2-greedy", "3-k", "4-metric"),
    "Distances": ("10-meyerson", "11-fotakis", "14-log", "8-tree", "6-far-backup"),
    "Any costs": ("7-multicover", "5-fractions", "15-paying", "9-staircase", "16-flow"),
    "Forecasts": ("12-forecast", "13-hedging"),
}
_LESSON_KEYS = {"title": str, "boards": dict, "runs": dict, "screens": list}
_RUN_KEYS = {
    **dict.fromkeys(("board", *SOURCE_KEYS, "title", "algorithm", "order", "plan"), str),
    **dict.fromkeys(("k", "seed", "seeds", "costs"), object),
    "options": dict,
}
_SCREEN_KEYS = {
    **dict.fromkeys(("text", *SOURCE_KEYS, "question", "reveal"), str),
    **dict.fromkeys(("show", "choices"), list),
    **dict.fromkeys(("cursor", "step", "reveal_cursor", "reveal_step", "proof"), object),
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
    when: str = "False"


@dataclass(frozen=True)
class Screen:
    """`show` names panels as "run" or "run.view". A `step` freezes the board inside the arrival at the cursor.

    The view "proof" draws the step of the run's proof at the place `proof`, and the run's board marks what it is about.
    """

    text: str
    show: Sequence[str] = ()
    cursor: int | None = None
    step: int | None = None
    question: str = ""
    choices: Sequence[Choice] = ()
    reveal: str = ""
    reveal_step: int | None = None
    reveal_cursor: int | None = None
    proof: int | None = None
    own_run: str = ""  # made from its file or link; the screen calls it OWN_RUN


@dataclass(frozen=True)
class Lesson:
    title: str
    runs: Mapping[str, Example]
    screens: Sequence[Screen]
    files: Sequence[Path] = ()  # the scenario files that it names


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
        return _lesson(tomllib.loads(as_toml(path.read_text(encoding="utf-8-sig"))), Sources(path.parent))
    except KeyError as error:
        raise InputError(
            f"The lesson {path.name} needs {error}, and does not define it. Add it, or mend the name."
        ) from None
    except UnicodeError:
        raise InputError(f"The lesson {path.name} is not in UTF-8. Save it again, in that encoding.") from None
    except InputError as error:
        cause = str(error) if str(error).endswith((".", "?")) else f"{error}. Mend the file."
        raise InputError(f"The lesson {path.name} cannot be read: {cause}") from None
    except (OSError, ValueError, TypeError, AttributeError) as error:
        raise InputError(f"The lesson {path.name} cannot be read: {str(error).rstrip('.')}. Mend the file.") from None


def _lesson(data: dict[str, Any], sources: Sources) -> Lesson:
    check(data, "it", _LESSON_KEYS, needed=("title", "screens"))
    boards = {name: _board(entry, f"the board {name}", sources) for name, entry in data.get("boards", {}).items()}
    runs = {name: _run(entry, f"the run {name}", boards, sources) for name, entry in data.get("runs", {}).items()}
    screens = [_screen(entry, number, runs, sources) for number, entry in enumerate(data["screens"], 1)]
    if not screens:
        raise InputError("it has no screen. Add one, under [[screens]].")
    return Lesson(data["title"], runs, screens, sources.files)


def _screen(entry: dict[str, Any], number: int, runs: dict[str, Example], sources: Sources) -> Screen:
    """One that names a file or a link adds that run to the `runs`."""
    where = f"screen {number}"
    check(entry, where, _SCREEN_KEYS, needed=("text",))
    if not all(isinstance(panel, str) for panel in entry.get("show", [])):
        raise InputError(f"{where} shows something that is no run. Write each run's name in quotes.")
    given = {key: value for key, value in entry.items() if key not in SOURCE_KEYS}
    choices = [_choice(each, f"choice {n} of {where}") for n, each in enumerate(entry.get("choices", []), 1)]
    screen = Screen(**{**given, "choices": choices})
    if saved := sources.named_by(entry, where):
        own = f"the run of {where}"  # no formula can name it, and no run of the lesson's will have that name
        runs[own] = Example(saved.scenario, "", saved.algorithm, saved.seed, options=saved.options)
        panels = (panel.partition(".") for panel in screen.show or (OWN_RUN, f"{OWN_RUN}.optimum"))
        show = [(own if name == OWN_RUN else name) + dot + view for name, dot, view in panels]
        midway = saved.cursor if saved.cursor < len(saved.scenario.clients) and screen.proof is None else None
        screen = replace(screen, show=show, own_run=own, cursor=entry.get("cursor", midway))
    for name, _, view in (panel.partition(".") for panel in screen.show):
        if name not in runs or view not in VIEWS:
            raise KeyError(f"{name}.{view}".rstrip("."))
    if screen.show:
        _check_places(screen, runs, f"on {where},")
    elif of_board := [key for key in ("cursor", "step", "reveal_cursor", "reveal_step", "proof") if key in entry]:
        raise InputError(f"{where} has a “{of_board[0]}”, but no board. Add “show”, “file” or “link”.")
    return screen


def _choice(entry: dict[str, Any], where: str) -> Choice:
    check(entry, where, {"text": str, "when": str, "right": bool}, needed=("text",))
    return Choice(entry["text"], entry.get("when", str(entry.get("right", False))))


def _run(entry: dict[str, Any], where: str, boards: Mapping[str, Scenario], sources: Sources) -> Example:
    check(entry, where, _RUN_KEYS)
    given = {key: value for key, value in entry.items() if key not in ("board", *SOURCE_KEYS)}
    if saved := sources.named_by(entry, where):
        options = saved.options if given.get("algorithm", saved.algorithm) == saved.algorithm else {}
        as_saved: dict[str, Any] = {"algorithm": saved.algorithm, "seed": saved.seed, "options": options}
        return _example(saved.scenario, **as_saved | given)
    check(entry, where, _RUN_KEYS, needed=("board",))
    return _example(boards[entry["board"]], **given)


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


def _board(entry: dict[str, Any], where: str, sources: Sources) -> Scenario:
    if not isinstance(entry, dict):
        raise InputError(f"{where} is no table of keys. Write it as {{ preset = … }}, or under a heading of its own.")
    if saved := sources.named_by(entry, where):
        return saved.scenario
    match entry:
        case {"preset": name}:
            if name not in PRESETS:
                raise InputError(f"{where} names no preset of ours. Use one of: {', '.join(PRESETS)}.")
            return PRESETS[name]()
        case {"staircase": size}:
            return staircase(size)
        case {"decoys": clients}:
            return decoys(clients)
        case {"tree": height}:
            return lower_bound_tree(height)
        case {"sets": _}:
            check(entry, where, {each.name: object for each in fields(SetCover)}, needed=("costs", "needs"))
            return from_set_cover(SetCover(**entry))
    if "clients" not in entry:
        raise InputError(f"{where} has no “preset”, “file”, “link” or “clients”. Add one of these.")
    clients = []
    for client in entry["clients"]:
        if "costs" in client:  # TOML has no null
            client["costs"] = [None if cost == float("inf") else cost for cost in client["costs"]]
        clients += client.pop("repeat", 1) * [client]
    return from_document({"format": FORMAT, "version": VERSION, **entry, "clients": clients})


def _example(
    scenario: Scenario,
    k: int | None = None,
    costs: object = None,
    order: str = "given",
    plan: str = "",
    **settings: Any,
) -> Example:
    scenario = replace(scenario, k=k or scenario.k, costs=cost_model(costs) if costs else scenario.costs)
    if plan:
        scenario = plans.plan(scenario, forecast(scenario, plan, settings.get("seed", 0)))
    return Example(reorder(scenario, order, seed=settings.get("seed", 0)), **settings)
