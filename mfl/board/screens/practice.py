"""Practice, under Lessons: one exercise, its marking, and the sheets to print."""

import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import count
from typing import Annotated

from msgspec import Meta

from mfl.algorithms.registry import title
from mfl.board.controls import MAX_SEED
from mfl.board.parts import (
    Box,
    Button,
    Canvas,
    Choice,
    Columns,
    Dialog,
    Done,
    Download,
    Field,
    Fold,
    Html,
    Number,
    Part,
    Parts,
    Several,
    Text,
    plain,
)
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Cue, Marks, Partial, Picture, Words
from mfl.board.screens import runs
from mfl.board.screens.lesson import LessonView, lesson_list
from mfl.board.screens.screen import Screen
from mfl.board.screens.steps import Steps
from mfl.board.state import RunSettings, State, View
from mfl.charts.tables import table
from mfl.lessons.exercises import sheets
from mfl.lessons.exercises.exercise import Exercise
from mfl.lessons.exercises.topics import TOPICS, Topic, exercise, place
from mfl.model.validation import InputError
from mfl.scenarios.edits import extent

ALL = "all"
_TITLES = {name: topic.title for name, topic in TOPICS.items()}
_EXERCISE = "exercise "  # before an exercise's name, among the visitor's answers
_drawn = lru_cache(maxsize=256)(exercise)


@dataclass(frozen=True)
class Attempt(View):
    series: Annotated[int, Meta(ge=0, le=MAX_SEED)] = 0
    topic: str = ALL
    exercise: Annotated[int, Meta(ge=0, le=MAX_SEED)] = 0  # its number; 0 until the visitor has begun
    answer: str = ""  # an exercise's name, a colon, and what was typed for it

    @property
    def number(self) -> int:
        return self.exercise or 1

    @property
    def topics(self) -> tuple[str, ...]:
        return (self.topic,) if self.topic in TOPICS else tuple(TOPICS)

    @property
    def name(self) -> str:
        """The same for an exercise among all topics and among its own."""
        topic, lap = place(self.number, self.topics)
        return f"{self.series}.{topic}.{lap}"

    @property
    def drawn(self) -> tuple[Topic, Exercise]:
        return _drawn(self.series, self.number, self.topics)

    @property
    def typed(self) -> str:
        name, _, typed = self.answer.partition(":")
        return typed if name == self.name else ""

    @property
    def meant(self) -> str | float | None:
        with suppress(InputError):
            return self.drawn[1].read(self.typed)
        return None


