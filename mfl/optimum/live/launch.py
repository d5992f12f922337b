"""Starting a worker. `multiprocessing` would run the caller's script again, or fork the server's threads."""

import os
import subprocess
import sys


def launch(module: str, stderr: int | None = None) -> subprocess.Popen[bytes]:
    """A process that runs the module's `main`, imports what this one does, and is out of reach of Ctrl-C."""
    command = [sys.executable, "-P", "-c", f"from {module} import main; main()"]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    pipe = subprocess.PIPE
    if sys.platform == "win32":
        flags = subprocess.BELOW_NORMAL_PRIORITY_CLASS | subprocess.CREATE_NEW_PROCESS_GROUP
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=stderr, env=env, creationflags=flags)
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=stderr, env=env, process_group=0)
