"""The command line."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from typing import Any, NoReturn, TextIO, cast

from mfl.cli import app, brief, convert, grade, optimum, run, search, site, sweep
from mfl.cli.terminal import Terminal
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
    for command in (app, run, optimum, brief, sweep, search, grade, convert, site):
        command.add_parser(commands)
    out, err = Terminal(sys.stdout), Terminal(sys.stderr, quiet=True)
    try:
        _handle(parser, argv, out, err)
    except (InputError, RuleError) as error:
        Terminal(sys.stdout, quiet=True).flush()
        print(f"mfl: {error}", file=err, flush=True)
        return 2
    except KeyboardInterrupt:
        print("mfl: stopped.", file=err, flush=True)
        return 130
    except BrokenPipeError:  # as with `| head`: the reader has all that it wants
        pass
    return 0


def _handle(parser: _Parser, argv: Sequence[str] | None, out: Terminal, err: Terminal) -> None:
    try:
        args = parser.parse_args(argv)
    except SystemExit:  # after --help
        out.flush()
        raise
    if args.handler is app.serve:  # it serves on though nobody reads, and Streamlit colours its greeting
        out = Terminal(sys.stdout, quiet=True, keep="\n\t\x1b")
        err = Terminal(sys.stderr, quiet=True, keep="\n\t\x1b")
    with redirect_stdout(cast(TextIO, out)), redirect_stderr(cast(TextIO, err)):
        args.handler(args)
    out.flush()
