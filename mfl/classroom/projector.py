"""The lecturer's board: the room's activity, and the buttons that move it on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Literal

from msgspec import Meta

from mfl.algorithms.registry import find, title
from mfl.board.edits import Edit, Erase
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Cue, Picture, Player, Score, Tools, Words
from mfl.board.screens import runs
from mfl.board.screens.lesson_boards import Place, lesson_picture
from mfl.board.screens.screen import Actions, Screen
from mfl.board.state import View
from mfl.board.workspace import Workspace
from mfl.classroom.activities.adversary import Adversary, rises
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote
from mfl.classroom.room import Room
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.words import counted, times
from mfl.optimum import Prefixes

_DUST = 1e-9  # a smaller rise of the ratio is only rounding


@dataclass(frozen=True)
class ClassView(View):
    """All else is the room's, which the server holds for the phones too."""

    room: str = ""
    code: Literal["large", "small"] = "large"
    erasing: str = ""  # the turn in which a click removes a client
    replay: Annotated[int, Meta(ge=0)] | None = None  # the cursor, once the lecturer has moved it


class Projector(Screen):
    """It holds the room's lock only to read, since the solver may keep it waiting and the phones must not."""

    name, page, views = "class", "class", (ClassView,)

    def __init__(self, workspace: Workspace, room: Room) -> None:
        super().__init__(workspace)
        self.room, self.note = room, partial(workspace.set, ClassView)
        with room.lock:
            room.projectors.add(workspace.results.solver)

    @property
    def view(self) -> ClassView:
        return self.workspace.view(ClassView)

    def _step(self) -> tuple[str, Callable[[], None]] | None:
        """What moves the activity on."""
        match self.room.activity:
            case Adversary() as game:
                return ("Close the turn", game.close_turn) if game.is_open else ("Open the next turn", game.next_turn)
            case Vote(revealed=False) as vote:
                return "Reveal the answer", vote.reveal
            case Contest(over=False) as contest:
                return "Next client" if contest.turn < contest.count else "Show the ranking", contest.advance
        return None

    def _command(self) -> list[Command]:
        """Its action names the turn, so that a double click counts once."""
        step = self._step()
        return [Command(step[0], f"{step[0]} {self.room.turn}", keys=["n", "PageDown"], primary=True)] if step else []

    def actions(self) -> Actions:
        toggle = partial(self.note, erasing="" if self.view.erasing == self.room.turn else self.room.turn)
        return {"erasing": toggle, **{command.action or "": self._advance for command in self._command()}}

    def _advance(self) -> None:
        with self.room.changing():
            if step := self._step():
                step[1]()
        self.note(code="small", replay=None)

    def apply(self, edit: Edit) -> None:
        game = self.room.activity
        if isinstance(edit, Erase) and isinstance(game, Adversary) and edit.target.kind == "client":
            with self.room.changing():
                game.remove_client(edit.target.index, edit.target.x, edit.target.y)
        else:
            super().apply(edit)

    def move_cursor(self, cursor: int) -> None:
        self.note(replay=cursor)

    def cue(self) -> Cue:
        return self.picture().cue

    def shown(self) -> Picture:
        """The picture brings its own cue, since a student may change the room between two calls."""
        return self.picture()

    def picture(self) -> Picture:
        activity = self.room.activity
        if isinstance(activity, Adversary):
            return self._adversary(activity)
        return self._vote(activity) if isinstance(activity, Vote) else self._contest(activity)

    def _cue(self, cursor: int, rush_from: int | None) -> Cue:
        ground = f"{self.room.code}/{len(self.room.activities)}"
        return Cue(cursor, f"{ground}/{cursor}", rush_from, ground)

    def _replayed(self, cue: Cue, last: int) -> Cue:
        return cue if self.view.replay is None else replace(cue, cursor=min(self.view.replay, last))

    def _count(self, done: int, what: str) -> Command:
        return Command(f"{done} of {len(self.room.students)} {what}")

    def _adversary(self, game: Adversary) -> Picture:
        with self.room.lock:
            outcome, droppers = game.outcome(), [self.room.label(drop.student) for drop in game.drops]
            count = self._count(sum(map(game.has_dropped, self.room.students)), f"have played turn {game.turn}")
            is_behind, is_erasing = outcome.scenario is not game.scenario, self.view.erasing == self.room.turn
        scenario, run, heading = outcome.scenario, outcome.result, title(game.algorithm)
        board, last = Board(scenario, game.ground), len(scenario.clients)
        best = self.results.solver.ask("class", scenario, last, grace=0)
        has_room = self.view.code == "small"  # for the gauges and the score
        if isinstance(run, Trace):
            panel = board.online(heading, run, best, gauges=has_room)
            told = f"{heading} is still at work on the newest clients." if is_behind else _worst(run, best, droppers)
        else:
            panel = runs.refused(board, heading, run, offer=False)
            told = "The algorithm has failed. Remove the client that it names, or start again with another."
        settings = _settings(scenario, game.algorithm, game.seed, game.options)
        return Picture(
            [panel, board.optimum(runs.OPTIMUM, best)],
            commands=[*self._command(), Command("Remove clients", "erasing", pressed=is_erasing), count],
            tools=Tools(["erase"] if is_erasing else [], fixed_facilities=True),
            score=Score() if has_room else None,
            words=Words(sentence="Click a client to remove it." if is_erasing else told, credit=settings),
            cue=self._cue(last, last - 1 if last else None),
        )

    def _vote(self, vote: Vote) -> Picture:
        reveal = self._command() or [Command("Revealed", "revealed", disabled=True)]  # so that the board stays put
        commands = [*reveal, self._count(len(vote.votes), "have voted")]
        if vote.question.lesson:
            place = Place(*vote.question.lesson, 0 if vote.revealed else None)
            cue = self._replayed(place.cue, place.last) if place.can_play else place.cue
            return replace(lesson_picture(place, cue.cursor, self.results.solver), commands=commands, cue=cue)
        moment = vote.question.moment
        assert moment
        trace = moment.trace
        panel = Board(trace.scenario).online(title(trace.algorithm), trace)
        words = Words(sentence=False, credit=_settings(trace.scenario, trace.algorithm, trace.seed, trace.options))
        cue = self._cue(moment.after, moment.before) if vote.revealed else self._cue(moment.before, None)
        return Picture([panel], commands=commands, words=words, cue=cue)

    def _contest(self, contest: Contest) -> Picture:
        with self.room.lock:
            scenario, turn, is_over, ranking = contest.arrived, contest.turn, contest.over, contest.ranking()
            count = self._count(sum(map(contest.has_chosen, self.room.students)), "have chosen")
            first = next((line.who for line in ranking.lines if isinstance(line.who, int)), None) if ranking else None
            winner = (self.room.label(first), contest.trace(first)) if first else None
        board = Board(scenario, contest.ground)
        if not is_over:
            told = f"Connect it to {counted(scenario.k, 'facility', 'facilities')} on your phone, for good. "
            words = Words(sentence=told + "If you do not choose in time, greedy chooses for you.")
            panel, cue = board.bare(f"Client {turn} of {contest.count}"), self._cue(turn, turn - 1)
            return Picture([panel], commands=[*self._command(), count], words=words, cue=cue)
        cue = self._replayed(self._cue(turn, None), turn)
        best = self.results.solver.ask("class", scenario, cue.cursor)
        panels = [board.online(*winner, best)] if winner else []
        words = Words(sentence=None if winner else False)
        return Picture([*panels, board.optimum(runs.OPTIMUM, best)], player=Player(), words=words, cue=cue)


def _settings(scenario: Scenario, algorithm: str, seed: int, options: Mapping[str, float]) -> str:
    """What shapes the numbers, since the dialog that set it is closed."""
    seeds = [f"seed {seed}"] if find(algorithm).randomised else []
    given = [f"{name} = {value:g}" for name, value in options.items()]
    return "; ".join([f"k = {scenario.k}", scenario.costs.label, *seeds, *given])


def _worst(trace: Trace, best: Prefixes, droppers: list[str]) -> str:
    """Whose client raised the ratio most."""
    if not droppers:
        return "Tap your phone to drop a client, and drive the ratio as high as you can."
    known = rises(trace, best)
    risen = {i: rise for i, rise in enumerate(known) if rise and rise[1] > rise[0] + _DUST}
    doubt = "" if all(known) else " That counts only the optima that are proved so far."
    if not risen:
        return f"No client has raised the ratio yet.{doubt}"
    i = max(risen, key=lambda i: risen[i][1] - risen[i][0])
    before, after = map(times, risen[i])
    return f"{droppers[i]} raised the ratio most, with client {i + 1}: from {before} to {after}.{doubt}"
