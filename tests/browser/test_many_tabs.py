"""One server, a room full of tabs."""

import pytest

import mfl
from mfl.optimum.textbook import textbook
from tests.browser.driving import link


def test_ten_tabs_at_once_each_end_with_their_own_board(new_app):
    boards = [mfl.generate(6 + n, 3 * n, k=1 + n % 3, seed=n) for n in range(10)]
    tabs = [new_app().go(link(board)) for board in boards]
    spots = [[tab.spot(0.2 + 0.1 * turn, 0.25 + 0.05 * n) for turn in range(6)] for n, tab in enumerate(tabs)]
    for turn in range(6):  # no tab waits for its answer
        for tab, own in zip(tabs, spots, strict=True):
            tab.page.mouse.click(*own[turn])
    for tab, board in zip(tabs, boards, strict=True):
        count = len(board.clients) + 6
        tab.has(clients=count, cursor=count)
        tab.settle()
        scenario = tab.shared().scenario
        assert scenario.extends(board) and len({client.y for client in scenario.clients[-6:]}) == 1
        assert tab.numbers()[:2] == pytest.approx([mfl.run(scenario).cost.total, textbook(scenario).total])
