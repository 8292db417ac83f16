"""Which records are ranked together."""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..evaluation.metrics import METRICS, main_metric
from ..evaluation.signature import NO_TEXT, Signature
from ..results.overrides import grouped
from ..results.record import corrects
from ..results.result import DATASET, MODEL
from ..results.standings import Standings
from ..results.systems import System
from .entries import Entry
from .sets import SetFacts, facts_of, is_retired


class Ranking(NamedTuple):
    facts: SetFacts
    signature: Signature
    standings: Standings
    is_archived: bool = False  # if all its records are
    unranked: Sequence[System] = ()  # those that read no training text, from the other side of `pretrained`

    @property
    def dataset(self) -> str:
        return self.facts.name

    @property
    def metric(self) -> str:
        return self.standings.path

    @property
    def rows(self) -> list[System]:
        """The highest first."""
        return self.standings.order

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
    return entry.test_pairs, entry.is_archived and not is_retired(entry.record[DATASET])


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
        rows = sorted(systems_among([*own, *joining]), key=System.name)
        unranked = [system for apart in visitors.values() for system in systems_among(apart)]
        is_archived = all(row.is_archived for row in rows)
        yield Ranking(facts_of(own[0]), signature, Standings(rows, metric), is_archived, unranked)


def systems_among(entries: Sequence[Entry]) -> list[System]:
    """Seeds are pooled, so that nobody is ranked by their luckiest."""
    systems = grouped(entries, lambda entry: json.dumps([entry.record[MODEL], entry.settings], sort_keys=True))
    return [
        System({MODEL: _name_among(seeds[0], entries), DATASET: entries[0].record[DATASET]}, seeds)
        for seeds in systems.values()
    ]


def _name_among(entry: Entry, everyone: Sequence[Entry]) -> str:
    """The model's name, with the settings in which it differs from others of that name."""
    name = entry.record["model"]
    namesakes = [other.settings for other in everyone if other.record["model"] == name]
    keys = dict.fromkeys(key for settings in namesakes for key in settings)
    telling = [key for key in keys if any(settings.get(key) != entry.settings.get(key) for settings in namesakes)]
    return " ".join([name, *(f"{key.removeprefix('model.')}={entry.settings.get(key, 'off')}" for key in telling)])
