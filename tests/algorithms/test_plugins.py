import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Event, RLock
from types import SimpleNamespace

import pytest

import mfl
from mfl.algorithms import plugins
from mfl.algorithms.explanation import explain
from mfl.algorithms.plugins import Plugin
from mfl.algorithms.registry import ALGORITHMS, title

EXAMPLE = Path(__file__).parents[2] / "examples" / "my_algorithm.py"
MINE = "import mfl\nclass Mine(mfl.Algorithm):\n id = 'mine'\n def serve(self, client): ...\n"


@pytest.fixture
def bold():
    assert Plugin.read(EXAMPLE).install() == ["bold"]
    yield "bold"
    del ALGORITHMS["bold"]


def test_the_example_keeps_the_rules_and_is_explained(bold):
    mfl.check_algorithm(bold, trials=15)
    trace = mfl.run(mfl.generate(5, 3), bold)
    assert title(bold) == "bold (yours)"
    assert explain(trace, 0).step(0).text.startswith("Client 1 opened")


def test_its_option_reaches_it(bold):
    scenario = mfl.generate(k=2)
    full, greedy = mfl.run(scenario, bold, options={"share": 1}), mfl.run(scenario, "greedy")
    assert full.cost == greedy.cost != mfl.run(scenario, bold).cost


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("x = 1", "defines no algorithm"),
        ("x = (", "SyntaxError"),
        ("import sys\nsys.exit(0)", r"mine.py failed at line 2: it called sys.exit\(0\)"),
        ("x = 1\ny = 1 / 0", "at line 2: ZeroDivisionError"),
        ("import mfl\nclass A(mfl.Algorithm):\n def serve(self, client): ...", "A needs an id"),
        ("import mfl\nclass A(mfl.Algorithm):\n id = 'a'", "A has no serve method"),
        ("import mfl\nclass A(mfl.Algorithm):\n id = 'greedy'\n def serve(self, client): ...", "belongs to a built-in"),
        (f"{MINE}class Variant(Mine): ...", "Mine and Variant both have the id mine"),
        (f"{MINE} options = (mfl.Option('a', 'No comma follows.'))", "The options of Mine must be a list"),
    ],
)
def test_a_faulty_file_is_refused(source, message):
    with pytest.raises(mfl.InputError, match=message):
        Plugin("mine.py", source.encode()).install()


def test_a_second_thread_waits_for_a_file_that_is_still_loading(monkeypatch):
    gate = SimpleNamespace(loading=Event(), second_has_come=Event())

    def noticed_lock():
        if gate.loading.is_set():
            gate.second_has_come.set()
        return RLock()

    monkeypatch.setattr(plugins, "RLock", noticed_lock)
    monkeypatch.setitem(sys.modules, "gate", gate)
    slow = Plugin("slow.py", f"import gate\ngate.loading.set()\ngate.second_has_come.wait()\n{MINE}".encode())
    with ThreadPoolExecutor(2) as threads:
        first = threads.submit(slow.kinds)
        gate.loading.wait()
        second = threads.submit(slow.kinds)
        second.add_done_callback(lambda _: gate.second_has_come.set())
    assert first.result() == second.result() != []
