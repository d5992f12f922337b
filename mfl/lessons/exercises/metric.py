"""Exercises on the paper's metric algorithms, and on greedy. Each gives None for a draw that is tied or dull."""

from dataclasses import replace
from random import Random

from mfl.algorithms.explanation import explain
from mfl.algorithms.metric.inner import cost_classes
from mfl.algorithms.runner import run
from mfl.lessons.exercises.exercise import Exercise, named, small_board, so_far, split, ties, what_opens, whole_costs
from mfl.model.scenario import Client
from mfl.model.trace import Trace
from mfl.model.words import listed


def _too_quiet(rng: Random, trace: Trace) -> bool:
    """Most arrivals open nothing. Most of those are passed over, or "Nothing" would be a safe guess."""
    return not trace.arrivals[-1].opened and rng.random() < 0.9


def greedy(rng: Random) -> Exercise | None:
    trace = run(small_board(rng, rng.sample(range(3, 10), 4), 2), "greedy")
    (fees, (*_, row)), (opened, _), names = whole_costs(trace.scenario), split(trace), trace.scenario.names
    prices = [link + fee * (j not in opened) for j, (link, fee) in enumerate(zip(row, fees, strict=True))]
    if ties(prices) or _too_quiet(rng, trace):
        return None
    working = [
        f"{name} is open, so its price is {row[j]}."
        if j in opened
        else f"{name}'s price is {row[j]} + {fees[j]} = {prices[j]}."
        for j, name in enumerate(names)
    ]
    best = prices.index(min(prices))
    verdict = f"{names[best]} is the cheapest, so {'nothing' if best in opened else 'it'} opens."
    return what_opens(trace, so_far(trace), [*working, verdict])


def _offers(trace: Trace, facility: int) -> list[int]:
    """What each client offers a closed facility as the last one arrives."""
    opened = split(trace)[0]
    return [max(0, min(row[j] for j in opened) - row[facility]) for row in whole_costs(trace.scenario)[1]]


def _saving_up(rng: Random) -> Trace:
    return run(small_board(rng, rng.sample(range(6, 17), 4), 4), "metric-primal-dual")


def offers(rng: Random) -> Exercise | None:
    trace = _saving_up(rng)
    opened, closed = split(trace)
    if not (wanted := [j for j in closed if 2 <= sum(map(bool, _offers(trace, j))) < len(trace.arrivals)]):
        return None
    name, offered = trace.scenario.names[facility := rng.choice(wanted)], _offers(trace, facility)
    working = [
        f"Client {i + 1} can reach an open facility for {min(row[j] for j in opened)}, and {name} for "
        f"{row[facility]}, so it offers {offered[i] or 'nothing'}."
        for i, row in enumerate(whole_costs(trace.scenario)[1])
    ]
    total = f"{name} is offered {' + '.join(map(str, offered))} = {sum(offered)}."
    return Exercise(trace, so_far(trace), f"What is {name} offered in all?", sum(offered), (*working, total))


def primal_dual(rng: Random) -> Exercise | None:
    trace = _saving_up(rng)
    (fees, rows), (opened, closed), names = whole_costs(trace.scenario), split(trace), trace.scenario.names
    offered = {j: _offers(trace, j) for j in closed}
    surplus = [sum(offered[j]) - fees[j] for j in closed]
    if len(closed) < 2 or ties([0, *surplus]) or not any(o[-1] for o in offered.values()) or _too_quiet(rng, trace):
        return None
    paid = listed([str(min(row[j] for j in opened)) for row in rows])
    sums = [
        f"{names[j]} is offered {' + '.join(map(str, o))} = {sum(o)}, and costs {fees[j]}." for j, o in offered.items()
    ]
    verdict = "No facility is offered more than it costs, so nothing opens."
    if max(surplus) > 0:
        verdict = f"{named(trace, trace.arrivals[-1].opened)}'s offers exceed its cost the most, so it opens."
    return what_opens(trace, so_far(trace), [f"The clients can reach an open facility for {paid}.", *sums, verdict])


