"""The `spellbench` command. Each subcommand imports what it needs, so that `--help` is instant."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..exceptions import InputError, ModelError
from ..pipeline.memory import collect_garbage_seldom
from ..text.display import printable
from .arguments import parse


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 some cell or check failed, 2 bad input or usage."""
    collect_garbage_seldom()
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal may lack a script; files and pipes get UTF-8
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    try:
        options = parse(sys.argv[1:] if arguments is None else arguments)
        return int(import_module(f".{options.command}", __package__).main(options))
    except (InputError, ModelError) as error:
        print(f"spellbench: {printable(str(error))}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print("spellbench: interrupted; the same command goes on from what is finished", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # Python would otherwise complain again when it flushes standard output on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
