"""mfl app: the web app, from any folder."""

import argparse
import os
from pathlib import Path

from mfl.cli import arguments
from mfl.model.validation import InputError, shown, whole

_PACKAGE = Path(__file__).resolve().parents[1]


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("app", help="open the web app")
    parser.add_argument("--port", type=int, metavar="P", help="default: 8501, or the next free one")
    parser.add_argument(
        "--address", metavar="A", help="to listen on; 0.0.0.0 opens the whole app to the network (default: localhost)"
    )
    parser.add_argument(
        "--class", dest="is_class", action="store_true", help="let other devices join a room, and do nothing else"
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
    if args.is_class:
        flags += _class_flags(args.address or "0.0.0.0")
    elif args.address:
        flags.append(f"--server.address={args.address}")
    cli.main(["run", str(site / "app.py"), *flags], prog_name="streamlit")


def _class_flags(address: str) -> list[str]:
    from mfl.classroom.gate import VARIABLE

    if address not in ("0.0.0.0", "::", "localhost", "127.0.0.1", "::1"):
        raise InputError(
            f"With --class the app answers you only at localhost, which --address {shown(address)} would shut. "
            "Leave --address out, and choose the students' address on the Class page."
        )
    os.environ[VARIABLE] = "1"
    return [
        f"--server.address={address}",
        "--browser.serverAddress=localhost",  # or Streamlit asks the internet for this machine's address
        "--server.maxMessageSize=16",  # MB; the server takes in a whole message before we can refuse it
    ]
