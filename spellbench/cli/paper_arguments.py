"""The flags of `table`, `plot` and `compare`."""

import argparse

_RESULTS = "a run, a cell's folder, `leaderboard`, a board's folder or a record; :MODEL and :KEY=VALUE may follow"


def _listed(text: str) -> list[str]:
    return list(dict.fromkeys(name.strip() for name in text.split(",") if name.strip()))


def _where(command: argparse.ArgumentParser) -> None:
    meaning = "only these values of a key, in this order, with commas between; may repeat"
    command.add_argument("--where", action="append", default=[], metavar="KEY=VALUES", help=meaning)


def _adjust(command: argparse.ArgumentParser) -> None:
    command.add_argument("--adjust", choices=["holm", "bonferroni", "fdr"], help="the p-values, for many comparisons")


def _results_and_names(command: argparse.ArgumentParser) -> None:
    command.add_argument("results", nargs="+", metavar="RESULTS", help=_RESULTS)
    _where(command)
    meaning = "another name for a model, a set, a key, a KEY=VALUE or a metric; may repeat"
    command.add_argument("--rename", nargs=2, action="append", default=[], metavar=("OLD", "NEW"), help=meaning)


def add_table_flags(table: argparse.ArgumentParser) -> None:
    _results_and_names(table)
    for axis in ("rows", "columns"):
        meaning = f"of the {axis}, with commas between: model, dataset, seed, run or any swept key"
        table.add_argument(f"--{axis}", type=_listed, default=[], metavar="KEYS", help=meaning)
    table.add_argument(
        "--metrics", type=_listed, default=[], help="such as correction.recall,fit_seconds (default: F1)"
    )
    tests = table.add_mutually_exclusive_group()
    tests.add_argument("--baseline", metavar="MODEL", help="test against this, not the best; :KEY=VALUE may follow")
    tests.add_argument("--no-tests", action="store_true", help="mark no significance, which is quicker")
    _adjust(table)
    table.add_argument("--digits", type=int, metavar="N", help="after the decimal point")
    table.add_argument("--caption", metavar="TEXT", help="in place of the title; the legend follows it")
    table.add_argument("--label", metavar="NAME", help="for LaTeX's \\ref")
    table.add_argument("--format", choices=["text", "latex", "markdown", "csv"])
    table.add_argument("--output", metavar="FILE", help="write it here, in the format that the ending names")


def add_plot_flags(plot: argparse.ArgumentParser) -> None:
    _results_and_names(plot)
    plot.add_argument("--x", metavar="KEY", help="a swept key, recall or speed (default: the only swept key)")
    plot.add_argument("--metric", help="on the y axis (default: F1); against recall, it chooses the task")
    plot.add_argument("--output", action="append", required=True, metavar="FILE", help=".pdf, .png or .svg; may repeat")
    for name in ("title", "x-label", "y-label"):
        plot.add_argument(f"--{name}", metavar="TEXT", help="'' leaves it out")
    plot.add_argument("--x-scale", choices=["linear", "log"], help="(default: log if the values differ twentyfold)")
    plot.add_argument("--y-range", nargs=2, type=float, metavar=("LOW", "HIGH"), help="the ends of the y axis")
    plot.add_argument("--size", nargs=2, type=float, metavar=("WIDTH", "HEIGHT"), help="of the whole, in inches")
    plot.add_argument("--font", metavar="NAME", help="an installed font, or serif")
    plot.add_argument("--font-size", type=float, default=9, metavar="POINTS", help="(default: 9)")


def add_compare_flags(compare: argparse.ArgumentParser) -> None:
    compare.add_argument("a", metavar="A", help=f"{_RESULTS}. With --target, a file of sentences")
    compare.add_argument("b", metavar="B", nargs="+", help="the same; A is compared with each")
    _where(compare)
    _adjust(compare)
    compare.add_argument("--metric", help="the one that decides (default: correction F1, or a detector's F1)")
    compare.add_argument("--limit", type=int, default=10, help="differing sentences to show (default: 10)")
