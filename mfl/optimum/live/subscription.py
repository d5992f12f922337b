"""What a tab asks of the solver, wherever that runs."""

from collections.abc import Callable, Collection
from typing import Protocol

from mfl.optimum.result import Numbers, Prefixes

GRACE = 0.008  # seconds from an edit to wait for a small scenario's answer, which saves the page a second redraw


class Host(Protocol):
    """Where the solving is done. It needs no threads: it may as well give a `Rota` its turns between messages."""

    def watch(
        self,
        owner: object,
        scenario: Numbers,
        cursor: int,
        only_cursor: bool,
        on_news: Callable[[], None],
        grace: float,
    ) -> Prefixes:
        """What is known about each prefix, within `grace` seconds. The work goes on until it is `finished`.

        An owner watches one scenario at a time. The first `cursor` clients are solved first, then the prefixes
        around them unless `only_cursor` is set. `on_news` is called, from any thread, when asking again pays.
        """

    def release(self, owners: Collection[object]) -> None:
        """Stop the work that only these owners want."""

    def settled(self, scenario: Numbers, seconds: float = ...) -> Prefixes:
        """The optima for a file, which cannot be told later: what is not proved in time stays as bounds."""


class Subscription:
    """All that one tab wants of the solver. What it stops asking for is no longer solved."""

    def __init__(self, host: Host, on_news: Callable[[], None] = lambda: None) -> None:
        self.host, self.on_news = host, on_news
        self._held: set[object] = set()
        self._asked: set[object] = set()

    def ask(
        self, name: str, scenario: Numbers, cursor: int, only_cursor: bool = False, grace: float = GRACE
    ) -> Prefixes:
        """`name` stands for one scenario as it changes, whose earlier forms help to solve it."""
        self._asked.add(owner := (self, name))
        return self.host.watch(owner, scenario, cursor, only_cursor, self.on_news, grace)

    def prune(self) -> None:
        """Let go of what has not been asked for since the last pruning."""
        self.host.release(self._held - self._asked)
        self._held, self._asked = self._asked, set()

    def cancel(self) -> None:
        self.host.release(self._held | self._asked)
        self._held, self._asked = set(), set()
