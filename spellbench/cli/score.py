import json
from argparse import Namespace
from pathlib import Path

from ..evaluation.counts import METRICS, Counts
from ..evaluation.scoring import sentence_counts
from ..evaluation.statistics import intervals
from ..reporting.console import log_to_terminal
from ..reporting.figures import HEADERS, QUALITY, shown, shown_interval
from ..reporting.layout import Table, as_text
from ..text.parallel import parallel_lines


def main(options: Namespace) -> int:
    log_to_terminal()
    paths = [Path(path) for path in (options.source, options.target, options.prediction)]
    sources, targets, predictions = parallel_lines(paths, options.encoding)
    counts = sentence_counts(sources, targets, predictions, options.scheme)
    metrics = Counts.total(counts).metrics() | {"intervals": intervals(counts, list(METRICS))}
    if options.json:
        print(json.dumps(metrics, indent=1))
        return 0
    title = (
        "{sentences} sentences; edits: {gold_edits} gold, {proposed_edits} proposed, {correct_edits} correct"
    ).format(**metrics)
    rows = [
        [options.scheme, *(shown(metrics, path) for path in QUALITY)],
        ["95% interval", *(shown_interval(metrics, path) for path in QUALITY)],
    ]
    print(as_text(Table(title, [("", "scheme"), *(HEADERS[path] for path in QUALITY)], rows)))
    return 0
