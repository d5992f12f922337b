"""The command line."""

import argparse
import os
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from mfl.cli import app, brief, convert, optimum, run, sweep
from mfl.model.checker import RuleError
from mfl.model.validation import InputError


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, allow_abbrev=False)  # or --seed would pass for --seeds

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def main(argv: Sequence[str] | None = None) -> int:
    parser = _Parser(prog="mfl", description="Online multi-facility location.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (app, run, optimum, brief, sweep, convert):
        command.add_parser(commands)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # names outlive a narrow console code page
    try:
        args = parser.parse_args(argv)
        args.handler(args)
        sys.stdout.flush()
    except (InputError, RuleError) as error:
        print(f"mfl: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("mfl: stopped.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as with `| head`; Python would complain again on its way out
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
