"""How strongly a word goes with the words around it: smoothed pointwise mutual information (PMI)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from spellbench.analysis.analyser import Analyser
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.data.ragged import expand, offsets_of
from spellbench.data.suspects import Suspects
from spellbench.data.vocabulary import Vocabulary
from spellbench.storage.parts import Part

from ..parts import Parts
from .contexts import Cooccurrences, context_stream
from .pair_table import PairTable

NEAR = 2  # content words on each side
_SENTENCE_REACH = 15  # tokens on each side


@dataclass
class NearLemmas(PairTable, Part):
    """How often two content lemmas are at most `NEAR` content words apart in a sentence, in either order."""

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser) -> Self:
        lemmas, sentence = context_stream(corpus, analyser, "sentence")
        pairs = [_at_distance(lemmas, sentence, distance) for distance in range(1, NEAR + 1)]
        first, second = (np.concatenate(side) for side in zip(*pairs, strict=True))
        return cls.from_pairs(np.append(first, second), np.append(second, first))


@dataclass
class FormsAtDistance(PairTable, Part):
    """How often the second form stands so many tokens after the first."""

    @classmethod
    def build(cls, corpus: Corpus, distance: int) -> Self:
        text = corpus.derive(EncodedText)
        return cls.from_pairs(*_at_distance(text.ids, text.sentence_of_token(), distance))


def _at_distance(ids: np.ndarray, sentence: np.ndarray, distance: int) -> tuple[np.ndarray, np.ndarray]:
    together = sentence[:-distance] == sentence[distance:]
    return ids[:-distance][together], ids[distance:][together]


class Association:
    """PMI from a table of pairs. A rare word's counts are drawn towards chance, as if it had `smoothing` more pairs."""

    def __init__(self, pairs: PairTable, size: int, smoothing: float, word_is_first: bool = True) -> None:
        self._pairs, self._smoothing, self._word_is_first = pairs, smoothing, word_is_first
        totals = [np.bincount(side, pairs.counts, minlength=size) + 0.5 for side in (pairs.first, pairs.second)]
        self._of_word, of_context = totals if word_is_first else totals[::-1]
        self._chances = of_context / of_context.sum()

    def pmi(self, words: np.ndarray, contexts: np.ndarray) -> np.ndarray:
        """0 where either id is -1."""
        pair = (words, contexts) if self._word_is_first else (contexts, words)
        chance = self._chances[contexts]
        together = self._pairs.look_up(*pair) + self._smoothing * chance
        return np.log(together / (self._of_word[words] + self._smoothing) / chance) * ((words >= 0) & (contexts >= 0))


class Surroundings:
    """The tokens of a batch in a row, as ids of the corpus's forms, and where each suspect is among them."""

    def __init__(self, suspects: Suspects, text: Vocabulary) -> None:
        forms = (form for sentence in suspects.sentences for form in sentence.forms)
        self.forms = np.array([text.index.get(form, -1) for form in forms], dtype=np.int64)
        offsets = offsets_of([len(sentence.forms) for sentence in suspects.sentences])
        self.start, self.end = offsets[suspects.sentence], offsets[suspects.sentence + 1]  # of each one's sentence
        self.place = self.start + suspects.position

    def form_at(self, offset: int) -> np.ndarray:
        """So many tokens from each suspect, or -1 outside its sentence."""
        places = self.place + offset
        return np.where((self.start <= places) & (places < self.end), self.forms.take(places, mode="clip"), -1)


class LemmaAssociation:
    """The PMI of a content word's lemma with the content lemmas around it: in its sentence, or only `NEAR` it."""

    def __init__(self, parts: Parts, smoothing: float, only_near: bool = False) -> None:
        text, self._only_near = parts.lemmas, only_near
        pairs: PairTable
        if only_near:
            pairs = parts.derive("near-lemmas", NearLemmas, analyser=parts.analyser)
        else:
            pairs = parts.derive("cooccurrences", Cooccurrences, analyser=parts.analyser, split_at="sentence")
        self._association = Association(pairs, len(text.lemmas), smoothing)
        # By form. The extra last item is the lemma of a form with the id -1.
        self._lemmas = np.append(np.where(text.is_usually_content, text.usual_lemma, -1), -1)

    def mean_pmi(self, around: Surroundings, suspect: np.ndarray, forms: np.ndarray) -> np.ndarray:
        """Of each form, were it in the place of its suspect. 0 for one that is no content word."""
        lemmas, context_lemmas = self._lemmas[forms], self._lemmas[around.forms]
        content = np.flatnonzero(context_lemmas >= 0)
        place, start, end = around.place[suspect], around.start[suspect], around.end[suspect]
        if not self._only_near:
            start, end = np.maximum(start, place - _SENTENCE_REACH), np.minimum(end, place + _SENTENCE_REACH + 1)
        first, last = np.searchsorted(content, start), np.searchsorted(content, end)
        if self._only_near:
            first = np.maximum(first, np.searchsorted(content, place) - NEAR)
            last = np.minimum(last, np.searchsorted(content, place, side="right") + NEAR)
        owner, others = expand(first, (last - first) * (lemmas >= 0))
        is_context = content[others] != place[owner]
        owner, contexts = owner[is_context], context_lemmas[content[others[is_context]]]
        totals = np.bincount(owner, self._association.pmi(lemmas[owner], contexts), len(forms))
        return np.asarray(totals / np.bincount(owner, minlength=len(forms)).clip(min=1))
