"""Holds the end of a page's run until the browser has been sent all that it drew.

A fragment's rerun drops whatever the run before it drew of that fragment and has not yet sent. If that was a whole
page's run, the browser takes the missing board for removed: it blinks, forgets its tool and loses clicks.
"""

import asyncio
from concurrent.futures import wait

from streamlit import runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import get_script_run_ctx

_PATIENCE = 1.0  # seconds; nothing is sent to a tab that has just lost its connection


def wait_until_sent() -> None:
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return
    if connected := runtime.get_instance()._session_mgr.get_active_session_info(context.session_id):
        # The loop queues the page's elements in order, so it has them all by the time it starts on this.
        session = connected.session
        emptied = asyncio.run_coroutine_threadsafe(_emptied(session), session._event_loop)
        wait([emptied], _PATIENCE)
        emptied.cancel()


async def _emptied(session: AppSession) -> None:
    while not session._browser_queue.is_empty():
        await asyncio.sleep(0.001)
