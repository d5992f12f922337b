"""A browser sends an edit again until it is acknowledged. This is what makes it count once."""

from dataclasses import dataclass


@dataclass
class Receipts:
    """`sender` names one load of a page, which numbers its edits from 1. Those up to `done` are dealt with."""

    sender: str = ""
    done: int = 0

    def greet(self, sender: str) -> None:
        """A page that connects again goes on counting, and one that was loaded again starts afresh."""
        if sender != self.sender:
            self.sender, self.done = sender, 0

    def accept(self, number: int) -> bool:
        """Whether this edit is new. If so, it is done from now on."""
        if number <= self.done:
            return False
        self.done = number
        return True

    def pass_over(self, number: int | None) -> None:
        """An unreadable message counts as done if it is the next edit, or the browser would send it for ever."""
        if number == self.done + 1:
            self.done += 1
