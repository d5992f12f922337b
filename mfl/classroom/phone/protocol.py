"""The messages on a phone's socket. The phone opens with a Knock, and then sends numbered edits, as a board does.

An edit's `screen` is the turn in which it was made. No message names a student: a socket acts for whoever knocked.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from msgspec import Meta

from mfl.board.edits import Name
from mfl.board.pictures.picture import Picture
from mfl.board.protocol import Numbered, Refused

MOST_BYTES = 2_000


@dataclass(frozen=True)
class Knock:
    """The phone makes up its own `token`, so that knocking twice joins once. With no `name`, it only comes back."""

    code: Name
    key: Name
    token: Annotated[str, Meta(min_length=24, max_length=64)]
    name: Name | None
    sender: Name
    type: Literal["knock"] = "knock"


@dataclass(frozen=True)
class Button:
    """Pressing it picks its `index`."""

    index: int
    label: str
    note: str = ""
    pressed: bool | None = None
    disabled: bool = False


@dataclass(frozen=True)
class Task:
    """What a student sees of the activity. `confirm` names a button that is `ready` once enough is picked."""

    title: str
    words: str
    picture: Picture | None = None
    prompt: str = ""
    buttons: Sequence[Button] = ()
    confirm: str = ""
    ready: bool = False
    table: Sequence[Sequence[str]] = ()  # its first row holds the headings
    setup: str = ""  # what the `words` ask about


@dataclass(frozen=True)
class Update:
    """The room after this phone's edits up to `done`."""

    done: int
    turn: str
    you: str
    task: Task
    notice: str
    type: Literal["update"] = "update"


@dataclass(frozen=True)
class TurnedAway:
    """The phone is not in the room, and should not try again by itself."""

    reason: str
    type: Literal["away"] = "away"


FromPhone = Knock | Numbered
ToPhone = Update | TurnedAway | Refused
