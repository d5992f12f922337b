"""A whole search: climb, shrink the worst input, and measure that on seeds that chose nothing."""

import math
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from mfl.algorithms.base import Algorithm
from mfl.algorithms.registry import find
from mfl.analysis.search.climbing import FRESH_SEEDS, Climber, Progress, climb, draw_seeds
from mfl.analysis.search.drafts import Draft, Space, to_digits
from mfl.analysis.search.judge import Breach, Case, Judge
from mfl.analysis.search.moves import Moves
from mfl.analysis.search.shrinking import shrink
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError, positive, whole
from mfl.model.words import counted, times

USUAL_FACILITIES, USUAL_CLIENTS, USUAL_TRIES = 9, 10, 3000
_KEPT = 0.95  # of the ratio's excess over 1, in shrinking
_MENDING_TRIES, _MENDING_FEE = 120, 0.01
_LEAST_SHRINKING, _MOST_SHRINKING = 200, 1500  # drafts scored; between these, as many as there were tries
_FEW_SEEDS, _SHRINKING_SEEDS = 5, 200
_LOOKS = (12, 50, _SHRINKING_SEEDS)


@dataclass(frozen=True)
class BadInput:
    """What a search found. See `search`."""

    scenario: Scenario
    ratio: float
    error: float
    seeds: int
    seed: int
    bound: float | None
    tries: int
    alarm: str = ""
    unshrunk: "BadInput | None" = None

    @property
    def figure(self) -> str:
        return times(self.ratio) + (f" ± {self.error:.2f}" if self.error >= 0.005 else "")

    @property
    def size(self) -> str:
        facilities, clients = len(self.scenario.facilities), len(self.scenario.clients)
        return f"{counted(facilities, 'facility', 'facilities')} and {counted(clients, 'client')}"

    def __repr__(self) -> str:
        return f"<BadInput: {self.figure} on {self.size}{'; A PROVED BOUND IS BROKEN' if self.alarm else ''}>"


def search(
    algorithm: str | type[Algorithm],
    *,
    k: int = 1,
    facilities: int = USUAL_FACILITIES,
    clients: int = USUAL_CLIENTS,
    any_costs: bool = False,
    any_needs: bool = False,
    tries: int | None = None,
    seconds: float | None = None,
    seed: int = 0,
    options: Mapping[str, float] | None = None,
) -> BadInput:
    """Search for an input on which an algorithm does badly, and shrink it until a person can read it.

    It varies up to so many `facilities` and `clients` on the plane, the opening costs, and the clients' order. With
    `any_costs`, each link has a cost of its own, or is missing. With `any_needs`, a client may need fewer than `k`.
    It climbs for so many `tries` or `seconds`, whichever end first; with neither, for 3,000 tries. Shrinking follows.

    The result has the `scenario`, its `ratio` to the proved optimum, and the ratio that is proved for it, `bound`, or
    None. Its `tries` repeat it with the same `seed`. `unshrunk` is the like of it before shrinking. For a random
    algorithm, `ratio` is the mean over the `seeds` from 0 on, which the search did not use; `error` is its standard
    error, and `seed` gives a typical run. If a run breaks a proved bound, `alarm` says how, and so does a warning.

    If the algorithm fails, the RuleError's `scenario` and `seed` repeat that.

    >>> import mfl
    >>> found = mfl.search("greedy", facilities=2, clients=4, tries=300)
    >>> mfl.run(found.scenario, "greedy").cost.total > 2 * mfl.solve(found.scenario).total
    True
    """
    judge = Judge(Space(find(algorithm), k, facilities, clients, any_costs, any_needs, options or {}))
    for progress in climb_until(judge, seed, tries, seconds):  # noqa: B007 - the last one counts
        pass
    found = conclude(judge, seed, progress)
    if found.alarm:
        warnings.warn(found.alarm, RuntimeWarning, stacklevel=2)
    return found


def climb_until(judge: Judge, seed: int, tries: int | None, seconds: float | None = None) -> Iterator[Progress]:
    most = whole(tries, "The number of tries", 1) if tries is not None else USUAL_TRIES if seconds is None else math.inf
    end = math.inf if seconds is None else time.monotonic() + positive(seconds, "The search's time")
    for progress in climb(judge, whole(seed, "The seed")):
        yield progress
        if progress.tries >= most or time.monotonic() >= end:
            return


