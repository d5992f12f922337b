"""HiGHS, run a little at a time, so that a time limit, Ctrl-C or another tab's turn never waits long."""

import math
import sys
from collections.abc import Generator, Iterator
from threading import Event, Thread, main_thread

import highspy
import numpy as np

from mfl.model.arrays import Floats, Ints

SPAN = 20  # the stake is scaled to about 2²⁰, so that HiGHS's absolute tolerances are a tiny part of it
HAS_THREADS = sys.platform != "emscripten"  # in a browser, the solver and the page share one
SLICE = 0.1 if HAS_THREADS else 0.015  # seconds that a linear solve may run without handing back control
TURN = 0.01  # the same for an integer solve


def unit(stake: float) -> float:
    """The cost that HiGHS sees as 1. A power of two rounds nothing, and whole numbers keep their common step."""
    return 2.0 ** max(math.floor(math.log2(stake)) - SPAN, -1000)


def model(costs: Floats, most: Floats) -> highspy.Highs:
    """A model with these costs on variables from 0 to `most`, and no rows yet."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("presolve", "off")  # it can run for seconds without a callback
    highs.addVars(len(costs), np.zeros(len(costs)), most)
    highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
    return highs


def add_rows(highs: highspy.Highs, least: Floats, rows: Ints, columns: Ints, values: Floats) -> None:
    """Add rows that must each sum to at `least` so much. The entries come in order of row."""
    starts = np.searchsorted(rows, np.arange(len(least))).astype(np.int32)
    highs.addRows(len(least), least, np.full(len(least), np.inf), len(values), starts, columns.astype(np.int32), values)


def run_linear(highs: highspy.Highs) -> Iterator[None]:
    """Yield after each slice. The simplex method picks up from its basis, so it can be stopped and run again."""
    while True:
        highs.setOptionValue("time_limit", highs.getRunTime() + SLICE)  # its clock never restarts
        if highs.run() == highspy.HighsStatus.kError:
            highs.setOptionValue("threads", 0)  # it refuses to run if the caller has used it with more threads
            highs.run()
        yield
        if highs.getModelStatus() != highspy.HighsModelStatus.kTimeLimit:
            return


def run_integer(highs: highspy.Highs) -> Generator[float]:
    """Yield the lower bound after each turn.

    An integer solve cannot pick up again, so it runs in a thread that is held in a callback between turns.
    """
    its_turn, closed, done, bound = Event(), Event(), Event(), -np.inf

    def pause(event: highspy.HighsCallbackEvent) -> None:
        nonlocal bound
        bound = min(event.data_out.mip_dual_bound, event.data_out.mip_primal_bound)
        while not (closed.is_set() or its_turn.wait(SLICE)) and main_thread().is_alive():
            pass
        if closed.is_set() or not main_thread().is_alive():
            event.interrupt()

    def run() -> None:
        try:
            highs.run()
        finally:
            done.set()

    highs.cbMipInterrupt.subscribe(pause)
    try:
        Thread(target=run, name="mfl-highs", daemon=False).start()  # Python aborts if it exits under HiGHS
        while True:
            its_turn.set()
            done.wait(TURN)  # not `join`: Ctrl-C during that marks a running thread as ended
            its_turn.clear()
            if done.is_set():
                return
            yield bound
    finally:
        closed.set()
        its_turn.set()
