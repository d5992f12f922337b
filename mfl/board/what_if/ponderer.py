"""Puts a browser's questions to its tab's run, so that no fault of an algorithm's reaches the host."""

import logging
from functools import partial

from mfl.algorithms.registry import BUILT_IN, find
from mfl.board.jobs import Job
from mfl.board.pictures.pieces import Packer
from mfl.board.protocol import FromServer
from mfl.board.results import Refusal
from mfl.board.tab import Tab
from mfl.board.what_if.answerer import Answerer
from mfl.board.what_if.messages import Answer, Ask
from mfl.model.trace import Trace

_PONDERING = 5.0  # seconds that a plug-in gets for one imagined client
_log = logging.getLogger(__name__)


class Ponderer:
    def __init__(self, tab: Tab) -> None:
        self._tab, self._answerer = tab, Answerer()
        self._questioned: Trace | None = None

    @property
    def busy(self) -> bool:
        """Whether there is more to `think` about without a question."""
        return self._answerer.busy

    def think(self, ask: Ask | None) -> str:
        """Answer, or else shade a little more. Gives what to send, if anything."""
        message: FromServer | None = Answer(ask, None, None) if ask else None
        try:
            message = self._reply(ask) or message
        except Refusal:  # an algorithm that fails for this client would fail for a real one, and say why then
            pass
        except Exception:
            _log.exception("A question failed")
        return Packer().pack(message) if message else ""

    def _reply(self, ask: Ask | None) -> FromServer | None:
        """A plug-in may hang on an imagined client, so it is asked in a thread that can be left behind."""
        if ask:
            self._questioned = self._tab.questioned()
        answerer, trace = self._answerer, self._questioned
        reply = partial(answerer.answer, trace, ask) if ask else answerer.go_on
        has_threads = self._tab.workspace.results.patience is not None
        if trace is None or find(trace.algorithm) in BUILT_IN or not has_threads:
            return reply()
        job: Job[FromServer | None] = Job()
        job.start(lambda _: reply())
        if job.wait(_PONDERING):
            return job.result()
        job.stop(by_force=True)
        self._answerer = Answerer()
        return None