def conclude(judge: Judge, seed: int, progress: Progress, stopped: Callable[[], bool] = lambda: False) -> BadInput:
    """The same progress and seed give the same result, unless the shrinking is `stopped`."""
    if progress.worst is None:
        raise InputError("No input's optimum was proved in time. Search among fewer facilities or clients.")
    judge.breach = progress.breach
    rng = np.random.default_rng([whole(seed, "The seed"), 1])
    worst, budget = progress.worst, min(max(progress.tries, _LEAST_SHRINKING), _MOST_SHRINKING)
    seeds = draw_seeds(rng, _SHRINKING_SEEDS if judge.space.kind.randomised else 1)
    before = _case(judge, worst).ratios(seeds)
    target = 1 + _KEPT * (before.mean() - 1) - 1e-9

    def mean_ratio(draft: Draft) -> float:
        """Less a margin for luck, since of the many drafts scored some would pass by that alone.

        Only one that keeps up with the worst over the first seeds gets the others.
        """
        if stopped() or (case := judge.case(draft)) is None:
            return 0.0
        ratios = np.zeros(0)
        for count in _LOOKS:
            ratios = np.concatenate([ratios, case.ratios(seeds[len(ratios) : count])])
            estimate = float(before.mean() * ratios.sum() / before[:count].sum())
            error = float(np.std(ratios - before[:count])) / math.sqrt(count)
            if estimate + error < target:
                break
        return estimate - 1.5 * error

    def mend(draft: Draft) -> Iterator[Draft]:
        """It may make facilities cheaper than the climb could, since one client can then stand for a crowd."""
        for factor in (0.1, 0.01):
            if draft.fees.min() * factor >= _MENDING_FEE:
                yield replace(draft, fees=to_digits(draft.fees * factor, 4))
        moves, climber = Moves(replace(judge.space, least_fee=_MENDING_FEE), rng, may_grow=False), Climber(judge, rng)
        for _ in range(min(_MENDING_TRIES, budget // 10)):
            if stopped() or climber.ratio >= target:
                break
            climber.offer(moves.changed(climber.case.draft) if climber.case else draft)
        if climber.case:
            yield climber.case.draft

    unshrunk = _measured(judge, worst, progress.tries)
    found = _measured(judge, shrink(worst, mean_ratio, target, budget, mend), progress.tries)
    if judge.breach and not found.alarm:  # that input matters more than the worst
        found = _of_breach(judge, judge.breach, progress.tries, budget)
    return replace(found, unshrunk=unshrunk)


def _case(judge: Judge, draft: Draft) -> Case:
    if (case := judge.case(draft)) is None:
        raise InputError("The input's optimum was not proved in time. Search among fewer facilities or clients.")
    return case


def _measured(judge: Judge, draft: Draft, tries: int) -> BadInput:
    """An algorithm that draws without saying so is measured by its mean too."""
    case = _case(judge, draft)
    ratios = case.ratios(FRESH_SEEDS[:_FEW_SEEDS])
    if judge.space.kind.randomised or np.ptp(ratios) > 0:
        ratios = case.ratios(FRESH_SEEDS)
        mean, error, seeds = float(ratios.mean()), float(ratios.std(ddof=1)) / math.sqrt(len(ratios)), len(ratios)
    else:
        mean, error, seeds = float(ratios[0]), 0.0, 1
    typical = int(np.abs(ratios - mean).argmin())
    breach = case.breach_on_average(mean, error, typical)
    judge.breach = judge.breach or breach
    alarm = _alarm(judge, breach) if breach else ""
    return BadInput(case.scenario, mean, error, seeds, typical, case.bound(typical), tries, alarm)


def _of_breach(judge: Judge, breach: Breach, tries: int, budget: int) -> BadInput:
    def breach_in(draft: Draft) -> Breach | None:
        case = judge.case(draft)
        return case.breach_by(judge.trace(case.scenario, breach.seed)) if case else None

    smallest = breach_in(shrink(breach.draft, lambda draft: breach_in(draft) is not None, 1, budget)) or breach
    return replace(_measured(judge, smallest.draft, tries), seed=smallest.seed, alarm=_alarm(judge, smallest))


def _alarm(judge: Judge, breach: Breach) -> str:
    return (
        f"A PROVED BOUND IS BROKEN by {judge.space.kind.id} on this input. {breach.words} "
        "Either the algorithm is not the one that the proof is about, or the proof is wrong."
    )
