"""What a browser can ask of a run, and the answers. They are not numbered: only the newest question counts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from msgspec import Meta

from mfl.analysis.what_if.lookout import Reading
from mfl.board.edits import Index, Name
from mfl.board.pictures.board_data import DrawnArrival, GaugeChunk, Lines
from mfl.model.validation import MAX_NUMBER

Coordinate = Annotated[float, Meta(ge=-MAX_NUMBER, le=MAX_NUMBER)]


@dataclass(frozen=True)
class Point:
    x: Coordinate
    y: Coordinate


@dataclass(frozen=True)
class Window:
    low: Point
    high: Point


@dataclass(frozen=True)
class Ask:
    """Of the run at `cursor`: a client at `point`, the gauge of `facility`, and the shading of `window`.

    `about` is the browser's name for that run and cursor. Answers repeat it, so that a late one is never shown.
    """

    about: Name
    cursor: Index
    point: Point | None
    facility: Index | None
    window: Window | None
    type: Literal["ask"] = "ask"


@dataclass(frozen=True)
class Ghost:
    """The client that would arrive. The costs of its `arrival` are its own, not running totals."""

    node: int | None
    arrival: DrawnArrival
    gauges: GaugeChunk | None


@dataclass(frozen=True)
class Answer:
    """There is no ghost where a client could not be served, and no reading where there is no gauge."""

    ask: Ask
    ghost: Ghost | None
    reading: Reading | None
    type: Literal["answer"] = "answer"


@dataclass(frozen=True)
class Region:
    """Where the next client would open `facility`. Its name goes at `middle`, with `room` to the nearest edge."""

    facility: int
    outlines: Lines
    middle: Point
    room: float  # as a share of the window's side


@dataclass(frozen=True)
class Shade:
    """Until it is `whole`, a finer one follows."""

    about: str
    window: Window
    regions: Sequence[Region]
    whole: bool
    type: Literal["shade"] = "shade"
