"""Which layout a benchmark file has: by its count of numbers, then by its lines, then by its values."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from mfl.formats.benchmarks import stream
from mfl.formats.benchmarks.layouts import LAYOUTS, Amounts, Candidate, MisfitError
from mfl.formats.choices import which
from mfl.formats.contents import Contents
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.validation import MAX_NUMBER, InputError, check_size
from mfl.model.words import listed

_SIMPLE_TITLE = re.compile(r"\s*FILE\s*:[^\n]*", re.IGNORECASE)
_COUNTS = re.compile(r"\s*(\d{1,15})\.?\s+(\d{1,15})\.?(?!\S)")
_NUMBERED_COLUMNS = re.compile(r"\n*(\t\d+){2,}\t*\n[^\s]")  # the top edge of a cost matrix, after its empty corner
_EDGES = re.compile(r"[^\n]*\n\s*(?:\d+[ \t]+){2}\S+[ \t]*(?:\n|$)")
_LINE_BY_LINE = ("pmed", "fl")  # these never wrap, so a file with other lines fits them only by chance
_MOST_TRIED = ("cap", "set-cover", "pmed", "fl")  # a refusal gives the reasons of these


def read(text: str, layout: str | None, notes: list[str]) -> Contents | None:
    """None if the text is no benchmark file, and may be a table."""
    title = _SIMPLE_TITLE.match(text)
    counts = _COUNTS.match(text, title.end() if title else 0)
    if counts is None and layout:
        raise InputError("The file does not start with two counts, as a benchmark does. Check its layout.")
    if counts is None or (_NUMBERED_COLUMNS.match(text) and not layout):
        return None
    layout = layout or ("simple" if title else None)
    try:
        found = _stream(text, counts)
        candidates = _candidates(found, text, counts, layout)
    except InputError:
        if layout or not _is_a_grid(text):
            raise
        return None
    name = layout or _winner(candidates, found, notes)
    contents = candidates[name].read(notes)
    return replace(contents, sources={**contents.sources, Field.LINK: f"the layout {name} ({LAYOUTS[name].words})"})


def _is_a_grid(text: str) -> bool:
    """Whether the lines are all as long as the first, or as many as they are long, as a table's are."""
    first, *others = [len(line.split()) for line in text[:500_000].split("\n", 200)[:200] if line.strip()]
    others = others[:-1] if len(text) > 500_000 else others
    return len(others) > 1 and len(set(others)) == 1 and (first in (others[0], others[0] - 1, 1))


def _stream(text: str, counts: re.Match[str]) -> stream.Stream:
    first, second = int(counts[1]), int(counts[2])
    # Either count may be the facilities, and a graph's second is its edges. The smaller reading must pass first.
    is_graph = _EDGES.match(text, counts.end())
    check_size(min(first, second), min(first, second) if is_graph else max(first, second))
    if not first or not second:
        raise InputError("The file starts with a count of 0. Check that it is whole, or give it a header row.")
    return stream.Stream(first, second, *stream.numbers(text, counts.end(), len(text), -MAX_NUMBER))


def _candidates(found: stream.Stream, text: str, counts: re.Match[str], layout: str | None) -> dict[str, Candidate]:
    candidates, faults = {}, []
    for name in [layout] if layout else LAYOUTS:
        try:
            candidate = LAYOUTS[name].fit(found)
            if not layout and name in _LINE_BY_LINE and not candidate.keeps_lines:
                raise MisfitError("its lines have other lengths")
            candidates[name] = candidate
        except MisfitError as fault:
            faults += [f"As {name}, {fault}."] * bool(layout or name in _MOST_TRIED)
    if (found.numbers < 0).any():  # only a coordinate can be
        candidates = {name: candidate for name, candidate in candidates.items() if name == "fl"}
        if not candidates:
            stream.numbers(text, counts.end(), len(text))  # names the line
    if not candidates:
        raise InputError(
            f"The file fits no benchmark layout. {' '.join(faults)} "
            "Check that it is whole; if it is a table, give it a header row."
        )
    return candidates


