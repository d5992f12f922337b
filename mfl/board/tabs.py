"""The open tabs, by their tokens."""

import time

from mfl.board.tab import Tab

LINGER = 60.0  # seconds that a tab without a socket is kept, for a reload or a short break


class Tabs:
    def __init__(self) -> None:
        self._tabs: dict[str, Tab] = {}

    def add(self, tab: Tab) -> Tab:
        self._tabs[tab.token] = tab
        return tab

    def get(self, token: str | None) -> Tab | None:
        return self._tabs.get(token or "")

    def free_closed(self, linger: float = LINGER) -> None:
        for token, tab in list(self._tabs.items()):
            if tab.alone_since is not None and tab.alone_since <= time.monotonic() - linger:
                self._tabs.pop(token).close()


TABS = Tabs()
