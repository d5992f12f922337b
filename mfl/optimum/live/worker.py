"""The process that solves for the page. It ends when its parent does."""

import os
import sys
from contextlib import suppress

from mfl.optimum.live.pipes import Parent
from mfl.optimum.live.rota import Rota


def _give_way() -> None:
    """Low priority is not enough: HiGHS's threads run on between their callbacks, and could fill every core."""
    if sys.platform == "linux" and len(cores := sorted(os.sched_getaffinity(0))) > 1:
        del cores[os.getpid() % len(cores)]  # two servers on one machine should not always crowd the same core
        with suppress(OSError):  # a sandbox may forbid it
            os.sched_setaffinity(0, cores)


def main() -> None:
    _give_way()
    parent, rota = Parent(), Rota()
    while True:
        while not (rota.jobs and parent.inbox.empty()):
            rota.obey(parent.inbox.get())
        parent.send(rota.turn())
