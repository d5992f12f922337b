"""A person as the online algorithm."""

from collections.abc import Sequence

from mfl.algorithms.base import Algorithm, Decision, Request
from mfl.algorithms.runner import run
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace


def played(scenario: Scenario, choices: Sequence[Sequence[int]]) -> Trace:
    """The run that connects each client as chosen, opening what is closed. The usual rules hold."""

    class Person(Algorithm):
        id = "you"

        def serve(self, client: Request) -> Decision:
            chosen = choices[client.index]
            return Decision([j for j in chosen if not self.is_open[j]], chosen)

    return run(scenario.prefix(len(choices)), Person)
