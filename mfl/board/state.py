"""What a page shows, as frozen values: the board that all pages share, and each page's own view. A link holds both."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self, get_args, get_origin

import msgspec

from mfl.algorithms.registry import DEFAULT, find, settle_options
from mfl.formats.share_link import Shared
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError

# The browser holds every pair's cost, so the page takes less than the engine does.
MAX_CLIENTS_SHOWN = 20_000
MAX_PAIRS_SHOWN = 2_500_000
OWN = "Your own"


def require_showable(scenario: Scenario) -> None:
    require_drawable(len(scenario.facilities), len(scenario.clients))


def require_drawable(facilities: int, clients: int) -> None:
    if clients > MAX_CLIENTS_SHOWN or clients * facilities > MAX_PAIRS_SHOWN:
        raise InputError(
            f"{facilities:,} facilities and {clients:,} clients are too many to draw: the page takes "
            f"{MAX_CLIENTS_SHOWN:,} clients and {MAX_PAIRS_SHOWN:,} pairs. Use fewer, or use the command line."
        )


@dataclass(frozen=True)
class RunSettings:
    """All that a run depends on, apart from its scenario."""

    algorithm: str = DEFAULT
    seed: int = 0
    options: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        settle_options(find(self.algorithm), self.options)

    def __hash__(self) -> int:
        return hash((self.algorithm, self.seed, frozenset(self.options.items())))

    def using(self, algorithm: str) -> "RunSettings":
        """Another algorithm, with the options that it shares with this one."""
        known = {option.name for option in find(algorithm).options}
        return RunSettings(algorithm, self.seed, {name: value for name, value in self.options.items() if name in known})

    def with_option(self, name: str, value: float | None) -> "RunSettings":
        """None leaves the option to the algorithm."""
        others = {other: kept for other, kept in self.options.items() if other != name}
        return replace(self, options=others if value is None else {**others, name: value})


@dataclass(frozen=True)
class State:
    """A board: a scenario under its `name`, how it is run, and how many of its clients have arrived."""

    scenario: Scenario
    cursor: int
    run: RunSettings = field(default_factory=RunSettings)
    name: str = OWN

    def __post_init__(self) -> None:
        require_showable(self.scenario)
        object.__setattr__(self, "cursor", max(0, min(self.cursor, len(self.scenario.clients))))

    @classmethod
    def at_end(cls, scenario: Scenario, run: RunSettings | None = None, name: str = OWN) -> "State":
        return cls(scenario, len(scenario.clients), run or RunSettings(), name)

    def shared(self, view: Mapping[str, str]) -> Shared:
        return Shared(self.scenario, self.run.algorithm, self.run.seed, self.run.options, self.cursor, view, self.name)


@dataclass(frozen=True)
class View:
    """A page's own state. Each field of a subclass is one key of the link, so no two views may share a field's name.

    A field is a text, number or truth value, with msgspec's constraints if need be; a tuple of those; or of a class
    with `parse` and `__str__`. A link may hold anything, so a value that does not fit gives way to the default.
    """

    @classmethod
    def read(cls, link: Shared) -> Self:
        given = {}
        for each in fields(cls):
            with suppress(KeyError, ValueError, TypeError, RecursionError, msgspec.ValidationError):
                given[each.name] = _parsed(link.view[each.name], each.type)
        return cls(**given)

    def written(self) -> dict[str, str]:
        """The fields that differ from their defaults."""
        usual = type(self)()
        return {name: _text(value) for name, value in vars(self).items() if value != getattr(usual, name)}


def _parsed(text: str, kind: Any) -> object:
    if hasattr(kind, "parse"):
        return kind.parse(text)
    is_tuple = any(get_origin(option) is tuple for option in (kind, *get_args(kind)))
    items = text.split(",") if text else []
    return msgspec.convert(items if is_tuple else text, kind, strict=False)


def _text(value: object) -> str:
    return ",".join(map(str, value)) if type(value) is tuple else str(value)
