"""The `spellbench` command. Each subcommand imports what it needs, so that `--help` is instant."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from ..problems import InputError, check_choice
from ..reporting.layout import printable

_RUN_EXAMPLES = """examples:
  spellbench run
  spellbench run experiment=sorokin
  spellbench run model=trigram,mlm-local dataset=realword seed=1,2
  spellbench run model=trigram corpus=file corpus.path=TEXT dataset=file dataset.path=PAIRS output=OUT
"""
_GENERATE_EXAMPLES = """examples:
  spellbench generate errors=semantic errors.difficulty=matched output=OUT
  spellbench generate corpus=file corpus.path=TEXT language=ru errors=realword errors.kinds.split=0.2 output=OUT
"""
_TRAIN_EXAMPLES = """examples (the same command resumes after a kill):
  spellbench train corpus=file corpus.path=TEXT output=MODEL
  spellbench train network=encoder network.checkpoint=ENCODER output=MODEL
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="spellbench", description="A benchmark for spelling and semantic errors.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def with_overrides(name: str, help: str, examples: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=help, epilog=examples, formatter_class=argparse.RawTextHelpFormatter)
        command.add_argument("overrides", nargs="*", metavar="KEY=VALUE", help="Hydra overrides")
        return command

    run = with_overrides("run", "fit, tune and score systems, and print the comparison", _RUN_EXAMPLES)
    run.add_argument("-m", "--multirun", action="store_true", help="accepted, never needed")
    run.add_argument("--json", action="store_true", help="print results.json in place of the tables")
    generate = with_overrides("generate", "turn a clean corpus into a test set with a data card", _GENERATE_EXAMPLES)
    train = with_overrides("train", "train a masked LM, and save it in transformers' format", _TRAIN_EXAMPLES)

    check = commands.add_parser("check", help="find the errors in your own text")
    check.add_argument("file", metavar="FILE", help="a text file, or - for standard input")
    check.add_argument("--model", metavar="NAME", help="any model of `spellbench list`")
    check.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="an override as `run` takes it; may repeat"
    )
    check.add_argument("--threshold", type=float, help="the least score to report, in place of the model's own")
    check.add_argument("--encoding", help="of a file without a byte-order mark (default: UTF-8)")
    shown = check.add_mutually_exclusive_group()
    shown.add_argument("--fix", action="store_true", help="print the corrected text")
    shown.add_argument("--json", action="store_true", help="print the findings as JSON")

    score = commands.add_parser("score", help="score a file of corrected sentences")
    score.add_argument("--source", required=True, help="the sentences with errors, one a line")
    score.add_argument("--target", required=True, help="their right versions")
    score.add_argument("--prediction", required=True, help="what the system made of them")
    score.add_argument("--scheme", default="exact", help="exact (the default) or spellrueval")
    score.add_argument("--encoding", help="of files without a byte-order mark (default: UTF-8)")
    score.add_argument("--json", action="store_true", help="print the metrics and counts as JSON")

    commands.add_parser("list", help="show the models, sets, corpora, languages and experiments")
    for command in (run, generate, train, check):
        command.add_argument("--config-dir", metavar="DIR", help="a folder with your own configs and their modules")

    if arguments and not arguments[0].startswith("-"):
        chosen = commands.choices[check_choice("command", arguments[0], commands.choices)]
        return chosen.parse_intermixed_args(arguments[1:], argparse.Namespace(command=arguments[0]))
    return parser.parse_args(arguments)


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 some cell failed, 2 bad input or usage."""
    gc.set_threshold(100_000)  # we make millions of tokens and few cycles: the default spends seconds on them
    try:
        options = _parse(sys.argv[1:] if arguments is None else arguments)
        return int(import_module(f".{options.command}", __package__).main(options))
    except InputError as error:
        print(f"spellbench: {printable(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("spellbench: interrupted; what was fitted so far is in the cache", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # Python would otherwise complain again when it flushes standard output on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
