"""The tables of a lesson's file: which keys they may have, and the scenario files and share links that they name."""

import json
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

from mfl.formats import scenario_file, share_link
from mfl.formats.share_link import Shared
from mfl.model.validation import InputError

SOURCE_KEYS = ("file", "link")
_KINDS = {str: "text, in quotes", list: "a list, in square brackets", dict: "a table of keys", bool: "true or false"}


def check(entry: object, where: str, kinds: Mapping[str, type], needed: Sequence[str] = ()) -> None:
    """`kinds` gives each key that the entry may have, with the type of its value."""
    if not isinstance(entry, dict):
        raise InputError(f"{where} is no table of keys. Write it as {{ {next(iter(kinds))} = … }}.")
    for key, value in entry.items():
        if key not in kinds:
            near = get_close_matches(key, kinds, 1)
            cure = f"Did you mean “{near[0]}”?" if near else f"Use only: {', '.join(kinds)}."
            raise InputError(f"{where} has the unknown key “{key}”. {cure}")
        if not isinstance(value, kinds[key]):
            raise InputError(f"{where} has a “{key}” of the wrong kind. Write it as {_KINDS[kinds[key]]}.")
    if missing := [key for key in needed if key not in entry]:
        raise InputError(f"{where} has no “{missing[0]}”. Add it.")


class Sources:
    """Opens what a lesson names. A lesson may come from anyone, so it reaches only the files in its own folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.files: list[Path] = []

    def named_by(self, entry: Mapping[str, Any], where: str) -> Shared | None:
        try:
            match entry:
                case {"file": _, "link": _}:
                    raise InputError("It has both a file and a link. Leave one out.")
                case {"file": str(name)}:
                    return self._file(name)
                case {"link": str(address)}:
                    return _link(address)
        except InputError as refusal:
            raise InputError(f"see {where}. {refusal}") from None
        return None

    def _file(self, name: str) -> Shared:
        if Path(name).anchor or ".." in Path(name).parts:
            raise InputError(f"{name} is outside the lesson's folder. Put it there, and name it from there.")
        try:
            content = (path := self._folder / name).read_bytes()
        except OSError as error:
            raise InputError(f"Cannot read {name}: {error.strerror}. Put it in the lesson's folder.") from None
        if not scenario_file.recognises(text := content.decode(json.detect_encoding(content), errors="replace")):
            raise InputError(f"{name} is no scenario file. Make one with “Share or save”, or with mfl convert.")
        self.files.append(path)
        scenario = scenario_file.loads(text)
        return share_link.read(share_link.query_in(content) or {}, scenario)


def _link(address: str) -> Shared:
    query = dict(parse_qsl(address.strip().rpartition("?")[2]))
    if "s" not in query:
        raise InputError("Its link holds no board. Copy the link from “Share or save”, or name a scenario file.")
    return share_link.read(query, share_link.unpack(query["s"]))
