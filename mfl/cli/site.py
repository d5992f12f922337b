"""mfl site: the board as a static site."""

import argparse
import ast
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from mfl.algorithms.plugins import Plugin
from mfl.cli import arguments
from mfl.formats import scenario_file, share_link
from mfl.formats.files import parse, read_bytes
from mfl.model.validation import InputError

_IN_BROWSER = {"mfl", "numpy", "networkx", "msgspec", "cachetools", *sys.stdlib_module_names}


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("site", help="write a static site, on which the board runs in the browser")
    parser.add_argument("-o", "--output", required=True, metavar="FOLDER", help="new, empty, or an earlier site")
    parser.add_argument(
        "--scenario",
        action="extend",
        nargs="+",
        default=[],
        metavar="FILE",
        help="scenarios to offer, under their files' names; the site opens on the first",
    )
    arguments.add_lessons(parser)
    arguments.add_plugins(parser)
    parser.set_defaults(handler=_site)


def _site(args: argparse.Namespace) -> None:
    from mfl.board.assets import HOME  # no other command needs the screens
    from mfl.website.build import build
    from mfl.website.engine.course import Course
    from mfl.website.folder import Folder

    folder = Folder(args.output)
    plugins = _plugins(args.plugin)
    starter = (HOME / "examples" / "my_algorithm.py").read_text(encoding="utf-8")
    files = build(Course(starter, _scenarios(args.scenario), _lessons(args.lessons), plugins))
    folder.write(files)
    print(f"Wrote the site to {args.output}: {len(files)} files, {sum(map(len, files.values())) / 1e6:.0f} MB.")
    print(f"To look at it, run this, and open http://localhost:8000\n  python -m http.server -d {args.output}")


def _scenarios(paths: Sequence[str]) -> dict[str, str]:
    from mfl.board.state import require_showable

    found: dict[str, str] = {}
    for path in paths:
        name, content = " ".join(Path(path).stem.replace("_", " ").split())[: share_link.MAX_NAME], read_bytes(path)
        if name in found:
            raise InputError(f"Two scenarios would be called “{name}”. Give {path} another name.")
        try:
            reading = parse(content)
            require_showable(reading.scenario)
            link = share_link.query_in(content) if reading.as_saved else None
            share_link.read(link or {}, reading.scenario)
        except InputError as refusal:
            raise InputError(f"{path}: {refusal}") from None
        if not reading.as_saved:
            print(f"mfl: {path}: {reading.summary}", file=sys.stderr)
        found[name] = scenario_file.dumps(reading.scenario, link)
    return found


def _lessons(folder: str | None) -> dict[str, bytes]:
    """Each is tried first, since the students would be the ones to see its fault."""
    from mfl.board.state import require_showable
    from mfl.lessons.facts import try_out
    from mfl.lessons.reader import read_lesson

    found: dict[str, bytes] = {}
    for path in arguments.lessons_in(folder) if folder else ():
        lesson = read_lesson(path)
        try:
            for example in lesson.runs.values():
                require_showable(example.scenario)
            try_out(lesson)
        except InputError as refusal:
            raise InputError(f"{path}: {refusal}") from None
        found |= {file.relative_to(path.parent).as_posix(): file.read_bytes() for file in (path, *lesson.files)}
    return found


def _plugins(paths: Sequence[str]) -> dict[str, bytes]:
    """By their files' names, so that no path of this machine is published."""
    found: dict[str, bytes] = {}
    for plugin in map(Plugin.read, paths):
        if lacking := sorted(_imported(plugin.source) - _IN_BROWSER):
            raise InputError(
                f"{plugin.path} imports {lacking[0]}, which a site does not have. "
                "A site's plug-in is one file, and may import NumPy, NetworkX and Python's own library."
            )
        if found.setdefault(Path(plugin.path).name, plugin.source) != plugin.source:
            raise InputError(f"Two plug-ins are called {Path(plugin.path).name}. Give {plugin.path} another name.")
    arguments.install_plugins(paths)
    return found


def _imported(source: bytes) -> set[str]:
    """The packages that a file imports, unless it does so under a condition or only tries to."""
    names: list[str] = []
    nodes: list[ast.AST] = []
    with suppress(SyntaxError, ValueError):  # installing the file says what is wrong
        nodes.append(ast.parse(source))
    for node in nodes:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names.append(node.module or ".")
        elif not isinstance(node, ast.If | ast.Try):
            nodes += ast.iter_child_nodes(node)
    return {name.partition(".")[0] for name in names}