def _winner(candidates: Mapping[str, Candidate], found: stream.Stream, notes: list[str]) -> str:
    in_line = [name for name, candidate in candidates.items() if candidate.keeps_lines]
    names = in_line or list(candidates)
    if not in_line and "demands-first" in _most_plausible(candidates) and _breaks_after_demands(found):
        notes.append("The lines do not show whose costs follow the demands. They are taken site by site.")
        return "demands-first"
    if len(names) > 1:
        names = _most_plausible({name: candidates[name] for name in names})
        if len(names) > 1 and _cap_will_do({name: candidates[name] for name in names}, found):
            notes.append(
                f"Read as cap, which is the likeliest. The numbers also fit {listed(names[1:])}; "
                "with mfl convert, --layout chooses."
            )
            return "cap"
    elif "cap" in candidates and _most_plausible({name: candidates[name] for name in ("cap", *names)}) == ["cap"]:
        names = list(dict.fromkeys(["cap", *names]))  # cap wraps freely, so its lines can fall as another's do
    if len(names) > 1 and not _all_alike([candidates[name] for name in names]):
        ways = listed([f"as {name} ({LAYOUTS[name].words})" for name in names], len(names))
        question = f"The file can be read {ways}. Neither its lines nor its values settle it. Say which it is."
        raise which(question, "layout", {name: LAYOUTS[name].words.capitalize() for name in names})
    return names[0]


def _breaks_after_demands(found: stream.Stream) -> bool:
    """Whether the sites have a line each, and the only short line after them ends a list of n numbers."""
    m, n = found.first, found.second
    lists = [(2 * m, n), (2 * m + n, m * n)]
    apart = all(found.keeps_lines(at, 1, length) and found.wraps_evenly(at, length) for at, length in lists)
    return apart and found.keeps_lines(0, m, 2) and not found.wraps_evenly(2 * m, n + m * n)


def _cap_will_do(candidates: Mapping[str, Candidate], found: stream.Stream) -> bool:
    """cap is by far the commonest layout, so it needs less of a lead, and none if each customer has one line."""
    surprise = {name: _surprise(candidate.amounts) for name, candidate in candidates.items() if candidate.amounts}
    if "cap" not in surprise or len(surprise) < len(candidates):
        return False
    m, n = found.first, found.second
    if len(found.numbers) > 2 * m + n * (m + 1):  # an optimum at the end is a habit of the other collections
        return False
    if n == m + 1:  # all demands, and each site's costs, are then as long as a customer's record
        return False
    line_each = candidates["cap"].keeps_lines and found.starts[2 * m : 2 * m + n * (m + 1)].sum() == n
    return surprise.pop("cap") + (-3 if line_each else 5) < min(surprise.values())


def _all_alike(candidates: list[Candidate]) -> bool:
    if any(candidate.amounts is None for candidate in candidates):
        return False
    first, *others = (candidate.read([]) for candidate in candidates)
    return all(
        (other.sites, other.customers) == (first.sites, first.customers)
        and np.array_equal(np.asarray(other.links), np.asarray(first.links))
        for other in others
    )


def _most_plausible(candidates: Mapping[str, Candidate]) -> list[str]:
    """Those that no other beats by more than chance would."""
    ways = {name: candidate.amounts for name, candidate in candidates.items() if candidate.amounts}
    if len(ways) < len(candidates):
        return list(candidates)
    # Files of the uncapacitated problem give every customer the same demand.
    level = [
        name for name, way in ways.items() if len(way.demands) > 2 and not np.ptp(way.demands) and np.ptp(way.links)
    ]
    if len(level) == 1:
        return level
    ways = {name: way for name, way in ways.items() if not (way.demands % 1).any()} or ways
    surprise = {name: _surprise(way) for name, way in ways.items()}
    margin = 8 + 3 * np.sqrt(max(len(way.demands) for way in ways.values()))
    return [name for name in ways if surprise[name] <= min(surprise.values()) + margin]


def _surprise(way: Amounts) -> float:
    """Minus the log-likelihood that each kind of amount is of one size, as are one customer's costs."""
    sizes = np.log1p(way.links)
    groups = [(len(amounts) - 1, np.log1p(amounts).var()) for amounts in (way.capacities, way.costs, way.demands)]
    groups.append((sizes.size - len(sizes), (sizes - sizes.mean(axis=1, keepdims=True)).var()))
    return float(sum(count * np.log(spread + 1e-3) for count, spread in groups)) / 2
