"""The site's engine, without a browser."""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import msgspec
import pytest

import mfl
from mfl.algorithms.registry import ALGORITHMS
from mfl.board.protocol import Hello
from mfl.formats import share_link
from mfl.scenarios.ready_made import ready_made
from mfl.website.engine.course import Course
from mfl.website.engine.engine import Engine
from mfl.website.engine.messages import Keep, Start, Use, Visit

STARTER = (Path(__file__).parents[2] / "examples" / "my_algorithm.py").read_text()


class Page:
    def __init__(self, page="playground", course=None, query="", **start):
        self.last = {}
        self.engine = Engine(course or Course(STARTER), self._hear)
        self.engine.hear("page", msgspec.json.encode(Start(1, page, query, "https://example.org/", **start)).decode())
        self.tell(Hello("test", 0, None, None), "hello")

    def _hear(self, _, text):
        message = json.loads(text)["message"]
        self.last[message["type"]] = message

    def tell(self, message, channel="page"):
        self.engine.hear(channel, msgspec.json.encode(message).decode())
        while self.engine.step():
            pass

    def parts(self, parts=None):
        drawing = self.last["drawing"]
        for part in [*drawing["sidebar"], *drawing["body"], drawing["dialog"] or {}] if parts is None else parts:
            yield part
            yield from self.parts(part.get("parts", []))

    def part(self, label):
        return next(part for part in self.parts() if part.get("label") == label)

    def use(self, label, value=None):
        self.tell(Use(2, self.part(label)["key"], value))

    def run(self, source):
        self.use("Your code", source)
        self.use("Run")

    @property
    def query(self):
        return dict(parse_qsl(self.last["frame"]["address"]))

    @property
    def errors(self):
        return [part["text"] for part in self.parts() if part.get("look") == "error"]


@pytest.fixture(autouse=True)
def process_as_it_was(monkeypatch):
    monkeypatch.setenv("MFL_LESSONS", "")
    before = dict(ALGORITHMS), dict(ready_made())
    yield
    for known, as_it_was in zip((ALGORITHMS, ready_made()), before, strict=True):
        known.clear()
        known.update(as_it_was)


def test_the_site_opens_on_the_lecturers_first_scenario_with_its_run(tmp_path):
    town, other = mfl.generate(4, 6, seed=1), mfl.generate(4, 6, seed=2)
    saved = [share_link.Shared(town, "metric-meyerson", 5, cursor=2), share_link.Shared(other)]
    texts = [share_link.to_file(each, "playground") for each in saved]
    course = Course(STARTER, dict(zip(["Town", "A ring"], texts, strict=True)))
    course.install(tmp_path)
    page = Page(course=course)
    assert [page.query[key] for key in ("name", "algorithm", "seed", "cursor")] == ["Town", "metric-meyerson", "5", "2"]
    assert [name for name, _ in page.part("Scenario")["choices"]][:3] == ["Town", "A ring", "Three towns"]
    page.use("Scenario", "A ring")
    assert share_link.unpack(page.query["s"]) == other


@pytest.mark.parametrize("value", [None, 0, 1.5, "2"])
def test_a_bad_number_is_refused_and_springs_back(value):
    page = Page()
    page.use("Connections per client, k", value)
    assert "Use a whole number of at least 1" in page.last["frame"]["picture"]["notice"]
    assert page.part("Connections per client, k")["value"] == 2


def test_a_control_that_has_gone_or_is_disabled_does_nothing():
    page = Page()
    before, key = page.query, page.part("Algorithm")["key"]
    page.use("Algorithm", "no-such")
    page.tell(Visit(3, "lessons"))
    page.tell(Use(4, key, "greedy"))
    page.use("Back")
    assert page.query == before


def test_new_code_leaves_no_old_result_option_or_id():
    def run_pieces():
        return page.last["frame"]["picture"]["panels"][0]["run"]

    page = Page("code")
    page.run(STARTER)
    page.use("Option share", 0.9)
    page.use("Connections per client, k", 3)
    first = run_pieces()
    page.run(STARTER.replace("connected=chosen", 'connected=chosen, why="Because."'))
    assert run_pieces() != first and page.query["option.share"] == "0.9"
    page.run(STARTER.replace("most=1", "most=0.5"))
    assert "option.share" not in page.query and not page.errors
    page.run(STARTER.replace('"bold"', '"other"'))
    assert page.query["algorithm"] == "other" and "bold" not in ALGORITHMS
    page.run("import mfl\n\nnothing")
    assert "NameError" in page.errors[0] and page.part("Your code")["line"] == 3
    assert {state.run.algorithm for state in page.engine.tab.workspace.history.past} == {"metric-primal-dual"}


def test_a_reload_runs_the_code_again_unless_it_hung():
    page = Page("code")
    page.run(STARTER)
    query, kept = page.last["frame"]["address"], Keep(**page.last["keep"])
    del ALGORITHMS["bold"]
    stopped = Page("code", query=query, kept=kept, stopped=True)
    assert "bold" not in ALGORITHMS and stopped.query == page.query | {"algorithm": "metric-primal-dual"}
    assert Page("code", query=query, kept=kept).query == page.query
