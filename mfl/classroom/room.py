"""A room: who is in it, and what they are doing. The lecturer's page and the phones change it under one lock."""

import re
import secrets
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import RLock
from weakref import WeakSet

from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote
from mfl.model.validation import InputError
from mfl.optimum import Subscription

MOST_STUDENTS = 400
MOST_LETTERS = 20
_CODE_LETTERS = "bcdfghjkmnpqrstvwxz"  # no vowels, so that a code spells no word

Activity = Adversary | Vote | Contest


@dataclass(frozen=True)
class Student:
    """Only the student's own phone knows the `token`, which is what brings them back."""

    number: int
    name: str
    token: str = field(repr=False)


class Room:
    def __init__(self, first: Activity) -> None:
        self.code = "".join(secrets.choice(_CODE_LETTERS) for _ in range(6))  # short enough to type
        self.key = secrets.token_urlsafe(9)  # in the QR code too, and too long to guess
        self.lock = RLock()
        self.students: dict[int, Student] = {}
        self.activities: list[Activity] = []
        self.locked = self.names_hidden = self.closed = False
        self.projectors: WeakSet[Subscription] = WeakSet()  # the lecturer's tabs, woken as by the solver's news
        self.phones: dict[int, Callable[[bool], None]] = {}  # wakes each that is connected, and says if it is urgent
        self._joined = 0
        self.begin(first)

    @contextmanager
    def changing(self, by_student: bool = False) -> Iterator[None]:
        """Phones hear of the lecturer's changes at once, and of each other's when they get round to it."""
        with self.lock:
            yield
            for projector in self.projectors:
                projector.on_news()
            for wake in self.phones.values():
                wake(not by_student)

    @property
    def activity(self) -> Activity:
        return self.activities[-1]

    @property
    def turn(self) -> str:
        """Names the turn of the activity, so that a late tap cannot land on the next one."""
        return f"{len(self.activities)}.{self.activity.turn}"

    def begin(self, activity: Activity) -> None:
        """The activity before it ends, and nothing changes its results from then on."""
        with self.changing():
            if self.activities and not isinstance(self.activity, Vote):
                self.activity.finish()
            if not isinstance(activity, Vote):
                activity.on_news = self._tell
            self.activities.append(activity)

    def _tell(self) -> None:
        """A plug-in has caught up. With the adversary's clients, that is no more urgent than they were."""
        with self.changing(by_student=isinstance(self.activity, Adversary)):
            pass

    def join(self, name: str, token: str) -> Student:
        with self.changing(by_student=True):
            if self.locked:
                raise InputError("This room is locked. Ask the lecturer to let you in.")
            if len(self.students) >= MOST_STUDENTS:
                raise InputError(f"This room is full, at {MOST_STUDENTS} students. Join in with a neighbour.")
            self._joined += 1
            name = _tidy(name)
            taken = (student.name.casefold() for student in self.students.values())
            if name and (name.casefold() in taken or re.fullmatch(r"student \d+|.*\(\d+\)", name.casefold())):
                name = f"{name} ({self._joined})"
            student = self.students[self._joined] = Student(self._joined, name, token)
            return student

    def returning(self, token: str) -> Student | None:
        with self.lock:
            found = (s for s in self.students.values() if secrets.compare_digest(s.token.encode(), token.encode()))
            return next(found, None)

    def remove(self, number: int) -> None:
        """The student goes, with their name and their part in what is still open. What is finished stays."""
        with self.changing():
            self.students.pop(number, None)
            self.activity.forget(number)

    def close(self) -> None:
        with self.changing():
            self.closed, self.students = True, {}

    def label(self, number: int) -> str:
        """What the room calls a student."""
        if number not in self.students:
            return f"Student {number} (removed)"
        return ("" if self.names_hidden else self.students[number].name) or f"Student {number}"


def _tidy(name: str) -> str:
    """One short line, with nothing that is invisible, turns the text around it, or piles up on a letter."""
    kept, marks = [], 0
    for letter in unicodedata.normalize("NFC", " ".join(name.split())):
        kind = unicodedata.category(letter)
        marks = marks + 1 if kind.startswith("M") else 0 if not kind.startswith("C") else marks
        if not kind.startswith("C") and marks <= 3:
            kept.append(letter)
    return " ".join("".join(kept)[:MOST_LETTERS].split())
