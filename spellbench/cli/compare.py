import json
from argparse import Namespace
from typing import Any

from rapidfuzz.distance import Postfix, Prefix

from ..leaderboard.comparing import Comparison, compare_files, compare_runs
from ..reporting.console import log_to_terminal
from ..reporting.figures import header, number
from ..reporting.layout import Table, as_text
from ..text.display import printable

FORMAT = 1
_CONTEXT = 30  # characters on each side of where the versions differ


def main(options: Namespace) -> int:
    log_to_terminal()
    if options.source is None and not options.target:
        found = compare_runs(options.a, options.b)
    else:
        found = [compare_files(options.a, options.b, options.source, options.target, options.scheme, options.encoding)]
    if options.json:
        print(json.dumps({"format": FORMAT, "comparisons": found}, ensure_ascii=False, indent=1))
        return 0
    for comparison in found:
        print(as_text(_table(comparison)), end="\n\n")
        for row in comparison["differing"][: max(0, options.limit)]:
            _show_sentence(row)
        if len(comparison["differing"]) > options.limit:
            print(f"{len(comparison['differing']) - options.limit} more: see --limit or --json\n")
    return 0


def _table(comparison: Comparison) -> Table:
    rows = [
        [
            " ".join(header(name)),
            *(number(gap[key], name) for key in ("a", "b", "difference")),
            " to ".join(number(end, name) for end in gap["interval"]),
            f"{gap['p_value']:.4f}",
        ]
        for name, gap in comparison["metrics"].items()
    ]
    differing, metric = comparison["differing"], comparison["metric"]
    better = "A" if comparison["metrics"][metric]["difference"] > 0 else "B"
    verdict = f"{better} is better" if comparison["significant"] else "the two cannot be told apart"
    right = [sum(row[f"{side}_is_right"] for row in differing) for side in "ab"]
    notes = [
        f"In {' '.join(header(metric))} {verdict} (paired randomisation test, p = {comparison['p_value']:.4f}).",
        f"They differ on {len(differing)} sentences: A is right on {right[0]} of them, and B on {right[1]}.",
    ]
    title = "{dataset} ({sentences} sentences): A is {a}, B is {b}".format(**comparison)
    return Table(title, [("", name) for name in ("metric", "A", "B", "A - B", "95% interval", "p")], rows, notes=notes)


def _show_sentence(row: dict[str, Any]) -> None:
    texts = [row[key] for key in ("source", "target", "a", "b")]
    shared = (min(end.similarity(texts[0], text) for text in texts) for end in (Prefix, Postfix))
    start, cut = (max(0, length - _CONTEXT) for length in shared)
    names = [
        "source",
        "target",
        *(f"{side.upper()} {'right' if row[f'{side}_is_right'] else 'wrong'}" for side in "ab"),
    ]
    print(printable(str(row["id"])))
    for name, text in zip(names, texts, strict=True):
        print(f"  {name:9}{'...' * bool(start)}{printable(text[start : len(text) - cut])}{'...' * bool(cut)}")
    print()
