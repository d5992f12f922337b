"""The messages on a tab's socket. `python -m scripts.make_types` writes the browser's types from them.

The browser opens with a Hello, and then sends numbered edits. The server sends a Frame whenever anything has changed.
"""

from dataclasses import dataclass
from typing import Literal

from mfl.board.edits import Edit, Index, Name
from mfl.board.pictures.picture import Picture
from mfl.board.what_if.messages import Answer, Ask, Shade

MOST_BYTES = 100_000  # of one message from a browser; a Hello holds a whole link
GONE = 4404  # the code that closes a socket whose tab this server does not know


@dataclass(frozen=True)
class Hello:
    """`sender` names one load of the page, which numbers its edits from 1 and has `made` so many.

    After a reload or a restart, the board goes on from the tab with the token `previous`, or else from `address`.
    """

    sender: Name
    made: Index
    previous: Name | None
    address: str | None
    type: Literal["hello"] = "hello"


@dataclass(frozen=True)
class Numbered:
    """An edit, and the screen on which it was made. It is applied once, however often it is sent."""

    number: Index
    screen: Name
    edit: Edit
    type: Literal["edit"] = "edit"


@dataclass(frozen=True)
class Frame:
    """The tab after the edits up to `done`. `stale` says that Streamlit's `run` no longer shows it rightly."""

    done: int
    run: int
    stale: bool
    waiting: bool  # for an algorithm that is still running
    address: str | None  # the query for the address bar; None while an item is held
    screen: str | None
    picture: Picture | None
    type: Literal["frame"] = "frame"


@dataclass(frozen=True)
class Working:
    """The server is there, and the next frame is taking its time."""

    type: Literal["working"] = "working"


@dataclass(frozen=True)
class SavePicture:
    """The browser draws the file, so that it is what is on screen."""

    kind: Literal["png", "svg", "tikz", "beamer"]
    type: Literal["picture"] = "picture"


@dataclass(frozen=True)
class SaveFile:
    name: str
    content: bytes
    type: Literal["file"] = "file"


@dataclass(frozen=True)
class Refused:
    """A message was malformed, too large, or one of too many. It has changed nothing."""

    reason: str
    type: Literal["refused"] = "refused"


FromBrowser = Hello | Numbered | Ask
FromServer = Frame | Working | SavePicture | SaveFile | Refused | Answer | Shade
