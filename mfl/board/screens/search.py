"""The Bad inputs page: a search for a small input on which an algorithm does badly."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from threading import BoundedSemaphore
from typing import Annotated, Any

import numpy as np
from cachetools import LRUCache
from msgspec import Meta

from mfl.algorithms.registry import BUILT_IN, find, title
from mfl.analysis.search import climbing
from mfl.analysis.search.drafts import Space
from mfl.analysis.search.judge import FailedRunError, Judge
from mfl.analysis.search.search import USUAL_CLIENTS, USUAL_FACILITIES, USUAL_TRIES, BadInput, climb_until, conclude
from mfl.board import controls
from mfl.board.dialogs import sharing
from mfl.board.jobs import Job
from mfl.board.parts import Box, Button, Canvas, Columns, Done, Fold, Html, Number, Part, Parts, Progress, Text, Toggle
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Cue, Picture, Player, Score, Words
from mfl.board.screens import runs
from mfl.board.screens.screen import Screen
from mfl.board.state import State, View
from mfl.board.workspace import Workspace
from mfl.charts.bad_input import cost_table, details, headline, remarks
from mfl.charts.tables import table
from mfl.model.costs import Matrix
from mfl.model.scenario import Client, Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.model.words import counted, times
from mfl.scenarios.edits import extent

MOST_FACILITIES, MOST_CLIENTS, MOST_TRIES = 20, 60, 50_000
_SLOW_RUN = 2.0  # seconds
_ABOVE_BOARD = 52  # pixels
_NEAR, _MARGIN = 7.0, np.array([[-8.0], [8.0]])  # on a plane of side 100
_NAME = "A bad input"
_turns = BoundedSemaphore(2)  # a whole class may press Search at once, and each search slows every board
_ABOUT = (
    "The search varies the facilities, their costs, the clients and their order, to raise an algorithm's cost over the "
    "exact optimum. Then it shrinks the worst input until a person can read it. Choose a question, or set up your own "
    "on the left and press **Search**."
)


@dataclass(frozen=True)
class SearchView(View):
    """With the run's algorithm, options and seed, this fixes the result."""

    search_k: Annotated[int, Meta(ge=1, le=MOST_FACILITIES)] = 1
    most_facilities: Annotated[int, Meta(ge=1, le=MOST_FACILITIES)] = USUAL_FACILITIES
    most_clients: Annotated[int, Meta(ge=1, le=MOST_CLIENTS)] = USUAL_CLIENTS
    any_costs: bool = False
    any_needs: bool = False
    tries: Annotated[int, Meta(ge=1, le=MOST_TRIES)] = USUAL_TRIES
    searched: Annotated[int, Meta(ge=0, le=MOST_TRIES)] = (
        0  # the tries that count: none before Search, fewer after Stop
    )
    seen: Annotated[int, Meta(ge=0)] | None = None  # the cursor; None is the end


_QUESTIONS = {
    "How badly can greedy do?": ("greedy", SearchView()),
    "Where does the paper's metric algorithm fail?": ("metric-primal-dual", SearchView(search_k=2)),
    "Does k-primal-dual keep its bound?": ("k-primal-dual", SearchView(search_k=2)),
    "What if links are missing?": ("k-primal-dual", SearchView(any_costs=True)),
}


def search_like(workspace: Workspace, clients: int) -> Done:
    """Start a search with the board's algorithm and k, and go to its page."""
    k = min(workspace.scenario.k, MOST_FACILITIES - 1)
    view = SearchView(k, max(USUAL_FACILITIES, k + 1), min(clients, MOST_CLIENTS), searched=USUAL_TRIES)
    workspace.view_history(SearchView).now = view
    return Done(page="search")


@dataclass(eq=False)
class _Search:
    """What is known of one search, whatever its number of tries. Its jobs write here, and the page reads."""

    space: Space
    seed: int
    newest: climbing.Progress = field(default_factory=climbing.Progress)
    judge: Judge | None = None  # of the newest job
    queued: bool = False
    climbed: dict[int, climbing.Progress] = field(default_factory=dict)  # by tries
    found: dict[int, BadInput] = field(default_factory=dict)

    def in_turn(self, work: Callable[[int, Job[None]], None], tries: int, job: Job[None]) -> None:
        """A plug-in takes no turn, since it might never give it back."""
        if self.space.kind not in BUILT_IN:
            return work(tries, job)
        while not _turns.acquire(timeout=0.1):
            self.queued = True
            if job.stopped:
                return None
        self.queued = False
        try:
            return work(tries, job)
        finally:
            _turns.release()

    def climb(self, tries: int, job: Job[None]) -> None:
        self.judge = judge = Judge(self.space)
        for progress in climb_until(judge, self.seed, tries):
            if job.stopped:
                return
            self.newest = progress
        self.climbed[tries] = progress

    def shrink(self, tries: int, job: Job[None]) -> None:
        self.judge = judge = Judge(self.space)
        found = conclude(judge, self.seed, self.climbed[tries], lambda: job.stopped)
        if not job.stopped:
            self.found[tries] = found

    def after(self, tries: int) -> climbing.Progress:
        """Or as far as the climb has got."""
        return self.climbed.get(tries, self.newest)

    def slow_run(self) -> float:
        """How long the run under way has taken, if that is worth telling."""
        running = self.judge.running if self.judge else None
        taken = time.monotonic() - running[0] if running else 0.0
        return taken if taken > _SLOW_RUN else 0.0


