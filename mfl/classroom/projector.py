"""The lecturer's board: the room's activity, and the buttons that move it on."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mfl.algorithms.registry import title
from mfl.board.edits import Edit, Erase
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Command, Picture
from mfl.board.screens import runs
from mfl.board.screens.lesson import LessonScreen
from mfl.board.screens.screen import Actions, Screen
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


class Projector(Screen):
    """It holds the room's lock only to read, since the solver may keep it waiting and the phones must not."""

    name = "class"

    def __init__(self, workspace: Workspace, room: Room) -> None:
        super().__init__(workspace)
        self.room = room

    @property
    def code_is_large(self) -> bool:
        return self.workspace.view.get("code") != "small"

    @property
    def _erasing(self) -> bool:
        return self.workspace.view.get("erasing") == self.room.turn

    @property
    def table(self) -> Workspace:
        activity = self.room.activity
        if isinstance(activity, Vote) and activity.question.lesson:
            return self._lesson(activity, *activity.question.lesson).table
        return self.workspace.side("class", activity, lambda: Workspace(Scenario([])))

    def _lesson(self, vote: Vote, name: str, number: int) -> LessonScreen:
        side = self.workspace.side("class", (vote, self.workspace.id), lambda: Workspace(Scenario([])))
        side.view = {"lesson": name, "screen": f"{name}.{number}.{0 if vote.revealed else None}"}
        return LessonScreen(side)

    def _laid(self, scenario: Scenario) -> Workspace:
        """The table, with `scenario` on it and its new clients arriving."""
        table = self.table
        if table.scenario is not scenario:
            (table.extend if scenario.extends(table.scenario) else table.change)(scenario)
            table.forget()
            if table.rush_from is None:
                table.seek(len(scenario.clients))
        return table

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
        toggle = partial(self.workspace.note, "erasing", "" if self._erasing else self.room.turn)
        return {"erasing": toggle, **{command.action or "": self._advance for command in self._command()}}

    def _advance(self) -> None:
        with self.room.changing():
            if step := self._step():
                step[1]()
        self.workspace.note("code", "small")

    def apply(self, edit: Edit) -> None:
        game = self.room.activity
        if isinstance(edit, Erase) and isinstance(game, Adversary) and edit.target.kind == "client":
            with self.room.changing():
                there = [
                    i for i, d in enumerate(game.drops) if (d.client.x, d.client.y) == (edit.target.x, edit.target.y)
                ]
                if there:
                    game.remove_client(min(there, key=lambda i: abs(i - edit.target.index)))
        else:
            super().apply(edit)

    def picture(self) -> Picture:
        activity = self.room.activity
        if isinstance(activity, Adversary):
            return self._adversary(activity)
        return self._vote(activity) if isinstance(activity, Vote) else self._contest(activity)

    def _count(self, done: int, what: str) -> Command:
        return Command(f"{done} of {len(self.room.students)} {what}")

    def _adversary(self, game: Adversary) -> Picture:
        with self.room.lock:
            outcome, droppers = game.outcome(), [self.room.label(drop.student) for drop in game.drops]
            count = self._count(sum(map(game.has_dropped, self.room.students)), f"have played turn {game.turn}")
            behind = outcome.scenario is not game.scenario
        board, run, heading = Board(outcome.scenario), outcome.result, title(game.algorithm)
        best = self._laid(outcome.scenario).optima(wait=False)
        if isinstance(run, Trace):
            panel = board.online(heading, run, best, gauges=True)
            sentence = f"{heading} is still at work on the newest clients." if behind else _worst(run, best, droppers)
        else:
            panel = runs.refused(board, heading, run, offer=False)
            sentence = "The algorithm has failed. Remove the client that it names, or start again with another."
        return Picture(
            [panel, board.optimum(runs.OPTIMUM, best)],
            tools=["erase"] if self._erasing else [],
            fixed_facilities=True,
            commands=[*self._command(), Command("Remove clients", "erasing", pressed=self._erasing), count],
            score=not self.code_is_large,
            sentence="Click a client to remove it." if self._erasing else sentence,
        )

    def _vote(self, vote: Vote) -> Picture:
        commands = [*self._command(), self._count(len(vote.votes), "have voted")]
        if vote.question.lesson:
            return replace(self._lesson(vote, *vote.question.lesson).picture(), commands=commands)
        moment = vote.question.moment
        assert moment
        count = moment.after if vote.revealed else moment.before
        trace, table = moment.trace, self.table
        table.kept("laid", None, lambda: table.change(trace.scenario))
        table.kept("cue", count, lambda: table.seek(count, rush_from=moment.before))
        panel = Board(trace.scenario).online(title(trace.algorithm), trace)
        return Picture([panel], commands=commands, sentence=False)

    def _contest(self, contest: Contest) -> Picture:
        with self.room.lock:
            scenario, turn = contest.arrived, contest.turn
            count = self._count(sum(map(contest.has_chosen, self.room.students)), "have chosen")
            ranking = contest.ranking()
            first = next((line.who for line in ranking.lines if isinstance(line.who, int)), None) if ranking else None
            winner = (self.room.label(first), contest.trace(first)) if first else None
        table, board = self._laid(scenario), Board(scenario, contest.ground)
        if contest.over:
            best = table.optima()
            panels = [board.online(*winner, best)] if winner else []
            return Picture(
                [*panels, board.optimum(runs.OPTIMUM, best)], player=True, sentence=None if winner else False
            )
        return Picture(
            [board.bare(f"Client {turn} of {contest.count}")],
            commands=[*self._command(), count],
            sentence=f"Connect it to {counted(scenario.k, 'facility', 'facilities')} on your phone, for good. "
            "If you do not choose in time, greedy chooses for you.",
        )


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
