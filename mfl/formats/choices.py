"""What a user may have to add to a file, and the error that asks for it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto

from mfl.model.validation import InputError

Answers = Mapping[str, Mapping[str, str]]  # for each possible answer in words, the choices that give it


@dataclass(frozen=True, kw_only=True)
class Choices:
    k: int | None = None  # replaces the file's
    opening_cost: float | None = None  # for sites that have none
    price_per_km: float = 1.0
    decimal: str | None = None  # "point" or "comma", for numbers such as 1.234
    encoding: str | None = None
    layout: str | None = None  # of a benchmark file
    dates: str | None = None  # "day-first" or "month-first", for dates such as 01/02/2030
    gaps: str | None = None  # "mirror" or "no-link", for costs that are missing between the same places
    no_link: float | None = None  # the cost that stands for none, such as 999999
    apart: Sequence[str] = ()  # the names of tables that are not to be joined with their like
    cities: Mapping[str, str] = field(default_factory=dict)  # a name → a fuller one, "lat, lon", or "" to leave it out


class Topic(Enum):
    """What a question is about."""

    OPENING_COST = auto()
    CITIES = auto()
    TABLE = auto()  # its shape or its columns
    SETTING = auto()  # one of a few answers, which the error lists


class ChoiceNeededError(InputError):
    """The file leaves something open. `flag` settles it in the command line; a page offers a control for `topic`."""

    table: object = None  # the one that raised it

    def __init__(self, question: str, flag: str, topic: Topic, answers: Answers | None = None) -> None:
        super().__init__(question, flag, topic, answers)
        self.question, self.flag, self.topic, self.answers = question, flag, topic, answers or {}

    def __str__(self) -> str:
        return f"{self.question} With mfl convert, use {self.flag}."


def which(question: str, setting: str, answers: Mapping[str, str]) -> ChoiceNeededError:
    """A question that a field of `Choices` settles. `answers` has each of its values in words."""
    flag = " or ".join(f"--{setting} {value}" for value in answers)
    return ChoiceNeededError(question, flag, Topic.SETTING, {said: {setting: value} for value, said in answers.items()})


@contextmanager
def attributed(name: str, notes: list[str], table: object = None) -> Iterator[None]:
    """Start the notes and errors from inside with the name of their file or sheet, if one is given."""
    prefix, before = f"{name}: " if name else "", len(notes)
    try:
        yield
    except ChoiceNeededError as error:
        error.question, error.table = prefix + error.question, error.table or table
        raise
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    finally:
        notes[before:] = [prefix + note for note in notes[before:]]
