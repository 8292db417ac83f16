"""What the cascade's cheap models say of each arc, beside the reranker's own features."""

import numpy as np

from spellbench.analysis.analysed import AnalysedText
from spellbench.data.encoded import EncodedText
from spellbench.data.lexicon import Lexicon, WordList
from spellbench.data.ragged import expand, offsets_of
from spellbench.model import Training

from ..shared.channel.candidates import ContextScorer, Slots
from ..shared.lattice.arcs import Arcs
from ..shared.topics.contexts import Cooccurrences

CONTEXT_FEATURES = [
    "cloze",
    "cloze-non-word",
    "cloze-unseen",
    "cooccurrence",
    "variations",
    "length",
    "corpus-frequency",
]
_TOPIC_REACH = 15  # tokens on each side
_TOPIC_SMOOTHING = 100.0
_USUAL_LENGTH = 20


class Evidence:
    def __init__(self, training: Training, cloze: ContextScorer | None, cooccurrence: bool) -> None:
        self._lexicon, self._cloze = training.lexicon, cloze
        self._text = text = training.corpus.derive(EncodedText)
        self._corpus_ids = self._lexicon.ids_in(text.index, -1)
        self._corpus_words = Lexicon(WordList.from_text(text, min_count=3), training.language)
        self._topics = _Topics(training) if cooccurrence else None

    def added_to(self, arcs: Arcs) -> Arcs:
        lattice, lexicon = arcs.lattice, self._lexicon
        features = {name: np.zeros(len(arcs.candidates)) for name in CONTEXT_FEATURES}
        lengths = np.array([max(1, len(sentence.word_positions)) for sentence in arcs.sentences])
        features["length"] = arcs.changes * np.log(lengths / _USUAL_LENGTH)[lattice.sentence]

        # The other models judge one word in place of one word.
        words = np.array([lexicon.index.get(c.forms[0], -1) if len(c.forms) == 1 else -1 for c in arcs.candidates])
        own = np.flatnonzero(arcs.changes & (words >= 0) & (lattice.end - lattice.start == 1))
        if len(own):
            slots = self._slots(arcs, own, words[own])
            is_known = slots.is_known[slots.slot_of_candidate]
            near = self._corpus_words.neighbours([lexicon.forms[word] for word in slots.words])
            features["variations"][own] = is_known * np.log1p([len(others) for others in near])
            typed = np.array([self._text.index.get(form, -1) for form in slots.typed])[slots.slot_of_candidate]
            intended = self._corpus_ids[slots.words]
            log_counts = np.log1p(np.append(self._text.counts, 0))
            features["corpus-frequency"][own] = log_counts[intended] - log_counts[typed]
            if self._cloze:
                # A word that the corpus lacks is known to the network by its affixes alone, which says less.
                gains, both_seen = self._cloze.gains(slots), (typed >= 0) & (intended >= 0)
                features["cloze"][own] = gains * (is_known & both_seen)
                features["cloze-unseen"][own] = gains * (is_known & ~both_seen)
                features["cloze-non-word"][own] = gains * ~is_known
            if self._topics:
                features["cooccurrence"][own] = self._topics.gains(slots, typed, intended)
        return arcs._replace(features=np.column_stack([arcs.features, *features.values()]))

    def _slots(self, arcs: Arcs, own: np.ndarray, words: np.ndarray) -> Slots:
        sentence, start = arcs.lattice.sentence[own], arcs.lattice.start[own]
        firsts = np.unique(sentence << 32 | start, return_index=True)[1]
        places = list(zip(sentence[firsts].tolist(), start[firsts].tolist(), strict=True))
        return Slots.of_candidates(arcs.sentences, self._lexicon, places, np.split(words, firsts[1:]))


class _Topics:
    """The mean pointwise mutual information of a content word with the content words around it."""

    def __init__(self, training: Training) -> None:
        corpus, analyser = training.corpus, training.analyser
        self._index = corpus.derive(EncodedText).index
        text = corpus.derive(AnalysedText, analyser=analyser)
        self._pairs = corpus.derive(Cooccurrences, analyser=analyser, split_at="sentence")
        self._in_pairs = np.bincount(self._pairs.first, self._pairs.counts, minlength=len(text.lemmas)) + 0.5
        typical = text.typical_token
        # The extra last item is the lemma of a form with the id -1.
        self._lemmas = np.append(np.where(text.is_content[typical], text.lemma_ids[typical], -1), -1)

    def gains(self, slots: Slots, typed: np.ndarray, intended: np.ndarray) -> np.ndarray:
        lemmas = self._lemmas[[self._index.get(form, -1) for sentence in slots.sentences for form in sentence.forms]]
        offsets = offsets_of([len(sentence.forms) for sentence in slots.sentences])
        sentence = slots.sentence[slots.slot_of_candidate]
        place = offsets[sentence] + slots.position[slots.slot_of_candidate]
        first = np.maximum(place - _TOPIC_REACH, offsets[sentence])
        owner, near = expand(first, np.minimum(place + _TOPIC_REACH + 1, offsets[sentence + 1]) - first)
        is_context = (near != place[owner]) & (lemmas[near] >= 0)
        owner, context = owner[is_context], lemmas[near[is_context]]
        chance = self._in_pairs[context] / self._in_pairs.sum()

        def association(words: np.ndarray) -> np.ndarray:
            lemma = self._lemmas[words][owner]
            together = self._pairs.look_up(lemma, context) + _TOPIC_SMOOTHING * chance
            pmi = np.log(together / (self._in_pairs[lemma] + _TOPIC_SMOOTHING) / chance) * (lemma >= 0)
            return np.bincount(owner, pmi, len(words)) / np.bincount(owner, minlength=len(words)).clip(min=1)

        return association(intended) - association(typed)
