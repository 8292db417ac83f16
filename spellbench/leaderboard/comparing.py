"""`spellbench compare`: two systems on the same sentences."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np

from ..data.scored_files import read_scored_files
from ..evaluation import scoring
from ..evaluation.counts import Counts, figures_of
from ..evaluation.metrics import main_metric
from ..evaluation.schemes import scheme_named
from ..evaluation.signature import Signature
from ..evaluation.statistics import SIGNIFICANCE, adjusted, difference, metric_of
from ..exceptions import InputError
from ..results.overrides import grouped
from ..results.record import Prediction, corrects
from ..results.result import DATASET, MODEL, Result
from ..results.systems import Pairs, System, counts_over_seeds, paired, systems_of, varying_keys
from ..results.terms import NONE, READING, TEXT, TUNING, WEIGHTS, unequal_terms
from .choosing import chosen, meeting

log = logging.getLogger(__name__)
Comparison = dict[str, Any]  # as `compare --json` prints it
_RIGHT = Counts._fields.index("right_sentences")
_OF_AN_ANSWER = [_RIGHT, *map(Counts._fields.index, ("flagged_spans", "detected_edits", "correct_edits"))]


class Match(NamedTuple):
    """Two systems on one set."""

    by_seed: list[Comparison]
    over_seeds: Comparison | None  # if there are several

    @property
    def deciding(self) -> Comparison:
        return self.over_seeds or self.by_seed[0]


def compare_files(
    names: Sequence[str],
    source: str | None,
    targets: Sequence[str],
    scheme: str,
    encoding: str | None,
    metric: str | None = None,
    column: str | None = None,
) -> list[Match]:
    """The first with each of the others."""
    sources, references, outputs = read_scored_files(source, targets, names, encoding, column)
    rules, results = scheme_named(scheme), []
    signature = Signature(*[""] * len(Signature._fields))
    for name, lines in zip(names, outputs, strict=True):
        counts = scoring.sentence_counts(sources, references, lines, rules)
        record = {MODEL: name, DATASET: Path(source or targets[0]).name, "seed": None, **figures_of(counts)}
        results.append(result := Result(record, signature, np.array(counts), Path(name)))
        result.rows = [
            cast(Prediction, {"id": str(at), "source": text, "target": right[0], "prediction": line, "findings": []})
            for at, (text, right, line) in enumerate(zip(sources, references, lines, strict=True), 1)
        ]
        for note in scoring.scoring_notes(sources, references, lines, rules):
            log.warning("%s", note)
    return [_match([(results[0], other)], metric) for other in results[1:]]


def compare_results(
    first: str, others: Sequence[str], conditions: Sequence[str] = (), metric: str | None = None
) -> list[Match]:
    """The first with each of the others, on every test that both have."""
    ours, *theirs = (chosen([argument]) for argument in (first, *others))
    kept = set(meeting([result for side in (ours, *theirs) for result in side], conditions, " ".join([first, *others])))
    ours, *theirs = ([result for result in side if result in kept] for side in (ours, *theirs))
    return [
        _match(paired(a, b), metric)
        for second, results in zip(others, theirs, strict=True)
        for a, b in _opponents(first, ours, second, results)
    ]


def adjust(matches: Sequence[Match], method: str) -> None:
    """Each match is one test. Its other metrics and its single seeds only describe it."""
    deciding = [match.deciding for match in matches]
    for comparison, p in zip(deciding, adjusted([found["p_value"] for found in deciding], method), strict=True):
        comparison |= {"adjusted": {"method": method, "tests": len(matches), "p_value": p}}
        comparison["significant"] = p < SIGNIFICANCE


def _opponents(first: str, ours: list[Result], second: str, theirs: list[Result]) -> list[tuple[System, System]]:
    """Where a setting is swept on both sides, only equal values meet."""
    for name, side in ((first, ours), (second, theirs)):
        if not side:
            raise InputError(f"{name}: --where leaves nothing of it")
    shared = {result.test for result in ours} & {result.test for result in theirs}
    if not shared:
        same_pairs = {result.test[0] for result in ours} & {result.test[0] for result in theirs}
        cause = "they were scored by different schemes or scorers" if same_pairs else "their test sentences differ"
        raise InputError(f"{first} and {second} cannot be compared: {cause}")
    a_side, b_side = (systems_of([result for result in side if result.test in shared]) for side in (ours, theirs))
    pairs = []
    for a in a_side:
        for b in filter(a.meets, b_side):
            rivals = [[other for other in side if other.meets(met)] for side, met in ((a_side, b), (b_side, a))]
            a_keys, b_keys = map(varying_keys, rivals)
            if all(a.settings[key] == b.settings[key] for key in a_keys if key in b_keys):
                pairs.append((a, b))
    if not pairs:
        raise InputError(f"{first} and {second} have no model and swept values in common; name one of each")
    _check_one_model(first, pairs)
    _check_one_model(second, [(b, a) for a, b in pairs])
    return pairs


def _check_one_model(name: str, pairs: Sequence[tuple[System, System]]) -> None:
    """Of the first side, for each system of the other."""
    for met in grouped(pairs, lambda pair: pair[1].results[0]).values():
        if len(models := list(dict.fromkeys(own.settings[MODEL] for own, _ in met))) > 1:
            raise InputError(f"{name} has several models for one set; name one, as in {name}:{models[-1]}")


def _match(pairs: Pairs, metric: str | None) -> Match:
    by_seed: list[Comparison] = [
        _tested([(a, b)], metric)
        | {"a_seed": a.record["seed"], "b_seed": b.record["seed"], "differing": _differing(a, b)}
        | {f"{side}_settings": _settings(result, with_seed=True) for side, result in (("a", a), ("b", b))}
        for a, b in pairs
    ]
    if len(pairs) == 1:
        return Match(by_seed, None)
    gaps = [found["metrics"][found["metric"]]["difference"] for found in by_seed]
    seeds = {side: len(set(results)) for side, results in zip("ab", zip(*pairs, strict=True), strict=True)}
    return Match(by_seed, _tested(pairs, metric) | {"seeds": seeds, "differences": gaps})


def _settings(result: Result, with_seed: bool = False) -> dict[str, str]:
    seed, of_split = result.seeds
    own = {key: value for key in result.swept if (value := result.setting(key))}
    return own | {"split.seed": of_split} if with_seed and of_split != seed else own


def _tested(pairs: Pairs, metric: str | None) -> Comparison:
    first, second = pairs[0]
    names = [name for name in first.metrics if all(name in result.metrics for pair in pairs for result in pair)]
    if corrects(first.record) != corrects(second.record):  # a detector's sentence accuracy asks less
        names.remove("sentence_accuracy")
    metric = metric or main_metric(corrects(first.record) and corrects(second.record))
    if metric not in names:
        raise InputError(f"{first.path} and {second.path} do not both have {metric}")
    ours, theirs = counts_over_seeds(pairs)
    gaps = {name: difference(ours, theirs, name) for name in names}
    return {
        "dataset": first.record[DATASET],
        "a": first.record[MODEL],
        "b": second.record[MODEL],
        "a_settings": _settings(first),
        "b_settings": _settings(second),
        "sentences": len(ours),
        "metric": metric,
        "p_value": gaps[metric].p_value,
        "significant": gaps[metric].p_value < SIGNIFICANCE,
        "metrics": {
            name: {side: float(metric_of(rows.sum(axis=0), name)) for side, rows in (("a", ours), ("b", theirs))}
            | {"difference": gap.value, "interval": gap.interval, "p_value": gap.p_value}
            for name, gap in gaps.items()
        },
        "signatures_differ_in": list(dict.fromkeys(p for a, b in pairs for p in a.signature.differences(b.signature))),
        "caveats": list(dict.fromkeys(caveat for a, b in pairs for caveat in _caveats(a, b))),
    }


def _caveats(first: Result, second: Result) -> list[str]:
    """In what the two differ besides being other systems."""
    sides = {"A": first, "B": second}
    found = [f"{side} had the test text in training" for side, result in sides.items() if result.saw_test_text]
    for term, by_value in unequal_terms([first, second]).items():
        ours, theirs = by_value
        if term == READING:
            found.append(f"{'A' if ours == NONE else 'B'} reads no training text")
        elif term == WEIGHTS and NONE in by_value:
            found.append(f"only {'B' if ours == NONE else 'A'} is pretrained")
        else:
            differs = f"the {term} differ" if term.endswith("s") else f"the {term} differs"
            found.append(differs if term in (TEXT, TUNING) else f"{differs} (A has {ours}, and B {theirs})")
    return found


def _differing(first: Result, second: Result) -> list[dict[str, Any]]:
    """A leaderboard record has no text, so a sentence is known to differ from its answer only if the counts do."""
    outputs = [list(map(_output, result.rows)) or [None] * len(result.counts) for result in (first, second)]
    if first.rows and second.rows:
        differ = [a != b for a, b in zip(*outputs, strict=True)]
    else:
        differ = (first.counts != second.counts)[:, _OF_AN_ANSWER].any(axis=1).tolist()
    numbers = [{"id": str(at + 1)} for at in range(len(differ))]
    rows: Sequence[Mapping[str, object]] = first.rows or second.rows or numbers
    return [
        {key: rows[at].get(key) for key in ("id", "source", "target")}
        | {"a": outputs[0][at], "b": outputs[1][at]}
        | {"a_is_right": bool(first.counts[at, _RIGHT]), "b_is_right": bool(second.counts[at, _RIGHT])}
        for at in np.flatnonzero(differ).tolist()
    ]


def _output(row: Prediction) -> str | None:
    """A detector changes nothing, so what it flagged is named."""
    flagged = [row["source"][found["start"] : found["end"]] for found in row["findings"] if not found["suggestions"]]
    return f"{row['prediction']} (flags: {', '.join(flagged)})" if flagged else row["prediction"]
