"""The `spellbench` command. Each subcommand imports what it needs, so that `--help` is instant."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..exceptions import InputError, ModelError
from ..pipeline.memory import collect_garbage_seldom
from ..text.display import printable
from .arguments import parse
from .output import OutputError, checked_output


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 some cell or check failed, 2 bad input or usage, or output that could not be written."""
    collect_garbage_seldom()
    try:
        with checked_output():
            options = parse(sys.argv[1:] if arguments is None else arguments)
            return int(import_module(f".{options.command}", __package__).main(options))
    except (InputError, ModelError) as error:
        return _told(str(error), 2 if isinstance(error, InputError) else 1)
    except OutputError as error:
        return 141 if error.is_broken_pipe else _told(str(error), 2)  # a reader such as `head` has had enough
    except BrokenPipeError:  # of standard error
        return 141
    except KeyboardInterrupt:
        return _told("interrupted; the same command goes on from what is finished", 130)


def _told(message: str, status: int) -> int:
    try:
        print(f"spellbench: {printable(message)}", file=sys.stderr, flush=True)
    except OSError:  # it is on the same full disk, and Python would change the status when it flushes it on exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
    return status
