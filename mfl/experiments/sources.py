"""A sweep's instances where they are not our random squares: scenarios, families, and functions of a seed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b

from mfl.model.scenario import Scenario
from mfl.model.validation import InputError, shown
from mfl.scenarios.worst_cases import family_size, worst_case

Given = Scenario | Callable[[int], Scenario]


@dataclass(frozen=True, eq=False)
class Source:
    """Only a member of a family has a `size`."""

    name: str
    given: Given
    size: int | None = None

    def __post_init__(self) -> None:
        if not callable(self.given):
            _require_clients(self.given, f"The scenario {shown(self.name)}")

    def draw(self, seed: int) -> tuple[Scenario, str]:
        """The seed's instance, and its digest."""
        if isinstance(self.given, Scenario):
            return self.given, self.digest
        scenario = self.given(seed)
        _require_clients(scenario, f"What {self.name} gives for seed {seed}")
        return scenario, _digest(scenario)

    @cached_property
    def digest(self) -> str:
        return _digest(self.given) if isinstance(self.given, Scenario) else ""


def _require_clients(scenario: object, what: str) -> None:
    if not isinstance(scenario, Scenario):
        cure = "Make one with mfl.load(FILE), mfl.generate() or mfl.Scenario(…)."
        raise InputError(f"{what} is {shown(scenario)}, which is no scenario. {cure}")
    if not scenario.clients:
        raise InputError(f"{what} has no clients, so there is nothing to run. Add some.")


def _digest(scenario: Scenario) -> str:
    """Of all that can change a run, so not of names. Its letter keeps a spreadsheet from reading it as a number."""
    digest = blake2b(repr((scenario.costs, scenario.planned, [c.k for c in scenario.clients])).encode(), digest_size=8)
    digest.update(scenario.opening_costs.tobytes() + scenario.weights.tobytes() + scenario.client_points.tobytes())
    # Distances are left to the points where there are any, since their last digits differ between machines.
    digest.update((scenario.distances if scenario.costs.id == "matrix" else scenario.facility_points).tobytes())
    return f"h{digest.hexdigest()}"


def named(scenarios: Given | Iterable[Given] | Mapping[str, Given]) -> list[Source]:
    """A function goes by its own name, and a scenario by its place, unless a mapping names them."""
    if isinstance(scenarios, Mapping):
        pairs = [(str(name), given) for name, given in scenarios.items()]
    else:
        several = list(scenarios) if isinstance(scenarios, Iterable) and not isinstance(scenarios, str) else [scenarios]
        names = [getattr(given, "__name__", "") for given in several]
        pairs = [
            (name if name.isidentifier() and names.count(name) == 1 else f"scenario {place}", given)
            for place, (name, given) in enumerate(zip(names, several, strict=True), start=1)
        ]
    if not pairs or not all(name for name, _ in pairs):
        raise InputError("The scenarios are empty, or one has an empty name. Give at least one, and name each.")
    return [Source(name, given) for name, given in pairs]


def members(families: Sequence[str], sizes: Sequence[int]) -> list[Source]:
    """Each family at each size, or else at its usual one."""
    if sizes and not families:
        raise InputError("A size needs a family. Choose one: tree, staircase or decoys.")
    each: Sequence[int | None] = sizes or [None]
    wanted = dict.fromkeys((family, family_size(family, size)) for family in families for size in each)
    return [Source(family, worst_case(family, size), size) for family, size in wanted]
