"""Writes the browser's types and constants from the protocol's dataclasses: python -m scripts.make_types"""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from mfl.board import protocol
from mfl.board.assets import WEB
from mfl.board.parts import Part, Parts
from mfl.board.pictures.board_data import CHUNK
from mfl.board.pictures.pieces import Piece
from mfl.classroom.phone import protocol as phone
from mfl.website.engine import messages as site

_HEADER = "// Written by scripts/make_types.py from the Python source. Change that, and run the script again.\n"
_PLAIN = {int: "number", float: "number", str: "string", bytes: "string", bool: "boolean", NoneType: "null"}


class Declarations:
    """TypeScript for some unions, and for every dataclass that they lead to. Bytes travel as base64."""

    def __init__(self, unions: Mapping[str, object], elsewhere: "tuple[str, Declarations] | None" = None) -> None:
        """What is declared `elsewhere` is imported from the module of that name."""
        self._elsewhere = elsewhere
        self._classes: dict[str, type] = {}
        self._blocks: dict[str, str] = {}
        for name, union in unions.items():
            self._blocks[name] = f"export type {name} = {self._written(union)};\n"

    def __str__(self) -> str:
        return "\n".join([_HEADER, *(self._blocks[name] for name in sorted(self._blocks))])

    def _written(self, hint: Any) -> str:
        origin, arguments = get_origin(hint), get_args(hint)
        if origin is Annotated:
            return self._written(arguments[0])
        if origin is Literal:
            return " | ".join(map(json.dumps, arguments))
        if origin in (Union, UnionType):
            return " | ".join(map(self._written, arguments))
        if origin is Piece:
            return f"({self._written(arguments[0])}) & {{ key: string }}"
        if origin is tuple and arguments[-1] is not Ellipsis:
            return f"[{', '.join(map(self._written, arguments))}]"
        if origin in (tuple, list, Sequence):
            return f"Array<{self._written(arguments[0])}>"
        if origin in (dict, Mapping):
            return f"Record<{', '.join(map(self._written, arguments))}>"
        return _PLAIN.get(hint) or self._declared(hint)

    def _declared(self, kind: type) -> str:
        name = kind.__name__
        if self._elsewhere and self._elsewhere[1]._classes.get(name) is kind:
            return f'import("{self._elsewhere[0]}").{name}'
        if not is_dataclass(kind) or self._classes.get(name, kind) is not kind:
            raise TypeError(f"{kind} cannot be sent: it is no dataclass, or another has its name.")
        if name not in self._classes:
            self._classes[name] = kind
            lines = "".join(f"  {field}: {written};\n" for field, written in self._fields(kind).items())
            self._blocks[name] = f"export interface {name} {{\n{lines}}}\n"
        return name

    def _fields(self, kind: type) -> dict[str, str]:
        hints = get_type_hints(kind)
        return {field.name: self._written(hints[field.name]) for field in fields(kind)}


class PageDeclarations(Declarations):
    """The same for the site's page, whose parts travel as `Describer` writes them."""

    def _written(self, hint: Any) -> str:
        if hint in (Any, object):
            return "unknown"
        if hint == Parts:
            return "Array<Part>"
        return super()._written(hint)

    def _fields(self, kind: type) -> dict[str, str]:
        if not issubclass(kind, Part):
            return super()._fields(kind)
        hints = get_type_hints(kind)
        written = {field.name: self._written(hints[field.name]) for field in fields(kind) if field.compare}
        as_pairs = {name: re.sub(r"Record<(.*)>", r"Array<[\1]>", text) for name, text in written.items()}
        return {"type": json.dumps(kind.__name__), "key": "string", **as_pairs}


def files() -> dict[str, str]:
    """By their paths under the board's web folder."""
    board = Declarations({name: getattr(protocol, name) for name in ("Edit", "FromBrowser", "FromServer")})
    phones = {"FromPhone": phone.FromPhone, "ToPhone": phone.ToPhone}
    pages = {"FromPage": site.FromPage, "ToPage": site.ToPage, "Part": Part | site.Code}
    constants = {"CHUNK": CHUNK, "GONE": protocol.GONE}
    return {
        "protocol.d.ts": str(board),
        "../../classroom/phone/web/protocol.d.ts": str(Declarations(phones, ("../../../board/web/protocol.js", board))),
        "../../website/web/messages.d.ts": str(PageDeclarations(pages)),
        "constants.js": _HEADER + "".join(f"export const {name} = {value};\n" for name, value in constants.items()),
    }


if __name__ == "__main__":
    for path, text in files().items():
        (WEB / path).write_text(text, encoding="utf-8")
