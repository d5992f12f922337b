"""What any of our sockets does with a message before it means anything: limits it, checks it, and types it."""

import time
from dataclasses import fields
from functools import cache
from types import UnionType
from typing import Any, get_args

import msgspec

POLICY, TOO_BIG = 1008, 1009  # WebSocket's own codes for closing


class MalformedError(Exception):
    """A message that does not fit its type."""


class OverLimitError(Exception):
    """A message that is too large, or one of too many. The socket is closed with `code`."""

    def __init__(self, reason: str, code: int) -> None:
        super().__init__(reason)
        self.code = code


class Allowance:
    """So many at once, and so many a second after that."""

    def __init__(self, burst: float, rate: float) -> None:
        self._burst, self._rate = burst, rate
        self._left, self._when = burst, time.monotonic()

    def take(self) -> bool:
        now = time.monotonic()
        self._left, self._when = min(self._burst, self._left + (now - self._when) * self._rate), now
        if self._left < 1:
            return False
        self._left -= 1
        return True

    def give_back(self) -> None:
        self._left += 1


def parse(data: bytes) -> object:
    try:
        return msgspec.json.decode(data)
    except (ValueError, RecursionError):
        raise MalformedError("The message is not JSON.") from None


def typed(value: object, kinds: UnionType) -> Any:
    """Parsed JSON as the one of the dataclasses `kinds` that its "type" names. A field may hold such a union too."""
    tag = value.get("type") if isinstance(value, dict) else None
    if not (isinstance(value, dict) and isinstance(tag, str) and tag in _by_tag(kinds)):
        raise MalformedError("The message is of no known type.")
    kind, checked = _by_tag(kinds)[tag], {}
    for field in fields(kind):
        try:
            if isinstance(field.type, UnionType) and _by_tag(field.type):
                checked[field.name] = typed(value.get(field.name), field.type)
            else:
                checked[field.name] = msgspec.convert(value.get(field.name), field.type)
        except msgspec.ValidationError as error:
            raise MalformedError(f"The message's {field.name} is wrong: {error}.") from None
    return kind(**checked)


@cache
def _by_tag(kinds: UnionType) -> dict[str, Any]:
    return {kind.type: kind for kind in get_args(kinds) if isinstance(getattr(kind, "type", None), str)}
