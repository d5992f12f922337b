"""All that a room has done as CSV, one row for each client dropped, vote cast, and place in a ranking."""

import csv
import io
from collections.abc import Iterator

from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote
from mfl.classroom.room import Activity, Room
from mfl.formats.decisions import as_text

_COLUMNS = (
    *("activity", "title", "student", "name", "seed"),
    *("turn", "x", "y", "ratio", "rise", "question", "answer", "right", "place", "cost", "missed", "note"),
)
Cells = dict[str, object]


def to_csv(room: Room) -> bytes:
    out = io.StringIO()
    writer = csv.DictWriter(out, _COLUMNS)
    writer.writeheader()
    for number, activity in enumerate(list(room.activities), 1):
        for cells in _rows(room, activity):
            with room.lock:
                name = room.label(student) if isinstance(student := cells.get("student"), int) else ""
            row = {"activity": number, "title": activity.title, "name": name, **cells}
            writer.writerow({column: as_text(cell) if isinstance(cell, str) else cell for column, cell in row.items()})
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads accents


def _rows(room: Room, activity: Activity) -> list[Cells]:
    """The solver and the plug-ins are waited for outside the room's lock."""
    if isinstance(activity, Adversary):
        return list(_drops(room, activity))
    if isinstance(activity, Contest):
        activity.await_plug_ins()
    with room.lock:
        return list(_votes(activity) if isinstance(activity, Vote) else _places(activity))


def _drops(room: Room, adversary: Adversary) -> Iterator[Cells]:
    for drop, rise in adversary.record(room.lock):
        known = {"ratio": rise[1], "rise": rise[1] - rise[0]} if rise else {}
        place = {"x": drop.client.x, "y": drop.client.y}
        yield {"student": drop.student, "seed": adversary.seed, "turn": drop.turn, **place, **known}


def _votes(vote: Vote) -> Iterator[Cells]:
    question = vote.question
    for student, choice in vote.votes.items():
        answer = {"answer": question.choices[choice], "right": int(choice in question.right)}
        yield {"student": student, "question": question.text, **answer}


def _places(contest: Contest) -> Iterator[Cells]:
    if not (ranking := contest.ranking()):
        return
    note = f"Ended after {contest.turn} of {contest.count} clients." if contest.turn < contest.count else ""
    for line in ranking.lines:
        who: Cells = {"name": line.who}
        if isinstance(line.who, int):
            who = {"student": line.who, "missed": contest.missed(line.who)}
        yield {**who, "seed": contest.seed, "place": line.place, "cost": line.total, "ratio": line.ratio, "note": note}
    for name, failure in ranking.failures.items():
        yield {"name": name, "seed": contest.seed, "note": failure}
