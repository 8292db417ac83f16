"""The benchmark's question: n-grams, co-occurrence or a masked LM? The records of one test split answer it."""

from collections.abc import Collection, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from ..evaluation.signature import CUT_DOWN, NO_TEXT, Signature
from ..evaluation.statistics import SIGNIFICANCE, p_value
from ..reporting.figures import figure
from ..reporting.tables import grouped
from .entries import Entry
from .ranking import mean_counts, row_of, systems_among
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


class Contender(NamedTuple):
    row: dict[str, Any]  # as in a ranking
    signature: Signature
    unequal: list[str]  # what it does not share with the first contender, such as its lexicon


class Comparison(NamedTuple):
    facts: SetFacts
    contenders: dict[str, Contender]  # by family; one with no record is absent
    apart: set[frozenset[str]]  # the pairs of families that differ significantly

    def f1(self, family: str) -> float:
        return figure(self.contenders[family].row, METRIC) or 0

    def in_order(self, families: Collection[str] = FAMILIES) -> list[str]:
        return sorted((family for family in self.contenders if family in families), key=self.f1, reverse=True)

    def leaders(self, families: Collection[str] = FAMILIES) -> list[str]:
        """The best, and those that it does not beat significantly. Only one that is alone here has won."""
        best, *others = self.in_order(families)
        return [best, *(other for other in others if frozenset({best, other}) not in self.apart)]


class Answer(NamedTuple):
    main: list[Comparison]
    others: list[Comparison]


def answer_from(entries: Sequence[Entry], with_others: bool = True) -> Answer:
    """On a board that has none of the main sets, the others take their place."""
    systems = {name for names in FAMILIES.values() for name in names}
    entered = (e for e in entries if e.record["model"] in systems and METRIC in e.metrics and not e.is_archived)
    by_set = grouped(entered, lambda entry: entry.record["dataset"])
    main = [_comparison(by_set.pop(name)) for name in MAIN_SETS if name in by_set]
    others = [_comparison(of_set) for of_set in by_set.values() if with_others or not main]
    others.sort(key=lambda comparison: (comparison.facts.language != "English", comparison.facts.language))
    return Answer(main, others) if main else Answer(others, [])


def _comparison(entries: Sequence[Entry]) -> Comparison:
    """Of a set that was run with several test splits, the whole one that the most families have."""
    splits = [_players(alike) for alike in grouped(entries, lambda entry: entry.test_pairs).values()]
    players = min(splits, key=lambda split: (_first(split).signature.set.startswith(CUT_DOWN), -len(split)))
    contenders = {
        family: Contender(row_of(seeds, seeds, METRIC), seeds[0].signature, _unequal(seeds[0], _first(players)))
        for family, seeds in players.items()
    }
    apart = {
        frozenset(pair)
        for pair in combinations(players, 2)
        if p_value(mean_counts(players[pair[0]]), mean_counts(players[pair[1]]), METRIC) < SIGNIFICANCE
    }
    return Comparison(facts_of(_first(players)), contenders, apart)


def _players(entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """By family, the seeds of one system. Of its variants, that on the most equal terms, and then the plainest."""
    players: dict[str, list[Entry]] = {}
    alike = grouped(entries, lambda entry: entry.signature).values()
    systems = [seeds for of_signature in alike for seeds in systems_among(of_signature)]

    def preference(seeds: Sequence[Entry]) -> tuple[int, int]:
        unequal = _unequal(seeds[0], _first(players)) if players else []
        return len(unequal), (seeds[0].record["command"] or "").count("=")

    for family, names in FAMILIES.items():
        variants = ([seeds for seeds in systems if seeds[0].record["model"] == name] for name in names)
        if found := next(filter(None, variants), None):
            players[family] = min(found, key=preference)
    return players


def _first(players: dict[str, list[Entry]]) -> Entry:
    return next(iter(players.values()))[0]


def _unequal(entry: Entry, other: Entry) -> list[str]:
    lexicons = [{key: value for key, value in e.settings.items() if key.startswith("lexicon.")} for e in (entry, other)]
    differs = {
        "lexicon": lexicons[0] != lexicons[1],
        "training text": entry.signature.train not in (other.signature.train, NO_TEXT),
        "tuning split": entry.signature.set != other.signature.set,
    }
    return [what for what, is_different in differs.items() if is_different]
