"""Starting the worker. `multiprocessing` would run the Streamlit script again, or fork the server's threads."""

import os
import subprocess
import sys


def launch() -> subprocess.Popen[bytes]:
    """A worker that imports what this process does, and that the terminal's Ctrl-C does not reach."""
    command = [sys.executable, "-P", "-m", "mfl.optimum.live.worker"]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    if sys.platform == "win32":
        flags = subprocess.BELOW_NORMAL_PRIORITY_CLASS | subprocess.CREATE_NEW_PROCESS_GROUP
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env, creationflags=flags)
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env, process_group=0)
