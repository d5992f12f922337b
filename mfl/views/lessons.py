"""One screen of a lesson: its words, its question, and its board."""

from functools import lru_cache
from pathlib import Path

import streamlit as st

from mfl.algorithms.explanation import explain
from mfl.algorithms.registry import title
from mfl.board.pictures.diagrams import sets_panel, step_marks, step_panel
from mfl.board.pictures.panels import Board, Data
from mfl.board.workspace import Workspace
from mfl.lessons.facts import Facts, evaluate, filled
from mfl.lessons.reader import Lesson, Screen, lesson_files, read_lesson
from mfl.model.validation import InputError
from mfl.optimum import solve, solve_prefixes, watch
from mfl.scenarios.edits import extent
from mfl.scenarios.multicover import SetCover, to_set_cover
from mfl.views.shared import page, runs
from mfl.views.shared.stage import Stage

_MOST_PRICES = 6  # links whose costs can all stand on the board


@lru_cache(maxsize=64)
def _lesson(path: Path, changed: float) -> Lesson:
    return read_lesson(path)


@lru_cache(maxsize=64)
def _facts(path: Path, changed: float) -> dict[str, Facts]:
    return {name: Facts(example) for name, example in _lesson(path, changed).runs.items()}


def titles() -> dict[str, str]:
    """A lesson that cannot be read is listed under its file's name, and says why when chosen."""
    found = {}
    for number, (name, path) in enumerate(lesson_files().items(), 1):
        try:
            heading = _lesson(path, path.stat().st_mtime).title
        except InputError:
            heading = path.name
        found[name] = page.plain(f"{number}. {heading}")
    return found


class Place:
    """Where a visitor is in a lesson. The view keeps it as "lesson.screen.answer"."""

    def __init__(self, workspace: Workspace, name: str) -> None:
        path, names = lesson_files()[name], [*lesson_files(), None]
        self.following = names[names.index(name) + 1]
        self._workspace, self._name = workspace, name
        self.lesson, self.facts = _lesson(path, path.stat().st_mtime), _facts(path, path.stat().st_mtime)
        places = {
            f"{name}.{number}.{answer}": (number, answer)
            for number, screen in enumerate(self.lesson.screens)
            for answer in (None, *range(len(screen.choices)))
        }
        self.number, self.answer = places.get(workspace.view.get("screen", ""), (0, None))
        self.screen: Screen = self.lesson.screens[self.number]
        self.asking = bool(self.screen.choices) and self.answer is None
        self.example = self.lesson.runs[self.screen.show[0].partition(".")[0]]

    def go(self, number: int, answer: int | None = None) -> None:
        self._workspace.view["screen"] = f"{self._name}.{number}.{answer}"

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
                table.seek(len(longest.clients), rush_from=start or 0)
            return table

        return page.kept("lesson", (self.lesson, self.number, self.answer), make)


def words(workspace: Workspace, place: Place) -> None:
    screen, facts, last = place.screen, place.facts, len(place.lesson.screens) - 1
    st.subheader(page.plain(place.lesson.title), anchor=False)
    with st.container(key="reading", gap="xsmall"):
        if place.answer is None:
            st.markdown(filled(screen.text, facts))
        if screen.question:
            st.markdown(f"**{filled(screen.question, facts)}**")
        if place.answer is None:
            for n, choice in enumerate(screen.choices):
                label, key = f"{n + 1}\\. {filled(choice.text, facts)}", str(n + 1) if n < 9 else None
                st.button(
                    label, f"choice-{n}", on_click=place.go, args=(place.number, n), shortcut=key, width="stretch"
                )
        else:
            right = [filled(choice.text, facts) for choice in screen.choices if evaluate(choice.when, facts)]
            if evaluate(screen.choices[place.answer].when, facts):
                st.success(f"Right: {filled(screen.choices[place.answer].text, facts)}")
            else:
                st.warning(f"Not so. The answer: {' '.join(right)}")
            st.markdown(filled(screen.reveal, facts))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        back = place.number - (place.answer is None)
        st.button("Back", on_click=place.go, args=(back,), shortcut="P", disabled=back < 0)
        if place.number < last or place.asking:
            st.button(
                "Next", on_click=place.go, args=(place.number + 1,), shortcut="N", type="primary", disabled=place.asking
            )
        elif place.following:
            st.button("Next lesson", on_click=workspace.view.update, args=[{"lesson": place.following}], shortcut="N")
        st.markdown(f"{place.number + 1} of {last + 1}", width="content")
    if place.number == last and not place.asking and st.button("Open in the Playground", shortcut="O", type="primary"):
        example = place.example
        workspace.open(
            example.scenario,
            name="From a lesson",
            algorithm=example.algorithm,
            seed=example.seed,
            options=example.options,
        )
        st.switch_page("pages/playground.py")


def board(place: Place) -> None:
    table, screen = place.table(), place.screen
    stage = Stage("lesson", table)
    step = screen.step if place.answer is None or screen.reveal_step is None else screen.reveal_step
    panels = [_panel(place, table, name, step) for name in screen.show]
    told: str | bool | None = False if sum("run" in panel for panel in panels) != 1 else " " if place.asking else None
    if step is not None:
        told = explain(place.facts[screen.show[0].partition(".")[0]].trace, table.cursor - 1).step(step).text
    stage.show(
        panels,
        player=step is None,
        locked=place.asking,
        future=step is None,
        columns=None if step is None else 1,
        sentence=told,
    )


def _panel(place: Place, table: Workspace, shown: str, step: int | None) -> Data:
    name, _, view = shown.partition(".")
    example, trace = place.lesson.runs[name], place.facts[name].trace
    scenario, board = example.scenario, Board(example.scenario, extent(example.scenario, snug=True))
    heading = filled(example.title, place.facts) or title(example.algorithm)
    if view in ("sets", "groups"):
        return _sets(place, name) if view == "sets" else _groups(place, name)
    if step is not None and view != "optimum":
        explanation = explain(trace, table.cursor - 1)
        if view == "state":
            return step_panel(scenario, explanation, step)
        return {**board.online(heading, trace), "marks": step_marks(scenario, explanation, step), "figure": ""}
    best = watch(f"{table.id}/{name}", scenario, table.cursor)
    marks = {"priced": scenario.matrix.size <= _MOST_PRICES}
    if view == "optimum":
        named = name not in place.screen.show and example.title
        return {**board.optimum(f"Optimum, {heading}" if named else runs.OPTIMUM, best), "marks": marks}
    return {**board.online(heading, trace, best), "marks": marks}


def _sets(place: Place, name: str) -> Data:
    """Each facility as the set of the clients that it reaches."""
    scenario = place.lesson.runs[name].scenario
    members = [(column < float("inf")).nonzero()[0].tolist() for column in scenario.matrix.T]
    cover = SetCover(members, scenario.opening_costs.tolist(), scenario.needs.tolist())
    return sets_panel(
        cover, [f"set {name}" for name in scenario.names], [best.open for best in solve_prefixes(scenario)]
    )


def _groups(place: Place, name: str) -> Data:
    """Each facility with each group of clients as a set."""
    scenario = place.lesson.runs[name].scenario
    cover, chosen = to_set_cover(scenario), []
    sets = list(zip(cover.owners or (), map(set, cover.sets), strict=True))
    for count in range(len(scenario.clients) + 1):
        links = solve(scenario.prefix(count)).solution(scenario.prefix(count)).connections if count else ()
        chosen.append([n for n, (j, group) in enumerate(sets) if group == {i for i, js in enumerate(links) if j in js}])
    return sets_panel(cover, [f"from {scenario.names[j]}" for j, _ in sets], chosen)
