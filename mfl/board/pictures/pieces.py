"""Large parts of a picture, named by their content, so that a browser is sent each only once."""

from collections.abc import Callable
from hashlib import blake2b
from typing import Generic, TypeVar

import numpy as np
from msgspec import Raw, json

T_co = TypeVar("T_co", covariant=True)


class Piece(Generic[T_co]):
    """`make` is called only for a browser that lacks `key`. What it gives holds no other piece."""

    __slots__ = ("key", "make")

    def __init__(self, key: str, make: Callable[[], T_co]) -> None:
        self.key, self.make = key, make


def key_of(*sources: object) -> str:
    """A short name for whatever follows from the `sources` alone."""
    digest = blake2b(digest_size=9)
    for source in sources:
        digest.update(source if isinstance(source, bytes) else repr(source).encode())
        digest.update(b"\0")
    return digest.hexdigest()


class Packer:
    """Writes one browser's messages, and knows which pieces it holds: those of the last message that had any."""

    def __init__(self) -> None:
        self._held: set[str] = set()

    def pack(self, message: object) -> str:
        """JSON with the `message`, its pieces named; the `pieces` that are new; and those to `drop`."""
        used: dict[str, Piece[object]] = {}

        def plain(value: object) -> object:
            if isinstance(value, Piece):
                used[value.key] = value
                return {"$piece": value.key}
            if isinstance(value, np.generic | np.ndarray):
                return value.tolist()
            raise TypeError(f"A {type(value).__name__} cannot be sent.")

        text = json.encode(message, enc_hook=plain)
        pieces = {key: piece.make() for key, piece in used.items() if key not in self._held}
        drop = self._held - set(used) if used else set()
        self._held = set(used) or self._held
        return json.encode({"message": Raw(text), "pieces": pieces, "drop": drop}, enc_hook=plain).decode()
