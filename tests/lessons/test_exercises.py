"""Each key is what the printed rule gives, in exact arithmetic, from nothing but what a student is shown."""

import io
import re
from fractions import Fraction
from functools import cache
from zipfile import ZipFile

import pytest

from mfl import InputError
from mfl.algorithms.registry import BUILT_IN
from mfl.lessons.exercises.sheets import batch, download
from mfl.lessons.exercises.topics import TOPICS, exercise
from tests.brute_force import brute_force


class Shown:
    def __init__(self, one):
        (_, *self.names), rows = one.table
        self.fee, *self.rows = [
            {name: int(cell) for name, cell in zip(self.names, cells, strict=True) if cell != "no link"}
            for _, *cells in rows
        ]
        self.row, self.given, self.asked = self.rows[-1], one.given, re.findall(r"\b[A-D]\b", one.question)
        self.open = re.findall(r"\b[A-D]\b", one.given.partition(" open,")[0]) if " open," in one.given else []
        self.closed = [name for name in self.names if name not in self.open]
        self.scenario = one.trace.scenario

    def nearest(self, row):
        return min(row[name] for name in self.open)

    def offered(self, name):
        return sum(max(self.nearest(row) - row[name], 0) for row in self.rows)

    def rounded(self, name):
        return max(cost for n in range(4) if (cost := min(self.fee.values()) * 2**n) <= self.fee[name])


def least(values):
    first, *rest = sorted(values, key=values.get)
    assert not rest or values[first] < values[rest[0]], "a tie"
    return first


def below(a, b):
    assert a != b, "a tie"
    return a < b


def raised(fraction, cost):
    return fraction * (1 + Fraction(1, cost)) + Fraction(1, 2 * cost)


def greedy(s):
    best = least({name: s.row[name] + s.fee[name] * (name in s.closed) for name in s.names})
    return best if best in s.closed else "Nothing"


def primal_dual(s):
    return least({"Nothing": 0, **{name: s.fee[name] - s.offered(name) for name in s.closed}})


def backups(s):
    first = least({name: s.fee[name] + s.row[name] for name in s.names})
    return " and ".join(sorted([first, least({name: s.fee[name] for name in s.names if name != first})]))


def meyerson(s):
    (name,) = s.asked
    before, after = (
        min(s.row[other] for other in s.names if other in s.open or s.rounded(other) <= limit)
        for limit in (s.rounded(name) - 1, s.rounded(name))
    )
    assert after == s.row[name]
    return 100 * min(1, Fraction(before - after, s.rounded(name)))


def fotakis(s):
    radius, apart = Fraction(s.nearest(s.row), 2), [*map(int, re.findall(r"(\d+) from", s.given)), 0]
    ball = {i: s.nearest(row) for i, row in enumerate(s.rows) if below(apart[i], radius)}
    assert len(ball) == 2
    centre = s.rows[least({i: -paid for i, paid in ball.items()})]
    best = least({name: s.rounded(name) for name in s.closed if below(min(s.row[name], centre[name]), radius)})
    return best if below(s.rounded(best), sum(ball.values())) else "Nothing"


def flow(s):
    flows = set()
    for first in (0, 1):  # the student is told that this makes no difference
        paths = {name: [Fraction(0), Fraction(0)] for name in s.names}
        for increase in range(3):
            assert sum(map(min, paths.values())) < 1
            for name, edges in paths.items():
                edge = least(dict(enumerate(edges))) if increase else first
                edges[edge] = raised(edges[edge], (s.fee, s.row)[edge][name])
        flows.add(sum(map(min, paths.values())))
    (only,) = flows
    return float(only)


def rounding(s):
    threshold, fractions = Fraction(re.search(r"0\.\d", s.given)[0]), dict.fromkeys(s.row, Fraction(0))
    for _ in range(3):
        if below(sum(min(f, 1) for f in fractions.values()), 1):
            fractions = {name: raised(f, s.fee[name]) for name, f in fractions.items()}
    assert sum(fractions.values()) > 1
    return " and ".join(name for name, f in fractions.items() if below(threshold, f)) or least(
        {name: s.fee[name] for name in s.row}
    )


LITERAL = {
    "greedy": greedy,
    "offers": lambda s: s.offered(*s.asked),
    "primal-dual": primal_dual,
    "backups": backups,
    "meyerson": meyerson,
    "fotakis": fotakis,
    "flow": flow,
    "rounding": rounding,
    "optimum": lambda s: brute_force(s.scenario),
}


