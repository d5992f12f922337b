"""The README's and the docs' examples run, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These run the checks themselves, or serve until stopped; test_install.py and the browser tests cover them.
RUN_ELSEWHERE = re.compile(r"^(scripts/(start|test)|mfl (app|site)|python -m http|pip install|streamlit run)\b")


def blocks(page):
    return re.findall(r"^```(sh|python|toml)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    script = "".join(code for language, code in blocks(page) if language == "python")  # a block may go on from the last
    for language, code in [block for block in blocks(page) if block[0] != "python"] + [("python", script)] * bool(
        script
    ):
        if language == "python":
            (tmp_path / "example.py").write_text(script)
            command = [sys.executable, "example.py"]
        elif language == "toml":
            (tmp_path / "lesson.toml").write_text(code)
            command = [sys.executable, str(ROOT / "tests" / "try_lesson.py"), "lesson.toml"]
        else:
            command = ["sh", "-ec", "\n".join(line for line in code.splitlines() if not RUN_ELSEWHERE.match(line))]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, f"{code}\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
