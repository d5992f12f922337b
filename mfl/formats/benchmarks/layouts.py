"""The layouts that start with two counts. Each says whether a stream of numbers fits it, and reads it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mfl.formats.benchmarks.stream import Stream
from mfl.formats.contents import UNCAPACITATED, Contents, Place
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.arrays import Floats
from mfl.model.validation import check_size
from mfl.model.words import counted

_PRICED = {Field.COST: "the file"}


class MisfitError(Exception):
    """Why the numbers are not of a layout, in words that can follow "As cap, "."""


class Amounts(NamedTuple):
    """The numbers of a capacitated problem. `links` is customers × sites."""

    capacities: Floats
    costs: Floats
    demands: Floats
    links: Floats


@dataclass(frozen=True, eq=False)
class Candidate:
    """One way to read the numbers."""

    keeps_lines: bool  # every record starts a line
    read: Callable[[list[str]], Contents]
    amounts: Amounts | None = None  # for judging how plausible it is


class Layout(NamedTuple):
    words: str
    fit: Callable[[Stream], Candidate]


def _require_length(stream: Stream, sites: int, customers: int, length: int, spare: int = 0) -> None:
    if not length <= len(stream.numbers) <= length + spare:
        taken = f"{sites:,} facilities and {customers:,} clients take {length:,} numbers after the counts"
        raise MisfitError(f"{taken}, and it has {len(stream.numbers):,}")


def _matrix(costs: Floats, links: Floats) -> Contents:
    check_size(len(costs), len(links))
    sites = [Place(cost=cost) for cost in costs.tolist()]
    return Contents(sites, [Place()] * len(links), links, sources=_PRICED)


def _capacitated(
    stream: Stream, blocks: Sequence[tuple[int, int]], amounts: Amounts, *, per_unit: bool = False, unless: bool = False
) -> Candidate:
    """`blocks` has the count and the length of each kind of record. Their lines count for nothing if `unless` holds."""
    offsets = np.cumsum([0, *(count * length for count, length in blocks)]).tolist()

    def read(notes: list[str]) -> Contents:
        if amounts.capacities.any():
            notes.append(f"The capacities are ignored: {UNCAPACITATED}.")
        if len(stream.numbers) > offsets[-1]:
            notes.append(f"The last number, {stream.numbers[-1]:.15g}, is taken as a published optimum and not used.")
        contents = _matrix(amounts.costs, amounts.links)
        if not per_unit:
            if (amounts.demands > 1).any():
                notes.append("The demands are taken to be in the costs already, so they are no weights.")
            return contents
        if idle := int((amounts.demands == 0).sum()):
            notes.append(f"Left out, with a demand of 0: {counted(idle, 'customer')}.")
        customers = [Place(weight=demand) for demand in amounts.demands.tolist()]
        return replace(contents, customers=customers, sources={**contents.sources, Field.WEIGHT: "the demands"})

    keeps_lines = all(stream.keeps_lines(at, *block) for at, block in zip(offsets, blocks, strict=False))
    return Candidate(keeps_lines and not unless, read, amounts)


def _parts(stream: Stream, m: int, n: int, lengths: Sequence[int]) -> list[Floats]:
    """One more number may follow, alone on its line: some collections end with the optimum."""
    length = sum(lengths)
    _require_length(stream, m, n, length, spare=int(stream.starts[length : length + 1].any()))
    return np.split(stream.numbers[:length], np.cumsum(lengths[:-1]))


def _cap(stream: Stream) -> Candidate:
    m, n = stream.first, stream.second
    pairs, rest = _parts(stream, m, n, [2 * m, n * (1 + m)])
    rows = rest.reshape(n, 1 + m)
    return _capacitated(stream, [(1, 2 * m), (n, 1 + m)], Amounts(pairs[::2], pairs[1::2], rows[:, 0], rows[:, 1:]))


def _demands_first(stream: Stream) -> Candidate:
    m, n = stream.first, stream.second
    pairs, demands, links = _parts(stream, m, n, [2 * m, n, m * n])
    amounts = Amounts(pairs[::2], pairs[1::2], demands, links.reshape(m, n).T)
    otherwise = _has_customer_lines(stream) or not stream.wraps_evenly(2 * m, n)  # as cap's lone demands would not
    return _capacitated(stream, [(m, 2), (1, n), (m, n)], amounts, unless=otherwise)


def _demands_first_by_client(stream: Stream) -> Candidate:
    m, n = stream.first, stream.second
    pairs, demands, links = _parts(stream, m, n, [2 * m, n, m * n])
    amounts = Amounts(pairs[::2], pairs[1::2], demands, links.reshape(n, m))
    return _capacitated(stream, [(m, 2), (1, n), (n, m)], amounts, unless=not _has_customer_lines(stream))


def _has_customer_lines(stream: Stream) -> bool:
    """Whether each line of costs is one customer's. Not so if the demands wrap alike: then that is the page's width."""
    m, n = stream.first, stream.second
    demands, costs = stream.starts[2 * m : 2 * m + n], stream.starts[2 * m + n : 2 * m + n + m * n]
    every_mth = np.arange(m * n) % m == 0
    return m != n and bool((costs == every_mth).all()) and not (n % m == 0 and (demands == every_mth[:n]).all())


def _unit_costs(stream: Stream) -> Candidate:
    m, n = stream.first, stream.second
    demands, capacities, costs, links = _parts(stream, m, n, [n, m, m, m * n])
    amounts = Amounts(capacities, costs, demands, links.reshape(m, n).T)
    site_lines = n != 2 and stream.keeps_lines(0, m, 2)  # capacities with opening costs, however the rest falls
    return _capacitated(stream, [(1, n), (2, m), (m, n)], amounts, per_unit=True, unless=site_lines)


def _costs_first(stream: Stream) -> Candidate:
    n, m = stream.first, stream.second
    links, demands, costs, capacities = _parts(stream, m, n, [m * n, n, m, m])
    amounts = Amounts(capacities, costs, demands, links.reshape(n, m))
    return _capacitated(stream, [(n, m), (1, n), (2, m)], amounts, unless=m != 2 and stream.keeps_lines(0, m, 2))


def _simple(stream: Stream) -> Candidate:
    m, n = stream.first, stream.second
    _require_length(stream, m, n, 1 + m * (2 + n))
    rows = stream.numbers[1:].reshape(m, 2 + n)
    if (astray := np.diff(rows[:, 0]) != 1).any():
        j = int(astray.argmax()) + 1
        raise MisfitError(f"facility {j + 1} is numbered {rows[j, 0]:g}")
    return Candidate(stream.keeps_lines(1, m, 2 + n), lambda notes: _matrix(rows[:, 1], rows[:, 2:].T))


def _set_cover(stream: Stream) -> Candidate:
    clients, sets, numbers = stream.first, stream.second, stream.numbers
    cover, at, keeps_lines = [], sets, True
    for i in range(clients):
        if at >= len(numbers) or at + numbers[at] >= len(numbers):
            raise MisfitError(f"it ends at client {i + 1:,} of {clients:,}")
        entry = numbers[at : at + 1 + int(numbers[at])]
        if (entry % 1).any() or not ((entry[1:] >= 1) & (entry[1:] <= sets)).all():
            raise MisfitError(f"client {i + 1:,} lists something other than set numbers from 1 to {sets:,}")
        cover.append(entry[1:].astype(np.intp) - 1)
        keeps_lines &= bool(stream.starts[at])
        at += len(entry)
    if at != len(numbers):
        raise MisfitError("it does not end with its last client")

    def read(notes: list[str]) -> Contents:
        check_size(sets, clients)
        links = np.full((clients, sets), np.inf)
        for row, covering in zip(links, cover, strict=True):
            row[covering] = 0
        return _matrix(numbers[:sets], links)

    return Candidate(keeps_lines, read)


def _graph(stream: Stream) -> Candidate:
    nodes, count = stream.first, stream.second
    medians = int(len(stream.numbers) % 3 == 1)  # p, which may be left out
    if len(stream.numbers) != medians + 3 * count:
        raise MisfitError(f"{count:,} edges take {3 * count:,} numbers, and it has {len(stream.numbers) - medians:,}")
    edges = stream.numbers[medians:].reshape(count, 3)
    lowest = int(edges[:, :2].min() > 0)
    if (edges[:, :2] % 1).any() or edges[:, :2].max() >= nodes + lowest:
        raise MisfitError(f"an edge ends at something other than a node from 1 to {nodes:,}")

    def read(notes: list[str]) -> Contents:
        from scipy.sparse import csr_array  # slow to import, and most files are not graphs
        from scipy.sparse.csgraph import dijkstra

        check_size(nodes, nodes)
        ends = np.sort(edges[::-1, :2].astype(np.int32), axis=1) - lowest
        pairs, last = np.unique(ends, axis=0, return_index=True)
        if len(pairs) < count:
            notes.append("Where an edge is listed more than once, its last length counts, as in OR-Library.")
        if medians:
            notes.append(f"p = {stream.numbers[0]:g} is not used: the opening cost decides how many sites open.")
        graph = csr_array((edges[::-1, 2][last], (pairs[:, 0], pairs[:, 1])), shape=(nodes, nodes))
        places = [Place(name=str(node + lowest)) for node in range(nodes)]
        return Contents(sites=places, customers=places, links=dijkstra(graph, directed=False))

    return Candidate(stream.keeps_lines(medians, count, 3), read)


def _points(stream: Stream) -> Candidate:
    m, n = stream.first, stream.second
    _require_length(stream, m, n, 4 * m + 3 * n)
    sites, customers = stream.numbers[: 4 * m].reshape(m, 4), stream.numbers[4 * m :].reshape(n, 3)

    def read(notes: list[str]) -> Contents:
        check_size(m, n)
        notes.append(f"The capacities, and the demands that fill them, are ignored: {UNCAPACITATED}.")
        priced = [Place(cost=cost, point=(x, y)) for cost, _, x, y in sites.tolist()]
        return Contents(priced, [Place(point=(x, y)) for _, x, y in customers.tolist()], sources=_PRICED)

    return Candidate(stream.keeps_lines(0, m, 4) and stream.keeps_lines(4 * m, n, 3), read)


LAYOUTS = {
    "cap": Layout("each demand before its customer's costs", _cap),
    "demands-first": Layout("all demands, then each site's costs", _demands_first),
    "demands-first-by-client": Layout("all demands, then each customer's costs", _demands_first_by_client),
    "unit-costs": Layout("demands, capacities and opening costs, then each site's costs per unit", _unit_costs),
    "costs-first": Layout("each customer's costs, then demands, opening costs and capacities", _costs_first),
    "simple": Layout("each site's opening cost and costs", _simple),
    "set-cover": Layout("the sets that cover each customer, at no cost", _set_cover),
    "pmed": Layout("shortest ways along the edges of a graph", _graph),
    "fl": Layout("straight lines between sites and customers", _points),
}
