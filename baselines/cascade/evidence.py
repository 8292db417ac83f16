"""What the cascade's cheap models say of the edits that put one word in place of one word."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spellbench.data.encoded import EncodedText
from spellbench.data.lexicon import Lexicon, WordList
from spellbench.data.ragged import run_starts
from spellbench.model import Training

from ..shared.channel.candidates import ContextScorer, Suspects
from ..shared.lattice.arcs import CandidateLattice
from ..shared.topics.association import LemmaAssociation, Surroundings

_TOPIC_SMOOTHING = 100.0


class CheapModels:
    def __init__(self, training: Training, cloze: ContextScorer | None, cooccurrence: bool) -> None:
        self.lexicon, self.cloze = training.lexicon, cloze
        self.text = training.corpus.derive(EncodedText)
        self.corpus_ids = self.lexicon.ids_in(self.text.index, -1)
        self.corpus_words = Lexicon(WordList.from_text(self.text, min_count=3), training.language)
        self.topics = LemmaAssociation(training.corpus, training.analyser, _TOPIC_SMOOTHING) if cooccurrence else None

    def word_edits(self, lattice: CandidateLattice) -> "WordEdits":
        graph, index = lattice.graph, self.lexicon.index
        words = np.array([index.get(forms[0], -1) if len(forms) == 1 else -1 for forms, _ in lattice.candidates])
        arcs = np.flatnonzero(lattice.changes & (words >= 0) & (graph.end - graph.start == 1))
        places = np.column_stack([graph.sentence[arcs], graph.start[arcs]])
        firsts = run_starts(places)
        candidates = np.split(words[arcs], firsts)[1:]
        suspects = Suspects.of_candidates(lattice.sentences, self.lexicon, places[firsts].tolist(), candidates)
        return WordEdits(self, arcs, suspects)


@dataclass
class WordEdits:
    """Each property has an item for each of `arcs`, and is worked out only if a feature asks for it."""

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
        """How many corpus words the intended one could have been mistyped as."""
        near = self.models.corpus_words.neighbours([self.models.lexicon.forms[word] for word in self.suspects.words])
        return np.array(list(map(len, near)))

    @cached_property
    def cloze_gains(self) -> np.ndarray:
        assert self.models.cloze is not None
        return self.models.cloze.gains(self.suspects)

    @property
    def topic_gains(self) -> np.ndarray:
        assert self.models.topics is not None
        around, suspect = Surroundings(self.suspects, self.models.text), self.suspects.suspect_of_candidate
        intended, typed = (self.models.topics.mean_pmi(around, suspect, ids) for ids in (self._intended, self._typed))
        return intended - typed