class BadInputs(Screen):
    name = page = "search"
    views = (SearchView,)

    @property
    def view(self) -> SearchView:
        return self.workspace.view(SearchView)

    def _space(self) -> Space:
        view, run = self.view, self.workspace.state.run
        sizes = view.search_k, view.most_facilities, view.most_clients
        return Space(find(run.algorithm), *sizes, view.any_costs, view.any_needs and view.search_k > 1, run.options)

    def _search(self) -> _Search:
        """The last few are kept, so going back to one loses nothing."""
        searches: LRUCache[object, _Search] = self.results.kept("searches", None, lambda: LRUCache(12))
        run, settings = self.workspace.state.run, replace(self.view, tries=1, searched=0, seen=None)
        return searches.setdefault((run, settings), _Search(self._space(), run.seed))

    @property
    def state(self) -> State:
        """The result; until there is one, the worst input so far. The visitor's board stands in for none at all."""
        view, run = self.view, self.workspace.state.run
        if not view.searched or view.search_k > view.most_facilities:
            return self.workspace.state
        search = self._search()
        if found := search.found.get(view.searched):
            cursor = len(found.scenario.clients) if view.seen is None else view.seen
            return State(found.scenario, cursor, replace(run, seed=found.seed), _NAME)
        if worst := search.after(view.searched).worst:
            return State.at_end(self.results.kept("worst so far", worst.key, worst.scenario), run, _NAME)
        return self.workspace.state

    # What the visitor does.

    def _change(self, **settings: Any) -> None:
        """A result is always that of the settings beside it, so a change takes it away until Search."""
        self.workspace.set(SearchView, **settings, searched=0, seen=None)

    def _sets(self, name: str) -> Callable[[object], None]:
        return lambda value: self._change(**{name: value})

    def _choose(self, algorithm: str) -> None:
        self.workspace.set_run(self.workspace.state.run.using(algorithm))
        self._change()

    def _start(self) -> None:
        self._search().newest = climbing.Progress()
        self.workspace.set(SearchView, searched=self.view.tries, seen=None)

    def _ask(self, algorithm: str, view: SearchView) -> None:
        self._choose(algorithm)
        self.workspace.view_history(SearchView).now = view
        self._start()

    def _stop(self) -> None:
        """The tries so far become those that count, so the link gives this same result."""
        search = self._search()
        if self.view.searched in search.climbed:  # it ended on the way to the button
            return
        progress = search.newest
        search.climbed[progress.tries] = progress
        self.workspace.set(SearchView, searched=progress.tries if progress.worst else 0)

    def _open(self, scenario: Scenario, seed: int, page: str) -> Done:
        self.workspace.open(scenario, _NAME, replace(self.workspace.state.run, seed=seed))
        return Done(page=page)

    def move_cursor(self, cursor: int) -> None:
        self.workspace.set(SearchView, seen=cursor)

    # What the page shows.

    def sidebar(self) -> Parts:
        view, algorithm = self.view, self.workspace.state.run.algorithm
        sizes = [
            Number("Most facilities", view.most_facilities, self._sets("most_facilities"), 1, MOST_FACILITIES),
            Number("Most clients", view.most_clients, self._sets("most_clients"), 1, MOST_CLIENTS),
        ]
        tries = Number("Tries", view.tries, self._sets("tries"), 1, MOST_TRIES, step=1000)
        needs = Toggle("Some need fewer than k", view.any_needs, self._sets("any_needs"), disabled=view.search_k == 1)
        return [
            controls.algorithms("Algorithm", algorithm, self._choose),
            Number("Connections per client, k", view.search_k, self._sets("search_k"), 1, MOST_FACILITIES),
            Columns([Box([size]) for size in sizes]),
            Toggle("Any costs, not distances", view.any_costs, self._sets("any_costs")),
            needs,
            Button("Search", self._start, "primary", wide=True),
            sharing.button(self),
            *controls.more(self.workspace, [algorithm], [tries], with_costs=False),
        ]

    def body(self) -> Parts:
        tries = self.view.searched
        if not tries:
            return self._offer()
        search = self._search()
        if found := search.found.get(tries):
            return self._result(search.space, found)
        shrinking = tries in search.climbed
        work = partial(search.in_turn, search.shrink if shrinking else search.climb, tries)
        job = self.results.job("search", (search, tries, shrinking), work, search.space.kind.id)
        if not job.wait():
            return self._under_way(search, tries, shrinking)
        try:
            job.result()
        except FailedRunError as error:
            see = partial(self._open, error.scenario, error.seed, "playground")
            return [Text(str(error), "error"), Button("Open that input in the Playground", see)]
        return self.body()

    def _offer(self) -> Parts:
        parts: list[Part] = [Text("Find where an algorithm does badly", "title"), Text(_ABOUT, markdown=True)]
        for question, (algorithm, view) in _QUESTIONS.items():
            what = f"{title(algorithm)}, with k = {view.search_k} and {'any costs' if view.any_costs else 'distances'}."
            button = Button(question, partial(self._ask, algorithm, view), wide=True)
            parts.append(Columns([Box([button]), Box([Text(what)])], [1, 1]))
        return parts

    def _under_way(self, search: _Search, tries: int, shrinking: bool) -> Parts:
        progress = search.after(tries)
        doing = "Shrinking the worst" if shrinking else f"Searching: {progress.tries:,}"
        told = "Waiting for other searches to end" if search.queued else f"{doing} of {counted(tries, 'try', 'tries')}"
        bar = Progress(min(1.0, progress.tries / tries), told)
        top = Box([bar, Button("Cancel", self._change) if shrinking else Button("Stop", self._stop)], look="row")
        if slow := search.slow_run():
            name = title(search.space.kind.id)
            return [top, Text(f"{name} has been on one input for {slow:.0f} s. It may be in an endless loop.", "info")]
        return [top, Canvas()] if progress.worst else [top]

    def _result(self, space: Space, found: BadInput) -> Parts:
        costs = Html(table(*cost_table(found.scenario), "What opening and connecting cost"))
        opens = partial(self._open, found.scenario, found.seed)
        row: Parts = [
            Progress(1.0, f"Finished: {counted(found.tries, 'try', 'tries')}"),
            Fold("The numbers", [costs, *map(Text, details(space, found))], "popover"),
            Button("Open in the Playground", partial(opens, "playground")),
            Button("Open in Proofs", partial(opens, "proofs")),
        ]
        alarm = [Text(found.alarm, "error")] if found.alarm else []
        return [*alarm, Box(row, look="row"), Canvas()]

    def picture(self) -> Picture:
        state, search, tries = self.state, self._search(), self.view.searched
        name, told = title(state.run.algorithm), []
        if found := search.found.get(tries):
            heading, told = headline(name, found), remarks(found)
            if found.seeds > 1:
                told.append(f"The board shows {'that' if found.alarm else 'a typical'} run, with seed {found.seed}.")
        else:
            about = "about " if search.space.kind.randomised else ""
            heading = f"So far, the worst is {about}{times(search.after(tries).ratio)} the optimum."
        if _hides_a_facility(state.scenario):
            told.append("Some facilities lie together, so the board shows links, not places.")
            board = Board(_as_links(state.scenario))
        else:
            board = Board(state.scenario, extent(state.scenario) + _MARGIN)
        panels = [replace(panel, board=board.bare("").board) for panel in runs.beside_optimum(self)]
        words = Words(headline=heading, credit=" ".join(told))
        return Picture(panels, player=Player(), score=Score(), future=True, words=words, reserve=_ABOVE_BOARD)

    def cue(self) -> Cue:
        state = self.state
        name = f"{self.workspace.id}/search/{state.scenario.fingerprint}"
        return Cue(state.cursor, name, ground=name)

    def exported(self) -> tuple[str, Trace]:
        if self.state is self.workspace.state:
            raise InputError("Nothing has been found yet, so that file holds the Playground's board.")
        return super().exported()


def _hides_a_facility(scenario: Scenario) -> bool:
    """Whether one would cover another on the plane, as it often does in a bad input."""
    places = scenario.facility_points
    apart = np.linalg.norm(places[:, None] - places, axis=2)[np.triu_indices(len(places), 1)]
    return bool((apart < _NEAR).any())


def _as_links(scenario: Scenario) -> Scenario:
    facilities = [replace(facility, x=None, y=None) for facility in scenario.facilities]
    clients = [Client(costs=row, k=client.k) for client, row in zip(scenario.clients, scenario.matrix, strict=True)]
    return Scenario(facilities, clients, scenario.k, Matrix())
