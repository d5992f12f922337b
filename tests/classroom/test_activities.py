import csv
import io
import math
from dataclasses import replace
from secrets import token_hex
from types import SimpleNamespace

import numpy as np
import pytest

import mfl
from mfl.classroom.activities.adversary import Adversary, rises
from mfl.classroom.activities.contest import Contest
from mfl.classroom.activities.vote import Vote, from_lesson, what_opens_next
from mfl.classroom.results import to_csv
from mfl.classroom.room import Room
from mfl.lessons.facts import Facts
from mfl.lessons.reader import lesson_files, read_lesson
from mfl.scenarios.presets import towns
from tests.brute_force import brute_force

BOARD = mfl.Scenario([mfl.Facility(x=10, y=50, cost=20), mfl.Facility(x=90, y=50, cost=30)])


def adversary(board=BOARD, algorithm="greedy"):
    return Adversary(board, algorithm, 0, {})


def results(room):
    return list(csv.DictReader(io.StringIO(to_csv(room).decode("utf-8-sig"))))


def test_one_client_each_in_turns_that_the_lecturer_opens():
    game = adversary()
    game.drop(1, 10, 40)
    with pytest.raises(mfl.InputError, match="have dropped"):
        game.drop(1, 20, 40)
    game.close_turn()
    with pytest.raises(mfl.InputError, match="closed"):
        game.drop(2, 20, 40)
    game.next_turn()
    game.drop(1, 1e9, -3)
    assert game.outcome().result.scenario.client_points.tolist() == [[10, 40], [100, 0]]


def test_the_run_is_the_one_that_the_clients_left_would_get():
    game = adversary(towns(), "metric-meyerson")
    for student in range(12):
        game.drop(student, 8 * student, 37 * student % 100)
        game.outcome()
    game.remove_client(0, 0, 0)
    game.forget(5)
    assert [drop.student for drop in game.drops] == [1, 2, 3, 4, 6, 7, 8, 9, 10, 11]
    assert game.outcome().result.solution == mfl.run(game.outcome().result.scenario, "metric-meyerson").solution
    assert game.has_dropped(0)


@pytest.mark.parametrize("x", [math.nan, math.inf, 50])
def test_a_client_that_cannot_be_served_costs_no_turn(x):
    game = adversary(replace(BOARD, costs=mfl.RangeLimit(15)))
    with pytest.raises(mfl.InputError):
        game.drop(1, x, 50)
    assert not game.drops and not game.has_dropped(1)


@pytest.mark.parametrize(
    "board",
    [mfl.Scenario([]), mfl.generate(41, 1), *(replace(BOARD, costs=c) for c in (mfl.GreatCircle(), mfl.RangeLimit()))],
)
def test_boards_that_a_class_cannot_play_on(board):
    with pytest.raises(mfl.InputError):
        adversary(board, "metric-primal-dual")


def test_a_rise_is_told_only_between_proved_optima():
    trace = mfl.run(replace(BOARD, clients=[mfl.Client(x=x, y=50) for x in (10, 60, 60)]), "greedy")
    best = SimpleNamespace(upper=np.array([0, 20, 70, 110]), proved=[True] * 4)
    assert rises(trace, best) == [(1, 1), (1, 1), (1, 120 / 110)]
    best.proved[2] = False
    assert rises(trace, best) == [(1, 1), None, None]


def test_what_opens_next_at_every_cursor():
    trace = mfl.run(towns())
    for cursor in range(len(trace.arrivals) + 1):
        question = what_opens_next(trace, cursor)
        before, after = (set(mfl.run(towns().prefix(n)).open) for n in (question.moment.before, question.moment.after))
        assert {question.choices[n] for n in question.right} == {towns().names[j] for j in after - before} != set()
        assert len(question.choices) == 9 - len(before)
        assert question.moment.before == cursor or after == set(trace.open)


def test_a_vote_can_change_until_the_reveal():
    lesson = read_lesson(lesson_files()["2-greedy"])
    vote = Vote(from_lesson("2-greedy", lesson, {name: Facts(run) for name, run in lesson.runs.items()}, 0))
    assert [vote.question.choices[n] for n in vote.question.right] == ["Never."]
    for student, choice in [(1, 0), (2, 1), (1, 1), (3, 0)]:
        vote.cast(student, choice)
    for choice in (-1, 2):
        with pytest.raises(mfl.InputError):
            vote.cast(1, choice)
    vote.reveal()
    with pytest.raises(mfl.InputError):
        vote.cast(3, 1)
    assert vote.tally() == [1, 2]


