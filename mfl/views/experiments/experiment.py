"""A visitor's sweep, which runs in the background for as long as the page keeps asking."""

import time
from threading import BoundedSemaphore, Thread

from mfl.board.workspace import MAX_CLIENTS_SHOWN, MAX_PAIRS_SHOWN
from mfl.experiments.measuring import Measurement
from mfl.experiments.processes import worker_count
from mfl.experiments.summary import Study
from mfl.experiments.sweep import stream
from mfl.model.checker import RuleError
from mfl.model.validation import InputError

MAX_RUNS_SHOWN = 5_000
LEASE = 4.0  # seconds that work goes on after the page's last ask
_WORKERS = max(1, min(worker_count() // 2, 4))
_turns = BoundedSemaphore(2)  # a whole class may press Run at once


class Experiment:
    def __init__(self, study: Study, lease: float = LEASE) -> None:
        _require_showable(study)
        self.study = study
        self.rows: list[Measurement] = []
        self.failure = ""
        self.stopped = False
        self.lease, self._asked = lease, 0.0
        self._thread: Thread | None = None

    @property
    def running(self) -> bool:
        return not (self.stopped or self.failure) and len(self.rows) < self.study.schedule.runs

    @property
    def working(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    def ask(self) -> None:
        """Keep the work going, or pick it up where it was left."""
        self._asked = time.monotonic()
        if self.running and not self.working:
            self._thread = Thread(target=self._work, name="mfl-experiment", daemon=True)
            self._thread.start()

    def stop(self) -> None:
        """Keep what is done."""
        self.stopped = True
        if self._thread:
            self._thread.join(1)

    def resume(self) -> None:
        self.stopped = False

    def _unwanted(self) -> bool:
        return self.stopped or time.monotonic() > self._asked + self.lease

    def _work(self) -> None:
        while not _turns.acquire(timeout=0.1):
            if self._unwanted():
                return
        try:
            done = {row.key for row in self.rows}
            for rows in stream(self.study.schedule, workers=_WORKERS, done=done, stop=self._unwanted):
                self.rows = self.rows + rows  # a new list, as the page may be drawing the old one
        except (InputError, RuleError) as refusal:
            self.failure = str(refusal)
        except Exception:
            self.failure = "The experiment failed. The terminal that runs the app has the details."
            raise
        finally:
            _turns.release()


def _require_showable(study: Study) -> None:
    schedule = study.schedule
    if schedule.runs > MAX_RUNS_SHOWN:
        raise InputError(
            f"{schedule.runs:,} runs are too many to draw: the page takes {MAX_RUNS_SHOWN:,}. "
            "Use fewer seeds, values or algorithms, or use mfl sweep."
        )
    facilities, clients = (max(map(int, schedule.axes[name])) for name in ("facilities", "clients"))
    if clients > MAX_CLIENTS_SHOWN or facilities * clients > MAX_PAIRS_SHOWN:
        raise InputError(
            f"{facilities:,} facilities and {clients:,} clients are too many for the page, which takes "
            f"{MAX_CLIENTS_SHOWN:,} clients and {MAX_PAIRS_SHOWN:,} pairs. Use fewer, or use mfl sweep."
        )