class Practice(Screen):
    name, page, views = "practice", "lessons", (LessonView, Attempt)

    @property
    def attempt(self) -> Attempt:
        return self.workspace.view(Attempt)

    @property
    def state(self) -> State:
        run = self.attempt.drawn[1].trace
        return State.at_end(run.scenario, RunSettings(run.algorithm, run.seed, run.options))

    def cue(self) -> Cue:
        return Cue(self.state.cursor, self.attempt.name, None, self.attempt.name)

    def move_cursor(self, cursor: int) -> None:
        """An exercise has no player."""

    def resume(self) -> None:
        """Begin with the first exercise that this browser has not answered."""
        if not self.attempt.exercise and _EXERCISE + self.attempt.name in self.workspace.answers:
            self._go_on()

    def _go_on(self, after: int | None = None) -> None:
        attempt, answers = self.attempt, self.workspace.answers
        numbers = count((attempt.number if after is None else after) + 1)
        number = next(n for n in numbers if _EXERCISE + replace(attempt, exercise=n).name not in answers)
        self.workspace.set(Attempt, exercise=number)

    def _choose(self, name: str, value: object) -> None:
        self.workspace.set(Attempt, **{name: value})
        self._go_on(after=0)

    def _answer(self, asked: Attempt, typed: str) -> None:
        self.workspace.set(Attempt, exercise=asked.number, answer=f"{asked.name}:{typed}")
        if (meant := self.attempt.meant) is not None:
            self.workspace.answers.setdefault(_EXERCISE + asked.name, asked.drawn[1].is_right(meant))

    def sidebar(self) -> Parts:
        attempt, answers = self.attempt, self.workspace.answers
        topic = attempt.topic if attempt.topic in TOPICS else ALL
        parts: list[Part] = [
            lesson_list(self.workspace),
            Choice("Topic", topic, {ALL: "All topics", **_TITLES}, partial(self._choose, "topic")),
            Number("Seed", attempt.series, partial(self._choose, "series"), 0, MAX_SEED),
            Button("Print sheets", self._sheets, wide=True),
        ]
        if marks := [right for name, right in answers.items() if name.startswith(_EXERCISE)]:
            parts.append(Box([Text(f"**Your score: {sum(marks)} of {len(marks)} right**", markdown=True)], "score"))
        if answers:
            parts.append(Button("Forget my answers", self.workspace.forget_answers, wide=True))
        return parts

    def _sheets(self) -> Dialog:
        """It opens as it was left, since a lecturer may come back for more of the same batch."""
        return self.results.kept("sheets", None, _Sheets)

    def body(self) -> Parts:
        attempt = self.attempt
        topic, one = attempt.drawn
        words = [
            Text(f"{attempt.number}. {topic.title}", "heading"),
            Text(topic.rule),
            Box([Text(f"{plain(one.given)} **{plain(one.question)}**", markdown=True)], "reading"),
            *(self._question(attempt) if attempt.meant is None else self._marking(one, attempt.meant)),
        ]
        return [Columns([Box(words), Box([Box([Html(table(*one.table))], "prices"), Canvas()])], [1.15, 1])]

    def _question(self, attempt: Attempt) -> Parts:
        one, skip = attempt.drawn[1], Button("Skip", self._go_on, "tertiary", shortcut="N")
        if one.choices:
            buttons = [Button(choice, partial(self._answer, attempt, choice)) for choice in one.choices]
            return [Box(buttons, "choices", "row"), skip]
        field = Field("Your answer", attempt.typed, partial(self._answer, attempt))
        form = Box([field, Button("Check", lambda: None, "primary")], f"answer {attempt.name}", "form")
        try:
            if attempt.typed:
                one.read(attempt.typed)
        except InputError as refusal:
            return [form, Text(str(refusal), "error"), skip]
        return [form, skip]

    def _marking(self, one: Exercise, meant: str | float) -> Parts:
        verdict = Text(f"Right: {one.key}.", "success")
        if not (right := one.is_right(meant)):
            verdict = Text(f"Not so: you said {one.written(meant)}. The answer: {one.key}.", "warning")
        working = Text("\n".join(f"1. {plain(line)}" for line in one.working), markdown=True)
        onward = [Button("Next exercise", self._go_on, "primary", shortcut="N")]
        if not one.offline:
            onward.append(Button("Open in Step by step", self._to_steps))
        return [verdict, Fold("The steps", [working], "closed" if right else "open"), Box(onward, look="row")]

    def _to_steps(self) -> Done:
        self.workspace.open(self.state.scenario, "From an exercise", self.state.run)
        return Done(page=Steps.page, linked=True)

    def picture(self) -> Picture:
        one, asking = self.attempt.drawn[1], self.attempt.meant is None
        scenario = one.trace.scenario
        board = Board(scenario, extent(scenario, snug=True))
        if one.offline:
            panel = board.bare("The board") if asking else board.optimum(runs.OPTIMUM, self.optima())
            panel = replace(panel, marks=Marks(finished=True))
        else:
            marks = Marks(partial=Partial((), ()) if asking else None)
            panel = replace(board.online(title(one.trace.algorithm), one.trace), marks=marks, figure="")
        credit = "Distances follow the grid." if scenario.costs.metric else ""
        legend = {"open": "open", "closed": "closed", "client": "client"}
        return Picture([panel], reserve=230, words=Words(sentence=False, legend=legend, credit=credit))


class _Sheets(Dialog):
    title = "Print sheets"

    def __init__(self) -> None:
        self.topics: Sequence[str] = list(TOPICS)
        self.count, self.seed = 30, secrets.randbelow(10**6)  # so that no student can guess the key

    def parts(self) -> Parts:
        tip = "The same seed and topics give the same sheets."
        numbers = [
            Number("Sheets", self.count, self.sets("count"), 1, sheets.MOST_SHEETS),
            Number("Seed of the sheets", self.seed, self.sets("seed"), 0, MAX_SEED, help=tip),
        ]
        return [
            Several("Topics", self.topics, _TITLES, self.sets("topics")),
            Box(numbers, look="row"),
            Button("Download sheets and key", self._download, "primary"),
            Text(
                "Open each file in a browser, and print it. Practice with the same seed shows the same exercises.",
                "caption",
            ),
        ]

    def _download(self) -> Download:
        name, content = sheets.download(self.seed, self.count, self.topics)
        return Download(name, lambda: content)
