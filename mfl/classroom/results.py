"""All that a room has done as CSV, one row for each client dropped, vote cast, and place in a ranking."""

import csv
import io
from collections.abc import Iterator
from copy import copy

from mfl.algorithms.runner import run
from mfl.classroom.activities.adversary import Adversary, ratios
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote
from mfl.classroom.room import Room
from mfl.formats.decisions import as_text
from mfl.model.checker import RuleError
from mfl.model.trace import ratio
from mfl.optimum import solve_prefixes

_COLUMNS = (
    *("activity", "title", "student", "name", "seed"),
    *("turn", "x", "y", "ratio", "rise", "question", "answer", "right", "place", "cost", "missed"),
)
Cells = dict[str, object]


def to_csv(room: Room) -> bytes:
    with room.lock:
        labels = {number: room.label(number) for number in room.students}
        parts = [
            _drops(copy(one))
            if isinstance(one, Adversary)
            else list(_votes(one) if isinstance(one, Vote) else _places(one))
            for one in room.activities
        ]
        titles = [one.title for one in room.activities]
    out = io.StringIO()
    writer = csv.DictWriter(out, _COLUMNS)
    writer.writeheader()
    for number, (title, rows) in enumerate(zip(titles, parts, strict=True), 1):
        for cells in rows:
            name = labels[student] if isinstance(student := cells.get("student"), int) else ""
            row = {"activity": number, "title": title, "name": name, **cells}
            writer.writerow({column: as_text(cell) if isinstance(cell, str) else cell for column, cell in row.items()})
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads accents


def _drops(adversary: Adversary) -> Iterator[Cells]:
    """Read only after the room's lock is let go, since it solves. A ratio that is not known in time stays empty."""
    try:
        trace = run(adversary.scenario, adversary.algorithm, seed=adversary.seed, options=adversary.options)
    except RuleError:
        pairs: list[tuple[float, float] | None] = [None] * len(adversary.drops)
    else:
        pairs = ratios(
            trace, [best.total if best.status == "optimal" else None for best in solve_prefixes(trace.scenario, 15)]
        )
    for drop, pair in zip(adversary.drops, pairs, strict=True):
        known = {"ratio": pair[1], "rise": pair[1] - pair[0]} if pair else {}
        place = {"x": drop.client.x, "y": drop.client.y}
        yield {"student": drop.student, "seed": adversary.seed, "turn": drop.turn, **place, **known}


def _votes(vote: Vote) -> Iterator[Cells]:
    question = vote.question
    for student, choice in vote.votes.items():
        answer = {"answer": question.choices[choice], "right": int(choice in question.right)}
        yield {"student": student, "question": question.text, **answer}


def _places(contest: Contest) -> Iterator[Cells]:
    for line in contest.ranking():
        who: Cells = {"name": line.who}
        if isinstance(line.who, int):
            who = {"student": line.who, "missed": contest.missed(line.who)}
        known = {"ratio": ratio(line.total, contest.optimum.total)} if contest.optimum.status == "optimal" else {}
        yield {**who, "seed": contest.seed, "place": line.place, "cost": line.total, **known}
