import json
from argparse import Namespace
from pathlib import Path

from ..evaluation.scoring import score
from ..problems import InputError
from ..reporting.layout import Table, as_text
from ..reporting.tables import FIGURES, shown
from ..text.files import parallel_lines


def main(options: Namespace) -> int:
    paths = [Path(path) for path in (options.source, options.target, options.prediction)]
    sources, targets, predictions = parallel_lines(paths, options.encoding)
    if not sources:
        raise InputError(f"{options.source}: no sentences in this file")
    metrics = score(sources, targets, predictions, options.scheme)
    if options.json:
        print(json.dumps(metrics, indent=1))
        return 0
    figures = [path for path in FIGURES if path != "sentences_per_second"]
    title = (
        "{sentences} sentences; edits: {gold_edits} gold, {proposed_edits} proposed, {correct_edits} correct"
    ).format(**metrics)
    row = [options.scheme, *(shown(metrics, path) for path in figures)]
    print(as_text(Table(title, [("", "scheme"), *(FIGURES[path] for path in figures)], [row])))
    return 0
