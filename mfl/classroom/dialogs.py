"""The lecturer's dialogs: one to start each activity, and one for the room itself."""

import re
import secrets
from abc import abstractmethod
from contextlib import suppress
from dataclasses import replace

from mfl.board import controls
from mfl.board.parts import Box, Button, Choice, Dialog, Done, Fold, Number, Parts, Several, Text, Toggle
from mfl.board.results import Refusal
from mfl.board.screens.games import MOST_ROUNDS
from mfl.board.screens.lesson_boards import Place, readable
from mfl.board.state import State
from mfl.board.workspace import Workspace
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote, from_lesson, what_opens_next
from mfl.classroom.lobby import LOBBY
from mfl.classroom.network import Server
from mfl.classroom.projector import ClassView
from mfl.classroom.room import Activity, Room

_NEXT = "next"  # among the questions
_CLOSING = "Its results are lost, unless you have downloaded them."
_CUT_SHORT = "The contest is not over. Starting this ranks it on the clients so far, and keeps that in the results."


def adversary_controls(workspace: Workspace) -> Parts:
    more = controls.more(workspace, [workspace.state.run.algorithm])
    return [controls.scenario(workspace), *controls.algorithm(workspace), controls.k(workspace), *more]


def adversary(state: State) -> Adversary:
    return Adversary(state.scenario, state.run.algorithm, state.run.seed, state.run.options)


class _Start(Dialog):
    """The activity gets the draft's board. The Playground's stays as it is, even then."""

    def __init__(self, workspace: Workspace, room: Room) -> None:
        self._workspace, self._room, self.draft = workspace, room, workspace.draft()

    @abstractmethod
    def fields(self) -> Parts: ...

    @abstractmethod
    def activity(self) -> Activity: ...

    def parts(self) -> Parts:
        now = self._room.activity
        warnings = [Text(_CUT_SHORT, "warning")] if isinstance(now, Contest) and now.choices and not now.over else []
        return [*self.fields(), *warnings, Button("Start", self._start, "primary")]

    def _start(self) -> Done:
        self._room.begin(self.activity())
        self._workspace.set(ClassView, code="small", erasing="", replay=None)
        return Done()


class StartAdversary(_Start):
    title = Adversary.title

    def fields(self) -> Parts:
        return adversary_controls(self.draft)

    def activity(self) -> Activity:
        return adversary(self.draft.state)


class StartVote(_Start):
    title, width = Vote.title, "medium"
    question, tried = _NEXT, False

    def fields(self) -> Parts:
        if self.tried and self.question == _NEXT:
            with suppress(*Refusal):  # a slow plug-in works on only while its run is asked for
                self.activity()
        questions = {_NEXT: f"What will open next, on your board “{self.draft.state.name}”?"}
        for name, lesson in readable().items():
            for number, screen in enumerate(lesson.screens):
                if screen.choices and screen.show:
                    questions[str(Place(name, number))] = f"{lesson.title}: {re.sub(r'{.*?}', '…', screen.question)}"
        return [Choice("Question", self.question, questions, self.sets("question"))]

    def activity(self) -> Activity:
        if self.question == _NEXT:
            self.tried, state = True, self.draft.state
            return Vote(what_opens_next(self.draft.results.trace(state.scenario, state.run, gauged=True), state.cursor))
        place = Place.parse(self.question)
        return Vote(from_lesson(place.name, place.lesson, place.facts, place.number))


class StartContest(_Start):
    title = Contest.title
    count = 8
    seed: int | None = None

    def fields(self) -> Parts:
        draft, tip = self.draft, "The results give each contest's seed, to deal the same clients again."
        count = Number("Clients", self.count, self.sets("count"), 1, MOST_ROUNDS)
        seed = Number("Seed", self.seed, self.sets("seed"), 0, controls.MAX_SEED, placeholder="a secret one", help=tip)
        board = [controls.scenario(draft), *controls.algorithm(draft), controls.k(draft)]
        return [*board, Box([count, seed], look="row")]

    def activity(self) -> Activity:
        seed = secrets.randbits(32) if self.seed is None else self.seed
        return Contest(self.draft.scenario, self.count, seed, self.draft.state.run.algorithm)


class Manage(Dialog):
    title = "The room"

    def __init__(self, workspace: Workspace, room: Room, server: Server) -> None:
        self._workspace, self._room, self._server = workspace, room, server
        self.locked, self.names_hidden, self.address = room.locked, room.names_hidden, LOBBY.address
        self.unwanted: list[str] = []

    def parts(self) -> Parts:
        known = {address: address for address in (self.address, *self._server.addresses) if address}
        with self._room.lock:
            students = {str(number): self._room.label(number) for number in reversed(self._room.students)}
        tip = "If phones cannot connect, choose another of its addresses, or type one."
        address = Choice("This machine's address", next(iter(known), None), known, self.sets("address"), help=tip)
        tip = "Finished results stay as they are, without the name. Lock the room, or they can join again."
        unwanted = [number for number in self.unwanted if number in students]
        closing: Parts = [Text(_CLOSING), Button("Close it for good", self._close, "primary")]
        return [
            Toggle("Lock the room to newcomers", self.locked, self.sets("locked")),
            Toggle("Hide names", self.names_hidden, self.sets("names_hidden")),
            replace(address, look="list or typed", placeholder="Type one"),
            Several("Students to remove", unwanted, students, self.sets("unwanted"), help=tip),
            Box([Button("Apply", self._apply, "primary"), Fold("Close the room", closing, "popover")], look="row"),
        ]

    def _apply(self) -> Done:
        self._server.site(self.address or "localhost")  # refuses what is no address
        with self._room.changing():
            LOBBY.address, self._room.locked, self._room.names_hidden = self.address, self.locked, self.names_hidden
            for number in self.unwanted:
                self._room.remove(int(number))
        return Done()

    def _close(self) -> Done:
        LOBBY.close(self._room)
        self._workspace.set(ClassView, room="")
        return Done()
