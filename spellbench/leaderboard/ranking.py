"""Rows that can be compared, in order, with their ties."""

import json
from collections.abc import Iterator, Sequence
from statistics import mean, stdev
from typing import Any, NamedTuple

import numpy as np

from ..evaluation.counts import Counts
from ..evaluation.metrics import METRICS, main_metric, nested
from ..evaluation.signature import NO_TEXT, Signature
from ..evaluation.statistics import SIGNIFICANCE, intervals, p_value
from ..reporting.figures import COSTS, corrects, figure
from ..reporting.tables import grouped
from .entries import Entry
from .sets import SetFacts, facts_of, is_retired


class Ranking(NamedTuple):
    """A row has the figures of a record, with `rank`, `tied`, `seeds`, `spread` and `archived`."""

    facts: SetFacts
    signature: Signature
    metric: str
    rows: list[dict[str, Any]]
    is_archived: bool = False  # if all its records are
    unranked: Sequence[dict[str, Any]] = ()  # rows that read no training text, from the other side of `pretrained`

    @property
    def dataset(self) -> str:
        return self.facts.name

    @property
    def key(self) -> tuple[object, ...]:
        """What tells it from the other rankings of a board."""
        return str(self.signature), METRICS[self.metric].task, self.is_archived


def rankings(entries: Sequence[Entry], metric: str | None = None) -> list[Ranking]:
    """Without `metric`, correctors are ranked by correction F1, and detectors apart by detection F1."""
    found: list[Ranking] = []
    by_metric = grouped(entries, lambda entry: metric or main_metric(corrects(entry.record)))
    for name, able in by_metric.items():
        for rivals in grouped((entry for entry in able if name in entry.metrics), _field_of).values():
            found += _rankings_on(rivals, name)
    return sorted(found, key=lambda r: (r.is_archived, r.dataset, r.signature.pretrained, r.signature, r.metric))


def _field_of(entry: Entry) -> object:
    """Archived records are ranked apart from current ones, except on a retired set."""
    return entry.test_pairs, entry.is_archived and not is_retired(entry.record["dataset"])


def _rankings_on(entries: Sequence[Entry], metric: str) -> Iterator[Ranking]:
    """One for each signature. A row that reads no training text stands in them all, and is alone only if it must be."""
    free = sorted((entry for entry in entries if entry.signature.train == NO_TEXT), key=lambda e: not e.is_archived)
    hosts = list(grouped((e for e in entries if e.signature.train != NO_TEXT), lambda e: e.signature).values())
    for entry in reversed(free):
        if all(own[0].signature.pretrained != entry.signature.pretrained for own in hosts):
            hosts.append([entry])
    for own in hosts:
        signature, visitors = own[0].signature, grouped(free, lambda entry: entry.signature.pretrained)
        # Of two records of one system and seed the later counts, so that with this ranking's tuning pairs goes last.
        joining = sorted(visitors.pop(signature.pretrained, []), key=lambda e: e.signature.set == signature.set)
        unranked = [
            row | {"rank": None, "tied": False} for apart in visitors.values() for row in _ranked(apart, metric)
        ]
        rows = _ranked([*own, *joining], metric)
        yield Ranking(facts_of(own[0]), signature, metric, rows, all(row["archived"] for row in rows), unranked)


def systems_among(entries: Sequence[Entry]) -> list[list[Entry]]:
    """The seeds of each. One set may be there under two names, so a seed can occur twice."""
    systems = grouped(entries, lambda entry: json.dumps([entry.record["model"], entry.settings], sort_keys=True))
    return [list({entry.record["seed"]: entry for entry in system}.values()) for system in systems.values()]


def _ranked(entries: Sequence[Entry], metric: str) -> list[dict[str, Any]]:
    """A row ties with the leader of its group, unless the paired test finds it worse."""
    rows = [(row_of(seeds, entries, metric), mean_counts(seeds)) for seeds in systems_among(entries)]
    sign = -1 if METRICS[metric].higher_is_better else 1
    rows.sort(key=lambda item: (sign * (figure(item[0], metric) or 0), item[0]["model"]))
    leader = 0
    for place, (row, counts) in enumerate(rows):
        if place and p_value(rows[leader][1], counts, metric) >= SIGNIFICANCE:
            row["tied"] = rows[leader][0]["tied"] = True
        else:
            leader = place
        row["rank"] = leader + 1
    return [row for row, _ in rows]


def mean_counts(seeds: Sequence[Entry]) -> np.ndarray:
    return np.asarray(np.mean([entry.counts for entry in seeds], axis=0))


def row_of(seeds: Sequence[Entry], everyone: Sequence[Entry], metric: str) -> dict[str, Any]:
    """Seeds are pooled, so that nobody is ranked by their luckiest."""
    first, counts = seeds[0].record, mean_counts(seeds)
    metrics = [name for name in seeds[0].metrics if all(name in entry.metrics for entry in seeds)]
    total = Counts(*counts.sum(axis=0).tolist())
    of_each_seed = [Counts(*entry.counts.sum(axis=0).tolist()).metric(metric) for entry in seeds]
    costs = {name: [entry.record[name] for entry in seeds if entry.record[name] is not None] for name in COSTS}
    return {
        "model": _name_among(seeds[0], everyone),
        "tied": False,
        "word_lists": any(entry.record["word_lists"] for entry in seeds),
        "reads_corpus": seeds[0].signature.train != NO_TEXT,
        "archived": any(entry.is_archived for entry in seeds),
        "seeds": len(seeds),
        "spread": stdev(of_each_seed) if len(seeds) > 1 else None,
        **nested({name: total.metric(name) for name in metrics}),
        **total._asdict(),
        **{name: mean(values) if values else None for name, values in costs.items()},
        "intervals": intervals(counts, metrics),
        **{name: first[name] for name in ("curves", "corpus", "weights_read", "usage")},
        "commands": list(dict.fromkeys(command for entry in seeds for command in entry.commands)),
    }


def _name_among(entry: Entry, everyone: Sequence[Entry]) -> str:
    """The model's name, with the settings in which it differs from others of that name."""
    name = entry.record["model"]
    namesakes = [other.settings for other in everyone if other.record["model"] == name]
    keys = dict.fromkeys(key for settings in namesakes for key in settings)
    telling = [key for key in keys if any(settings.get(key) != entry.settings.get(key) for settings in namesakes)]
    return " ".join([name, *(f"{key.removeprefix('model.')}={entry.settings.get(key, 'off')}" for key in telling)])
