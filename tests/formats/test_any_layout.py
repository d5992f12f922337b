import numpy as np
import pytest

from mfl.formats.choices import ChoiceNeededError
from tests.formats.reading import read_files
from tests.formats.writing import LAYOUTS, Writer

SEEDS = 20


def comes_back(layout, seed):
    """Whether the problem was read; False if there was a question."""
    files, meant = getattr(Writer(f"{layout} {seed}"), layout)()
    try:
        scenario, _ = read_files(files, opening_cost=Writer.DEFAULT_COST)
    except ChoiceNeededError:
        return False
    orders = []
    for places, names in ((scenario.facilities, meant.sites), (scenario.clients, meant.customers)):
        found = [place.name for place in places]
        assert sorted(found, key=str) == sorted(names, key=str), files
        orders.append([found.index(name) if name else i for i, name in enumerate(names)])
    assert scenario.opening_costs[orders[0]].tolist() == meant.costs, files
    assert np.allclose(scenario.matrix[np.ix_(orders[1], orders[0])], meant.links * np.c_[meant.weights]), files
    return True


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_random_problem_comes_back_as_itself_or_as_a_question(layout):
    assert sum(comes_back(layout, seed) for seed in range(SEEDS)) >= 0.6 * SEEDS
