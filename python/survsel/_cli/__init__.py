"""The ``survsel`` command. Results go to standard output, notes to standard error."""

from __future__ import annotations

import importlib
import os
import shlex
import sys
from collections.abc import Sequence

from survsel._common.memory import NotEnoughMemory

from .output import note
from .parser import build_parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
    arguments.command = shlex.join(["survsel", *(sys.argv[1:] if argv is None else argv)])
    try:
        importlib.import_module(f"{__name__}.{arguments.run}").run(arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ValueError, TypeError, OSError, ImportError, NotEnoughMemory) as error:
        note(f"survsel: error: {error}")
        return 2
    except MemoryError:
        note("survsel: error: out of memory. A matrix stored as .npy is read out of core")
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
