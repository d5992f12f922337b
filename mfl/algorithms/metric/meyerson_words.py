"""Meyerson's coins, in words, pictures and gauges."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from mfl.algorithms.base import Request, cheapest
from mfl.algorithms.metric.inner import Inner, cheapest_class, cost_classes, rounded_cost
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Part, Spotlight, Step
from mfl.model.gauges import Gauges
from mfl.model.words import amount, compared, percent

if TYPE_CHECKING:
    from mfl.algorithms.metric.meyerson import Coin


def _chance(coin: "Coin") -> str:
    """With the sum that it comes from."""
    if coin.saving > coin.class_cost:
        return "100%"
    return f"{amount(coin.saving)} ÷ {amount(coin.class_cost)} = {percent(coin.chance)}"


@dataclass(slots=True)
class Tossed:
    """One coin for each class whose nearest facility is nearer than all before it."""

    inner: Inner
    client: Request
    coins: list["Coin"]
    opened: list[int]

    def _stakes(self, place: int, main: str, with_rule: bool = True) -> str:
        coin, names = self.coins[place], self.inner.names
        subject = f"facility {names[coin.facility]}"
        if math.isinf(coin.saving):
            return f"with nothing open, {subject} was the nearest of {cheapest_class(coin.class_cost)}"
        rival = f"the cheaper {names[self.coins[place - 1].facility]}" if place else main
        cost = rounded_cost(self.inner.opening_costs[coin.facility], coin.class_cost, with_rule)
        return (
            f"{subject} would save {amount(coin.saving)} over {rival}; "
            f"against its {cost}, the chance was {_chance(coin)}"
        )

    def why(self, main: str) -> str:
        if not self.coins:
            return f"no closed facility was nearer than {main}, so no coin was tossed"
        if not self.opened:
            best = max(self.coins, key=lambda coin: coin.chance)
            name = self.inner.names[best.facility]
            return f"the coin for {name} lost, at a chance of {_chance(best)} (saving ÷ rounded cost)"
        won = [place for place, coin in enumerate(self.coins) if coin.wins]
        tossed = [math.isfinite(coin.saving) for coin in self.coins]
        told = [self._stakes(at, main, False) + ", and its coin won" * tossed[at] for at in won[:2]]
        if later := self.opened[2:]:
            told.append(f"so did that for {self.inner.host.named(later)}")
        return "; ".join(told) + (self._neighbour() if tossed[0] else "")

    def _neighbour(self) -> str:
        """A clause on the nearest facility that has not become a main one."""
        inner, costs = self.inner, self.client.costs
        if inner.is_open.all():
            return ""
        j = cheapest(costs, 1, ~inner.is_open)[0]
        for coin in self.coins:
            if coin.facility == j:
                return f"; the coin for {inner.names[j]} lost, at a chance of {_chance(coin)}"
        rounded, ahead = cost_classes(inner.opening_costs), inner.is_open.copy()
        ahead[self.opened] = False
        ahead |= rounded <= rounded[j]
        ahead[j] = False
        rival = cheapest(costs, 1, ahead)[0]
        rule = "only the nearest of a cost class does"
        if rounded[rival] != rounded[j]:
            rule = f"it is no nearer than a {'cheaper' if rounded[rival] < rounded[j] else 'main'} facility"
        own, other = compared(costs[j], costs[rival])
        return (
            f"; facility {inner.names[j]} got no coin, as {rule} (link {own}, against {other} to {inner.names[rival]})"
        )

    def steps(self) -> Iterator[Step]:
        inner, coins = self.inner, self.coins
        facilities = tuple(coin.facility for coin in coins)
        text, main = "Nothing is open yet. ", ""
        for j in cheapest(self.client.costs, 1, inner.is_open):
            main = inner.names[j]
            text = f"The nearest main facility, {main}, would cost this client {amount(self.client.costs[j])}. "
        text += f"In line for a coin: {inner.host.named(facilities)}." if coins else "No other facility is nearer."
        yield Step("classes", text, self._picture(0) if coins else None, spotlight=Spotlight(facilities))
        for place, coin in enumerate(coins):
            stakes, lit = self._stakes(place, main), (coin.facility,)
            draw = percent(coin.draw)
            if draw == percent(coin.chance):
                draw = f"{compared(100 * coin.draw, 100 * coin.chance)[0]}%"
            fall = (
                "Open it." if coin.chance == 1 else f"The coin falls at {draw}: it {'wins' if coin.wins else 'loses'}."
            )
            text = f"{stakes[0].upper()}{stakes[1:]}. {fall}"
            yield Step("coin", text, self._picture(place + 1), lit * coin.wins, spotlight=Spotlight(lit))

    def _picture(self, tossed: int) -> Bars:
        bars = [
            Bar(
                c.facility,
                (Part("newcomer", c.chance),),
                percent(c.chance),
                1,
                c.draw if i < tossed else None,
                i == tossed - 1,
            )
            for i, c in enumerate(self.coins)
        ]
        legend = {"newcomer": "chance of opening", "target": "100%", "mark": "where the coin fell"}
        return Bars("The coins and their chances", tuple(bars[max(tossed - MOST_BARS, 0) :][:MOST_BARS]), legend)


def last_coins(inner: Inner, client: Request, coins: Mapping[int, "Coin"]) -> Gauges:
    """The chances of this client's coins. An earlier coin counts for nothing now, so only the words recall it."""
    chances = np.where(inner.is_open, np.nan, 0.0)
    for j, coin in coins.items():
        if coin.client == client.index:
            chances[j] = coin.chance

    def words(j: int) -> str:
        if (coin := coins.get(j)) is None:
            return "No coin yet. It gets one from a client to which it is nearer than all main or cheaper facilities."
        if math.isinf(coin.saving):
            return f"With nothing open, it was the nearest of {cheapest_class(coin.class_cost)}."
        return (
            f"Its last coin was for client {coin.client + 1:,}, whom it would have saved {amount(coin.saving)}. "
            f"Against its {rounded_cost(inner.opening_costs[j], coin.class_cost)}, the chance was {_chance(coin)}, "
            f"and the coin {'won' if coin.wins else 'lost. Nothing is saved up: each coin starts afresh'}."
        )

    legend = "the newest client's chance to open it, which is its saving ÷ the rounded cost"
    return Gauges(chances, None, legend, words, lambda j: [coins[j].client] if j in coins else [])