def test_a_contest_ranks_students_beside_the_algorithms_and_the_optimum():
    contest = Contest(towns(), 3, seed=5)
    for turn in (1, 2, 3):
        assert len(contest.arrived.clients) == turn and not contest.ranking()
        contest.choose(1, [0, 8])
        contest.choose(2, [8, 0])
        if turn == 1:
            contest.choose(3, mfl.run(contest.arrived, "greedy").arrivals[0].connected)
        for student, facilities in [(1, [1, 2]), (4, [1]), (4, [1, 1]), (4, [1, 9]), (4, [-1, 1])]:
            with pytest.raises(mfl.InputError):
                contest.choose(student, facilities)
        contest.advance()
    scenario, (best, *rest) = contest.arrived, contest.ranking().lines
    lines = {line.who: line for line in rest}
    assert best.total == pytest.approx(brute_force(scenario))
    assert lines[1].total == pytest.approx(90 + 120 + scenario.matrix[:, [0, 8]].sum())
    assert lines[1].place == lines[2].place == 1 + sum(line.total < lines[1].total - 1e-6 for line in rest)
    assert lines[3].place == lines["Greedy"].place and (contest.missed(3), contest.missed(1)) == (2, 0)
    assert len(rest) == 3 + len(mfl.algorithm_ids())


def test_the_results_have_every_activity_and_no_formula():
    room = Room(adversary())
    ana, bo = room.join("=1+1", token_hex()).number, room.join("Bö", token_hex()).number
    room.activity.drop(ana, 10, 50)
    room.activity.drop(bo, 60, 50)
    room.activity.next_turn()
    room.activity.drop(bo, 60, 50)
    room.begin(Vote(what_opens_next(room.activity.outcome().result, 0)))
    room.activity.cast(ana, 0)
    room.begin(Contest(BOARD, 1, 0))
    room.activity.choose(bo, [1])
    room.activity.advance()
    rows = results(room)
    assert [(row["activity"], row["name"]) for row in rows if row["student"]] == [
        *[("1", "'=1+1"), ("1", "Bö"), ("1", "Bö")],
        *[("2", "'=1+1"), ("3", "Bö")],
    ]
    assert float(rows[2]["rise"]) == pytest.approx(120 / 110 - 1)
    assert (rows[3]["answer"], rows[3]["right"]) == ("A", "1")
    room.names_hidden = True
    assert "Bö" not in to_csv(room).decode()


@pytest.mark.parametrize("looked", [False, True])
def test_removing_a_student_changes_nothing_that_is_finished_but_their_name(looked):
    def play():
        room = Room(adversary(towns(), "metric-primal-dual"))
        students = [room.join(name, token_hex()).number for name in ("Ana", "Bo", "Cy")]
        for n in students:
            room.activity.drop(n, 100 - 30 * n, 25 * n)
        room.begin(vote := Vote(what_opens_next(mfl.run(towns()), 0)))
        for n in students:
            vote.cast(n, n)
        room.begin(contest := Contest(towns(), 1, 0))
        for n in students:
            contest.choose(n, [n, 8])
        contest.advance()
        return room

    room, untouched = play(), results(play())
    if looked:
        assert results(room) == untouched
    room.remove(1)
    assert sum(row["name"] == "Ana" and bool(row["rise"] or row["answer"] or row["place"]) for row in untouched) == 3
    assert results(room) == [row | {"name": row["name"].replace("Ana", "Student 1 (removed)")} for row in untouched]


def test_a_removed_student_leaves_what_is_open_and_stays_in_what_is_closed():
    game = adversary()
    game.drop(1, 10, 40)
    game.next_turn()
    game.drop(1, 20, 40)
    game.drop(2, 30, 40)
    game.forget(1)
    game.close_turn()
    game.forget(2)
    assert [(drop.student, drop.turn) for drop in game.drops] == [(1, 1), (2, 2)]
    vote = Vote(what_opens_next(game.outcome().result, 0))
    vote.cast(1, 0)
    vote.cast(2, 1)
    vote.forget(1)
    vote.reveal()
    vote.forget(2)
    assert vote.tally() == [0, 1]


@pytest.mark.parametrize("served", [2, 3])
def test_a_contest_that_is_cut_short_is_ranked_on_the_clients_so_far(served):
    room = Room(contest := Contest(towns(), 8, seed=5))
    ana = room.join("Ana", token_hex()).number
    for turn in (1, 2, 3):
        if turn <= served:
            contest.choose(ana, [0, 8])
        if turn < 3:
            contest.advance()
    scenario = contest.arrived.prefix(served)
    room.begin(adversary())
    rows = {row["name"]: row for row in results(room)}
    assert float(rows["Ana"]["cost"]) == pytest.approx(90 + 120 + scenario.matrix[:, [0, 8]].sum())
    assert float(rows["Greedy"]["cost"]) == mfl.run(scenario, "greedy").cost.total
    assert float(rows["Offline optimum"]["cost"]) == pytest.approx(brute_force(scenario))
    assert (rows["Ana"]["missed"], rows["Ana"]["note"]) == ("0", f"Ended after {served} of 8 clients.")
