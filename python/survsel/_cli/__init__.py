"""The ``survsel`` command. Results go to standard output, notes to standard error."""

from __future__ import annotations

import argparse
import os
import sys
import warnings
from collections.abc import Sequence

from .. import __version__
from . import fit, simulate
from .output import note


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="survsel", description="Find the few features that predict a right-censored survival time."
    )
    parser.add_argument("--version", action="version", version=f"survsel {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (fit, simulate):
        command.register(commands)
    arguments = parser.parse_args(argv)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
            arguments.run(arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ValueError, TypeError, OSError) as error:
        note(f"survsel: error: {error}")
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
