"""What counts as good input, and the error that says so when it is not."""

import math
from numbers import Real

MAX_FACILITIES = 5_000
MAX_CLIENTS = 200_000
MAX_PAIRS = 20_000_000
MAX_FILE_BYTES = 500_000_000
MAX_NUMBER = 1e15  # whole numbers stay exact, and no square, product or sum overflows
MAX_TEXT = 200
_MAX_WHOLE = 2**32 - 1


class InputError(ValueError):
    """Bad input. The message names the cause and the cure, and is fit to show as it is.

    >>> import mfl
    >>> mfl.Facility(cost=-1)
    Traceback (most recent call last):
    mfl.model.validation.InputError: The opening cost is -1...
    """


def shown(value: object) -> str:
    """A user's value, short enough to quote in a message."""
    if isinstance(value, int) and abs(value) > 10**40:
        return "a number of over 40 digits"
    words = "missing" if value is None else repr(value) if isinstance(value, str) else str(value)
    return words if len(words) <= 40 else words[:39] + "…"


def number(value: object, what: str, least: float = 0.0, most: float = MAX_NUMBER) -> float:
    """`value` as a float, if it is a number from `least` to `most`."""
    if isinstance(value, float | int | Real) and not isinstance(value, bool):
        try:
            if least <= (result := float(value)) <= most:
                return result + 0.0  # drops the sign of -0.0
        except OverflowError:
            pass
    raise InputError(f"{what} is {shown(value)}. Use a finite number from {least:.12g} to {most:.12g}.")


def positive(value: object, what: str) -> float:
    """`value` as a float, if it is a number above 0."""
    return number(value, what, least=1 / MAX_NUMBER)


def whole(value: object, what: str, least: int = 0, most: int = _MAX_WHOLE) -> int:
    """`value` as an int, if it is a whole number from `least` to `most`."""
    try:
        result = number(value, what, least, most)
    except InputError:
        result = math.nan
    if not result.is_integer():
        # The caller may have a lower limit of its own, so ours is named only where it is the cause.
        capped = most != _MAX_WHOLE or (isinstance(value, int | float) and value > most)
        span = f"from {least:,} to {most:,}" if capped else f"of at least {least:,}"
        raise InputError(f"{what} is {shown(value)}. Use a whole number {span}.")
    return int(result)


def run_limit(seconds: object) -> float:
    """`seconds`, if the system's timers can count so many."""
    return number(seconds, "The run limit", 0.001, 1e6)


def text(value: object, what: str) -> str:
    """`value`, if it is a short text that can be written to a file."""
    if not isinstance(value, str):
        raise InputError(f"{what} is {shown(value)}. Use text, in quotes.")
    if len(value) > MAX_TEXT:
        raise InputError(f"{what} is {len(value):,} characters long. Shorten it to {MAX_TEXT}.")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise InputError(f"{what} holds a broken character. Type it again.")
    return value


def check_size(facilities: int, clients: int) -> None:
    """Refuse a scenario past the limits. Call it with the counts, before building anything."""
    for count, limit, what in (
        (facilities, MAX_FACILITIES, "facilities"),
        (clients, MAX_CLIENTS, "clients"),
        (facilities * clients, MAX_PAIRS, "facility-client pairs"),
    ):
        if count > limit:
            raise InputError(f"{count:,} {what} are too many: the limit is {limit:,}. Use a smaller scenario.")
