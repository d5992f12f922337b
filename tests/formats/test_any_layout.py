"""A random problem comes back as itself. Only a file whose headings leave it open may end in a question."""

import shlex

import numpy as np
import pytest

import mfl
from mfl.cli import main
from mfl.formats.choices import ChoiceNeededError
from tests.formats.reading import read_files
from tests.formats.writing import LAYOUTS, Writer

SEEDS = 20


def comes_back(layout, seed, folder):
    """Whether the problem was read; False if there was a question."""
    writer = Writer(f"{layout} {seed}")
    files, meant = getattr(writer, layout)()
    try:
        scenario, notes = read_files(files, opening_cost=Writer.DEFAULT_COST)
    except ChoiceNeededError as question:
        assert not writer.plain, (question, files)
        if not writer.answer:
            return False
        notes = str(question)
    assert writer.note in notes and writer.answer in notes, files
    if writer.answer:
        (folder / "table").write_bytes(files[0][1])
        flags = [*shlex.split(writer.answer), "--opening-cost", str(Writer.DEFAULT_COST)]
        assert main(["convert", str(folder / "table"), *flags, "-o", str(folder / "out")]) == 0
        scenario = mfl.load(folder / "out")
    orders = []
    for places, names in ((scenario.facilities, meant.sites), (scenario.clients, meant.customers)):
        found = [place.name for place in places]
        assert sorted(found, key=str) == sorted(names, key=str), files
        orders.append([i if found == names else found.index(name) for i, name in enumerate(names)])
    assert scenario.opening_costs[orders[0]].tolist() == meant.costs, files
    assert np.allclose(scenario.matrix[np.ix_(orders[1], orders[0])], meant.links * np.c_[meant.weights]), files
    return True


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_random_problem_comes_back_as_itself_or_as_a_question(layout, tmp_path):
    assert sum(comes_back(layout, seed, tmp_path) for seed in range(SEEDS)) >= 0.6 * SEEDS
