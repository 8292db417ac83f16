"""The commands and their flags."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from ..exceptions import InputError
from ..validation import check_choice
from .paper_arguments import add_compare_flags, add_plot_flags, add_table_flags
from .scoring_arguments import add_scoring_flags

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
_MINE_EXAMPLES = """examples:
  spellbench mine CLONE --output SET
  spellbench mine CLONE --kind realword --kind apostrophe --path docs --output SET
"""
_CHECK_EXAMPLES = """examples:
  spellbench check README.md docs
  spellbench check paper.tex --diff
  spellbench check docs --write --pretrained
"""
_DATA_EXAMPLES = """examples (the same command resumes after a kill):
  spellbench data list
  spellbench data get en-wiki en-zesch
  spellbench data get --all --yes
  spellbench data verify
"""
_TRAIN_EXAMPLES = """examples:
  spellbench train model=cascade-counts dataset=en-jfleg output=MODEL
  spellbench train model=trigram-wide experiment=check corpus.path=TEXT language=ru output=MODEL

with no model, it trains only a network (the same command resumes after a kill):
  spellbench train corpus=file corpus.path=TEXT output=NETWORK
  spellbench train network=encoder network.checkpoint=ENCODER output=NETWORK
"""
_LEADERBOARD_EXAMPLES = """examples:
  spellbench leaderboard add RUN
  spellbench leaderboard --summary
  spellbench leaderboard --dataset 'spellbench-v1-*' --output board.html
  spellbench leaderboard --site SITE
  spellbench leaderboard verify --dataset en-zesch --model trigram
"""
_COMPARE_EXAMPLES = """examples:
  spellbench compare RUN:trigram RUN:mlm-local
  spellbench compare RUN:trigram:model.order=3 RUN:memory RUN:bigram-channel --adjust holm
  spellbench compare RUN/cells/0 leaderboard:mlm-distilroberta
  spellbench compare A.txt B.txt --source S --target T
"""
_CONFORM_EXAMPLES = """examples:
  spellbench conform pairs --config-dir mine
  spellbench conform pairs --config-dir mine --set language=ru --set corpus.path=TEXT
"""
_TABLE_EXAMPLES = """examples:
  spellbench table RUN --output results.tex
  spellbench table RUN --rows model --columns split.max_train --metrics correction.precision,correction.recall
  spellbench table RUN leaderboard:trigram --where dataset=en-zesch --baseline trigram --adjust holm
"""
_PLOT_EXAMPLES = """examples:
  spellbench plot RUN --x split.max_train --output curve.pdf
  spellbench plot RUN --x recall --rename trigram 'Trigram LM' --output curves.svg
  spellbench plot leaderboard --where dataset=en-zesch --x speed --output speed.png
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="spellbench", description="A benchmark for spelling and semantic errors.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, help: str, examples: str | None = None) -> argparse.ArgumentParser:
        layout = argparse.RawDescriptionHelpFormatter
        return commands.add_parser(name, help=help, description=help, epilog=examples, formatter_class=layout)

    run = command("run", "fit, tune and score systems, and print the comparison", _RUN_EXAMPLES)
    run.add_argument("-m", "--multirun", action="store_true", help="accepted, never needed")
    run.add_argument("--json", action="store_true", help="print results.json in place of the tables")
    generate = command("generate", "turn a clean corpus into a test or training set", _GENERATE_EXAMPLES)
    mine = _mine(command("mine", "turn the git history of documents into a set of people's errors", _MINE_EXAMPLES))
    train = command("train", "fit and tune a model, and save it", _TRAIN_EXAMPLES)
    check = _check(command("check", "find the errors in your own text", _CHECK_EXAMPLES))
    score = add_scoring_flags(command("score", "score a file of corrected sentences"))
    score.add_argument("--prediction", required=True, help="what the system made of them")
    compare = add_scoring_flags(
        command("compare", "test whether two systems differ, and show where", _COMPARE_EXAMPLES)
    )
    add_compare_flags(compare)
    add_table_flags(command("table", "write results as a paper's table, in LaTeX, Markdown or CSV", _TABLE_EXAMPLES))
    add_plot_flags(command("plot", "draw results as a paper's figure, in PDF, PNG or SVG", _PLOT_EXAMPLES))
    _leaderboard(
        command("leaderboard", "show the leaderboard, add runs to it, or reproduce its records", _LEADERBOARD_EXAMPLES)
    )
    conform = command("conform", "check that a model or a scorer keeps to the interface", _CONFORM_EXAMPLES)
    conform.add_argument("model", metavar="NAME", help="as `run` takes it; scorer=NAME where a model has the same")
    data = _data(command("data", "list, download or verify the named corpora and sets", _DATA_EXAMPLES))
    listing = command("list", "show the models, sets, corpora, languages and experiments")
    listing.add_argument("group", nargs="?", help="such as model; or for settings, model=NAME, run or generate")
    cache = command("cache", "list or clear what was fitted and kept")
    cache.add_argument("action", nargs="?", choices=["list", "clear"], default="list")
    cache.add_argument("--kind", help="only entries of this kind")

    for subcommand in (run, generate, train):
        subcommand.add_argument("overrides", nargs="*", metavar="KEY=VALUE", help="Hydra overrides")
    for subcommand in (check, conform):
        subcommand.add_argument(
            "--set", action="append", default=[], metavar="KEY=VALUE", help="an override as `run` takes it; may repeat"
        )
    for subcommand in (check, score, compare):
        subcommand.add_argument("--encoding", help="of files without a byte-order mark (default: detected)")
    for subcommand in (run, generate, mine, train, check, conform, data, listing):
        subcommand.add_argument("--config-dir", metavar="DIR", help="a folder with your own configs and their modules")

    if arguments and not arguments[0].startswith("-"):
        chosen = commands.choices[check_choice("command", arguments[0], commands.choices)]
        return chosen.parse_intermixed_args(arguments[1:], argparse.Namespace(command=arguments[0]))
    return parser.parse_args(arguments)


