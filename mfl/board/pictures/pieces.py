"""Large parts of a picture, named by their content, so that a browser is sent each only once."""

import json
from collections.abc import Callable, Container
from dataclasses import dataclass
from hashlib import blake2b


@dataclass(frozen=True)
class Piece:
    """`make` gives plain data, and is called only for a browser that lacks `key`."""

    key: str
    make: Callable[[], object]


def key_of(*sources: object) -> str:
    """A short name for whatever follows from the `sources` alone."""
    digest = blake2b(digest_size=9)
    for source in sources:
        digest.update(source if isinstance(source, bytes) else repr(source).encode())
        digest.update(b"\0")
    return digest.hexdigest()


def parcel(picture: object, held: Container[str] = ()) -> dict[str, object]:
    """The picture as JSON text with its pieces named, and those pieces that are not `held`."""
    pieces: dict[str, str] = {}

    def name(piece: Piece) -> dict[str, str]:
        if piece.key not in held and piece.key not in pieces:
            pieces[piece.key] = json.dumps(piece.make(), separators=(",", ":"), allow_nan=False)
        return {"piece": piece.key}

    return {"picture": json.dumps(picture, default=name, allow_nan=False), "pieces": pieces}
