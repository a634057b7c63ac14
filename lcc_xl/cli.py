"""The ``lcc-xl`` command."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from lcc_xl import __version__
from lcc_xl.commands import addin, doctor, embed, evaluate, install, new, recalc
from lcc_xl.errors import UserError

_COMMANDS = (new, recalc, embed, evaluate, install, addin, doctor)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lcc-xl", description="Life-cycle costing for Excel and LibreOffice Calc."
    )
    parser.add_argument("--version", action="version", version=f"lcc-xl {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMANDS:
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A sheet's name may hold a letter that the console's code page lacks.
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has left; Python would flush again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    except (UserError, OSError) as error:
        print(f"lcc-xl: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("lcc-xl: interrupted", file=sys.stderr)
        return 130
    return status


def start() -> NoReturn:
    """Run one command as a process, and end it without the wait for Python to free each object."""
    status = main()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError):
            stream.flush()
    os._exit(status)
