"""What a sweep runs: the values of each setting, and every combination of them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import InitVar, dataclass, field, replace
from functools import partial
from itertools import product
from typing import Any

from mfl.algorithms.base import Algorithm
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.registry import find, find_all, settle_options
from mfl.experiments.sources import Source
from mfl.model.costs import CostModel
from mfl.model.document import cost_model
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError, check_size, number, positive, run_limit, shown, whole
from mfl.scenarios.forecasts import FORECASTS, generated_forecast
from mfl.scenarios.generators import PATTERNS, generate
from mfl.scenarios.orders import ORDERS, reorder
from mfl.scenarios.plans import doubt, forecast_optimum, with_plan

MAX_RUNS = 1_000_000
COSTS = ("euclidean", "manhattan", "roads", "squared", "range", "tariffs")

Value = float | str


def _one_of(choices: Sequence[str], value: object, what: str) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{what} is {shown(value)}. Use one of: {', '.join(choices)}.")
    return value


def _model(text: str) -> CostModel:
    """The cost model written as "roads", or with settings as "tariffs:spread=2,seed=1"."""
    name, _, settings = text.partition(":")
    _one_of(COSTS, name, "The cost model")
    try:
        values = {key: float(value) for key, value in (pair.split("=") for pair in settings.split(",") if pair)}
    except ValueError:
        raise InputError(f"The cost model {shown(text)} is unclear. Write it as in range:radius=40.") from None
    return cost_model({**values, "model": name})


def _costs(value: object, what: str) -> str:
    _model(value if isinstance(value, str) else _one_of(COSTS, value, what))
    return str(value)


@dataclass(frozen=True)
class Axis:
    """A setting that a sweep can vary."""

    label: str
    default: Value
    check: Callable[[object, str], Value]
    choices: Sequence[str] = ()


def _choice(label: str, choices: Sequence[str]) -> Axis:
    return Axis(label, choices[0], partial(_one_of, choices), choices)


AXES = {
    "k": Axis("Connections per client, k", 1, partial(whole, least=1)),
    "facilities": Axis("Facilities", 20, partial(whole, least=1)),
    "clients": Axis("Clients", 100, partial(whole, least=1)),
    "opening_cost": Axis("Mean opening cost", 100.0, partial(number, most=1e14)),
    "spread": Axis("Spread of opening costs", 0.5, partial(number, most=1)),
    "costs": Axis("Connection costs", COSTS[0], _costs, COSTS),
    "pattern": _choice("Where clients fall", list(PATTERNS)),
    "needs": _choice("Clients' needs", ("same", "mixed")),
    "order": _choice("Arrival order", list(ORDERS)),
    "forecast": _choice("Forecast", ("none", *FORECASTS)),
    "forecast_error": Axis("Forecast error, 0 to 1", 1.0, partial(number, most=1)),
}
FORECAST_AXES = ("forecast", "forecast_error")
FALLIBLE = ("wrong", "redrawn")  # the forecasts that have an error
_SAME_OPTIMUM = (*FORECAST_AXES, "order")
FOR_ANY_INSTANCE = ("k", "order")  # the other settings shape only our random squares


@dataclass(frozen=True)
class Case:
    """One run to make. The seed draws the instance, and is the algorithm's too.

    An `instance` that has a name is `given`, and not drawn. Its settings then describe it, or are None.
    """

    algorithm: str
    k: int
    facilities: int
    clients: int
    seed: int
    opening_cost: float | None
    spread: float | None
    costs: str
    pattern: str | None
    needs: str | None
    order: str
    options: Mapping[str, float]
    forecast: str = field(default="none", kw_only=True)
    forecast_error: float = field(default=1.0, kw_only=True)
    instance: str = field(default="", kw_only=True)
    size: int | None = field(default=None, kw_only=True)
    instance_hash: str = field(default="", kw_only=True)
    given: InitVar[Scenario | None] = field(default=None, kw_only=True)  # no field, or a DataFrame would have it

    def __post_init__(self, given: Scenario | None) -> None:
        if given:
            vars(self)["given"] = given

    @property
    def settings(self) -> dict[str, Value]:
        """What tells this run from the others of its algorithm, seed and options."""
        if not self.instance:
            return {name: getattr(self, name) for name in AXES}
        size: dict[str, Value] = {"size": self.size} if self.size else {}
        return {"instance": self.instance, **size, "k": self.k, "order": self.order}

    @property
    def unusual(self) -> dict[str, Value]:
        """The settings that are not at their defaults, and the options."""
        own = {name: value for name, value in self.settings.items() if name not in AXES or value != AXES[name].default}
        return {**own, **self.options}

    @property
    def key(self) -> tuple[object, ...]:
        return (self.algorithm, self.seed, *self.settings.values(), *sorted(self.options.items()))

    def scenario(self) -> Scenario:
        planned, _ = self.planned(self.drawn(), Schedule.time_limit)
        return reorder(planned, self.order, seed=self.seed)

    def drawn(self) -> Scenario:
        """The instance, without a plan and in the order drawn."""
        given: Scenario | None = vars(self).get("given")
        if given:
            return given if given.k == self.k else replace(given, k=self.k)
        assert self.pattern and self.opening_cost is not None and self.spread is not None
        return generate(
            self.facilities,
            self.clients,
            k=self.k,
            seed=self.seed,
            pattern=self.pattern,
            opening_cost=self.opening_cost,
            spread=self.spread,
            mixed_k=self.needs == "mixed",
            costs=_model(self.costs),
        )

    def planned(self, drawn: Scenario, time_limit: float) -> tuple[Scenario, str]:
        """The instance with its forecast's plan, and the doubt if that was not proved in time."""
        if self.forecast == "none" or not self.pattern:
            return drawn, ""
        clients = generated_forecast(drawn, self.forecast, self.forecast_error, self.pattern, self.seed)
        best = forecast_optimum(drawn, clients, time_limit)
        return with_plan(drawn, best.open), doubt(best)


