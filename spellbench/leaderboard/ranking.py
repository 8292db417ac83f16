"""Rows that can be compared, in order, with their ties."""

import json
from collections.abc import Sequence
from statistics import mean, stdev
from typing import Any, NamedTuple

import numpy as np

from ..evaluation.counts import Counts, main_metric, metric_names
from ..evaluation.signature import Signature
from ..evaluation.statistics import SIGNIFICANCE, intervals, p_value
from ..reporting.figures import COSTS, corrects, figure
from ..reporting.tables import grouped
from ..results.record import Record
from .entries import Entry


class Ranking(NamedTuple):
    """A row has the figures of a record, with `rank`, `tied`, `seeds` and `spread`."""

    dataset: str
    signature: Signature
    metric: str
    rows: list[Record]


def rankings(entries: Sequence[Entry], metric: str | None = None) -> list[Ranking]:
    """Without `metric`, correctors are ranked by correction F1, and detectors apart by detection F1."""
    found = []
    for (signature, _), comparable in grouped(entries, lambda entry: (entry.signature, len(entry.counts))).items():
        able = [entry for entry in comparable if metric in (None, *metric_names(corrects(entry.record)))]
        for name, own in grouped(able, lambda entry: metric or main_metric(corrects(entry.record))).items():
            found.append(Ranking(comparable[0].record["dataset"], signature, name, _ranked(own, name)))
    return sorted(found, key=lambda ranking: (ranking.dataset, ranking.signature.pretrained, *ranking[1:3]))


def _settings(entry: Entry) -> dict[str, Any]:
    flat = {f"{group}.{key}": value for group, node in entry.record["settings"].items() for key, value in node.items()}
    return flat | {"weights": [weights["revision"] for weights in entry.record["pretrained"]]}


def _ranked(entries: Sequence[Entry], metric: str) -> list[Record]:
    """A row shares the rank of the best row above it from which the paired test cannot tell it."""
    systems = list(grouped(entries, lambda e: json.dumps([e.record["model"], _settings(e)], sort_keys=True)).values())
    systems = [list({entry.record["seed"]: entry for entry in own}.values()) for own in systems]  # one set, two names
    rows = [(_row(seeds, entries, metric), np.mean([entry.counts for entry in seeds], axis=0)) for seeds in systems]
    sign = 1 if metric == "false_alarm_rate" else -1
    rows.sort(key=lambda item: (sign * (figure(item[0], metric) or 0), item[0]["model"]))
    leader = 0
    for place, (row, counts) in enumerate(rows):
        if place and p_value(rows[leader][1], counts, metric) >= SIGNIFICANCE:
            row["tied"] = rows[leader][0]["tied"] = True
        else:
            leader = place
        row["rank"] = leader + 1
    return [row for row, _ in rows]


def _row(seeds: Sequence[Entry], everyone: Sequence[Entry], metric: str) -> Record:
    """Seeds are pooled, so that nobody is ranked by their luckiest."""
    first, own = seeds[0].record, _settings(seeds[0])
    counts = np.mean([entry.counts for entry in seeds], axis=0)
    namesakes = [_settings(entry) for entry in everyone if entry.record["model"] == first["model"]]
    telling = [f"{key}={value}" for key, value in own.items() if any(other.get(key) != value for other in namesakes)]
    costs = {name: [entry.record[name] for entry in seeds if entry.record[name] is not None] for name in COSTS}
    lexicon = first["settings"]["lexicon"]
    uses_word_lists = any(map(lexicon.get, ("wordfreq", "hunspell", "word_lists"))) or "model.engine" in own
    return {
        "model": " ".join([first["model"], *(setting.removeprefix("model.") for setting in telling)]),
        "tied": False,
        "word_lists": bool(uses_word_lists or own.get("model.dictionary")),
        "seeds": len(seeds),
        "spread": stdev(figure(entry.record, metric) or 0 for entry in seeds) if len(seeds) > 1 else None,
        **Counts(*counts.sum(axis=0).tolist()).metrics(corrects(first)),
        **{name: mean(values) if values else None for name, values in costs.items()},
        "intervals": intervals(counts, metric_names(corrects(first))),
        "curves": first["curves"],
    }
