"""Every lesson's numbers and claims."""

import re
from functools import cache

import pytest

import mfl
from mfl.lessons.facts import Facts, evaluate, filled
from mfl.lessons.reader import COURSE, lesson_files, read_lesson


@cache
def studied(name):
    lesson = read_lesson(lesson_files()[name])
    return lesson, {run: Facts(example) for run, example in lesson.runs.items()}


@pytest.mark.parametrize("name", lesson_files())
def test_each_question_has_one_right_answer_and_no_cost_is_typed_in(name):
    lesson, facts = studied(name)
    assert any(screen.choices for screen in lesson.screens)
    for screen in lesson.screens:
        assert sum(bool(evaluate(choice.when, facts)) for choice in screen.choices) == bool(screen.choices)
        for text in (screen.text, screen.question, screen.reveal):
            assert "None" not in filled(text, facts)
            # What stays are ordinals (k = 2, Theorem 1, height 4) and a year.
            assert not re.search(r"\d\d|\d\.\d", re.sub(r"\{.*?\}|\(2008\)", "", text))


@pytest.mark.parametrize(("name", "case"), [("5-fractions", "two-clients"), ("6-far-backup", "far-backup")])
def test_the_worked_cases_are_the_lessons_boards(name, case):
    assert studied(name)[0].runs["paper"].scenario == mfl.load(f"tests/cases/{case}.json")


def test_one_threshold_costs_about_m_and_one_each_far_less():
    _, facts = studied("9-staircase")
    for suffix, size in [("", 25), ("_middle", 50), ("_large", 100)]:
        assert facts[f"one{suffix}"].mean_ratio == pytest.approx(size, rel=0.02)
    assert (
        facts["each"].mean_ratio < 20 and facts["each_middle"].mean_ratio < 25 and facts["each_large"].mean_ratio < 35
    )


def test_the_course_lists_every_lesson_once():
    folder = lesson_files()["1-order"].parent
    assert sorted(name for names in COURSE.values() for name in names) == sorted(
        path.stem for path in folder.glob("*.toml")
    )


@pytest.mark.parametrize(
    ("name", "titles"),
    [
        ("14-log", ["Charges shrink like 1/i"] * 2),
        ("15-paying", ["Lemma 1", "Each edge has a budget", "Equation 1"]),
        ("16-flow", ["Equation 5"]),
    ],
)
def test_a_lesson_draws_the_steps_that_it_speaks_of(name, titles):
    lesson, facts = studied(name)
    shown = [facts[s.show[0].partition(".")[0]].proof.steps[s.proof] for s in lesson.screens if s.proof is not None]
    assert [step.title.partition(":")[0] for step in shown] == titles


def test_the_trees_ratio_grows_with_its_height():
    _, facts = studied("8-tree")
    assert [facts[run].total for run in ("low", "middle", "high")] == pytest.approx([625, 778, 1022], abs=0.5)
    assert facts["low"].ratio < facts["middle"].ratio < facts["high"].ratio


def test_a_lecturers_folder_adds_lessons_and_a_fault_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("MFL_LESSONS", str(tmp_path))
    good = lesson_files()["1-order"].read_text()
    for text, message in [
        (good.replace('board = "corridor"', 'board = "hall"'), "needs 'hall'"),
        (good.replace("along.optimum", "along.best"), "needs 'along.best'"),
        (good.replace("k = 1", "k = 99"), "99 connections need"),
        (good.replace("cursor = 0", "curser = 0"), "curser"),
        (good[:-9], "cannot be read"),
    ]:
        (tmp_path / "mine.toml").write_text(text)
        with pytest.raises(mfl.InputError, match=f"mine.toml.*{message}"):
            read_lesson(lesson_files()["mine"])


@pytest.mark.parametrize("text", ["{along.nothing}", "{print(1)}", "{along._example}", "{along.total / 0}", "{along"])
def test_a_formula_is_sums_of_facts_and_nothing_else(text):
    with pytest.raises(mfl.InputError, match="The lesson"):
        filled(text, studied("1-order")[1])


def test_lessons_are_in_the_order_of_their_numbers(tmp_path, monkeypatch):
    monkeypatch.setenv("MFL_LESSONS", str(tmp_path))
    names = ["1-mine", "2-mine", "10-mine", "week-9", "week-10"]
    for name in names:
        (tmp_path / f"{name}.toml").touch()
    assert list(lesson_files())[-5:] == names


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ("cursor = 1\nstep = 3", "step is 3. Use a whole number from 0 to 2"),
        ("step = -1", "step is -1"),
        ("step = 0\nreveal_step = 99", "reveal_step is 99"),
        ("cursor = 0\nstep = 0", "the cursor of a step is 0"),
        ('show = ["r.proof"]', "a proof is shown, and greedy has none"),
        ("cursor = 31", "cursor is 31. Use a whole number from 0 to 30"),
    ],
)
def test_a_cursor_or_step_out_of_range_is_named(place, message, tmp_path):
    start = 'title = "T"\nboards.b.preset = "A corridor"\nruns.r = { board = "b", algorithm = "greedy" }\n'
    shown = "" if place.startswith("show") else 'show = ["r"]\n'
    (tmp_path / "mine.toml").write_text(f'{start}[[screens]]\ntext = ""\n{shown}{place}')
    with pytest.raises(mfl.InputError, match=f"on screen 1, {message}"):
        read_lesson(tmp_path / "mine.toml")


def test_a_formula_takes_signs():
    lesson, facts = studied("1-order")
    assert evaluate("along.fee[-1]", facts) == lesson.runs["along"].scenario.facilities[-1].cost
    assert evaluate("-along.total < -1 < +1", facts)
