import json
from argparse import Namespace
from typing import Any

from rapidfuzz.distance import Postfix, Prefix

from ..evaluation.metrics import METRICS
from ..evaluation.statistics import ADJUSTMENTS
from ..exceptions import InputError
from ..leaderboard.comparing import Comparison, Match, adjust, compare_files, compare_results
from ..reporting.console import log_to_terminal
from ..reporting.figures import header, number
from ..reporting.layout import Table, as_text
from ..results.record import is_better_higher
from ..text.display import printable
from ..validation import check_choice

FORMAT = 1
_CONTEXT = 30  # characters on each side of where the versions differ


def main(options: Namespace) -> int:
    log_to_terminal()
    matches = _matches(options)
    if options.adjust:
        adjust(matches, options.adjust)
    if options.json:
        by_seed = [comparison for match in matches for comparison in match.by_seed]
        over_seeds = [match.over_seeds for match in matches if match.over_seeds]
        whole = {"format": FORMAT, "comparisons": by_seed, "over_seeds": over_seeds}
        print(json.dumps(whole, ensure_ascii=False, indent=1))
        return 0
    for match in matches:
        for comparison in match.by_seed:
            print(as_text(_table(comparison, decides=not match.over_seeds)), end="\n\n")
            _show_sentences(comparison["differing"], max(0, options.limit))
        if match.over_seeds:
            print(as_text(_table(match.over_seeds, decides=True)), end="\n\n")
    if len(matches) > 1:
        print(as_text(_summary([match.deciding for match in matches], options.adjust)))
    return 0


def _matches(options: Namespace) -> list[Match]:
    metric = options.metric and check_choice("metric", options.metric, METRICS)
    if options.source is None and not options.target:
        return compare_results(options.a, options.b, options.where, metric)
    if options.where:
        raise InputError("--where chooses among the cells of runs, and these are files of sentences")
    names = [options.a, *options.b]
    return compare_files(
        names, options.source, options.target, options.scheme, options.encoding, metric, options.column
    )


def _name(comparison: Comparison, side: str) -> str:
    settings = dict(comparison[f"{side}_settings"])
    if comparison.get(f"{side}_seed") is not None:
        settings["seed"] = comparison[f"{side}_seed"]
    return " ".join([comparison[side], *(f"{key}={value}" for key, value in settings.items())])


def _figures(comparison: Comparison, name: str) -> list[str]:
    gap = comparison["metrics"][name]
    interval = " to ".join(number(end, name) for end in gap["interval"])
    return [*(number(gap[key], name) for key in ("a", "b", "difference")), interval, f"{gap['p_value']:.4f}"]


_HEADERS = [("", name) for name in ("A", "B", "A - B", "95% interval", "p")]


def _is_ahead(difference: float, metric: str) -> bool:
    return difference > 0 if is_better_higher(metric) else difference < 0


def _verdict(comparison: Comparison) -> str:
    if not comparison["significant"]:
        return "the two cannot be told apart"
    metric = comparison["metric"]
    return f"{'A' if _is_ahead(comparison['metrics'][metric]['difference'], metric) else 'B'} is better"


def _table(comparison: Comparison, decides: bool) -> Table:
    metric, test = comparison["metric"], f"p = {comparison['p_value']:.4f}"
    if adjusted := comparison.get("adjusted"):
        test += f", or {adjusted['p_value']:.4f} as one of {adjusted['tests']}"
    notes = [f"In {' '.join(header(metric))} {_verdict(comparison)} (paired randomisation test, {test})."] * decides
    if "seeds" in comparison:
        seeds = " and ".join(map(str, dict.fromkeys(comparison["seeds"].values())))
        size = f"mean over {seeds} seeds, {comparison['sentences']} distinct sentences"
        ahead = [sum(_is_ahead(sign * gap, metric) for gap in comparison["differences"]) for sign in (1, -1)]
        notes.append(
            f"Of {len(comparison['differences'])} pairs of seeds, A is ahead in {ahead[0]} and B in {ahead[1]}."
        )
    else:
        size, differing = f"{comparison['sentences']} sentences", comparison["differing"]
        right = [sum(row[f"{side}_is_right"] for row in differing) for side in "ab"]
        notes.append(
            f"They differ on {len(differing)} sentences: A is right on {right[0]} of them, and B on {right[1]}."
        )
    if decides and comparison["caveats"]:
        notes.append(f"They do not meet on equal terms: {'; '.join(comparison['caveats'])}.")
    title = f"{comparison['dataset']} ({size}): A is {_name(comparison, 'a')}, B is {_name(comparison, 'b')}"
    rows = [[" ".join(header(name)), *_figures(comparison, name)] for name in comparison["metrics"]]
    return Table(title, [("", "metric"), *_HEADERS], rows, notes=notes)


def _summary(comparisons: list[Comparison], adjustment: str | None) -> Table:
    rows = [
        [
            *(found["dataset"], _name(found, "a"), _name(found, "b"), " ".join(header(found["metric"]))),
            *_figures(found, found["metric"])[2:],
            *([f"{found['adjusted']['p_value']:.4f}"] if adjustment else []),
            _verdict(found).partition(" is")[0] if found["significant"] else "-",
        ]
        for found in comparisons
    ]
    labels = [("", name) for name in ("set", "A", "B", "metric")]
    headers = [*labels, *_HEADERS[2:], *[("", "adjusted p")] * bool(adjustment), ("", "better")]
    note = "The p-values are not adjusted for the number of tests; see --adjust."
    if adjustment:
        note = f"The p-values are adjusted by the method of {ADJUSTMENTS[adjustment]}."
    return Table(f"All {len(rows)} comparisons", headers, rows, len(labels), [note])


def _show_sentences(differing: list[dict[str, Any]], limit: int) -> None:
    with_text = [row for row in differing if row["source"] is not None]
    for row in with_text[:limit]:
        _show_sentence(row)
    if len(with_text) > limit:
        print(f"{len(with_text) - limit} more: see --limit or --json\n")


def _show_sentence(row: dict[str, Any]) -> None:
    texts = [row[key] for key in ("source", "target", "a", "b")]
    known = [text for text in texts if text is not None]
    shared = (min(end.similarity(known[0], text) for text in known) for end in (Prefix, Postfix))
    start, cut = (max(0, length - _CONTEXT) for length in shared)
    names = [
        "source",
        "target",
        *(f"{side.upper()} {'right' if row[f'{side}_is_right'] else 'wrong'}" for side in "ab"),
    ]
    print(printable(str(row["id"])))
    for name, text in zip(names, texts, strict=True):
        if text is None:
            print(f"  {name:9}(a leaderboard record has no text)")
        else:
            print(f"  {name:9}{'...' * bool(start)}{printable(text[start : len(text) - cut])}{'...' * bool(cut)}")
    print()
