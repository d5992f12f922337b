"""A lesson's screens, and their boards."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Literal

from mfl.algorithms.explanation import explain
from mfl.algorithms.registry import title
from mfl.board.pictures.blocks import blocks_of
from mfl.board.pictures.diagrams import sets_panel, step_marks, step_panel
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Cue, Marks, Panel, Picture, Player, Words
from mfl.board.pictures.proofs import PROOF_LEGEND, figure_panel, proof_marks
from mfl.board.screens import runs
from mfl.lessons.facts import Facts, filled, on_screen
from mfl.lessons.reader import Example, Lesson, Screen, lesson_files, read_lesson
from mfl.model.validation import InputError
from mfl.optimum import Subscription, solve, solve_prefixes
from mfl.scenarios.edits import extent
from mfl.scenarios.multicover import SetCover, to_set_cover

_MOST_PRICES = 6  # links whose costs can all stand on the board


@lru_cache(maxsize=64)
def _lesson(path: Path, changed: tuple[float, ...]) -> Lesson:
    return read_lesson(path)


@lru_cache(maxsize=64)
def _facts(path: Path, changed: tuple[float, ...]) -> dict[str, Facts]:
    return {name: Facts(example) for name, example in _lesson(path, changed).runs.items()}


def _changed(path: Path) -> tuple[float, ...]:
    """When a lesson and the files that it names were last written."""
    own = (path.stat().st_mtime,)
    return own + tuple(file.stat().st_mtime if file.exists() else 0 for file in _lesson(path, own).files)


def readable() -> dict[str, Lesson]:
    found = {}
    for name, path in lesson_files().items():
        with suppress(InputError):
            found[name] = _lesson(path, _changed(path))
    return found


def titles() -> dict[str, str]:
    """A lesson that cannot be read is listed under its file's name, and says why when chosen."""
    known, files = readable(), enumerate(lesson_files().items(), 1)
    return {name: f"{n}. {known[name].title if name in known else path.name}" for n, (name, path) in files}


@dataclass(frozen=True)
class Place:
    """A screen of the lesson of that `name`, and the `answer` given to its question."""

    name: str = ""
    number: int = 0
    answer: int | None = None

    @classmethod
    def parse(cls, text: str) -> "Place":
        name, number, answer = text.rsplit(".", 2)
        return cls(name, int(number), None if answer == "None" else int(answer))

    def __str__(self) -> str:
        return f"{self.name}.{self.number}.{self.answer}"

    @property
    def _file(self) -> tuple[Path, tuple[float, ...]]:
        path = lesson_files()[self.name]
        return path, _changed(path)

    @property
    def lesson(self) -> Lesson:
        return _lesson(*self._file)

    @property
    def facts(self) -> dict[str, Facts]:
        return on_screen(_facts(*self._file), self.screen)

    @property
    def exists(self) -> bool:
        return 0 <= self.number < len(self.lesson.screens) and self.answer in (None, *range(len(self.screen.choices)))

    @property
    def screen(self) -> Screen:
        return self.lesson.screens[self.number]

    @property
    def asking(self) -> bool:
        return bool(self.screen.choices) and self.answer is None

    @property
    def first_run(self) -> str:
        return self.screen.show[0].partition(".")[0]

    @property
    def example(self) -> Example:
        return self.lesson.runs[self.first_run]

    @property
    def last(self) -> int:
        """The number of clients in the longest run on show."""
        shown = (self.lesson.runs[name.partition(".")[0]] for name in self.screen.show)
        return max((len(example.scenario.clients) for example in shown), default=0)

    @property
    def can_play(self) -> bool:
        return not self.asking and self.screen.step is None and self.screen.proof is None

    @property
    def cue(self) -> Cue:
        """Where the board stands at first. An answer plays it on from there."""
        screen, name = self.screen, str(self)
        if self.can_play and screen.choices:
            end = self.last if screen.reveal_cursor is None else screen.reveal_cursor
            return Cue(end, name, screen.cursor or 0, name)
        return Cue(self.last if screen.cursor is None else screen.cursor, name, None, name)


def lesson_picture(place: Place, cursor: int, solver: Subscription) -> Picture:
    screen = place.screen
    step = screen.step if place.answer is None or screen.reveal_step is None else screen.reveal_step
    panels = [_panel(place, name, step, cursor, solver) for name in screen.show]
    if step is not None:
        told = explain(place.facts[place.first_run].trace, cursor - 1).step(step).text
        return Picture(panels, columns=1, words=Words(sentence=told))
    if screen.proof is not None:
        return Picture(panels, columns=1, words=Words(sentence=False, legend=PROOF_LEGEND))
    sentence: str | Literal[False] | None = " " if place.asking else None
    nameless = blocks_of(place.example.scenario)  # a sentence would name facilities that the board does not
    if nameless or sum(panel.run is not None for panel in panels) != 1:
        sentence = False
    return Picture(panels, player=Player(locked=place.asking), future=True, words=Words(sentence=sentence))


def _panel(place: Place, shown: str, step: int | None, cursor: int, solver: Subscription) -> Panel:
    name, _, view = shown.partition(".")
    example, trace = place.lesson.runs[name], place.facts[name].trace
    scenario, board = example.scenario, Board(example.scenario, extent(example.scenario, snug=True))
    heading = filled(example.title, place.facts) or title(example.algorithm)
    if view in ("sets", "groups"):
        return _sets(place, name) if view == "sets" else _groups(place, name)
    if place.screen.proof is not None and f"{name}.proof" in place.screen.show and view in ("", "proof"):
        shown_step = place.facts[name].proof.steps[place.screen.proof]
        if view == "proof":
            return figure_panel(scenario, shown_step, trace.open)
        return replace(board.online(heading, trace), marks=proof_marks(shown_step))
    if step is not None and view != "optimum":
        explanation = explain(trace, cursor - 1)
        if view == "state":
            return step_panel(trace, cursor, explanation, step)
        return replace(board.online(heading, trace), marks=step_marks(trace, cursor, explanation, step), figure="")
    best = solver.ask(f"lesson {name}", scenario, cursor)
    marks = Marks(priced=scenario.matrix.size <= _MOST_PRICES)
    if view == "optimum":
        named = name not in place.screen.show and example.title
        return replace(board.optimum(f"Optimum, {heading}" if named else runs.OPTIMUM, best), marks=marks)
    return replace(board.online(heading, trace, best, gauges=not board.blocks), marks=marks)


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
