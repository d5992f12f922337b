"""Puts a site together."""

import time
from collections.abc import Callable
from dataclasses import replace
from html import escape
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory

import msgspec

from mfl.board import assets
from mfl.board.pictures.pieces import Packer, key_of
from mfl.board.protocol import Frame, Hello
from mfl.website import archives, supplies
from mfl.website.engine.course import Course
from mfl.website.engine.engine import EMBED, TITLES, Channel, Engine
from mfl.website.engine.messages import Start
from mfl.website.libraries import fonts, libraries, licences
from mfl.website.supplies import Files

_WEB = Path(__file__).parent / "web"
_SOLVING = 5.0  # seconds for a first picture's optimum


def build(course: Course, tell: Callable[[str], None] = print) -> Files:
    """A folder's name changes with its content, so a browser mixes no two builds, and fetches only what is new."""
    supplies.fetch(tell)
    packages = {name: supply.files() for name, supply in supplies.supplies().items()}
    compiled = archives.archives(packages["pyodide"], tell)
    ours = _web_files() | fonts(packages)
    ours |= {"mfl.bin": compiled.pop("mfl"), "course.json": msgspec.json.encode(course)}
    others = libraries(packages) | {f"{name}.bin": content for name, content in compiled.items()}
    folders = {"ours": f"mfl-{key_of(*ours.values())}", "others": f"lib-{key_of(*others.values())}"}
    files = {".nojekyll": b""}  # or GitHub Pages would leave some files out
    for folder, contents in ((folders["ours"], ours), (folders["others"], others), ("licences", licences(packages))):
        files |= {f"{folder}/{name}": content for name, content in contents.items()}
    with TemporaryDirectory() as lessons:
        course.install(Path(lessons))
        for page in [*TITLES, EMBED]:
            files[f"{_path(page)}index.html"] = _page(page, course, folders).encode()
    return files


def _path(page: str) -> str:
    """As in the app, so that a link needs only another beginning."""
    return "" if page == "playground" else f"{page}/"


def _web_files() -> Files:
    return {
        f"{package}/web/{path.relative_to(folder).as_posix()}": path.read_bytes()
        for package, folder in (("board", assets.WEB), ("website", _WEB))
        for path in sorted(folder.rglob("*"))
        if path.suffix in (".js", ".css", ".svg")
    }


def _page(page: str, course: Course, folders: dict[str, str]) -> str:
    root = "../" if _path(page) else "./"
    ours = root + folders["ours"]
    sheets = [*assets.STYLES, "page/parts.css"]
    links = [f'<link rel="stylesheet" href="{ours}/board/web/{sheet}">' for sheet in sheets]
    links += [f'<link rel="modulepreload" href="{ours}/board/web/{name}">' for name in assets.needed_by("tab.js")]
    bar = [f'<a href="{root}{_path(name)}" data-page="{name}">{escape(title)}</a>' for name, title in TITLES.items()]
    settings = {
        "page": page,
        "libraries": f"{root}{folders['others']}/",
        "late": archives.LATE,
        "first": _first_picture(page, course),
    }
    return Template((_WEB / "index.html").read_text(encoding="utf-8")).substitute(
        title=escape(TITLES.get(page, "mfl")),
        page=page,
        root=root,
        ours=ours,
        links="\n".join(links),
        bar="\n".join(bar),
        old_browser=assets.sources()["old_browser.js"],
        settings=msgspec.json.encode(settings).decode().replace("<", r"\u003c"),  # no name may end the script element
    )


def _first_picture(page: str, course: Course) -> dict[str, str]:
    """What the engine will say to a visitor who has no link, to show until it does."""
    said: dict[Channel, list[str]] = {"page": [], "board": []}
    engine = Engine(course, lambda channel, text: said[channel].append(text))
    engine.hear("page", msgspec.json.encode(Start(0, page, "", "")).decode())
    engine.hear("hello", msgspec.json.encode(Hello("build", 0, None, None)).decode())
    end = time.monotonic() + _SOLVING
    while engine.step() and time.monotonic() < end:
        pass
    frame = engine.tab.answer([])[0]
    assert isinstance(frame, Frame)
    drawings = [text for text in said["page"] if msgspec.json.decode(text)["message"]["type"] == "drawing"]
    board = Packer().pack(replace(frame, address=None, stale=False, waiting=True))
    return {"page": drawings[-1], "board": board, "query": frame.address or ""}
