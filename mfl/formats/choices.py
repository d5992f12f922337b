"""What a user may have to add to a file, and the error that asks for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mfl.model.validation import InputError


@dataclass(frozen=True, kw_only=True)
class Choices:
    k: int | None = None  # replaces the file's
    opening_cost: float | None = None  # for sites that have none
    price_per_km: float = 1.0
    decimal: str | None = None  # "point" or "comma", for numbers such as 1.234
    encoding: str | None = None
    layout: str | None = None  # of a benchmark file
    cities: Mapping[str, str] = field(default_factory=dict)  # a name → a fuller one, "lat, lon", or "" to leave it out


class ChoiceNeededError(InputError):
    """The file leaves something open. A page shows `question` beside its own control for `flag`."""

    def __init__(self, question: str, flag: str) -> None:
        super().__init__(question, flag)
        self.question, self.flag = question, flag

    def __str__(self) -> str:
        return f"{self.question} With mfl convert, use {self.flag}."
