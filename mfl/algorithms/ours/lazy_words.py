"""What the lazy algorithm keeps of its background run, in words and pictures."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from mfl.algorithms.base import Algorithm, Request
from mfl.algorithms.nonmetric.rounding_words import passed
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Part, Repeat, Spotlight, Step
from mfl.model.arrays import Flags, Floats
from mfl.model.gauges import Gauges
from mfl.model.words import amount, counted


@dataclass(slots=True)
class Kept:
    """Of the background run's links, `ranked` by cost, the client keeps the first k."""

    algorithm: Algorithm
    client: Request
    ranked: list[int]
    opened: list[int]
    fractions: Floats
    thresholds: Floats

    def why(self) -> str:
        kept = "the cheapest" if self.client.k == 1 else f"the {self.client.k} cheapest"
        why = f"it keeps {kept} of the {counted(len(self.ranked), 'link')} that an unpaid background run bought"
        if not self.opened:
            return why
        why += ", and a facility opens at its first use"
        rounded = [j for j in self.opened if self.fractions[j] > self.thresholds[j]]
        if 0 < len(rounded) <= 3:  # the numbers of more would not fit under the board
            why += f"; there, {passed(self.algorithm.setting.names, self.fractions, self.thresholds, rounded)}"
        return why

    def steps(self) -> Iterator[Step]:
        algorithm, costs, ranked, opened = self.algorithm, self.client.costs, self.ranked, self.opened
        chosen = ranked[: self.client.k]

        def bar(j: int) -> Bar:
            link, opening = costs[j], 0.0 if algorithm.is_open[j] else algorithm.opening_costs[j]
            if j in chosen:
                return Bar(j, (Part("connection", link), Part("opening", opening)), amount(link + opening), lit=True)
            return Bar(j, (Part("unpaid", link + opening),), f"{amount(link + opening)} saved")

        legend = {"connection": "connection paid", "opening": "opening paid", "unpaid": "bought, never paid"}
        picture = Bars("What the background run bought, and what is paid", tuple(map(bar, ranked[:MOST_BARS])), legend)
        text = (
            f"The background run made {counted(len(ranked), 'connection')}, for {amount(costs[ranked].sum())}. "
            f"Keep {algorithm.named(chosen)}, for {amount(costs[chosen].sum())}"
            f"{f', and open {algorithm.named(opened)}' if opened else ''}."
        )
        yield Step("pay", text, picture, tuple(opened), tuple(chosen), Spotlight(tuple(chosen)))


def in_background(step: Step | Repeat) -> Step | Repeat:
    """A step of the rounding opens and connects nothing here."""
    if isinstance(step, Step) and step.line != "pay":
        return replace(step, text=f"(Background) {step.text}", opened=(), connected=())
    return step


def with_waiting(gauges: Gauges, bought: Flags, is_open: Flags) -> Gauges:
    """The rounding's gauges, where a full one only waits to be used."""
    told = gauges.words

    def words(j: int) -> str:
        waits = " It is bought in the background only, and opens when it is among a client's cheapest links there."
        return (told(j) if told else "") + waits * bool(bought[j] and not is_open[j])

    gauges.words = words
    gauges.legend = "the fraction that clients have claimed / a threshold, past which it opens if used"
    return gauges
