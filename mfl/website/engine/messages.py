"""What a page and its engine tell each other, beside the board's own protocol. scripts/make_types.py reads this."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from mfl.board.parts import Box, Columns, Field, Fold, Part, Parts


@dataclass(frozen=True)
class Code(Field):
    """A field for a Python file, which the browser keeps. It has a fault at `line`."""

    line: int | None = None


@dataclass(frozen=True)
class Keep:
    """What a reload needs beside the address: a board that is too large for one, and the code that was last run."""

    board: str | None = None
    code: str | None = None
    type: Literal["keep"] = "keep"


@dataclass(frozen=True)
class Start:
    """The first message. The engine before this one was `stopped` if it hung. `root` is the site's address."""

    number: int
    page: str
    query: str
    root: str
    answers: Any = None
    draft: str | None = None
    kept: Keep = field(default_factory=Keep)
    stopped: bool = False
    type: Literal["start"] = "start"


@dataclass(frozen=True)
class Visit:
    number: int
    page: str
    type: Literal["visit"] = "visit"


@dataclass(frozen=True)
class Use:
    """The control with that `key` was pressed, or given a `value`."""

    number: int
    key: str
    value: Any
    type: Literal["use"] = "use"


@dataclass(frozen=True)
class Dismiss:
    number: int
    type: Literal["dismiss"] = "dismiss"


@dataclass(frozen=True)
class Window:
    """An open dialog."""

    key: str
    title: str
    width: str
    parts: Parts


@dataclass(frozen=True)
class Drawing:
    """The page after the messages up to `done`. `told` and `warning` are said once."""

    done: int
    run: int
    page: str
    screen: str
    sidebar: Parts
    body: Parts
    dialog: Window | None
    told: Sequence[str]
    warning: str
    answers: Mapping[str, bool]
    forget: bool
    type: Literal["drawing"] = "drawing"


@dataclass(frozen=True)
class Running:
    """An algorithm's own code has begun, and has so many seconds. With 0, it has ended."""

    seconds: float
    type: Literal["running"] = "running"


FromPage = Start | Visit | Use | Dismiss
ToPage = Drawing | Keep | Running


class Describer:
    """Writes one region's parts as plain data, each with its `type` and a `key`, and remembers them by their keys.

    A key is made of a part's label, so it stays the same while others come and go.
    """

    def __init__(self, region: str) -> None:
        self._region = region
        self.parts: dict[str, Part] = {}

    def describe(self, parts: Parts) -> list[Any]:
        return [dict(self._fields(part)) for part in parts]

    def _fields(self, part: Part) -> Iterator[tuple[str, object]]:
        kind = type(part).__name__
        name = f"{self._region}/{kind}/{getattr(part, 'label', getattr(part, 'name', ''))}"
        key = next(key for n in range(len(self.parts) + 1) if (key := f"{name}/{n}") not in self.parts)
        self.parts[key] = part
        yield from (("type", kind), ("key", key))
        for each in fields(part):
            value = getattr(part, each.name)
            if each.name == "parts" and isinstance(part, Box | Columns | Fold):
                yield "parts", self.describe(part.parts)
            elif each.compare:  # JavaScript would sort an object's keys if they were numbers
                yield each.name, list(value.items()) if isinstance(value, Mapping) else value
