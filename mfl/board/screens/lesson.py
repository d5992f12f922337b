"""A lesson's board, and where a visitor is in the lesson."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Literal

from mfl.algorithms.explanation import explain
from mfl.algorithms.registry import title
from mfl.board.pictures.diagrams import sets_panel, step_marks, step_panel
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Marks, Panel, Picture
from mfl.board.screens import runs
from mfl.board.screens.screen import Screen
from mfl.board.workspace import Workspace
from mfl.lessons.facts import Facts, filled
from mfl.lessons.reader import Lesson, lesson_files, read_lesson
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.optimum import solve, solve_prefixes
from mfl.scenarios.edits import extent
from mfl.scenarios.multicover import SetCover, to_set_cover

_MOST_PRICES = 6  # links whose costs can all stand on the board


@lru_cache(maxsize=64)
def _lesson(path: Path, changed: float) -> Lesson:
    return read_lesson(path)


@lru_cache(maxsize=64)
def _facts(path: Path, changed: float) -> dict[str, Facts]:
    return {name: Facts(example) for name, example in _lesson(path, changed).runs.items()}


def readable() -> dict[str, Lesson]:
    found = {}
    for name, path in lesson_files().items():
        with suppress(InputError):
            found[name] = _lesson(path, path.stat().st_mtime)
    return found


def titles() -> dict[str, str]:
    """A lesson that cannot be read is listed under its file's name, and says why when chosen."""
    known, files = readable(), enumerate(lesson_files().items(), 1)
    return {name: f"{n}. {known[name].title if name in known else path.name}" for n, (name, path) in files}


def facts_of(name: str) -> dict[str, Facts]:
    path = lesson_files()[name]
    return _facts(path, path.stat().st_mtime)


class Place:
    """Where a visitor is in a lesson. The view keeps it as "lesson.screen.answer"."""

    def __init__(self, workspace: Workspace) -> None:
        files = lesson_files()
        name = workspace.viewed("lesson", list(files))
        path, names = files[name], [*files, None]
        self.following = names[names.index(name) + 1]
        self._workspace, self.name = workspace, name
        self.lesson, self.facts = _lesson(path, path.stat().st_mtime), _facts(path, path.stat().st_mtime)
        places = {
            f"{name}.{number}.{answer}": (number, answer)
            for number, screen in enumerate(self.lesson.screens)
            for answer in (None, *range(len(screen.choices)))
        }
        self.number, self.answer = places.get(workspace.view.get("screen", ""), (0, None))
        self.screen = self.lesson.screens[self.number]
        self.asking = bool(self.screen.choices) and self.answer is None
        first = self.screen.show[0].partition(".")[0]
        self.example, self.trace = self.lesson.runs[first], self.facts[first].trace

    def go(self, number: int, answer: int | None = None) -> None:
        self._workspace.note("screen", f"{self.name}.{number}.{answer}")

    def table(self) -> Workspace:
        """The workspace that holds this screen's cursor; the visitor's own board stays as it is."""
        longest = max(
            (self.lesson.runs[name.partition(".")[0]].scenario for name in self.screen.show),
            key=lambda s: len(s.clients),
        )

        def make() -> Workspace:
            table, start = Workspace(longest), self.screen.cursor
            table.algorithm, table.seed, table.options = (
                self.example.algorithm,
                self.example.seed,
                dict(self.example.options),
            )
            if self.asking or self.screen.step is not None or not self.screen.choices:
                table.seek(len(longest.clients) if start is None else start)
            else:
                end = len(longest.clients) if self.screen.reveal_cursor is None else self.screen.reveal_cursor
                table.seek(end, rush_from=start or 0)
            return table

        return self._workspace.side("lesson", (self.lesson, self.number, self.answer), make)


class LessonScreen(Screen):
    name = "lesson"

    @property
    def place(self) -> Place:
        return Place(self.workspace)

    @property
    def table(self) -> Workspace:
        return self.place.table()

    def picture(self) -> Picture:
        place = self.place
        table, screen = place.table(), place.screen
        step = screen.step if place.answer is None or screen.reveal_step is None else screen.reveal_step
        panels = [_panel(place, table, name, step) for name in screen.show]
        told: str | Literal[False] | None = " " if place.asking else None
        if step is not None:
            told = explain(place.trace, table.cursor - 1).step(step).text
        elif sum(panel.run is not None for panel in panels) != 1:
            told = False
        moving = step is None
        return Picture(panels, None if moving else 1, player=moving, locked=place.asking, future=moving, sentence=told)

    def exported(self) -> tuple[str, Trace]:
        place = self.place
        return filled(place.example.title, place.facts) or title(place.example.algorithm), place.trace


def _panel(place: Place, table: Workspace, shown: str, step: int | None) -> Panel:
    name, _, view = shown.partition(".")
    example, trace = place.lesson.runs[name], place.facts[name].trace
    scenario, board = example.scenario, Board(example.scenario, extent(example.scenario, snug=True))
    heading = filled(example.title, place.facts) or title(example.algorithm)
    if view in ("sets", "groups"):
        return _sets(place, name) if view == "sets" else _groups(place, name)
    if step is not None and view != "optimum":
        explanation = explain(trace, table.cursor - 1)
        if view == "state":
            return step_panel(trace, table.cursor, explanation, step)
        return replace(
            board.online(heading, trace), marks=step_marks(trace, table.cursor, explanation, step), figure=""
        )
    best = table.solver.ask(f"{table.id}/{name}", scenario, table.cursor)
    marks = Marks(priced=scenario.matrix.size <= _MOST_PRICES)
    if view == "optimum":
        named = name not in place.screen.show and example.title
        return replace(board.optimum(f"Optimum, {heading}" if named else runs.OPTIMUM, best), marks=marks)
    return replace(board.online(heading, trace, best, gauges=True), marks=marks)


def _sets(place: Place, name: str) -> Panel:
    """Each facility as the set of the clients that it reaches."""
    scenario = place.lesson.runs[name].scenario
    members = [(column < float("inf")).nonzero()[0].tolist() for column in scenario.matrix.T]
    cover = SetCover(members, scenario.opening_costs.tolist(), scenario.needs.tolist())
    return sets_panel(
        cover, [f"set {name}" for name in scenario.names], [best.open for best in solve_prefixes(scenario)]
    )


def _groups(place: Place, name: str) -> Panel:
    """Each facility with each group of clients as a set."""
    scenario = place.lesson.runs[name].scenario
    cover, chosen = to_set_cover(scenario), []
    sets = list(zip(cover.owners or (), map(set, cover.sets), strict=True))
    for count in range(len(scenario.clients) + 1):
        links = solve(scenario.prefix(count)).solution(scenario.prefix(count)).connections if count else ()
        chosen.append([n for n, (j, group) in enumerate(sets) if group == {i for i, js in enumerate(links) if j in js}])
    return sets_panel(cover, [f"from {scenario.names[j]}" for j, _ in sets], chosen)
