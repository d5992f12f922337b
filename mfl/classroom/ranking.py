"""A contest's ranking, as the rows of a table."""

from mfl.classroom.activities.contest import Contest, Ranking
from mfl.classroom.room import Room
from mfl.model.words import amount, counted, times

HEADINGS = ("Player", "Cost", "Ratio")


def rows(room: Room, ranking: Ranking, leaders: int, reader: int | None = None) -> list[list[str]]:
    """The optimum, every algorithm, the first `leaders` of the students, and the student who reads it."""
    shown = {*(line.who for line in ranking.students[:leaders]), reader}
    table = []
    for line in ranking.lines:
        if isinstance(line.who, str):
            name = line.who
        elif line.who in shown:
            name = f"★ {room.label(line.who)}{', you' * (line.who == reader)}"  # no name can pass for an algorithm's
        else:
            continue
        against = times(line.ratio) if line.ratio and line.place else ""
        table.append([f"{line.place}. {name}" if line.place else name, amount(line.total), against])
    return table


def caption(contest: Contest, ranking: Ranking) -> str:
    """How many students paid less than the lecturer's algorithm, if that could run."""
    players, rival = counted(len(ranking.students), "student"), ranking.place(contest.rival)
    if not rival:
        return f"{players} played"
    return f"{sum((line.place or rival) < rival for line in ranking.students)} of {players} beat {contest.rival}"
