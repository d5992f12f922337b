"""The example notebook runs, and each cell's last value can be shown."""

import ast
import json
from pathlib import Path

import mfl
from mfl.algorithms.registry import ALGORITHMS
from mfl.board.saving.notebook import MOST_PAIRS


def test_the_tour_runs(monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "patient", mfl.Algorithm)  # the tour registers this id, and this takes it out again
    cells = json.loads((Path(__file__).parents[1] / "examples" / "tour.ipynb").read_text(encoding="utf-8"))["cells"]
    names, shown = {"__name__": "tour"}, []
    for cell in cells:
        if cell["cell_type"] == "code":
            *body, last = ast.parse("".join(cell["source"])).body
            exec(ast.unparse(body), names)
            shown.append(
                eval(ast.unparse(last), names) if isinstance(last, ast.Expr) else exec(ast.unparse(last), names)
            )
    boards = [value._repr_html_() for value in shown if isinstance(value, mfl.Trace)]
    assert len(boards) == 2 and "wishes / the three" in boards[1]
    assert sum(type(value).__name__ == "Figure" for value in shown) == 3


def test_a_large_run_shows_only_its_summary():
    assert mfl.run(mfl.generate(1000, MOST_PAIRS // 1000 + 1), "greedy")._repr_html_() is None
