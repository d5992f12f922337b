"""Settings that save the tests time, and change nothing that they check."""

import compileall
import gc
import os

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, in every process that loads NumPy
os.environ["STREAMLIT_SERVER_HEADLESS"] = "true"  # no server that a test starts opens a browser


def pytest_configure(config):
    if not hasattr(config, "workerinput"):
        # Where Python is told to write no bytecode, each process that a test starts would compile mfl again.
        compileall.compile_dir(config.rootpath / "mfl", quiet=2)
    gc.set_threshold(50_000)


def pytest_collection_finish():
    gc.freeze()  # the libraries' million objects are never garbage


@pytest.fixture(params=os.environ.get("MFL_WALK_SEED", "1").split(","))
def walk_seed(request):
    return int(request.param)
