"""Which records are ranked together."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..evaluation.metrics import METRICS, main_metric
from ..evaluation.signature import NO_TEXT, Signature
from ..results.overrides import grouped
from ..results.record import corrects
from ..results.result import DATASET, MODEL, Result
from ..results.standings import Standings
from ..results.systems import System
from .entries import telling_settings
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


def rankings(entries: Sequence[Result], metric: str | None = None) -> list[Ranking]:
    """Without `metric`, correctors are ranked by correction F1, and detectors apart by detection F1."""
    found: list[Ranking] = []
    by_metric = grouped(entries, lambda entry: metric or main_metric(corrects(entry.record)))
    for name, able in by_metric.items():
        for rivals in grouped((entry for entry in able if name in entry.metrics), _field_of).values():
            found += _rankings_on(rivals, name)
    return sorted(found, key=lambda r: (r.is_archived, r.dataset, r.signature.pretrained, r.signature, r.metric))


def tested_pairs(entry: Result) -> object:
    """Equal for records whose counts can be paired, even if one has a false signature."""
    return entry.signature.tested_on, len(entry.counts)


def _field_of(entry: Result) -> object:
    """Archived records are ranked apart from current ones, except on a retired set."""
    return tested_pairs(entry), entry.is_archived and not is_retired(entry.record[DATASET])


def _rankings_on(entries: Sequence[Result], metric: str) -> Iterator[Ranking]:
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


def systems_among(entries: Sequence[Result]) -> list[System]:
    """Seeds are pooled, so that nobody is ranked by their luckiest."""
    settings = {entry: telling_settings(entry.record) for entry in entries}
    systems = grouped(entries, lambda entry: json.dumps([entry.record[MODEL], settings[entry]], sort_keys=True))
    return [
        System({MODEL: _name_among(seeds[0], settings), DATASET: entries[0].record[DATASET]}, seeds)
        for seeds in systems.values()
    ]


def _name_among(entry: Result, everyone: Mapping[Result, dict[str, Any]]) -> str:
    """The model's name, with the settings in which it differs from others of that name."""
    name, own = entry.record[MODEL], everyone[entry]
    namesakes = [settings for other, settings in everyone.items() if other.record[MODEL] == name]
    keys = dict.fromkeys(key for settings in namesakes for key in settings)
    telling = [key for key in keys if any(settings.get(key) != own.get(key) for settings in namesakes)]
    return " ".join([name, *(f"{key.removeprefix('model.')}={own.get(key, 'off')}" for key in telling)])
