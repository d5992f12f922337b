"""A run in the words of people who will not read the paper."""

from collections.abc import Iterable

from mfl.analysis.failures import Damage
from mfl.model.costs import GreatCircle, Matrix
from mfl.model.scenario import Scenario, Wording
from mfl.model.trace import Trace
from mfl.model.words import amount, counted, listed

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def currency_sign(wording: Wording) -> str:
    """What goes before an amount: "$", or "CHF " with its space."""
    return wording.currency + "\u00a0" * wording.currency[-1:].isalpha()


def money(wording: Wording, value: float) -> str:
    return unbroken(currency_sign(wording) + amount(value))


def unbroken(figure: str) -> str:
    """A figure with its unit, on one line."""
    return figure.replace(" ", "\u00a0")


def plural(word: str) -> str:
    if word.endswith("s") and not word.endswith(("ss", "us")):  # typed in the plural already
        return word
    if word.endswith("y") and word[-2:-1] not in "aeiou":
        return word[:-1] + "ies"
    return word + ("es" if word.endswith(("s", "x", "ch", "sh")) else "s")


def number_of(count: int, word: str) -> str:
    return counted(count, word, plural(word))


def capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def percent(share: float) -> str:
    """With as many decimals as it takes not to read as everyone, up to four."""
    texts = (f"{100 * share:.{decimals}f}" for decimals in (1, 2, 3, 4))
    return "100%" if share == 1 else next((f"{text}%" for text in texts if float(text) < 100), "over 99.9999%")


def share_of(part: float) -> str:
    """A small share, with two digits that count: 5%, 0.25%."""
    if 0 < part < 1e-6:
        return "under 0.0001%"
    part = float(f"{part:.9g}")  # or the last bit of a sum would decide whether 0.625 reads as 0.62 or 0.63
    return percent(part) if part > 0.99 else f"{float(f'{100 * part:.2g}'):g}%"


def length(scenario: Scenario, value: float) -> str:
    """One of `rules.lengths`, to follow the word "within"."""
    if isinstance(scenario.costs, GreatCircle):
        return unbroken(f"{value:,.10g} km")
    if scenario.costs.metric:
        return f"a distance of {value:,.10g}"
    return f"a connection cost of {currency_sign(scenario.wording)}{value:,.10g}"


def site_names(scenario: Scenario, facilities: Iterable[int], most: int = 4) -> str:
    """In the order of the alphabet."""
    return listed(sorted(scenario.names[j] for j in facilities), most)


def customer_names(scenario: Scenario, clients: Iterable[int], most: int = 4) -> str:
    """The heaviest first."""
    named = sorted((-scenario.clients[i].weight, scenario.clients[i].name or "", i) for i in clients)
    return listed([customer_name(scenario, i) for *_, i in named], most)


def customer_name(scenario: Scenario, index: int) -> str:
    return scenario.clients[index].name or f"{scenario.wording.customer} {index + 1}"


def day(scenario: Scenario, index: int) -> str:
    """When a client arrives, if the scenario runs by date."""
    when = scenario.clients[index].date
    return f"{when.day} {_MONTHS[when.month - 1]} {when.year}" if when and scenario.by_date else ""


def story(trace: Trace, index: int) -> str:
    """One arrival."""
    scenario, arrival = trace.scenario, trace.arrivals[index]
    wording, name = scenario.wording, scenario.clients[index].name
    name = None if name == str(index + 1) else name
    words = f"{capital(wording.customer)} {index + 1}{f', {name},' if name else ''} arrives."
    if when := day(scenario, index):
        words = f"{when}: {words}"
    if new := [scenario.names[j] for j in arrival.opened if scenario.facilities[j].cost]:  # the rest were there
        fee = money(wording, sum(scenario.facilities[j].cost for j in arrival.opened))
        words += f" New {wording.site if len(new) == 1 else plural(wording.site)}: {listed(new)}, for {fee}."
    first, *spare = (scenario.names[j] for j in sorted(arrival.connected, key=scenario.matrix[index].__getitem__))
    return f"{words} It is served by {first}{f', with {listed(spare)} to fall back on' if spare else ''}."


def farther(scenario: Scenario, distance: float) -> str:
    if isinstance(scenario.costs, GreatCircle):
        return f"{distance / scenario.costs.price:,.0f}\u00a0km farther"
    if isinstance(scenario.costs, Matrix) or not scenario.costs.metric:
        return f"{money(scenario.wording, distance)} dearer"
    return f"{unbroken(amount(distance))} farther"


def harm(scenario: Scenario, damage: Damage) -> str:
    """What a failure does."""
    customer, cut, moved = scenario.wording.customer, len(damage.cut_off), len(damage.fallbacks)
    words = f"{number_of(cut, customer)} cut off." if cut else f"No {customer} cut off."
    if moved:
        added = farther(scenario, damage.farther) + " on average" * (moved > 1)
        words += f" {moved:,} fall{'s' * (moved == 1)} back, {added if damage.farther else 'at no extra cost'}."
    return words