def backups(rng: Random) -> Exercise | None:
    trace = run(small_board(rng, rng.sample(range(3, 13), 4), 1, k=2), "metric-primal-dual")
    (fees, (row,)), names = whole_costs(trace.scenario), trace.scenario.names
    prices = [fee + link for fee, link in zip(fees, row, strict=True)]
    first, backup = trace.arrivals[0].connected
    if ties(prices) or prices[backup] == sorted(prices)[1]:  # then greedy's rule would give the same answer
        return None
    sums = [f"{fees[j]} + {row[j]} = {prices[j]} at {name}" for j, name in enumerate(names)]
    working = [
        f"To open and connect costs {listed(sums)}. So the inner algorithm opens {names[first]}.",
        f"Of the others, {names[backup]} is the cheapest to open, at {fees[backup]}. It opens as the filler.",
    ]
    return what_opens(trace, "Nothing is open. Client 1 arrives, and needs 2 facilities.", working, sizes=[2])


def meyerson(rng: Random) -> Exercise | None:
    fees = [5, rng.randint(11, 19), rng.randint(21, 39)]  # one to a class, and each class divides 100
    rng.shuffle(fees)
    trace = run(small_board(rng, fees, 2), "metric-meyerson", seed=rng.randrange(1000))
    row, (opened, closed), names = whole_costs(trace.scenario)[1][-1], split(trace), trace.scenario.names
    if ties(row):
        return None
    reach, odds = min(row[j] for j in opened), {}
    working = [f"The nearest open facility is {reach} away."]
    for j in sorted(closed, key=lambda j: fees[j]):
        rounded = int(cost_classes(trace.scenario.opening_costs)[j])
        if row[j] > reach:
            working.append(f"{names[j]} is no nearer than {reach}, so it gets no coin.")
        elif reach - row[j] >= rounded:
            return None
        else:
            odds[j] = 100 * (reach - row[j]) // rounded
            working.append(
                f"{names[j]}'s cost of {fees[j]} rounds down to {rounded}. It would save {reach} − {row[j]}, so its "
                f"chance is {reach - row[j]} ÷ {rounded} = {odds[j]}%."
            )
            reach = row[j]
    if not odds:
        return None
    last = [*odds][-1]
    question = f"What is the chance that {names[last]} opens, in per cent?"
    return Exercise(trace, so_far(trace), question, odds[last], tuple(working), chance=True)


def fotakis(rng: Random) -> Exercise | None:
    board = small_board(rng, rng.sample([6, rng.randint(13, 23), rng.randint(25, 40)], 3), 2, size=16)
    x, y = board.client_points[1] + rng.choice([(1, 1), (1, -2), (-2, 0), (0, 3), (-2, -2), (3, -1)])
    board = replace(board, clients=[*board.clients, Client(x=x, y=y)])
    trace = run(board, "metric-fotakis", options={"x": 2})
    (fees, rows), (opened, closed), names = whole_costs(board), split(trace), board.names
    paid = [min(row[j] for j in opened) for row in rows]
    apart = abs(board.client_points[:2] - (x, y)).sum(axis=1).astype(int).tolist()
    radius = paid[2] / 2
    if radius.is_integer() or paid[1] == paid[2] or not apart[1] < radius < apart[0] or min(rows[2]) < 2:
        return None
    centre, potential = 1 if paid[1] > paid[2] else 2, paid[1] + paid[2]
    if not (near := [j for j in closed if min(rows[centre][j], rows[2][j]) < radius]):
        return None
    rounded = int(cost_classes(board.opening_costs)[best := min(near, key=lambda j: fees[j])])
    if rounded == potential or explain(trace, 2).step(0).spotlight.faint_clients != (0, 1, 2):
        return None
    given = f"{so_far(trace)} It is {apart[0]} from client 1 and {apart[1]} from client 2. All three are unsatisfied."
    working = [
        f"The nearest open facility is {paid[2]} away, so the radius is {radius:g}. The ball holds clients 2 and 3.",
        f"They pay {paid[1]} + {paid[2]} = {potential}. Client {centre + 1} pays more, so it is the centre.",
        f"The cheapest closed facility within {radius:g} of client 3 or of the centre is {names[best]}. "
        f"Its cost of {fees[best]} rounds down to {rounded}.",
        f"{potential} is enough, so it opens."
        if potential > rounded
        else f"{potential} is too little, so nothing opens.",
    ]
    return what_opens(trace, given, working)
