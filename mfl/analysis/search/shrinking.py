"""Makes a draft easy to read: fewer places and round numbers, for nearly the same ratio."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from mfl.analysis.search.drafts import SIDE, Draft, to_digits
from mfl.model.arrays import Floats

Score = Callable[[Draft], float]
Mend = Callable[[Draft], Iterable[Draft]]
_GRIDS = (100, 50, 10, 5, 1, 0.5, 0.1, 0.01)


class _SpentError(Exception):
    """The shrinking has scored as many drafts as it may."""


def shrink(draft: Draft, score: Score, target: float, budget: int, mend: Mend = lambda _: ()) -> Draft:
    """A simpler draft whose score still reaches the `target`, after scoring at most `budget` others.

    `mend` offers drafts of the same size as one that falls short.
    """
    shrinker = _Shrinker(draft, score, target, budget)
    with suppress(_SpentError):
        shrinker.drop_places()
        for smaller in (_fewer_clients, _fewer_facilities, _fewer_clients):
            while shrinker.drop_and_mend(smaller, mend):
                shrinker.drop_places()
        shrinker.round_numbers()
        shrinker.drop_places()
    return shrinker.draft


class _Shrinker:
    def __init__(self, draft: Draft, score: Score, target: float, budget: int) -> None:
        self.draft, self._score, self._target, self._budget = draft, score, target, budget
        self._scores: dict[object, float] = {}

    def _scored(self, draft: Draft) -> float:
        if draft.key not in self._scores:
            if len(self._scores) >= self._budget:
                raise _SpentError
            self._scores[draft.key] = self._score(draft)
        return self._scores[draft.key]

    def _take_first(self, drafts: Iterable[Draft]) -> bool:
        for draft in drafts:
            if draft.key == self.draft.key or self._scored(draft) >= self._target:
                self.draft = draft
                return True
        return False

    def drop_places(self) -> None:
        while self._take_first(_fewer_facilities(self.draft)) or self._take_first(_fewer_clients(self.draft)):
            pass

    def drop_and_mend(self, smaller: Callable[[Draft], Iterator[Draft]], mend: Mend) -> bool:
        """Drop what is missed least, and try to win the ratio back."""
        least_missed = max(smaller(self.draft), key=self._scored, default=None)
        return least_missed is not None and self._take_first(mend(least_missed))

    def round_numbers(self) -> None:
        for i in np.flatnonzero(self.draft.needs != self.draft.k).tolist():
            self._take_first([replace(self.draft, needs=_put(self.draft.needs, i, self.draft.k))])
        for j in np.flatnonzero(self.draft.planned):
            self._take_first([replace(self.draft, planned=_put(self.draft.planned, j, False))])
        for i in range(1, len(self.draft.rows)):
            self._take_first([replace(self.draft, rows=_put(self.draft.rows, i, self.draft.rows[i - 1]))])
        if self.draft.sites is not None:
            self._take_first(_straightened(self.draft))
        for _ in range(2):  # a number may have had to wait for another
            if self.draft.sites is not None:
                self._round_positions()
            self._round_costs()
        if self.draft.sites is not None and np.abs((points := _points(self.draft))[:, 1]).max() <= SIDE / 2:
            self._take_first([_placed(self.draft, (points + np.array([0, SIDE / 2])).round(2))])  # to mid-board

    def _round_positions(self) -> None:
        """Places that share a coordinate move together, so that crowds stay whole."""
        for axis in (1, 0):
            for value in np.unique(_points(self.draft)[:, axis]).tolist():
                points = _points(self.draft)
                there = (points[:, axis] == value, axis)
                self._take_first(_placed(self.draft, _put(points, there, near)) for near in _on_grids(value))

    def _round_costs(self) -> None:
        """Equal costs move together, so that ties stay ties."""
        links = self.draft.rows.ravel() if self.draft.sites is None else np.zeros(0)
        for value in np.unique(np.concatenate([self.draft.fees, links]))[::-1].tolist():
            if 0 < value < np.inf:
                self._take_first(_repriced(self.draft, value))


def _put(array: np.ndarray, where: object, value: object) -> np.ndarray:
    changed = array.copy()
    changed[where] = value  # type: ignore[call-overload]
    return changed


def _without_stretches(count: int) -> Iterator[list[int]]:
    """All indices but a stretch: halves first, and single ones last."""
    length = count // 2
    while length:
        for start in reversed(range(0, count, length)):
            yield [index for index in range(count) if not start <= index < start + length]
        length //= 2


def _fewer_clients(draft: Draft) -> Iterator[Draft]:
    return map(draft.with_clients, _without_stretches(len(draft.rows)))


def _fewer_facilities(draft: Draft) -> Iterator[Draft]:
    return (fewer for fewer in map(draft.with_facilities, _without_stretches(len(draft.fees))) if fewer.servable)


def _points(draft: Draft) -> Floats:
    assert draft.sites is not None
    return np.vstack([draft.sites, draft.rows])


def _placed(draft: Draft, points: Floats) -> Draft:
    return replace(draft, sites=points[: len(draft.fees)], rows=points[len(draft.fees) :])


def _straightened(draft: Draft) -> Iterator[Draft]:
    """Turned and scaled so that the two places farthest apart lie at (0, 0) and (100, 0); at best, all on that line."""
    places = _points(draft) @ np.array([1, 1j])
    apart = np.abs(places[:, None] - places)
    start, end = places[list(divmod(int(apart.argmax()), len(places)))]
    if start != end:
        turned = (places - start) / (end - start) * SIDE
        scaled = replace(draft, fees=to_digits(draft.fees * SIDE / apart.max(), 4))
        for heights in (np.zeros(len(places)), turned.imag):
            yield _placed(scaled, np.column_stack([turned.real, heights]).round(2) + 0.0)


def _on_grids(value: float) -> Iterator[float]:
    """The neighbours on ever finer grids, the nearer first."""
    for grid in _GRIDS:
        steps = value / grid
        for whole in sorted({np.floor(steps), np.ceil(steps)}, key=lambda whole: abs(whole - steps)):
            yield round(float(whole) * grid, 2) + 0.0


def _repriced(draft: Draft, value: float) -> Iterator[Draft]:
    """With ever less round numbers in place of this cost. Only a link may become free."""
    size = 10.0 ** np.floor(np.log10(value))
    rounder = [0.0] if value not in draft.fees else []
    for unit in (size, size / 10, size / 100):
        steps = round(value / unit, 9)
        wholes = sorted({np.floor(steps), np.ceil(steps)}, key=lambda whole: abs(whole - steps))
        rounder += [float(f"{whole * unit:.3g}") for whole in wholes]
    for near in rounder:
        rows = draft.rows if draft.sites is not None else np.where(draft.rows == value, near, draft.rows)
        yield replace(draft, fees=np.where(draft.fees == value, near, draft.fees), rows=rows)
