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
from mfl.analysis.guarantee import standing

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


@pytest.mark.parametrize("taken", ["k-flow", "hedged-k-flow"])
def test_a_plug_in_keeps_an_id_that_was_once_free_and_gets_none_of_our_guarantees(taken, monkeypatch):
    monkeypatch.setitem(ALGORITHMS, taken, ALGORITHMS[taken])
    scenario, own = (
        mfl.generate(5, 6, k=2),
        Plugin("own.py", EXAMPLE.read_bytes().replace(b'"bold"', f'"{taken}"'.encode())),
    )
    [kind] = own.kinds()
    assert mfl.proof(mfl.run(scenario, kind)).bound is None
    with pytest.warns(UserWarning, match=f"{taken} now belongs to a built-in"):
        [row] = mfl.sweep([taken, kind], seeds=1, clients=5, executor=ThreadPoolExecutor(1))
    with pytest.warns(UserWarning, match=f"{taken} now belongs to a built-in"):
        assert own.install() == [taken]
    assert row.total == mfl.run(mfl.generate(20, 5), taken).cost.total
    assert mfl.run(scenario, taken) == mfl.run(scenario, kind) and title(taken) == f"{taken} (yours)"
    assert standing(scenario, taken).verdict == "No guarantee" and not mfl.proof(mfl.run(scenario, taken)).steps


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
