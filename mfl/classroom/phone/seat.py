"""One student's place in a room, which outlives each of their phone's sockets."""

import math
from random import Random

from mfl.board.edits import AddClient, Edit, Pick, Press
from mfl.board.protocol import Numbered
from mfl.board.receipts import Receipts
from mfl.board.wire import Allowance
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote
from mfl.classroom.lobby import CLOSED
from mfl.classroom.phone import tasks
from mfl.classroom.phone.protocol import TurnedAway, Update
from mfl.classroom.room import Room
from mfl.model.validation import InputError

_NEAR = 0.06  # of the ground's width


class Seat:
    def __init__(self, room: Room, student: int) -> None:
        self.room, self.student = room, student
        self.allowance = Allowance(burst=60, rate=15)
        self._receipts = Receipts()
        self._turn, self._notice = room.turn, ""
        self._picked: list[int] = []

    def greet(self, sender: str) -> None:
        if sender != self._receipts.sender:
            self._notice = ""
        self._receipts.greet(sender)

    def apply(self, message: Numbered) -> None:
        with self.room.lock:
            if self._gone() or not self._receipts.accept(message.number):
                return
            self._keep_up()
            self._notice = ""
            try:
                if message.screen != self._turn:
                    raise InputError("That came too late: the class has moved on.")
                self._act(message.edit)
            except InputError as refusal:
                self._notice = str(refusal)

    def _act(self, edit: Edit) -> None:
        activity = self.room.activity
        if isinstance(activity, Contest) and isinstance(edit, Pick):
            self._pick(activity, edit.index)
            return
        with self.room.changing(by_student=True):
            match activity, edit:
                case Adversary() as game, AddClient(x, y):
                    game.drop(self.student, x, y)
                case Adversary() as game, Pick(index) if index < len(game.board.facilities):
                    game.drop(self.student, *self._near(game, index))
                case Vote() as vote, Pick(index):
                    vote.cast(self.student, index)
                case Contest() as contest, Press():
                    contest.choose(self.student, self._picked)

    def _near(self, game: Adversary, facility: int) -> tuple[float, float]:
        """For a student who cannot aim at the board. Each gets a spot of their own."""
        (x, y), reach = game.board.facility_points[facility], _NEAR * (game.ground[1] - game.ground[0]).max()
        angle = Random(f"{self.student} {game.turn}").uniform(0, math.tau)
        return float(x + reach * math.cos(angle)), float(y + reach * math.sin(angle))

    def _pick(self, contest: Contest, facility: int) -> None:
        if not contest.has_chosen(self.student) and facility in contest.within_reach():
            others = [j for j in self._picked if j != facility]
            self._picked = others if facility in self._picked else [*others, facility][-contest.arrived.k :]

    def _keep_up(self) -> None:
        if self._turn != self.room.turn:
            self._turn, self._notice, self._picked = self.room.turn, "", []

    def _gone(self) -> str:
        if self.room.closed:
            return CLOSED
        return "" if self.student in self.room.students else "The lecturer has taken you out of this room."

    def update(self) -> Update | TurnedAway:
        with self.room.lock:
            if reason := self._gone():
                return TurnedAway(reason)
            self._keep_up()
            task = tasks.task(self.room, self.student, self._picked)
            return Update(self._receipts.done, self._turn, self.room.label(self.student), task, self._notice)
