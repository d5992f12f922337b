"""What a browser can ask of a board. Each is checked against these types on arrival."""

from dataclasses import dataclass
from typing import Annotated, Literal

from msgspec import Meta

from mfl.scenarios.edits import Kind

Index = Annotated[int, Meta(ge=0, le=2**31)]
Name = Annotated[str, Meta(max_length=200)]


@dataclass(frozen=True)
class Target:
    """An item as the browser saw it. Edits still on their way may shift its index, but not its place."""

    kind: Kind
    index: Index
    x: float | None
    y: float | None


@dataclass(frozen=True)
class AddClient:
    x: float
    y: float
    type: Literal["client"] = "client"


@dataclass(frozen=True)
class AddFacility:
    x: float
    y: float
    type: Literal["facility"] = "facility"


@dataclass(frozen=True)
class DropClients:
    count: Annotated[int, Meta(ge=1, le=100)]
    type: Literal["drop"] = "drop"


@dataclass(frozen=True)
class Drag:
    """An item's place, or a facility's cost, while it is held. All drags of one `gesture` make one undo."""

    gesture: Name
    target: Target
    phase: Literal["held", "dropped", "cancelled"]
    x: float | None
    y: float | None
    cost: float | None
    type: Literal["drag"] = "drag"


@dataclass(frozen=True)
class Amend:
    """The inspector's form. A facility has a `cost` and `planned`; a client has a `weight`, and perhaps a `k`."""

    target: Target
    name: str
    cost: float | None
    weight: float | None
    k: float | None
    planned: bool | None
    type: Literal["amend"] = "amend"


@dataclass(frozen=True)
class Erase:
    target: Target
    type: Literal["erase"] = "erase"


@dataclass(frozen=True)
class Pick:
    """A click on a facility, where the screen gives that a meaning."""

    index: Index
    type: Literal["pick"] = "pick"


@dataclass(frozen=True)
class PickRegion:
    facilities: tuple[Index, ...]
    type: Literal["region"] = "region"


@dataclass(frozen=True)
class Press:
    """A button or a key, by the name of its action on the screen."""

    action: Name
    type: Literal["press"] = "press"


@dataclass(frozen=True)
class Seek:
    """Where the player is. It counts only if the server has not moved the cursor since that `cue`."""

    cursor: Index
    cue: Name
    type: Literal["seek"] = "seek"


Edit = AddClient | AddFacility | DropClients | Drag | Amend | Erase | Pick | PickRegion | Press | Seek
