"""Everything on the board's part of a page, as the browser is sent it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from mfl.board.pictures.board_data import BoardData, Optima, RunChunk
from mfl.board.pictures.chain_data import Chain
from mfl.board.pictures.diagram_data import Diagram
from mfl.board.pictures.pieces import Piece
from mfl.charts.style import PALETTE

Tool = Literal["client", "facility", "move", "erase", "pick", "region"]


@dataclass(frozen=True)
class Partial:
    """What the newest client has decided so far."""

    opened: Sequence[int]
    connected: Sequence[int]
    backups: Sequence[int] = ()


@dataclass(frozen=True)
class Marks:
    """What a screen adds to a panel's board, or takes away."""

    plain: bool = False  # no costs and no numbers
    quiet: bool = False  # earlier links recede
    finished: bool = False  # no client is the newest
    priced: bool = False  # every link shows its cost
    partial: Partial | None = None
    notes: Mapping[int, str] | None = None  # under facilities
    facilities: Sequence[int] = ()  # ringed
    clients: Sequence[int] = ()  # lit
    links: Sequence[tuple[int, int]] = ()  # lit, as (client, facility)
    waiting: Sequence[int] = ()  # faintly ringed
    offers_to: int | None = None  # the facility that the lit clients have lines to
    radius: float | None = None  # of a ball around the newest client
    failed: Sequence[int] | None = None  # given only in a drill
    cut_off: Sequence[int] = ()
    fallbacks: Sequence[tuple[int, int]] = ()
    standing: Sequence[int] = ()  # facilities that were open before the first client
    storm_radius: float | None = None  # of a disc around each open facility; in km on a map


@dataclass(frozen=True)
class Command:
    """A screen's own button, which does an `action` or moves the cursor to `seek`. With neither, it is a label."""

    label: str
    action: str | None = None
    seek: int | None = None
    keys: Sequence[str] = ()
    primary: bool = False
    disabled: bool = False
    pressed: bool | None = None


@dataclass(frozen=True)
class Problem:
    """Why a panel has no run."""

    text: str
    cure: Command | None = None


@dataclass(frozen=True)
class Panel:
    """A `board` with an online `run` or, if `offline`, the `best` solutions; or else a `diagram`."""

    title: str
    board: BoardData | None = None
    run: Sequence[Piece[RunChunk]] | None = None
    best: Optima | None = None
    offline: bool = False
    diagram: Diagram | None = None
    marks: Marks = Marks()
    figure: str | None = None  # beside the title, in place of the cost
    note: str | Literal[True] | None = None  # under the panel; True is each arrival's sentence
    problem: Problem | None = None
    share: float = 1.0  # of the width


@dataclass(frozen=True)
class Code:
    """Headed blocks of pseudocode, each line by its name, and the name of the lit one."""

    blocks: Mapping[str, Mapping[str, str]]
    lit: str


@dataclass(frozen=True)
class Tools:
    """What a click can do, and the toolbar's other buttons."""

    kinds: Sequence[Tool] = ()
    actions: Sequence[Literal["drop", "history", "clear", "shade", "keys"]] = ()
    fixed_facilities: bool = False  # the tools work on clients alone
    can_undo: bool = False
    can_redo: bool = False


@dataclass(frozen=True)
class Player:
    autoplay: bool = False
    locked: bool = False  # it waits, unusable


@dataclass(frozen=True)
class Score:
    """The first two panels' costs and their ratio, beside them."""

    contrast: bool = False  # marks what only one of the two has open


@dataclass(frozen=True)
class Words:
    intro: str = ""  # beside the product's name, above all else
    headline: str = ""  # with {online} and {best} for the costs at the cursor
    sentence: str | Literal[False] | None = None  # in place of each arrival's own; False for none
    opening: str | None = None  # the sentence before the first client
    hint: str = ""
    credit: str = ""
    currency: str = ""
    legend: Mapping[str, str] | None = None  # the words for each sign


@dataclass(frozen=True)
class Cue:
    """The browser's player keeps its own cursor until `name` changes, and its own viewport until `ground` does."""

    cursor: int = 0
    name: str = ""
    rush_from: int | None = None  # the browser animates the arrivals from this client on
    ground: str = ""


@dataclass(frozen=True)
class Picture:
    panels: Sequence[Panel]
    columns: int | None = None  # panels to a row, if not as many as draws them largest
    future: bool = False  # clients yet to arrive show faintly
    reserve: int = 0  # pixels to leave for the rest of the page
    subject: str = ""  # names the first panel's run, if the server answers questions about it
    commands: Sequence[Command] = ()
    keys: Mapping[str, str] = field(default_factory=dict)  # actions that have no button
    tools: Tools = Tools()
    player: Player | None = None
    score: Score | None = None
    code: Code | None = None
    chain: Chain | None = None
    words: Words = Words()
    cue: Cue = Cue()  # a screen leaves this to `Screen.shown`, and the notice to its tab
    notice: str = ""
    palette: Mapping[str, tuple[str, str]] = field(default_factory=lambda: PALETTE)
