"""mfl app: the web app, from any folder."""

import argparse
import os
from pathlib import Path

from mfl.board.assets import HOME
from mfl.cli import arguments
from mfl.model.validation import InputError, shown, whole

_EVERYWHERE = ("0.0.0.0", "::")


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
    arguments.add_lessons(parser)
    arguments.add_plugins(parser)
    parser.set_defaults(handler=serve)


def serve(args: argparse.Namespace) -> None:
    from streamlit.web import cli  # slow to import, and no other command needs it

    from mfl.classroom.network import own_addresses
    from mfl.lessons.reader import FOLDER_VARIABLE

    # The pages run in this process, so they see what is registered here.
    arguments.install_plugins(args.plugin)
    if args.lessons:
        arguments.lessons_in(args.lessons)
        os.environ[FOLDER_VARIABLE] = str(Path(args.lessons).resolve())
    flags = ["--server.headless=true"] * args.no_browser
    if args.port is not None:
        flags.append(f"--server.port={whole(args.port, 'The port', 1, 65535)}")
    address = args.address or ("0.0.0.0" if args.is_class else os.environ.get("STREAMLIT_SERVER_ADDRESS"))
    if address:
        flags.append(f"--server.address={address}")
    if address in _EVERYWHERE and "STREAMLIT_BROWSER_SERVER_ADDRESS" not in os.environ:
        flags.append("--browser.serverAddress=localhost")  # or Streamlit asks the internet for this machine's address
    if args.is_class:
        _admit_students(address)
        flags.append("--server.maxMessageSize=16")  # MB; the server takes in a whole message before we can refuse it
    elif address in _EVERYWHERE and (ours := own_addresses()):
        print(f"Other devices find this machine at {' or '.join(ours)}, on the port below.")
    cli.main(["run", str(HOME / "app.py"), *flags], prog_name="streamlit")


def _admit_students(address: str | None) -> None:
    from mfl.classroom.gate import VARIABLE

    if address not in (*_EVERYWHERE, "localhost", "127.0.0.1", "::1"):
        raise InputError(
            f"With --class the app answers you only at localhost, which --address {shown(address)} would shut. "
            "Leave --address out, and choose the students' address on the Class page."
        )
    os.environ[VARIABLE] = "1"
