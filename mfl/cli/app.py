"""mfl app: the web app, from any folder."""

import argparse
from pathlib import Path

from mfl.cli import arguments
from mfl.model.validation import whole

_PACKAGE = Path(__file__).resolve().parents[1]


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("app", help="open the web app")
    parser.add_argument("--port", type=int, metavar="P", help="default: 8501, or the next free one")
    parser.add_argument(
        "--address", metavar="A", help="to listen on; 0.0.0.0 lets a class connect (default: localhost)"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    arguments.add_plugins(parser)
    parser.set_defaults(handler=_app)


def _app(args: argparse.Namespace) -> None:
    from streamlit.web import cli  # slow to import, and no other command needs it

    # The pages run in this process, so they see what is registered here.
    arguments.install_plugins(args.plugin)
    site = _PACKAGE / "site" if (_PACKAGE / "site").is_dir() else _PACKAGE.parent
    flags = ["--server.headless=true"] * args.no_browser
    if args.port is not None:
        flags.append(f"--server.port={whole(args.port, 'The port', 1, 65535)}")
    if args.address:
        flags.append(f"--server.address={args.address}")
    cli.main(["run", str(site / "app.py"), *flags], prog_name="streamlit")
