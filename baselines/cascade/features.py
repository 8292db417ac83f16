"""Every feature of the cascade, declared once. To add one, give it a name and a function in one of these tables."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from spellbench.exceptions import InputError
from spellbench.validation import check_choice

from ..shared.lattice.features import ARC_FEATURES, N_GRAM, FeatureTable
from .evidence import Arcs, WordEdits
from .rescoring import Readings

Evidence = TypeVar("Evidence")


class Feature(NamedTuple, Generic[Evidence]):
    of: Callable[[Evidence], np.ndarray]
    prior: float = 0.0  # its weight before any is learned. Weights are costs, so a good sign has a negative one.
    needs: str | None = None  # the option of the model without which it is left out


# The lattice brings ARC_FEATURES and N_GRAM, and these of them start with a weight.
_LATTICE_PRIORS = {N_GRAM: 0.5, "splits": 4.0, "merges": 3.0, "corrected-before": -1.0}
# How often each kind of error occurs differs most between sets, so these are held to their prior loosely.
RATES = {
    "changes",
    "real-word-changes",
    "non-word-changes",
    "splits",
    "merges",
    "non-word-splits",
    "further-real-words",
    "rescored",
}

OF_ARCS: dict[str, Feature[Arcs]] = {
    "length": Feature(lambda arcs: arcs.lattice.changes * arcs.log_sentence_lengths),
    "web-spacing": Feature(lambda arcs: arcs.web_gains_of_spacing, -0.2, "web_bigrams"),
}
# A word that the corpus lacks is known to the network by its affixes alone, which says less.
OF_WORD_EDITS: dict[str, Feature[WordEdits]] = {
    "regression": Feature(lambda edits: edits.odds_without_n_grams, -1.0),
    "lstm": Feature(lambda edits: edits.lstm_gains * (edits.is_real_word & edits.both_seen), 0, "neural"),
    "lstm-non-word": Feature(lambda edits: edits.lstm_gains * ~edits.is_real_word, 0, "neural"),
    "lstm-unseen": Feature(lambda edits: edits.lstm_gains * (edits.is_real_word & ~edits.both_seen), 0, "neural"),
    "cooccurrence": Feature(lambda edits: edits.topic_gains, 0, "cooccurrence"),
    "variations": Feature(lambda edits: edits.is_real_word * np.log1p(edits.neighbour_counts)),
    "corpus-frequency": Feature(lambda edits: edits.log_count_gains),
    "rough-score": Feature(lambda edits: edits.rough.gains, -0.2, "own_sites"),
    "surprisal-after": Feature(lambda edits: edits.rough.surprisal_after, -0.1, "own_sites"),
}
OF_HYPOTHESES: dict[str, Feature[FeatureTable]] = {
    "further-real-words": Feature(lambda sums: np.maximum(sums.column("real-word-changes") - 1, 0))
}
OF_READINGS: dict[str, Feature[Readings]] = {
    "rescorer": Feature(lambda read: read.gains * read.is_real_word, -0.4, "rescorer"),
    "rescored": Feature(lambda read: read.was_read * read.is_real_word, 0, "rescorer"),
    "rescorer-non-word": Feature(lambda read: read.gains * ~read.is_real_word, -0.3, "rescorer"),
    "rescored-non-word": Feature(lambda read: read.was_read * ~read.is_real_word, 0, "rescorer"),
    # All corrections of a non-word gain more than counts, and are told apart only by this.
    "rescorer-behind-best": Feature(lambda read: read.behind_best, 0.1, "fast_rescorer"),
    "rescorer-pieces": Feature(lambda read: read.subwords_added, -0.3, "fast_rescorer"),
}

_DECLARED: dict[str, Feature] = {**OF_ARCS, **OF_WORD_EDITS, **OF_HYPOTHESES, **OF_READINGS}
FEATURES = [*ARC_FEATURES, N_GRAM, *_DECLARED]


def chosen_features(listed: Sequence[str] | None, options: dict[str, bool]) -> list[str]:
    """`listed` names those to use, or with a minus before each, those to leave out. None is all of them."""
    for item in listed or ():
        check_choice("feature", item.removeprefix("-"), FEATURES)
    wanted = [item for item in listed or () if not item.startswith("-")] or FEATURES
    chosen = [name for name in FEATURES if name in wanted and f"-{name}" not in (listed or ())]
    chosen = [name for name in chosen if options.get(needed_by(name) or "", True)]
    if not set(chosen) - OF_READINGS.keys() or (listed is not None and not listed):
        raise InputError("model.features leaves no feature to search with")
    return chosen


def needed_by(name: str) -> str | None:
    return _DECLARED[name].needs if name in _DECLARED else None


def prior_of(name: str) -> float:
    return _DECLARED[name].prior if name in _DECLARED else _LATTICE_PRIORS.get(name, 0.0)


def computed(table: dict[str, Feature[Evidence]], used: Sequence[str], evidence: Evidence) -> dict[str, np.ndarray]:
    return {name: feature.of(evidence) for name, feature in table.items() if name in used}
