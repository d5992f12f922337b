"""The algorithms by id, and their options."""

import inspect
import re
import warnings
from collections.abc import Iterable, Mapping

from mfl.algorithms.base import Algorithm, Option
from mfl.algorithms.greedy import Greedy
from mfl.algorithms.metric.fotakis import MetricFotakis
from mfl.algorithms.metric.meyerson import MetricMeyerson
from mfl.algorithms.metric.primal_dual import MetricPrimalDual
from mfl.algorithms.nonmetric.rounding import Independent, NonMetric
from mfl.algorithms.ours.hedged import Hedged, HedgedKFlow
from mfl.algorithms.ours.k_flow import KFlow
from mfl.algorithms.ours.k_primal_dual import KPrimalDual
from mfl.algorithms.ours.lazy import Lazy
from mfl.algorithms.ours.planned import Planned
from mfl.model.validation import InputError, number, shown, whole

BUILT_IN: tuple[type[Algorithm], ...] = (
    MetricPrimalDual,
    MetricFotakis,
    MetricMeyerson,
    NonMetric,
    Independent,
    Lazy,
    KPrimalDual,
    Planned,
    Hedged,
    Greedy,
    KFlow,
    HedgedKFlow,
)
GROUPS = {  # the others are for comparison
    "The paper's": (MetricPrimalDual, MetricFotakis, MetricMeyerson, NonMetric),
    "Ours, with proofs": (KPrimalDual, KFlow, Planned, HedgedKFlow),
}
_ONCE_FREE = (KFlow.id, HedgedKFlow.id)  # a release let plug-ins take these ids, so they still may
DEFAULT = MetricPrimalDual.id
ALGORITHMS = {kind.id: kind for kind in BUILT_IN}


def algorithm_ids() -> list[str]:
    """The ids of ours and of every registered algorithm.

    >>> import mfl
    >>> mfl.algorithm_ids()[:3]
    ['metric-primal-dual', 'metric-fotakis', 'metric-meyerson']
    """
    return list(ALGORITHMS)


def groups() -> dict[str, list[str]]:
    """The ids of all algorithms, under the headings by which they are listed."""
    found: dict[str, list[str]] = {heading: [] for heading in [*GROUPS, "For comparison", "Yours"]}
    for name, kind in ALGORITHMS.items():
        otherwise = "For comparison" if kind in BUILT_IN else "Yours"
        found[next((heading for heading, kinds in GROUPS.items() if kind in kinds), otherwise)].append(name)
    return {heading: names for heading, names in found.items() if names}


def find(algorithm: str | type[Algorithm]) -> type[Algorithm]:
    if isinstance(algorithm, str) and algorithm in ALGORITHMS:
        return ALGORITHMS[algorithm]
    if not (isinstance(algorithm, type) and issubclass(algorithm, Algorithm)):
        raise InputError(f"There is no algorithm {shown(algorithm)}. Use one of: {', '.join(ALGORITHMS)}.")
    if not isinstance(getattr(algorithm, "id", None), str) or not re.fullmatch(r"\w[\w-]*", algorithm.id):
        raise InputError(f'{algorithm.__name__} needs an id of letters, digits and dashes. Add id = "my-name".')
    if inspect.isabstract(algorithm):
        raise InputError(f"{algorithm.__name__} has no serve method. Add serve(self, client).")
    options: object = algorithm.options
    if not isinstance(options, tuple | list) or not all(isinstance(option, Option) for option in options):
        raise InputError(f"The options of {algorithm.__name__} must be a list. Write options = [mfl.Option(…)].")
    return algorithm


def register(kind: type[Algorithm]) -> type[Algorithm]:
    """Make an algorithm known by its id, in this process. Works as a class decorator.

    >>> import mfl
    >>> @mfl.register
    ... class First(mfl.Algorithm):
    ...     id = "first"
    ...
    ...     def serve(self, client):
    ...         return mfl.Decision([] if client.index else [0], [0])
    >>> mfl.run(mfl.generate(), "first").open
    (0,)
    """
    if ALGORITHMS.get(find(kind).id) in BUILT_IN:
        if kind.id not in _ONCE_FREE:
            raise InputError(f"The id {kind.id} belongs to a built-in algorithm. Choose another.")
        _give_way(kind.id)
    ALGORITHMS[kind.id] = kind
    return kind


def find_all(algorithms: Iterable[str | type[Algorithm]]) -> list[type[Algorithm]]:
    """Each algorithm's class, less a built-in one whose id another of them may take."""
    kinds = [find(algorithm) for algorithm in algorithms]
    taken = {kind.id for kind in kinds if kind.id in _ONCE_FREE and kind not in BUILT_IN}
    displaced = [kind for kind in kinds if kind in BUILT_IN and kind.id in taken]
    for kind in displaced:
        _give_way(kind.id)
    return [kind for kind in kinds if kind not in displaced]


def _give_way(taken: str) -> None:
    cure = "Yours takes its place. Give yours another id to have both."
    warnings.warn(f"The id {taken} now belongs to a built-in algorithm too. {cure}", stacklevel=3)


def title(algorithm: str) -> str:
    """An algorithm's name on screen, which says so if it is not the paper's."""
    kind = find(algorithm)
    return (kind.label or kind.id) + (f" ({kind.origin})" if kind.origin in ("ours", "yours") else "")


def settle_options(kind: type[Algorithm], given: Mapping[str, object]) -> dict[str, float]:
    """The given options, checked, over the defaults."""
    known = {option.name: option for option in kind.options}
    settled = {name: option.default for name, option in known.items() if option.default is not None}
    for name, value in given.items():
        if name not in known:
            cure = f"Use one of: {', '.join(known)}." if known else "It has no options: leave it out."
            raise InputError(f"{kind.id} has no option {shown(name)}. {cure}")
        option, what = known[name], f"Option {name}"
        if option.whole:
            settled[name] = whole(value, what, int(option.least), int(option.most))
        else:
            settled[name] = number(value, what, option.least, option.most)
    return settled
