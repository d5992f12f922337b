"""Recounts any solution in plain Python. It shares no code with the algorithms or the solver."""

import math

from mfl.model.scenario import Scenario
from mfl.model.trace import Cost, Solution


class RuleError(Exception):
    """A solution or an algorithm broke a rule of the problem. The message says which, and where.

    >>> import mfl
    >>> mfl.check(mfl.generate(3, 1, k=2), mfl.Solution(open=(0,), connections=((0,),)))
    Traceback (most recent call last):
    mfl.model.checker.RuleError: Client 1 needs 2 connections and has 1.
    """


def check(scenario: Scenario, solution: Solution) -> Cost:
    """The cost of `solution`, or a RuleError if it does not serve every client.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> mfl.check(mfl.Scenario(sites, [mfl.Client(x=7, y=0)]), mfl.Solution(open=(0,), connections=((0,),)))
    Cost(opening=10, connection=7, total=17)
    """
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
