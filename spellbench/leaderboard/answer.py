"""The benchmark's question: n-grams, co-occurrence or a masked LM? The records of one test split answer it."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..evaluation.signature import CUT_DOWN
from ..results.overrides import grouped
from ..results.result import Result
from ..results.standings import Standings
from ..results.systems import System
from ..results.terms import READING, WEIGHTS, unequal_terms
from .ranking import systems_among, tested_pairs
from .sets import SetFacts, facts_of

METRIC = "correction.f1"
# They share their candidates and their error model. A family is played by the first of its systems that has a record,
# and not by the best, as that would be a choice made on the test split.
FAMILIES = {
    "n-grams": ["trigram-wide"],
    "co-occurrence": ["cooccurrence-channel"],
    "masked LM": ["mlm-distilroberta", "mlm-xlm-r"],
}
# For each language, its largest set of people's real-word errors, if it has one, and its generated semantic errors.
MAIN_SETS = [
    *("en-docs-realword", "spellbench-v2-en-semantic", "de-zesch", "de-semantic"),
    *(f"spellbench-v2-{code}-semantic" for code in ("ru", "sr", "ar", "ko")),
]


class Comparison(NamedTuple):
    facts: SetFacts
    players: dict[str, System]  # by family; one with no record is absent

    def standings(self, families: Collection[str] = FAMILIES) -> Standings:
        return Standings((system for family, system in self.players.items() if family in families), METRIC)

    def family_of(self, system: System) -> str:
        return next(family for family, player in self.players.items() if player is system)

    def unequal(self, family: str) -> list[str]:
        """What its system does not share with the first one, such as its lexicon."""
        return _unequal(self.players[family], self.players)


class Answer(NamedTuple):
    main: list[Comparison]
    others: list[Comparison]


def answer_from(entries: Sequence[Result], with_others: bool = True) -> Answer:
    """On a board that has none of the main sets, the others take their place."""
    systems = {name for names in FAMILIES.values() for name in names}
    entered = (e for e in entries if e.record["model"] in systems and METRIC in e.metrics and not e.is_archived)
    by_set = grouped(entered, lambda entry: entry.record["dataset"])
    main = [_comparison(by_set.pop(name)) for name in MAIN_SETS if name in by_set]
    others = [_comparison(of_set) for of_set in by_set.values() if with_others or not main]
    others.sort(key=lambda comparison: (comparison.facts.language != "English", comparison.facts.language))
    return Answer(main, others) if main else Answer(others, [])


def _comparison(entries: Sequence[Result]) -> Comparison:
    """Of a set that was run with several test splits, the whole one that the most families have."""
    splits = [_players(alike) for alike in grouped(entries, tested_pairs).values()]
    players = min(splits, key=lambda split: (_first(split).signature.set.startswith(CUT_DOWN), -len(split)))
    return Comparison(facts_of(_first(players)), players)


def _players(entries: Sequence[Result]) -> dict[str, System]:
    """By family. Of a system's variants, the one on the most equal terms plays, and of those the plainest."""
    players: dict[str, System] = {}
    alike = grouped(entries, lambda entry: entry.signature).values()
    systems = [system for of_signature in alike for system in systems_among(of_signature)]

    def preference(system: System) -> tuple[int, int]:
        return len(_unequal(system, players)) if players else 0, (system.record["command"] or "").count("=")

    for family, names in FAMILIES.items():
        variants = ([system for system in systems if system.record["model"] == name] for name in names)
        if found := next(filter(None, variants), None):
            players[family] = min(found, key=preference)
    return players


def _first(players: dict[str, System]) -> Result:
    return next(iter(players.values())).results[0]


def _unequal(system: System, players: dict[str, System]) -> list[str]:
    """That a masked LM is pretrained, and may read no other text, is part of the question."""
    return list(unequal_terms([_first(players), system.results[0]], without=(READING, WEIGHTS)))
