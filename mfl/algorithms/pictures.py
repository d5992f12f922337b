"""Pictures and steps that several algorithms explain themselves with."""

from collections.abc import Sequence

import numpy as np

from mfl.algorithms.base import Algorithm, Request, cheapest
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Part, Spotlight, Step
from mfl.model.arrays import Flags, Floats
from mfl.model.words import amount


def price_bars(title: str, connection: Floats, opening: Floats, lit: Sequence[int], among: Flags | None = None) -> Bars:
    """The cheapest facilities, each as its connection cost plus its opening cost."""
    prices = connection + opening
    shown = cheapest(prices, MOST_BARS, np.isfinite(prices) if among is None else among)
    bars = tuple(
        Bar(j, (Part("connection", connection[j]), Part("opening", opening[j])), amount(prices[j]), lit=j in lit)
        for j in shown
    )
    roles = {"connection": connection[shown].any(), "opening": opening[shown].any()}
    return Bars(title, bars, {role: f"{role} cost" for role, used in roles.items() if used})


def nearest_bars(title: str, client: Request, among: Flags, lit: Sequence[int]) -> Bars:
    return price_bars(title, client.costs, np.zeros(len(among)), lit, among & np.isfinite(client.costs))


def connection_step(line: str, algorithm: Algorithm, client: Request, chosen: Sequence[int], picture: Bars) -> Step:
    text = f"Connect to {algorithm.named(chosen)} for {amount(client.costs[list(chosen)].sum())}."
    return Step(line, text, picture, connected=tuple(chosen), spotlight=Spotlight(tuple(chosen)))
