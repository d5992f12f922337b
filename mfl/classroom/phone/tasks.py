"""What a student's phone shows of each activity. Nothing here reads a client or an answer before its time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from weakref import WeakKeyDictionary

from mfl.algorithms.registry import title
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Cue, Marks, Panel, Partial, Picture, Tool, Tools, Words
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote
from mfl.classroom.phone.protocol import Button, Task
from mfl.classroom.ranking import HEADINGS, rows
from mfl.classroom.room import Activity, Room
from mfl.model.arrays import Floats
from mfl.model.trace import Trace
from mfl.model.words import amount, counted, listed
from mfl.scenarios.edits import extent

NEWEST = 30  # clients on a phone's board; all of them, for a whole class, would swamp a lecture hall's network

_common: WeakKeyDictionary[Activity, tuple[object, Panel]] = WeakKeyDictionary()


def task(room: Room, student: int, picked: Sequence[int]) -> Task:
    activity = room.activity
    if isinstance(activity, Adversary):
        return _adversary(room, activity, student)
    if isinstance(activity, Vote):
        return _vote(room, activity, student)
    return _result(room, activity, student) if activity.over else _choice(room, activity, student, picked)


def _adversary(room: Room, game: Adversary, student: int) -> Task:
    trace, may = game.outcome().result, game.is_open and not game.has_dropped(student)
    if not isinstance(trace, Trace):  # its message names a file of the lecturer's
        return Task(game.title, "The algorithm has failed on these clients. The projector says how.")
    panel = _for_all(game, trace, lambda: _newest(trace, len(trace.arrivals), game.ground))
    words = f"Turn {game.turn}. Tap the board to drop a client where it hurts the algorithm most."
    if not may:
        words = f"{'Your client is in' if game.is_open else 'This turn is over'}. Wait for the next turn."
    is_open = set(trace.open)
    buttons = [
        Button(j, name, "open" if j in is_open else f"costs {amount(facility.cost)}", disabled=not may)
        for j, (name, facility) in enumerate(zip(game.board.names, game.board.facilities, strict=True))
    ]
    picture = _picture(room, panel, min(len(trace.arrivals), NEWEST), "client" if may else None)
    return Task(game.title, words, picture, "Or drop it near a facility", buttons)


def _vote(room: Room, vote: Vote, student: int) -> Task:
    question, own, picture = vote.question, vote.votes.get(student), None
    choices = [_unmarked(choice) for choice in question.choices]
    if moment := question.moment:
        count = moment.after if vote.revealed else moment.before
        panel = _for_all(vote, count, lambda: _newest(moment.trace, count, extent(moment.trace.scenario.prefix(count))))
        picture = _picture(room, panel, min(count, NEWEST))
    notes = [""] * len(choices)
    prompt = "Choose one" if own is None else "Your vote is in. You may change it until the answer is shown."
    if vote.revealed:
        notes = [f"{'✓ ' * (n in question.right)}{counted(votes, 'vote')}" for n, votes in enumerate(vote.tally())]
        verdict = "You did not vote." if own is None else "Right!" if own in question.right else "Not so."
        prompt = f"{verdict} The answer: {listed([choices[n] for n in sorted(question.right)], 9)}"
    buttons = [Button(n, choice, notes[n], n == own, vote.revealed) for n, choice in enumerate(choices)]
    return Task(vote.title, _unmarked(question.text), picture, prompt, buttons, setup=_unmarked(question.setup))


def _unmarked(markdown: str) -> str:
    return markdown.replace("**", "").replace("$", "").strip()


def _choice(room: Room, contest: Contest, student: int, picked: Sequence[int]) -> Task:
    scenario, trace, chosen = contest.arrived, contest.trace(student), contest.has_chosen(student)
    links, fees, names = scenario.matrix[-1], scenario.opening_costs, scenario.names
    is_open = {j for arrival in trace.arrivals[: contest.turn - 1] for j in arrival.opened}
    opened = [j for j in picked if j not in is_open]
    marks = Marks() if chosen else Marks(partial=Partial(opened, picked), facilities=picked)
    panel = Board(scenario, contest.ground).online("You", trace, say=_unsaid)
    panel = replace(panel, marks=marks, figure=amount(trace.cost.total))
    buttons = [
        Button(
            j, names[j], amount(links[j]) + (f" + {amount(fees[j])}" if j not in is_open else ""), j in picked, chosen
        )
        for j in contest.within_reach()
    ]
    words = f"Client {contest.turn} of {contest.count} "
    words += "is served. Wait for the others." if chosen else f"needs {counted(scenario.k, 'facility', 'facilities')}."
    if missed := contest.missed(student):
        words += f" Greedy has chosen for you {'once' if missed == 1 else f'{missed} times'}."
    ready = len(picked) == scenario.k and not chosen
    confirm = f"Connect for {amount(links[list(picked)].sum() + fees[opened].sum())}" if ready else "Connect"
    picture = _picture(room, panel, contest.turn, None if chosen else "pick")
    return Task(contest.title, words, picture, "To connect, plus to open if closed", buttons, confirm, ready)


def _result(room: Room, contest: Contest, student: int) -> Task:
    if not (ranking := contest.ranking()):
        return Task(contest.title, "All clients are served. The ranking comes in a moment.")
    words = "You made no choice, so you are not ranked."
    if own := next((line for line in ranking.students if line.who == student), None):
        words = f"You paid {amount(own.total)}, which is place {own.place} of {len(ranking.lines) - 1}."
    return Task(contest.title, words, table=[HEADINGS, *rows(room, ranking, 3, student)])


def _picture(room: Room, panel: Panel, cursor: int, tool: Tool | None = None) -> Picture:
    return Picture(
        [panel],
        tools=Tools([tool] if tool else [], fixed_facilities=True),
        words=Words(sentence=False, legend={"open": "open", "closed": "closed", "client": "client"}),
        cue=Cue(cursor, f"{room.turn}/{cursor}", ground=str(len(room.activities))),
    )


def _for_all(activity: Activity, basis: object, make: Callable[[], Panel]) -> Panel:
    """A panel that is the same on every phone, made once for each `basis`."""
    if activity not in _common or _common[activity][0] != basis:
        panel = make()
        for piece in [*panel.board.clients, *(panel.run or ())] if panel.board else []:
            piece.make = cache(piece.make)
        _common[activity] = basis, panel
    return _common[activity][1]


def _newest(trace: Trace, count: int, ground: Floats) -> Panel:
    """The run after `count` clients, with only the newest of them."""
    start = max(0, count - NEWEST)
    clients = [replace(c, name=f"Client {i + 1}") for i, c in enumerate(trace.scenario.clients[start:count], start)]
    arrivals = list(trace.arrivals[start:count])
    if arrivals:
        arrivals[0] = replace(arrivals[0], opened=tuple(j for a in trace.arrivals[: start + 1] for j in a.opened))
    part = replace(trace, scenario=replace(trace.scenario, clients=clients), arrivals=tuple(arrivals))
    heading = f"The newest {NEWEST} of {count:,} clients" if start else title(trace.algorithm)
    panel = Board(part.scenario, ground).online(heading, part, say=_unsaid)
    return replace(panel, marks=Marks(finished=bool(start)))


def _unsaid(trace: Trace, index: int) -> str:
    return ""
