"""Recounts any solution in plain Python. It shares no code with the algorithms or the solver."""

import math

from mfl.model.scenario import Scenario
from mfl.model.trace import Cost, Solution


class RuleError(Exception):
    """A solution or an algorithm broke a rule of the problem. The message says which, and where."""


def check(scenario: Scenario, solution: Solution) -> Cost:
    """The cost of `solution`, or a RuleError if it does not serve every client."""
    opened = set(solution.open)
    if len(opened) != len(solution.open) or not opened <= set(range(len(scenario.facilities))):
        raise RuleError("The open facilities must be distinct facilities of the scenario.")
    if len(solution.connections) != len(scenario.clients):
        raise RuleError(f"The solution serves {len(solution.connections)} of {len(scenario.clients)} clients.")
    links = []
    for i, (client, connected) in enumerate(zip(scenario.clients, solution.connections, strict=True)):
        who, need = scenario.client_name(i), client.k or scenario.k
        if len(set(connected)) != len(connected):
            raise RuleError(f"{who} is connected twice to one facility.")
        if len(connected) < need:
            raise RuleError(f"{who} needs {need} connections and has {len(connected)}.")
        for j in connected:
            if j not in opened:
                raise RuleError(f"{who} is connected to facility index {j}, which is not open.")
            if math.isinf(scenario.distances[i, j]):
                raise RuleError(f"{who} has no link to {scenario.names[j]}.")
            links.append(client.weight * float(scenario.distances[i, j]))
    return Cost(math.fsum(scenario.facilities[j].cost for j in opened), math.fsum(links))
