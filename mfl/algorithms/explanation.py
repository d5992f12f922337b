"""Words for a run: one sentence an arrival, and the steps inside one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from mfl.algorithms.base import Algorithm
from mfl.algorithms.registry import find
from mfl.algorithms.runner import Run
from mfl.algorithms.steps import Repeat, Step
from mfl.model.trace import Trace
from mfl.model.validation import whole
from mfl.model.words import amount, listed

_UNEXPLAINED = {"The algorithm": {"serve": "decide what to open, and where to connect"}}


def sentence(trace: Trace, index: int) -> str:
    """What the client at `index` did, and why."""
    arrival, names = trace.arrivals[index], trace.scenario.names
    who, why = trace.scenario.client_name(index), f": {arrival.why}" if arrival.why else ""
    paid = amount(arrival.cost.connection - trace.cost_at(index).connection)
    connected = list(arrival.connected)
    if len(connected) > trace.scenario.needs[index]:  # a long list is cut short, so the links that count come first
        connected.sort(key=trace.scenario.matrix[index].__getitem__)
    links = f"connected to {listed([names[j] for j in connected])} for {paid}"
    if arrival.opened:
        return f"{who} opened {listed([names[j] for j in arrival.opened])}{why}. The client {links}."
    return f"{who} {links}{why}."


@dataclass(frozen=True)
class Explanation:
    """One arrival's steps. With `singly`, every pass of a loop counts as a step."""

    pseudocode: Mapping[str, Mapping[str, str]]
    events: tuple[Step | Repeat, ...]

    def count(self, singly: bool = False) -> int:
        return sum(_length(event, singly) for event in self.events)

    def locate(self, position: int, singly: bool = False) -> tuple[int, int]:
        """The event that holds the step at `position`, and the step's place in it."""
        for index, event in enumerate(self.events):
            if position < _length(event, singly):
                return index, position
            position -= _length(event, singly)
        raise IndexError(position)

    def step(self, position: int, singly: bool = False) -> Step:
        index, place = self.locate(position, singly)
        event = self.events[index]
        if isinstance(event, Repeat):
            return event.each(place) if singly else event.summary
        return event

    def decided(self, position: int, singly: bool = False) -> tuple[list[int], list[int]]:
        """What is opened and connected once the step at `position` is done."""
        done = [e for e in self.events[: self.locate(position, singly)[0] + 1] if isinstance(e, Step)]
        return [j for step in done for j in step.opened], [j for step in done for j in step.connected]


def _length(event: Step | Repeat, singly: bool) -> int:
    return event.count if singly and isinstance(event, Repeat) else 1


def explain(trace: Trace, index: int, kind: type[Algorithm] | None = None) -> Explanation:
    """The steps of one arrival, told by the algorithm itself as it decides again. `kind` is for one not registered."""
    whole(index, "The client's index", 0, len(trace.arrivals) - 1)
    kind, scenario = kind or find(trace.algorithm), trace.scenario.prefix(index + 1)
    replay = Run(scenario, kind, trace.seed, trace.options)
    replay.advance(scenario, until=index)
    return _told(replay, trace, index)


def explain_all(trace: Trace, kind: type[Algorithm] | None = None) -> Iterator[Explanation]:
    """Each arrival's steps in turn, from one replay. Read each before asking for the next."""
    replay = Run(trace.scenario, kind or find(trace.algorithm), trace.seed, trace.options)
    return (_told(replay, trace, index) for index in range(len(trace.arrivals)))


def _told(replay: Run, trace: Trace, index: int) -> Explanation:
    steps: list[Step | Repeat] = []
    replay.algorithm.steps = steps
    arrival = replay.advance(replay.scenario, until=index + 1).arrivals[index]
    if steps:
        return Explanation(replay.kind.pseudocode, tuple(steps))
    return Explanation(_UNEXPLAINED, (Step("serve", sentence(trace, index), None, arrival.opened, arrival.connected),))
