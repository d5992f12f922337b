"""Random drafts, and random changes to one. No move knows any algorithm.

An online rule goes wrong at near ties, with crowds, and between costs of very different sizes. So the moves make ties
and crowds, and their strides come in all sizes.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mfl.analysis.search.drafts import MOST_COST, SIDE, Draft, Space, to_digits
from mfl.model.arrays import Flags, Floats

Move = Callable[[Draft], Draft | None]  # it changes the draft in place, or gives another


class Moves:
    def __init__(self, space: Space, rng: np.random.Generator, *, may_grow: bool = True) -> None:
        self._space, self._rng = space, rng
        numbers: list[Move] = [self._nudge_fee, self._nudge_fee, self._draw_fee, self._tie_fee, self._scale_fees]
        if space.any_costs:
            numbers += [self._nudge_links, self._nudge_links, self._draw_links, self._draw_links, self._tie_links]
        else:
            numbers += [self._move_clients, self._move_clients, self._move_site, self._move_site, self._move_all_there]
        self._moves = [*numbers, self._repeat_client, self._reorder]
        if may_grow:
            self._moves += [self._add_client, self._add_facility, self._drop_one]
        if space.any_needs:
            self._moves.append(self._change_need)
        if space.kind.follows_plan:
            self._moves.append(self._change_plan)

    def fresh(self) -> Draft:
        """A few facilities or many, and all clients in a few crowds."""
        space, rng = self._space, self._rng
        m, n = int(rng.integers(min(space.k + 1, space.facilities), space.facilities + 1)), space.clients
        fees, crowds = self._costs(m), min(n, int(rng.geometric(0.3)))
        if rng.random() < 0.5:
            fees = fees[0] * rng.uniform(1, 1.1, m)
        sites = None if space.any_costs else rng.uniform(0, SIDE, (m, 2))
        rows = self._links(crowds, m) if sites is None else rng.uniform(0, SIDE, (crowds, 2))
        if sites is not None and rng.random() < 0.5:
            rows = sites[rng.integers(m, size=crowds)]
        rows = rows[np.sort(rng.integers(crowds, size=n))]
        return self._tidy(Draft(space.k, fees, np.zeros(m, dtype=bool), sites, rows, np.full(n, space.k)))

    def changed(self, before: Draft) -> Draft:
        draft = before.copy()
        for _ in range(self._rng.geometric(0.55)):
            draft = self._moves[self._any(len(self._moves))](draft) or draft
        return self._tidy(draft)

    def _tidy(self, draft: Draft) -> Draft:
        """Within the space, with few digits, and with enough links for every client."""
        fees = to_digits(draft.fees.clip(self._space.least_fee, MOST_COST), 4)
        if draft.sites is not None:
            sites, rows = (points.clip(0, SIDE).round(2) for points in (draft.sites, draft.rows))
            return replace(draft, fees=fees, sites=sites, rows=rows)
        rows = np.where(np.isinf(draft.rows), np.inf, draft.rows.clip(0, MOST_COST).round(2))
        for row, need in zip(rows, draft.needs, strict=True):
            missing = np.flatnonzero(np.isinf(row))
            row[missing[: max(0, need - (len(row) - len(missing)))]] = MOST_COST
        return replace(draft, fees=fees, rows=rows)

    # Draws.

    def _any(self, count: int) -> int:
        return int(self._rng.integers(count))

    def _stride(self) -> float:
        return float(10 ** self._rng.uniform(-2.5, 0))

    def _factor(self) -> float:
        return float(np.exp(self._rng.normal(0, 2 * self._stride())))

    def _costs(self, *shape: int) -> Floats:
        return np.asarray(np.exp(self._rng.uniform(np.log(self._space.least_fee), np.log(MOST_COST), shape)))

    def _links(self, *shape: int) -> Floats:
        dearest = np.inf if self._space.missing_links else MOST_COST
        sort = self._rng.integers(3, size=shape)
        return np.where(sort == 0, 0.0, np.where(sort == 1, dearest, self._costs(*shape)))

    def _some_clients(self, draft: Draft) -> Flags:
        """One client, its crowd, or all from it on."""
        places, client = np.arange(len(draft.rows)), self._any(len(draft.rows))
        return (places == client, draft.crowd(client), draft.crowd(client), places >= client)[self._any(4)]

    def _elsewhere(self, draft: Draft, point: Floats) -> Floats:
        """A little or far off; on another place; or on the line to it."""
        assert draft.sites is not None
        others = draft.sites if self._rng.random() < 0.6 else draft.rows
        other, chance = others[self._any(len(others))], self._rng.random()
        if chance < 0.35:
            return np.asarray(point + self._rng.normal(0, SIDE * self._stride(), 2))
        if chance < 0.65:
            return np.array(other)
        return np.asarray(other + (point - other) * self._factor())

    # Opening costs.

    def _nudge_fee(self, draft: Draft) -> None:
        draft.fees[self._any(len(draft.fees))] *= self._factor()

    def _draw_fee(self, draft: Draft) -> None:
        draft.fees[self._any(len(draft.fees))] = self._costs(1)[0]

    def _tie_fee(self, draft: Draft) -> None:
        """Near another fee, or near some link."""
        m, n = len(draft.fees), len(draft.rows)
        other = draft.fees[self._any(m)] if self._rng.random() < 0.5 else draft.link(self._any(n), self._any(m))
        draft.fees[self._any(m)] = min(other, MOST_COST) * self._factor()

    def _scale_fees(self, draft: Draft) -> None:
        draft.fees[:] *= self._factor()

    # Places.

    def _move_clients(self, draft: Draft) -> None:
        clients = self._some_clients(draft)
        draft.rows[clients] = self._elsewhere(draft, draft.rows[clients][0])

    def _move_site(self, draft: Draft) -> None:
        assert draft.sites is not None
        j = self._any(len(draft.fees))
        draft.sites[j] = self._elsewhere(draft, draft.sites[j])

    def _move_all_there(self, draft: Draft) -> None:
        """A client, with all facilities and clients that stand on the same spot."""
        assert draft.sites is not None
        spot = draft.rows[self._any(len(draft.rows))].copy()
        goal = self._elsewhere(draft, spot)
        for points in (draft.sites, draft.rows):
            points[(points == spot).all(axis=1)] = goal

    # Links.

    def _nudge_links(self, draft: Draft) -> None:
        draft.rows[self._some_clients(draft), self._any(len(draft.fees))] *= self._factor()

    def _draw_links(self, draft: Draft) -> None:
        draft.rows[self._some_clients(draft), self._any(len(draft.fees))] = self._links(1)[0]

    def _tie_links(self, draft: Draft) -> None:
        m = len(draft.fees)
        draft.rows[self._some_clients(draft), self._any(m)] = draft.fees[self._any(m)] * self._factor()

    # Who comes, and when.

    def _repeat_client(self, draft: Draft) -> None:
        draft.rows[self._some_clients(draft)] = draft.rows[self._any(len(draft.rows))]

    def _reorder(self, draft: Draft) -> Draft:
        order = list(range(len(draft.rows)))
        order.insert(self._any(len(order)), order.pop(self._any(len(order))))
        return draft.with_clients(order)

    def _add_client(self, draft: Draft) -> Draft:
        """A twin of one. If there is no room, another leaves."""
        order = list(range(len(draft.rows)))
        twin = self._any(len(order))
        if len(order) == self._space.clients:
            order.pop(self._any(len(order)))
        return draft.with_clients(sorted([*order, twin]))

    def _add_facility(self, draft: Draft) -> Draft:
        order = list(range(len(draft.fees)))
        twin = self._any(len(order))
        if len(order) == self._space.facilities:
            order.pop(self._any(len(order)))
        order.insert(self._any(len(order) + 1), twin)
        return draft.with_facilities(order)

    def _drop_one(self, draft: Draft) -> Draft:
        m, n = len(draft.fees), len(draft.rows)
        gone = self._any(m + n)
        if gone < m and m > draft.k:
            return draft.with_facilities([j for j in range(m) if j != gone])
        return draft.with_clients([i for i in range(n) if i != gone - m or n == 1])

    def _change_need(self, draft: Draft) -> None:
        draft.needs[self._some_clients(draft)] = 1 + self._any(draft.k)

    def _change_plan(self, draft: Draft) -> None:
        draft.planned[self._any(len(draft.fees))] ^= True
