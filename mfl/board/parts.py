"""All that a page shows around its board, as data. A host draws it, and the page is stale once the data differ.

Labels and help are Markdown, so a user's words go through `plain`. What a control does is left out of comparisons:
it is called later, and must read the state afresh. It may refuse with an InputError, or return an outcome.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

Act = Callable[[], object]
Change = Callable[[Any], object]
Look = Literal["body", "title", "heading", "caption", "info", "success", "warning", "error", "code"]


def plain(text: str) -> str:
    """`text` as Markdown that shows just that text."""
    escaped = re.sub(r"([!#$&(-+\-.:<=>@\[-`{-~])", r"\\\1", text)  # a screen reader speaks a label's escapes
    # Streamlit finds emoji codes, arrows and addresses after it has read the escapes; a word joiner breaks them.
    return re.sub(r"(\\:(?=\S)|\\[@<]|\\-(?=\\[->])|\\>(?=\\=)|www(?=\\\.))", "\\1\u2060", escaped)


# What is only shown.


@dataclass(frozen=True)
class Text:
    text: str
    look: Look = "body"
    markdown: bool = False
    help: str = ""


@dataclass(frozen=True)
class Html:
    html: str


@dataclass(frozen=True)
class Link:
    """The address of this page with that query, to copy."""

    query: str


@dataclass(frozen=True)
class Progress:
    share: float
    text: str


@dataclass(frozen=True)
class Canvas:
    """The place of the screen's board, which the socket draws."""


@dataclass(frozen=True)
class Chart:
    """`make` gives a Plotly figure, dark or not, that follows from `basis`. `pick` gets a clicked point's own data."""

    name: str
    basis: object
    make: Callable[[bool], object] = field(compare=False)
    height: int = 450
    pick: Change | None = field(default=None, compare=False)


# Controls. Each shows the state's value, so a change that is refused springs back.


@dataclass(frozen=True)
class Choice:
    """One of `choices`, which gives the words for each value. `groups` lists the values under headings."""

    label: str
    value: str | None
    choices: Mapping[str, str]
    change: Change = field(compare=False)
    look: Literal["list", "radio", "list or typed"] = "list"
    groups: Mapping[str, Sequence[str]] | None = None
    placeholder: str = ""
    help: str = ""
    disabled: bool = False


@dataclass(frozen=True)
class Several:
    label: str
    value: Sequence[str]
    choices: Mapping[str, str]
    change: Change = field(compare=False)
    look: Literal["list", "pills"] = "list"
    most: int | None = None
    help: str = ""


@dataclass(frozen=True)
class Toggle:
    label: str
    value: bool
    change: Change = field(compare=False)
    look: Literal["tick", "switch"] = "tick"
    disabled: bool = False


@dataclass(frozen=True)
class Number:
    """It is whole if its `step` is an int. With a `placeholder` it may be left empty, as None."""

    label: str
    value: float | None
    change: Change = field(compare=False)
    least: float | None = None
    most: float | None = None
    step: float = 1
    look: Literal["field", "slider"] = "field"
    placeholder: str = ""
    help: str = ""


@dataclass(frozen=True)
class Field:
    label: str
    value: str
    change: Change = field(compare=False)
    placeholder: str = ""
    help: str = ""


@dataclass(frozen=True)
class Button:
    """Fields that were typed in before the press have had their `change` by the time of `press`."""

    label: str
    press: Act = field(compare=False)
    look: Literal["primary", "secondary", "tertiary"] = "secondary"
    disabled: bool = False
    shortcut: str | None = None
    wide: bool = False


@dataclass(frozen=True)
class Upload:
    """`change` gets the file's bytes, or None."""

    label: str
    change: Change = field(compare=False)


@dataclass(frozen=True)
class Grid:
    """A table to edit. `change` gets all edits so far: for each row's index, the new cells by their column."""

    label: str
    columns: Mapping[str, Sequence[object]]
    change: Change = field(compare=False)


# Arrangements.


@dataclass(frozen=True)
class Box:
    """`name` is for style sheets. A "row" runs across; in a "form", Enter presses the button."""

    parts: "Parts"
    name: str = ""
    look: Literal["stack", "row", "form"] = "stack"


@dataclass(frozen=True)
class Columns:
    parts: Sequence[Box]
    shares: Sequence[float] = ()


@dataclass(frozen=True)
class Fold:
    label: str
    parts: "Parts"
    look: Literal["closed", "open", "popover"] = "closed"


Control = Choice | Several | Toggle | Number | Field | Button | Upload | Grid
Part = Text | Html | Link | Progress | Canvas | Chart | Control | Box | Columns | Fold
Parts = Sequence[Part]


@dataclass(frozen=True)
class Layout:
    sidebar: Parts
    body: Parts


def walk(parts: Parts) -> Iterator[Part]:
    for part in parts:
        yield part
        if isinstance(part, Box | Columns | Fold):
            yield from walk(part.parts)


# Outcomes: what a control may return, beside its changes to the state.


class Dialog(ABC):
    """Returning one opens it. It is a draft: its controls change only itself, until one confirms it and is `Done`."""

    title: ClassVar[str]
    width: ClassVar[Literal["small", "medium", "large"]] = "small"

    @abstractmethod
    def parts(self) -> Parts: ...

    def sets(self, name: str) -> Change:
        return lambda value: setattr(self, name, value)


@dataclass(frozen=True)
class Done:
    """Closes the dialog, if one is open. It may leave the visitor a word, and lead to another `page`."""

    told: str = ""
    page: str | None = None
    linked: bool = False  # that page is to stay as the state has it, as it does after a link


@dataclass(frozen=True)
class Download:
    """`make` is called outside the tab's lock, so it must use only values that were taken at the press."""

    name: str
    make: Callable[[], str | bytes]
