"""A proof as the browser is sent it: a chain of inequalities, of which one is on show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class ChainStep:
    """`left` and `right` are exact, as text since JSON has no ∞. `share` is how much of `right` is used, up to 1."""

    title: str
    left: str
    right: str
    share: float
    standing: Literal["holds", "not covered", "fails"]


@dataclass(frozen=True)
class ChainPart:
    name: str
    steps: Sequence[ChainStep]


@dataclass(frozen=True)
class Inequality:
    """The step on show, rounded for reading."""

    left_words: str
    left: str
    sign: str
    right: str
    right_words: str
    slack: str
    remark: str  # a failed hypothesis, or a mean that strays


@dataclass(frozen=True)
class Chain:
    """`lit` counts the steps of all parts. The visitor may pick one of `facilities`, by its index as text."""

    claim: str
    credit: str
    parts: Sequence[ChainPart]
    lit: int
    shown: Inequality
    facilities: Mapping[str, str]
    picked: str
