"""A contest's ranking, as the rows of a table."""

from mfl.classroom.activities.contest import Contest
from mfl.classroom.room import Room
from mfl.model.trace import ratio
from mfl.model.words import amount, times

HEADINGS = ("Player", "Cost", "Ratio")


def rows(room: Room, contest: Contest, leaders: int, reader: int | None = None) -> list[list[str]]:
    """The optimum, every algorithm, the first `leaders` of the students, and the student who reads it."""
    shown = {*[line.who for line in contest.ranking() if line.kind == "student"][:leaders], reader}
    proved, table = contest.optimum.status == "optimal", []
    for line in contest.ranking():
        if isinstance(line.who, str):
            name = line.who
        elif line.who in shown:
            name = f"★ {room.label(line.who)}{', you' * (line.who == reader)}"  # no name can pass for an algorithm's
        else:
            continue
        against = times(ratio(line.total, contest.optimum.total)) if proved and line.place else ""
        table.append([f"{line.place}. {name}" if line.place else name, amount(line.total), against])
    return table
