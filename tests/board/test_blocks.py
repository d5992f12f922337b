"""Many facilities that are alike are drawn in blocks."""

from dataclasses import replace

import pytest

from mfl.board.pictures.blocks import blocks_of
from mfl.board.pictures.board_data import Block
from mfl.scenarios.worst_cases import decoys, staircase


def changed(scenario, j, **fields):
    return replace(
        scenario, facilities=[replace(f, **fields) if n == j else f for n, f in enumerate(scenario.facilities)]
    )


def test_a_facility_that_is_no_longer_like_the_others_leaves_their_block():
    assert blocks_of(changed(decoys(2), 49, cost=150)) == [
        Block("shared, 100", 0, 40),
        Block("decoys, 99", 40, 9),
        Block("private, 150", 49, 1),
        Block("decoys, 99", 50, 10),
    ]


@pytest.mark.parametrize("scenario", [staircase(100), decoys(2, 6, 2, 2), changed(decoys(), 0, name="Depot")])
def test_facilities_that_differ_are_few_or_have_names_keep_their_column(scenario):
    assert blocks_of(scenario) == []
