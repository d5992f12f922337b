"""The board loads with little more than NumPy and msgspec, so that it can run where there is no server."""

import subprocess
import sys

import pytest

import mfl

ABSENT = """
    plotly starlette streamlit jinja2 xlrd charset_normalizer openpyxl pandas scipy networkx highspy
    mfl.formats.files mfl.optimum.live.launch
""".split()  # noqa: SIM905

BOARD = """
import importlib, pkgutil, sys

sys.modules.update(dict.fromkeys(sys.argv[1:]))  # importing one of these now fails, with the way that led to it
import mfl, mfl.board.tab, mfl.board.screens as screens

for module in pkgutil.walk_packages(screens.__path__, "mfl.board.screens."):
    importlib.import_module(module.name)
    print(module.name)
assert set(mfl.__all__) <= set(dir(mfl)) and mfl.run(mfl.generate()).open
"""


def test_the_board_loads_without_the_server_the_readers_or_the_solver(pytestconfig):
    command = [sys.executable, "-c", BOARD, *ABSENT]
    fresh = subprocess.run(command, capture_output=True, text=True, cwd=pytestconfig.rootpath)
    assert fresh.returncode == 0, fresh.stderr
    assert "mfl.board.screens.playground" in fresh.stdout


def test_a_name_that_is_not_ours_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'lode'"):
        mfl.lode  # noqa: B018