def _check(check: argparse.ArgumentParser) -> argparse.ArgumentParser:
    check.add_argument("files", nargs="+", metavar="FILE", help="files or folders, or - for standard input")
    check.add_argument("--model", metavar="NAME_OR_DIR", help="any model of `spellbench list`, or a saved one")
    check.add_argument(
        "--pretrained", action="store_true", help="let masked LMs judge real words (downloads 930 MB once)"
    )
    check.add_argument("--rescorer", metavar="ID_OR_FILE", help="a language model to read the doubtful places")
    check.add_argument("--threshold", type=float, help="the least score to report, in place of the model's own")
    check.add_argument(
        "--fix-threshold", type=float, metavar="SCORE", help="the least score that is sure enough to fix"
    )
    syntaxes = ["plain", "markdown", "latex", "html", "rst"]
    check.add_argument("--syntax", choices=syntaxes, help="of the files (default: by their endings)")
    check.add_argument(
        "--words", action="append", default=[], metavar="FILE", help="words never to flag, as in ./.spellbench-words"
    )
    check.add_argument("--strict", action="store_true", help="exit with 1 if anything is found")
    shown = check.add_mutually_exclusive_group()
    shown.add_argument("--fix", action="store_true", help="print the text with the sure corrections")
    shown.add_argument("--diff", action="store_true", help="print the sure corrections as a unified diff")
    shown.add_argument("--write", action="store_true", help="make the sure corrections in the files")
    shown.add_argument("--json", action="store_true", help="print the findings as JSON")
    return check


def _mine(mine: argparse.ArgumentParser) -> argparse.ArgumentParser:
    mine.add_argument("clones", nargs="+", metavar="CLONE", help="the top folders of full clones, which may be bare")
    mine.add_argument("--output", required=True, metavar="SET", help="the folder to write the set to")
    mine.add_argument("--language", metavar="NAME", help="of the documents (default: en)")
    mine.add_argument(
        "--kind", dest="kinds", action="append", metavar="KIND", help="only realword, apostrophe or nonword; may repeat"
    )
    mine.add_argument(
        "--path",
        dest="paths",
        action="append",
        metavar="PATH",
        help="only this folder, or files such as '*.md'; may repeat",
    )
    mine.add_argument("--clean", type=int, metavar="N", help="clean sentences for each error (default: 3)")
    mine.add_argument("--test", type=float, metavar="SHARE", help="of the errors, for the test split (default: 2/3)")
    mine.add_argument("--overwrite", action="store_true", help="replace another set in that folder")
    return mine


def _data(data: argparse.ArgumentParser) -> argparse.ArgumentParser:
    data.add_argument("action", nargs="?", choices=["list", "get", "verify"], default="list")
    data.add_argument("names", nargs="*", metavar="NAME", help="as `spellbench data list` shows them")
    data.add_argument("--all", action="store_true", help="everything that has a public source")
    data.add_argument("-y", "--yes", action="store_true", help="do not ask before downloading")
    data.add_argument("--data", metavar="DIR", help="the data folder, in place of $SPELLBENCH_DATA")
    return data


def _leaderboard(board: argparse.ArgumentParser) -> None:
    board.add_argument("action", nargs="?", choices=["show", "add", "verify"], default="show")
    board.add_argument(
        "runs", nargs="*", metavar="PATH", help="for add, the folders of runs or cells; for verify, files of records"
    )
    board.add_argument(
        "--board", metavar="DIR", help="of records (default: spellbench's own, with outputs/leaderboard)"
    )
    board.add_argument("--replace", action="store_true", help="let add replace a system's earlier, other results")
    board.add_argument("--dataset", metavar="NAME", help="only these sets, with commas between; * matches anything")
    board.add_argument("--model", metavar="NAME", help="only these models, in the same way")
    board.add_argument("--weights-read", metavar="TEXT", help="for add: what the outside weights may have read")
    board.add_argument("--metric", help="rank by this, such as detection.f1 or correction.f05")
    board.add_argument("--summary", action="store_true", help="one figure for each model and set")
    board.add_argument("--format", choices=["text", "markdown", "csv", "latex", "html", "json"])
    board.add_argument("--json", action="store_const", const="json", dest="format", help="the same as --format json")
    written = board.add_mutually_exclusive_group()
    written.add_argument("--output", metavar="FILE", help="write it here, in the format that the ending names")
    written.add_argument("--into", metavar="FILE", help="put Markdown between this file's <!-- leaderboard --> lines")
    written.add_argument("--site", metavar="DIR", help="write a static site here, with a page for each set")
    verify = board.add_argument_group("for verify, which runs the command of each record and compares the results")
    verify.add_argument("--pick", type=int, metavar="N", help="only so many records, chosen at random")
    verify.add_argument("--tolerance", type=float, default=0, metavar="POINTS", help="by which the F1 may differ")
    verify.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="an override; may repeat")
    verify.add_argument("--config-dir", metavar="DIR", help="the folder of a model that is not spellbench's own")
    verify.add_argument("--trust", action="store_true", help="also run commands that start programs or call servers")
