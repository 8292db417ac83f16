"""What the cascade's cheap models say of the edits of a lattice."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spellbench.data.ragged import run_starts
from spellbench.data.suspects import Suspects

from ..shared.channel.regression import EditRegression, Scores
from ..shared.channel.web_bigrams import WebBigrams
from ..shared.lattice.arcs import CandidateLattice
from ..shared.lattice.features import N_GRAM
from ..shared.parts import Parts
from .rough_reading import RoughReader, Seen

_TOPIC_SMOOTHING = 100.0
_USUAL_LENGTH = 20  # words


class CheapModels:
    def __init__(
        self,
        parts: Parts,
        regression: EditRegression,
        cooccurrence: bool,
        rough_reader: RoughReader | None,
        web: WebBigrams | None,
    ) -> None:
        self.web = web
        self.lexicon, self.regression, self.rough_reader = parts.lexicon, regression, rough_reader
        self.text = parts.vocabulary
        self.corpus_ids = self.lexicon.ids_in(self.text.index, -1)
        self.topics = None
        if cooccurrence:  # importing scipy takes a tenth of the time in which `check` starts
            from ..shared.topics.association import LemmaAssociation

            self.topics = LemmaAssociation(parts, _TOPIC_SMOOTHING)

    def word_edits(self, lattice: CandidateLattice) -> "WordEdits":
        graph, index = lattice.graph, self.lexicon.index
        arcs = np.flatnonzero(lattice.changes & (graph.end - graph.start == 1))
        written = (lattice.candidates[arc].forms for arc in arcs.tolist())
        words = np.array([index.get(forms[0], -1) if len(forms) == 1 else -1 for forms in written], dtype=np.int64)
        arcs, words = arcs[words >= 0], words[words >= 0]
        places = np.column_stack([graph.sentence[arcs], graph.start[arcs]])
        firsts = run_starts(places)
        candidates = np.split(words, firsts)[1:]
        suspects = Suspects.of_candidates(lattice.sentences, self.lexicon, places[firsts].tolist(), candidates)
        return WordEdits(self, arcs, suspects)


@dataclass
class Arcs:
    """Each property has an item for each arc of the lattice."""

    models: CheapModels
    lattice: CandidateLattice

    @property
    def log_sentence_lengths(self) -> np.ndarray:
        lengths = np.array([max(1, len(sentence.word_positions)) for sentence in self.lattice.sentences])
        return np.asarray(np.log(lengths / _USUAL_LENGTH)[self.lattice.graph.sentence])

    @property
    def web_gains_of_spacing(self) -> np.ndarray:
        """Of the edits that change the number of words. The regression has weighed the others."""
        assert self.models.web is not None
        lattice, graph = self.lattice, self.lattice.graph
        gains = np.zeros(len(lattice.candidates))
        for arc in np.flatnonzero(lattice.features.column("words") != graph.end - graph.start).tolist():
            if lattice.changes[arc]:
                forms, written = lattice.sentences[graph.sentence[arc]].forms, lattice.candidates[arc].forms
                gains[arc] = self.models.web.gain_of(forms, graph.start[arc], graph.end[arc], written)
        return gains


@dataclass
class WordEdits:
    """The edits that put one word in the place of one word.

    Each property has an item for each of `arcs`, and is worked out only if a feature asks for it.
    """

    models: CheapModels
    arcs: np.ndarray
    suspects: Suspects

    @cached_property
    def is_real_word(self) -> np.ndarray:
        """Whether the typed word is in the lexicon."""
        return self.suspects.is_known[self.suspects.suspect_of_candidate]

    @cached_property
    def _typed(self) -> np.ndarray:
        """Its id in the corpus, or -1."""
        ids = np.array([self.models.text.index.get(form, -1) for form in self.suspects.typed])
        return ids[self.suspects.suspect_of_candidate]

    @cached_property
    def _intended(self) -> np.ndarray:
        return self.models.corpus_ids[self.suspects.words]

    @property
    def both_seen(self) -> np.ndarray:
        return (self._typed >= 0) & (self._intended >= 0)

    @property
    def log_count_gains(self) -> np.ndarray:
        log_counts = np.log1p(np.append(self.models.text.counts, 0))
        return log_counts[self._intended] - log_counts[self._typed]

    @property
    def neighbour_counts(self) -> np.ndarray:
        """How many words the intended one could have been mistyped as."""
        lexicon = self.models.lexicon
        return np.array(list(map(len, lexicon.neighbours([lexicon.forms[word] for word in self.suspects.words]))))

    @cached_property
    def scores(self) -> Scores:
        return self.models.regression.scores(self.suspects)

    @property
    def odds_without_n_grams(self) -> np.ndarray:
        """The regression's log odds, less the n-gram model's part, which the search works out for the whole path."""
        weights = self.models.regression.weights.others
        weight = np.where(self.is_real_word, weights[N_GRAM], weights[f"{N_GRAM}-non-word"])
        return np.asarray(self.scores.log_odds - weight * self.scores.gains[N_GRAM])

    @property
    def lstm_gains(self) -> np.ndarray:
        return self.scores.gains["lstm"]

    @cached_property
    def rough(self) -> Seen:
        assert self.models.rough_reader is not None
        return self.models.rough_reader.seen(self.suspects)

    @property
    def topic_gains(self) -> np.ndarray:
        from ..shared.topics.association import Surroundings

        assert self.models.topics is not None
        around, suspect = Surroundings(self.suspects, self.models.text), self.suspects.suspect_of_candidate
        intended, typed = (self.models.topics.mean_pmi(around, suspect, ids) for ids in (self._intended, self._typed))
        return intended - typed