@cache
def series(topic):
    return [exercise(7, number, [topic])[1] for number in range(1, 16)]


@pytest.mark.parametrize("topic", TOPICS)
def test_keys_agree_with_the_literal_rule_and_nothing_ties(topic):
    for one in series(topic):
        assert one.answer == LITERAL[topic](Shown(one))
        assert one.answer in one.choices or not one.choices
        assert one.key in " ".join(one.working) or "nothing opens" in one.working[-1] or topic == "backups"
        assert one.trace.scenario.opening_costs.max() <= 40
    assert len({one.answer for one in series(topic)}) > 2


def test_every_algorithm_of_the_paper_is_practised():
    practised = {series(topic)[0].trace.algorithm for topic in TOPICS}
    assert practised >= {kind.id for kind in BUILT_IN if kind.origin == "paper"}


def test_marking():
    number, choice = series("flow")[0], series("greedy")[0]
    assert number.is_right(round(number.answer, 2))
    assert not any(map(number.is_right, [number.answer + 0.011, float("nan"), "A"]))
    assert [option for option in choice.choices if choice.is_right(option)] == [choice.answer]


def test_a_key_is_written_as_its_question_asks_and_is_marked_right():
    for one in (one for topic in TOPICS for one in series(topic)):
        assert one.is_right(one.read(one.key))
    for one in series("flow"):
        hundredths = int(100 * Fraction(str(one.answer)) + Fraction(1, 2))
        assert one.key == f"{hundredths // 100}.{hundredths % 100:02}"
    assert all(re.fullmatch(r"\d\d?%", one.key) and one.answer > 1 for one in series("meyerson"))


def test_answers_as_students_type_them():
    plain, chance = series("flow")[0], series("meyerson")[0]
    for typed in ("7/20", " 7 / 20 ", "0,35", ".35", "0.350", "3,5/10", "7÷20"):
        assert (plain.read(typed), chance.read(typed)) == (0.35, 35)
    assert [chance.read(typed) for typed in ("35", "35%", "35,0 %", "0.35%", "1", "0")] == [35, 35, 35, 0.35, 100, 0]
    assert [plain.read(typed) for typed in ("12", "12.", "\N{MINUS SIGN}3", "1e-05")] == [12, 12, -3, 1e-5]
    for typed in ("", "A", "7 20", "1 1/2", "1½", "7/0", "1/2/3", "1,000.5", "3+4", "nan", "inf", "1e999", "9" * 400):
        for one in (plain, chance, series("backups")[0]):
            with pytest.raises(InputError):
                one.read(typed)
    with pytest.raises(InputError, match="Leave out the %"):
        plain.read("35%")


def printed(*settings):
    """The sheets, and the key."""
    with ZipFile(io.BytesIO(download(*settings)[1])) as archive:
        return [archive.read(name).decode() for name in archive.namelist()]


def test_sheets_differ_repeat_and_match_their_key():
    topics = ["offers", "backups"]
    sheets, key = printed(3, 4, topics)
    assert sheets == printed(3, 4, topics)[0] != printed(4, 4, topics)[0]
    assert len(set(re.findall("<table>.*?</table>", sheets))) == 8
    expected = [exercise(3, number, topics)[1] for number in range(1, 9)]
    assert re.findall(r"<li><b>(.*?)\.</b>", key) == [one.key for one in expected]
    assert not any(one.working[-1] in sheets for one in expected)


def test_every_page_has_the_batch_and_a_name_line_and_only_the_key_has_the_seed():
    (sheets, key), mark = printed(987654, 2, list(TOPICS)), batch(987654, list(TOPICS))
    pages = re.findall("<section.*?</section>", sheets)
    assert [page.count("<article>") for page in pages] == [5, 4, 5, 4]
    assert all(f"Batch {mark}" in page and "Name:" in page for page in pages)
    assert key.count(f"Batch {mark}, from seed 987654") == 2 and "987654" not in sheets
    assert len({mark, batch(987655, list(TOPICS)), batch(987654, ["flow"])}) == 3


@pytest.mark.parametrize(("count", "topics"), [(0, ["flow"]), (501, ["flow"]), (1, [])])
def test_sheets_that_cannot_be_made(count, topics):
    with pytest.raises(InputError):
        download(3, count, topics)


def test_sheets_differ_even_where_a_topic_has_few_exercises():
    assert len({str(exercise(3, number, ["flow"])[1].table) for number in range(1, 41)}) < 40
    assert len(set(re.findall("<table>.*?</table>", printed(3, 40, ["flow"])[0]))) == 40
