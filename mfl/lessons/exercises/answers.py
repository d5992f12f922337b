"""A number as a student types it."""

import re

from mfl.model.validation import InputError, shown

_DECIMAL = r"(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d\d)?"
_NUMBER = re.compile(rf"(?P<above>-?{_DECIMAL})(?:\s*[/÷]\s*(?P<below>{_DECIMAL}))?\s*(?P<per_cent>%)?")
_LONGEST = 30


def read_number(typed: str, chance: bool = False) -> float:
    """A decimal or a fraction. A comma is a decimal mark, since no answer reaches a thousand.

    A `chance` is given back in per cent. No exercise has a chance below 1%, so 0.35 means 35%.

    >>> read_number("7/20"), read_number("0,35")
    (0.35, 0.35)
    >>> [read_number(typed, chance=True) for typed in ("35", "35 %", "0.35", "7/20")]
    [35.0, 35.0, 35.0, 35.0]
    """
    text = typed.strip().replace("\N{MINUS SIGN}", "-")
    cure = f"Type one such as {'35%, 0.35 or 7/20' if chance else '12, 0.35 or 7/20'}."
    if not text:
        raise InputError(f"The answer is a number. {cure}")
    parts = _NUMBER.fullmatch(text) if len(text) <= _LONGEST else None
    if not parts:
        raise InputError(f"{shown(text)} is not a number. {cure}")
    if parts["per_cent"] and not chance:
        raise InputError("This question asks for no percentage. Leave out the % sign.")
    above, below = (float(part.replace(",", ".")) for part in (parts["above"], parts["below"] or "1"))
    if not below:
        raise InputError(f"{shown(text)} divides by zero. {cure}")
    is_share = chance and not parts["per_cent"] and above <= below
    return round(above / below * (100 if is_share else 1), 9)
