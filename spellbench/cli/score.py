import json
from argparse import Namespace

from ..data.scored_files import read_scored_files
from ..evaluation.counts import Counts
from ..evaluation.metrics import Shown, metrics_shown_in
from ..evaluation.schemes import scheme_named
from ..evaluation.scoring import scoring_notes, sentence_counts
from ..evaluation.statistics import intervals
from ..reporting.console import log_to_terminal
from ..reporting.figures import header, shown, shown_interval
from ..reporting.layout import Table, as_text


def main(options: Namespace) -> int:
    log_to_terminal()
    scheme = scheme_named(options.scheme)
    files = read_scored_files(options.source, options.target, [options.prediction], options.encoding, options.column)
    sources, references, [predictions] = files
    counts = sentence_counts(sources, references, predictions, scheme)
    notes = scoring_notes(sources, references, predictions, scheme)
    total = Counts.total(counts)
    metrics = total.metrics() | {"intervals": intervals(counts, total.measured()), "notes": notes}
    if options.json:
        print(json.dumps(metrics, indent=1))
        return 0
    title = (
        "{sentences} sentences; edits: {gold_edits} gold, {proposed_edits} proposed, {correct_edits} correct"
    ).format(**metrics)
    paths = metrics_shown_in(Shown.MAIN)
    rows = [
        [options.scheme, *(shown(metrics, path) for path in paths)],
        ["95% interval", *(shown_interval(metrics, path) for path in paths)],
    ]
    print(as_text(Table(title, [("", "scheme"), *map(header, paths)], rows, notes=[f"Note: {n}." for n in notes])))
    return 0