@dataclass(frozen=True)
class Schedule:
    """Checked on creation, which also fills in the axes left out. An option goes to the algorithms that have it.

    With `sources`, these are the instances. Each keeps its own k, unless there is an axis k.
    """

    algorithms: Sequence[str | type[Algorithm]]
    axes: Mapping[str, Sequence[Value]] = field(default_factory=dict)
    options: Mapping[str, Sequence[float]] = field(default_factory=dict)
    seeds: int = 10
    first_seed: int = 0
    time_limit: float = 60.0
    sources: Sequence[Source] = ()
    run_limit: float | None = None

    def __post_init__(self) -> None:
        kinds = _distinct(find_all(self.algorithms), "The list of algorithms")
        if len({kind.id for kind in kinds}) < len(kinds):
            raise InputError("Two of the algorithms have the same id. Give each its own.")
        seeds = whole(self.seeds, "The number of seeds", 1)
        settled = {
            "algorithms": kinds,
            "axes": self._settled_axes(),
            "options": {name: _option_values(kinds, name, self.options[name]) for name in sorted(self.options)},
            "seeds": seeds,
            "first_seed": whole(self.first_seed, "The first seed", 0, 2**32 - seeds),
            "time_limit": positive(self.time_limit, "The time limit"),
            "run_limit": None if self.run_limit is None else run_limit(self.run_limit),
        }
        for name, value in settled.items():
            object.__setattr__(self, name, value)
        if not self.sources:
            self._check_sizes()
        if self.runs > MAX_RUNS:
            raise InputError(f"{self.runs:,} runs are too many: the limit is {MAX_RUNS:,}. Use fewer seeds or values.")

    def _settled_axes(self) -> dict[str, tuple[Value, ...]]:
        if self.sources:
            if unused := [name for name in self.axes if name not in FOR_ANY_INSTANCE]:
                cure = "Leave it out. Only k and the order can change a given one, and the size a family."
                raise InputError(f"The setting {unused[0]} is for our random instances. {cure}")
            return {name: self._axis_values(name) for name in FOR_ANY_INSTANCE if name != "k" or name in self.axes}
        axes = {name: self._axis_values(name) for name in AXES}
        if "forecast_error" in self.axes and "forecast" not in self.axes:
            axes["forecast"] = FALLIBLE[:1]
        if axes["forecast_error"] != (AXES["forecast_error"].default,) and not set(axes["forecast"]) & set(FALLIBLE):
            raise InputError("A forecast's error needs a forecast that can err. Choose one: wrong or redrawn.")
        return axes

    def _axis_values(self, name: str) -> tuple[Value, ...]:
        axis, what = AXES[name], f"The setting {name}"
        return _distinct([axis.check(value, what) for value in self.axes.get(name, [axis.default])], what)

    def _check_sizes(self) -> None:
        k, facilities, clients = ([int(v) for v in self.axes[name]] for name in ("k", "facilities", "clients"))
        check_size(max(facilities), max(clients))
        if max(k) > min(facilities):
            raise InputError(
                f"{max(k)} connections need {max(k)} facilities, and the sweep has as few as {min(facilities)}. "
                "Lower k or add facilities."
            )

    @property
    def kinds(self) -> list[type[Algorithm]]:
        return [find(algorithm) for algorithm in self.algorithms]

    @property
    def plugin_hashes(self) -> dict[str, str]:
        return {kind.id: plugin_hash(kind) for kind in self.kinds}

    @property
    def runs(self) -> int:
        variants = sum(math.prod(map(len, self._options_of(kind).values())) for kind in self.kinds)
        return self.seeds * variants * max(1, len(self.sources)) * math.prod(map(len, self.axes.values()))

    def _options_of(self, kind: type[Algorithm]) -> dict[str, Sequence[float]]:
        return {option.name: self.options[option.name] for option in kind.options if option.name in self.options}

    def instances(self) -> Iterator[list[Case]]:
        """The cases, in groups that share one optimum. Seed by seed, so that a part of a sweep covers all values."""
        variants = [(kind.id, options) for kind in self.kinds for options in _combinations(self._options_of(kind))]
        variations = _combinations({name: self.axes[name] for name in _SAME_OPTIMUM if name in self.axes})
        for seed in range(self.first_seed, self.first_seed + self.seeds):
            for shape in self._shapes(seed):
                yield [
                    Case(algorithm=algorithm, seed=seed, options=options, **shape, **variation)
                    for variation in variations
                    for algorithm, options in variants
                ]

    def _shapes(self, seed: int) -> Iterator[dict[str, Any]]:
        if not self.sources:
            yield from _combinations({name: values for name, values in self.axes.items() if name not in _SAME_OPTIMUM})
        for source in self.sources:
            given, digest = source.draw(seed)
            which = {"instance": source.name, "size": source.size, "instance_hash": digest, "given": given}
            facts = {"facilities": len(given.facilities), "clients": len(given.clients), "costs": given.costs.id}
            for k in self.axes.get("k", [given.k]):
                yield {"k": k, **which, **facts, **dict.fromkeys(("opening_cost", "spread", "pattern", "needs"))}


def plugin_hash(kind: type[Algorithm]) -> str:
    """Tells one version of a plug-in's file from another. Other algorithms have none."""
    return f"h{plugin.digest}" if (plugin := Plugin.of(kind)) else ""


def _combinations(values: Mapping[str, Sequence[Value]]) -> list[dict[str, Any]]:
    return [dict(zip(values, chosen, strict=True)) for chosen in product(*values.values())]


def _distinct(values: Sequence[Any], what: str) -> tuple[Any, ...]:
    if not values:
        raise InputError(f"{what} is empty. Choose at least one.")
    return tuple(dict.fromkeys(values))


def _option_values(kinds: Sequence[type[Algorithm]], name: str, values: Sequence[float]) -> tuple[float, ...]:
    owners = [kind for kind in kinds if any(option.name == name for option in kind.options)]
    if not owners:
        known = dict.fromkeys(option.name for kind in kinds for option in kind.options)
        cure = f"Use one of: {', '.join(known)}." if known else "They have no options: leave it out."
        raise InputError(f"None of these algorithms has the option {shown(name)}. {cure}")
    checked = [float(settle_options(kind, {name: value})[name]) for kind in owners for value in values]
    return _distinct(checked, f"Option {name}")
