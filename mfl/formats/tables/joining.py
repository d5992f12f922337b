"""What several tables say of the same sites and customers, joined by name."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import fields, replace

import numpy as np

from mfl.formats.choices import which
from mfl.formats.contents import Contents, Place, is_idle
from mfl.formats.tables.cells import loosely
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.validation import InputError, check_size, shown
from mfl.model.words import listed

_SAID = {"cost": "opening costs", "weight": "weights", "k": "values of k", "planned": "plans"}


def _called(place: Place) -> str:
    return place.key or place.name or ""


def _some(places: Sequence[Place]) -> str:
    return listed([shown(_called(place)) for place in places], 12)


def joined(base: Contents, base_name: str, other: Contents, name: str, *, decides: bool, notes: list[str]) -> Contents:
    """`base` with what the list `other` adds. A list that `decides` also says who takes part, and in which order."""
    everyone = {loosely(_called(place)) for place in (*other.sites, *other.customers)}
    links, found, unknown = base.links, {}, []
    sides = ((1, "site", base.sites, other.sites), (0, "customer", base.customers, other.customers))
    for axis, kind, ours, theirs in sides:
        found[kind] = ours
        if not theirs:
            continue
        at = _positions(ours, base_name, theirs, name, kind, notes)
        matched = set(at)
        only_ours = [place for i, place in enumerate(ours) if i not in matched]
        only_theirs = [place for place, i in zip(theirs, at, strict=True) if i is None]
        if not decides:
            unknown.append({_called(place) for place in only_theirs})
            if len(only_ours) == len(ours) and not _describes(theirs, kind):
                continue
            if only_ours and _describes(theirs, kind):
                raise _mismatch(kind, only_ours, base_name, only_theirs, name)
            partners = dict(zip(at, theirs, strict=True))
            found[kind] = [_merged(place, partners.get(i), base_name, name) for i, place in enumerate(ours)]
            continue
        strangers = [place for place in only_ours if loosely(_called(place)) not in everyone]
        if [place for place in only_theirs if not is_idle(place.weight)] and (kind == "customer" or strangers):
            raise _mismatch(kind, strangers, base_name, only_theirs, name)
        if strangers:
            notes.append(f"Left out, as not among the {kind}s in {shown(name)}: {_some(strangers)}.")
        if only_theirs and kind == "site":
            notes.append(f"Without any link, as {shown(base_name)} does not name them: {_some(only_theirs)}.")
        pairs = zip(theirs, at, strict=True)
        found[kind] = [place if i is None else _merged(ours[i], place, base_name, name) for place, i in pairs]
        if links is not None:
            check_size(*(len(at) if its == axis else links.shape[its] for its in (1, 0)))
            padded = np.insert(links, links.shape[axis], np.inf, axis=axis)
            links = padded.take([-1 if i is None else i for i in at], axis=axis)
    if unknown and (left := sorted(map(shown, set.intersection(*unknown)))):
        notes.append(f"In {shown(name)}, and not in {shown(base_name)}, so not used: {listed(left, 12)}.")
    both = summed([other, base])
    return replace(both, sites=found["site"], customers=found["customer"], links=links, on_earth=base.on_earth)


def summed(parts: Sequence[Contents]) -> Contents:
    """The places of all parts, one after the other."""
    sites, customers = [its for part in parts for its in part.sites], [its for part in parts for its in part.customers]
    sources = {field: source for part in reversed(parts) for field, source in part.sources.items()}
    currencies = frozenset(currency for part in parts for currency in part.currencies)
    return Contents(sites, customers, None, parts[0].on_earth, sources, currencies)


def _describes(places: Sequence[Place], kind: str) -> bool:
    return any((its.cost if kind == "site" else its.weight or its.k or its.date) is not None for its in places)


def _positions(
    ours: Sequence[Place], base_name: str, theirs: Sequence[Place], name: str, kind: str, notes: list[str]
) -> list[int | None]:
    """For each of theirs, where it is among ours."""
    tables = ((base_name, ours), (name, set(theirs) if kind == "site" else theirs))  # a site's very repeat is kept
    if nameless := next((table for table, places in tables if not any(map(_called, places))), None):
        if len(ours) != len(theirs):
            counts = f"{len(ours):,} in {shown(base_name)} and {len(theirs):,} in {shown(name)}"
            raise InputError(f"{shown(nameless)} has no names for its {kind}s, and they number {counts}. Add names.")
        notes.append(f"{shown(nameless)} has no names for its {kind}s, so they are matched by their order.")
        return [*range(len(ours))]
    spelling: Callable[[str], str] = loosely
    if any(len({loosely(_called(place)) for place in places}) < len(places) for _, places in tables):
        spelling = str
    for table, places in tables:
        twice, count = Counter(map(_called, places)).most_common(1)[0]
        if count > 1:
            raise InputError(f"{shown(table)} has {count} {kind}s called {shown(twice)}. Give each a name of its own.")
    index = {spelling(_called(place)): i for i, place in enumerate(ours)}
    return [index.get(spelling(_called(place))) for place in theirs]


def _mismatch(kind: str, ours: Sequence[Place], base_name: str, theirs: Sequence[Place], name: str) -> InputError:
    sides = [f"Only in {shown(table)}: {_some(its)}." for table, its in ((name, theirs), (base_name, ours)) if its]
    return InputError(f"The names of the {kind}s do not match. {' '.join(sides)} Name each in both tables, alike.")


def _merged(ours: Place, theirs: Place | None, base_name: str, name: str) -> Place:
    if theirs is None:
        return ours
    given = {its.name: value for its in fields(Place) if (value := getattr(theirs, its.name)) is not None}
    for attribute, words in _SAID.items():
        if attribute in given and getattr(ours, attribute) not in (None, given[attribute]):
            said = f"{shown(base_name)} and {shown(name)} give {shown(_called(ours))} different {words}"
            raise InputError(f"{said}. Keep one of the two columns.")
    given.update(key=_called(ours) or theirs.key, point=ours.point or theirs.point)
    return replace(ours, **given)


def with_gaps_settled(found: Contents, gaps: str | None, notes: list[str], *, lone_matrix: bool) -> Contents:
    """A table of distances between the same places often leaves out the way back, and a place's way to itself."""
    sites, customers = ({_called(place): place for place in side} for side in (found.sites, found.customers))
    names, shared = [*sites | customers], sites.keys() & customers.keys()
    distinct = (len(sites), len(customers)) == (len(found.sites), len(found.customers))
    same_places = distinct and "" not in names and (len(names) - len(shared) <= 2 < len(names))
    if found.links is None or gaps == "no-link" or not np.isinf(found.links).any():
        return found
    if not same_places and not (gaps and distinct and shared):
        return found
    check_size(len(names), len(names))
    index = {name: i for i, name in enumerate(names)}
    square = np.full((len(names), len(names)), np.inf)
    square[np.ix_([index[name] for name in customers], [index[name] for name in sites])] = found.links
    given = np.isfinite(square) & ~np.eye(len(names), dtype=bool)
    if gaps == "mirror":
        notes.append("A missing cost is that of the way back, if there is one, and a place serves itself for 0.")
        np.fill_diagonal(square, np.nan_to_num(square.diagonal(), posinf=0))
        every = [[side.get(name, Place(name=name)) for name in names] for side in (sites, customers)]
        return replace(found, sites=every[0], customers=every[1], links=np.where(np.isfinite(square), square, square.T))
    numbered = all(name.isdigit() for name in names)  # site 1 need not be customer 1
    one_way = given.sum() >= len(names) - 1 and not (given & given.T).any()
    # In a matrix an empty cell is no link, unless the whole looks like a plain chart of distances.
    there, back = square[given & given.T], square.T[given & given.T]
    is_chart = 2 * np.isclose(there, back, rtol=0.25).sum() > len(there) and Field.COST not in found.sources
    if one_way and (not numbered or not np.nan_to_num(square.diagonal(), posinf=0).any()):
        gap = "each pair has a cost in one direction only. Either it holds both ways, or the way back is no link"
    elif not np.isinf(square.diagonal()).all():
        return found
    elif is_chart or not lone_matrix:
        gap = "none has a cost to itself. Either that cost is 0, or no place can serve itself"
    else:
        cure = "If it can, write 0 there, or give mfl convert --gaps mirror."
        notes.append(f"The diagonal has no costs, so no place can serve itself. {cure}")
        return found
    answers = {"mirror": "Both ways, and 0 to itself", "no-link": "A missing cost is no link"}
    raise which(f"Sites and customers are the same places, and {gap}. Say which.", "gaps", answers)
