"""The Lessons page: one idea to a lesson, on a live board."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Annotated

from msgspec import Meta

from mfl.algorithms.registry import title
from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.parts import Box, Button, Canvas, Choice, Columns, Done, Part, Parts, Text, plain
from mfl.board.pictures.picture import Cue, Picture
from mfl.board.screens.lesson_boards import Place, lesson_picture, readable, titles
from mfl.board.screens.screen import Screen
from mfl.board.state import RunSettings, State, View
from mfl.board.workspace import Workspace
from mfl.lessons.facts import evaluate, filled
from mfl.lessons.reader import lesson_files, lesson_groups
from mfl.model.trace import Trace
from mfl.model.validation import InputError

PRACTICE = "practice"  # in the list of lessons


@dataclass(frozen=True)
class LessonView(View):
    lesson: str = ""  # the first, unless it names another
    screen: Place = field(default_factory=Place)
    watched: Annotated[int, Meta(ge=0)] | None = None  # the cursor, once the visitor has moved it


def lesson_list(workspace: Workspace) -> Choice:
    """Each has a tick once all its questions are answered."""
    names = {name: plain(words) for name, words in titles().items()}
    for name, lesson in readable().items():
        asked = {f"lesson {name}.{number}" for number, screen in enumerate(lesson.screens) if screen.choices}
        if asked and asked <= workspace.answers.keys():
            names[name] += " ✓"
    names[PRACTICE] = "**Practice**"
    chosen = workspace.view(LessonView).lesson
    groups = {**lesson_groups(), "Exercises": [PRACTICE]}
    return Choice(
        "Lesson", chosen if chosen in names else next(iter(names)), names, partial(_open, workspace), "radio", groups
    )


def _open(workspace: Workspace, name: str) -> None:
    workspace.set(LessonView, lesson=name, watched=None)


class LessonScreen(Screen):
    name, page, views = "lesson", "lessons", (LessonView,)

    @property
    def place(self) -> Place:
        view, files = self.workspace.view(LessonView), lesson_files()
        name = view.lesson if view.lesson in files else next(iter(files))
        return view.screen if view.screen.name == name and view.screen.exists else Place(name)

    @property
    def state(self) -> State:
        if not self.place.screen.show:
            return self.workspace.state
        example = self.place.example
        return State(example.scenario, self.cue().cursor, RunSettings(example.algorithm, example.seed, example.options))

    def cue(self) -> Cue:
        place, watched = self.place, self.workspace.view(LessonView).watched
        cue = replace(place.cue, name=f"{place}/{self.workspace.cues}")
        return cue if watched is None or not place.can_play else replace(cue, cursor=min(watched, place.last))

    def move_cursor(self, cursor: int) -> None:
        self.workspace.set(LessonView, watched=cursor)

    def picture(self) -> Picture:
        return lesson_picture(self.place, self.cue().cursor, self.results.solver)

    def exported(self) -> tuple[str, Trace]:
        place = self.place
        if not place.screen.show:
            raise InputError("This screen has no board.")
        heading = filled(place.example.title, place.facts) or title(place.example.algorithm)
        return heading, place.facts[place.first_run].trace

    def sidebar(self) -> Parts:
        return [lesson_list(self.workspace), sharing.button(self), controls.LINKED_CREDIT]

    def body(self) -> Parts:
        place = self.place
        words = [Text(place.lesson.title, "heading"), Box(self._reading(place), "reading"), *self._ways_on(place)]
        if not place.screen.show:
            return [Columns([Box(words), Box([])], [2, 1])]
        return [Columns([Box(words), Box([Canvas()])], [1, 1.85])]

    def _reading(self, place: Place) -> Parts:
        screen, facts = place.screen, place.facts
        set_up = Text(filled(screen.text, facts), markdown=True)
        parts: list[Part] = [Box([set_up], "set-up" if place.answer is None else "answered")]
        if screen.question:
            parts.append(Text(f"**{filled(screen.question, facts)}**", markdown=True))
        if place.answer is None:
            for n, choice in enumerate(screen.choices):
                label, key = f"{n + 1}\\. {filled(choice.text, facts)}", str(n + 1) if n < 9 else None
                parts.append(Button(label, partial(self._go, replace(place, answer=n)), shortcut=key, wide=True))
            return parts
        if _is_right(place):
            parts.append(Text(f"Right: {filled(screen.choices[place.answer].text, facts)}", "success", markdown=True))
        else:
            right = [filled(choice.text, facts) for choice in screen.choices if evaluate(choice.when, facts)]
            parts.append(Text(f"Not so. The answer: {' '.join(right)}", "warning", markdown=True))
        return [*parts, Text(filled(screen.reveal, facts), markdown=True)]

    def _ways_on(self, place: Place) -> Parts:
        count, names = len(place.lesson.screens), list(lesson_files())
        back = Place(place.name, place.number - 1 if place.answer is None else place.number)
        row: list[Part] = [Button("Back", partial(self._go, back), disabled=back.number < 0, shortcut="P")]
        at_end = place.number == count - 1 and not place.asking
        if not at_end:
            onward = partial(self._go, Place(place.name, place.number + 1))
            row.append(Button("Next", onward, "primary", disabled=place.asking, shortcut="N"))
        elif place.name != names[-1]:
            following = names[names.index(place.name) + 1]
            row.append(Button("Next lesson", partial(_open, self.workspace, following), shortcut="N"))
        steps = Box([*row, Text(f"{place.number + 1} of {count}")], look="row")
        playground = Button("Open in the Playground", self._to_playground, "primary", shortcut="O")
        return [steps, playground] if at_end and place.screen.show else [steps]

    def _go(self, place: Place) -> None:
        self.workspace.set(LessonView, screen=place, watched=None)
        if place.answer is not None:
            self.workspace.answers.setdefault(f"lesson {place.name}.{place.number}", _is_right(place))

    def _to_playground(self) -> Done:
        self.workspace.open(self.state.scenario, "From a lesson", self.state.run)
        return Done(page="playground")


def _is_right(place: Place) -> bool:
    return bool(evaluate(place.screen.choices[place.answer or 0].when, place.facts))
