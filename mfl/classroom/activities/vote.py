"""A vote: on a lesson's question, or on what opens next."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from mfl.algorithms.explanation import sentence
from mfl.algorithms.registry import title
from mfl.classroom.activities.boards import require_playable
from mfl.lessons.facts import Facts, evaluate, filled
from mfl.lessons.reader import Lesson
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.model.words import counted, listed


@dataclass(frozen=True)
class Moment:
    """A run, which the class sees up to `before` clients, and up to `after` once the answer is revealed."""

    trace: Trace
    before: int
    after: int


@dataclass(frozen=True)
class Question:
    """It is about a `moment` of a run, or else about a lesson's screen, which `lesson` gives by name and number."""

    text: str
    choices: Sequence[str]
    right: frozenset[int]
    reason: str
    setup: str  # shown before and after the reveal, so it must be true at both times
    moment: Moment | None = None
    lesson: tuple[str, int] | None = None


def from_lesson(name: str, lesson: Lesson, facts: Mapping[str, Facts], number: int) -> Question:
    screen = lesson.screens[number]
    choices = [filled(choice.text, facts) for choice in screen.choices]
    right = frozenset(n for n, choice in enumerate(screen.choices) if evaluate(choice.when, facts))
    question, reason, setup = (filled(text, facts) for text in (screen.question, screen.reveal, screen.text))
    return Question(question, choices, right, reason, setup, lesson=(name, number))


def what_opens_next(trace: Trace, cursor: int) -> Question:
    """Asked at the cursor. Or, if nothing opens after that, just before the last client that opens something."""
    require_playable(trace.scenario)
    if not (openers := [i for i, arrival in enumerate(trace.arrivals) if arrival.opened]):
        raise InputError("This board has no clients, so nothing opens. Drop some in the Playground first.")
    before = min(cursor, openers[-1])
    opener = next(i for i in openers if i >= before)
    is_open = {j for arrival in trace.arrivals[:before] for j in arrival.opened}
    closed = [j for j in range(len(trace.scenario.facilities)) if j not in is_open]
    names, needs = trace.scenario.names, counted(trace.scenario.k, "facility", "facilities")
    setup = f"{title(trace.algorithm)} serves the clients as they come."
    if (trace.scenario.needs == trace.scenario.k).all():
        setup += f" Each needs {needs}."
    if before:
        setup += f" Up to client {before}, it has opened {listed([names[j] for j in sorted(is_open)], 6)}."
    return Question(
        f"Which facility is the first to open after client {before}?" if before else "Which facility opens first?",
        [names[j] for j in closed],
        frozenset(map(closed.index, trace.arrivals[opener].opened)),
        sentence(trace, opener),
        setup,
        moment=Moment(trace, before, opener + 1),
    )


class Vote:
    title = "Vote"

    def __init__(self, question: Question) -> None:
        self.question = question
        self.votes: dict[int, int] = {}
        self.turn, self.revealed = 1, False

    def cast(self, student: int, choice: int) -> None:
        """A student may think again until the answer is revealed."""
        if self.revealed:
            raise InputError("The answer is out, so the vote is closed.")
        if not 0 <= choice < len(self.question.choices):
            raise InputError("There is no such answer. Choose one of those shown.")
        self.votes[student] = choice

    def reveal(self) -> None:
        self.revealed = True

    def tally(self) -> list[int]:
        votes = list(self.votes.values())
        return [votes.count(choice) for choice in range(len(self.question.choices))]

    def forget(self, student: int) -> None:
        if not self.revealed:
            self.votes.pop(student, None)
