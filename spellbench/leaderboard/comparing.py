"""`spellbench compare`: two systems on the same sentences."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..config.paths import exists
from ..data.scored_files import read_scored_files
from ..evaluation.counts import Counts
from ..evaluation.metrics import main_metric
from ..evaluation.schemes import scheme_named
from ..evaluation.scoring import scoring_notes, sentence_counts
from ..evaluation.statistics import SIGNIFICANCE, difference
from ..exceptions import InputError
from ..reporting.figures import corrects
from ..results.record import Prediction
from ..validation import check_choice
from .saved import SavedCell, saved_cells

log = logging.getLogger(__name__)
Comparison = dict[str, Any]  # as `compare --json` prints it


class _Side(NamedTuple):
    name: str
    corrects: bool
    counts: list[Counts]
    outputs: list[str]


def compare_files(
    first: str, second: str, source: str | None, targets: Sequence[str], scheme: str, encoding: str | None
) -> Comparison:
    sources, references, outputs = read_scored_files(source, targets, [first, second], encoding)
    rules, sides = scheme_named(scheme), []
    for name, lines in zip((first, second), outputs, strict=True):
        sides.append(_Side(name, True, sentence_counts(sources, references, lines, rules), lines))
        for note in scoring_notes(sources, references, lines, rules):
            log.warning("%s", note)
    rows = [
        {"id": str(number), "source": text, "target": target}
        for number, (text, [target, *_]) in enumerate(zip(sources, references, strict=True), 1)
    ]
    return _comparison(Path(source or targets[0]).name, rows, *sides)


def compare_runs(first: str, second: str) -> list[Comparison]:
    """One comparison for each test set that both have. `RUN:MODEL` takes one model of a run."""
    ours, theirs = _chosen(first), _chosen(second)
    pairs = [(a, b) for a in ours for b in theirs if _test(a) == _test(b)]
    if not pairs:
        raise InputError(f"{first} and {second} cannot be compared: their test sentences or schemes differ")
    same_seed = [(a, b) for a, b in pairs if a.record["seed"] == b.record["seed"]]
    pairs = pairs if _is_one_to_one(pairs) else same_seed
    if not (pairs and _is_one_to_one(pairs)):
        several, cells = max((first, ours), (second, theirs), key=lambda side: len(side[1]))
        example = (
            f"{several}:{cells[-1].record['model']}"
            if len({c.record["model"] for c in cells}) > 1
            else cells[-1].folder
        )
        raise InputError(f"{several} has several cells for one set; name one, as in {example}")
    found = []
    for a, b in pairs:
        if apart := a.signature.differences(b.signature):
            log.warning(
                "%s and %s differ in their signatures (%s), not only as systems", a.folder, b.folder, ", ".join(apart)
            )
        found.append(_comparison(a.record["dataset"], a.rows, _side(a), _side(b)) | {"signatures_differ_in": apart})
    return found


def _chosen(where: str) -> list[SavedCell]:
    cuts = [at for at, char in enumerate(where) if char == ":" and exists(where[:at])]
    path, model = (where[: cuts[0]], where[cuts[0] + 1 :]) if cuts and not exists(where) else (where, None)
    cells = [cell for cell in saved_cells(path) if cell.record["status"] == "ok"]
    if not cells:
        raise InputError(f"{path}: no cell finished")
    if model is None:
        return cells
    # A row is named after its checkpoint, and its config's name finds it too.
    by_config = [cell for cell in cells if cell.record.get("overrides", {}).get("model") == model]
    found = [cell for cell in cells if cell.record["model"] == model] or by_config
    if not found:
        check_choice(f"model in {path}:", model, {cell.record["model"] for cell in cells})
    return found


def _test(cell: SavedCell) -> tuple[str, str]:
    return cell.signature.test, cell.signature.scheme


def _is_one_to_one(pairs: Sequence[tuple[SavedCell, SavedCell]]) -> bool:
    return all(len({pair[side].folder for pair in pairs}) == len(pairs) for side in (0, 1))


def _side(cell: SavedCell) -> _Side:
    def output(row: Prediction) -> str:
        """A detector changes nothing, so what it flagged is named."""
        flagged = [
            row["source"][found["start"] : found["end"]] for found in row["findings"] if not found["suggestions"]
        ]
        return f"{row['prediction']} (flags: {', '.join(flagged)})" if flagged else row["prediction"]

    return _Side(cell.record["model"], corrects(cell.record), cell.counts, list(map(output, cell.rows)))


def _comparison(dataset: str, rows: Sequence[Mapping[str, Any]], first: _Side, second: _Side) -> Comparison:
    both_correct = first.corrects and second.corrects
    totals = [Counts.total(side.counts) for side in (first, second)]
    names = [name for name in totals[0].measured(both_correct) if name in totals[1].measured(both_correct)]
    if first.corrects != second.corrects:  # a detector's sentence accuracy asks less than a corrector's
        names.remove("sentence_accuracy")
    gaps = {name: difference(first.counts, second.counts, name) for name in names}
    metric = main_metric(both_correct)
    answers = zip(rows, first.outputs, second.outputs, first.counts, second.counts, strict=True)
    return {
        "dataset": dataset,
        "a": first.name,
        "b": second.name,
        "sentences": len(rows),
        "metric": metric,
        "p_value": gaps[metric].p_value,
        "significant": gaps[metric].p_value < SIGNIFICANCE,
        "metrics": {
            name: {"a": totals[0].metric(name), "b": totals[1].metric(name), "difference": gap.value}
            | {"interval": gap.interval, "p_value": gap.p_value}
            for name, gap in gaps.items()
        },
        "differing": [
            {key: row.get(key) for key in ("id", "source", "target")}
            | {"a": a, "b": b, "a_is_right": bool(ours.right_sentences), "b_is_right": bool(theirs.right_sentences)}
            for row, a, b, ours, theirs in answers
            if a != b
        ],
    }
