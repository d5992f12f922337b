"""What a control does with the value that the page has sent for it."""

from base64 import b64decode
from typing import Any

from mfl.board.parts import Button, Choice, Field, Grid, Number, Part, Several, Toggle, Upload
from mfl.model.validation import MAX_NUMBER, number, whole


def use(part: Part | None, value: Any) -> object:
    """A control that has gone, or no longer offers that value, does nothing."""
    match part:
        case Button(disabled=False):
            return part.press()
        case Choice(disabled=False) if value in part.choices or part.look == "list or typed":
            return part.change(value)
        case Several():
            return part.change([name for name in value if name in part.choices][: part.most])
        case Toggle(disabled=False) | Field():
            return part.change(value)
        case Number():
            return part.change(_number(part, value))
        case Upload():
            return part.change(None if value is None else b64decode(value))
        case Grid():
            return part.change({int(row): cells for row, cells in value.items()})
    return None


def _number(part: Number, value: object) -> float | None:
    if value is None and part.placeholder:
        return None
    label = "“" + part.label.replace("\\", "") + "”"
    least = -MAX_NUMBER if part.least is None else part.least
    if not isinstance(part.step, int):
        return number(value, label, least, MAX_NUMBER if part.most is None else part.most)
    if part.most is None:
        return whole(value, label, int(part.least or 0))
    return whole(value, label, int(least), int(part.most))
