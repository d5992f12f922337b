"""A value with the way back through its changes, and forward again."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

UNDO_STEPS = 100
T = TypeVar("T")


@dataclass(frozen=True)
class _Gesture(Generic[T]):
    name: str
    start: T
    past: tuple[T, ...]
    undone: tuple[T, ...]


class History(Generic[T]):
    """Setting `now` changes the value in a way that undo passes over, as a move of the cursor does."""

    def __init__(self, now: T, shrink: Callable[[T], T] = lambda value: value) -> None:
        """`shrink` gives an equal value that takes less memory."""
        self.now, self._shrink = now, shrink
        self.past: tuple[T, ...] = ()
        self.undone: tuple[T, ...] = ()
        self._gesture: _Gesture[T] | None = None

    def change(self, new: T) -> None:
        self.past = (*self.past, self._shrink(self.now))[-UNDO_STEPS:]
        self.now, self.undone, self._gesture = new, (), None

    def rewrite(self, edit: Callable[[T], T]) -> None:
        """Edit the value and all its other forms, so that undo and redo keep the edit."""
        self.now, self._gesture = edit(self.now), None
        self.past, self.undone = tuple(map(edit, self.past)), tuple(map(edit, self.undone))

    def undo(self) -> None:
        if self.past:
            self.undone = (*self.undone, self._shrink(self.now))
            self.now, self.past, self._gesture = self.past[-1], self.past[:-1], None

    def redo(self) -> None:
        if self.undone:
            self.past = (*self.past, self._shrink(self.now))
            self.now, self.undone, self._gesture = self.undone[-1], self.undone[:-1], None

    @property
    def holding(self) -> bool:
        return self._gesture is not None

    def drag(self, gesture: str, edit: Callable[[T], T]) -> None:
        """Show an `edit` of the value as the gesture found it. However many there are, they make one undo."""
        if self._gesture and self._gesture.name == gesture:
            self.now = edit(self._gesture.start)
        else:
            begun = _Gesture(gesture, self.now, self.past, self.undone)
            self.change(edit(self.now))
            self._gesture = begun

    def let_go(self, gesture: str, cancel: bool = False) -> None:
        if (held := self._gesture) and held.name == gesture:
            self._gesture = None
            if cancel:
                self.now, self.past, self.undone = held.start, held.past, held.undone
