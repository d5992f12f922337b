"""The most memory that this process has held."""

import sys
from pathlib import Path


def peak_bytes() -> int:
    if sys.platform == "linux":  # where `getrusage` would count the peak of the process that started this one
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
    import resource  # not on Windows

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
