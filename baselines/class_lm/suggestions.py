"""Corrections: near words of the right class, ranked by the probability of the sentence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from spellbench.analysis.analyser import Analyser, Analysis
from spellbench.data.corpus import Corpus
from spellbench.languages.keyboard import Keyboard
from spellbench.storage.parts import Part

from ..shared.ngram.model import UNKNOWN, NgramModel
from ..shared.parts import Parts
from ..shared.topics.latent_space import LatentSpace

_LIKELY_SLIP = 0.6  # the cost of a neighbouring key or a swap, where any other edit costs 1


def typing_distance(typed: str, intended: str, keyboard: Keyboard) -> float:
    rows = [[float(j) for j in range(len(intended) + 1)]]
    for i, letter in enumerate(typed, 1):
        row = [float(i)]
        for j, other in enumerate(intended, 1):
            substitution = 0 if letter == other else _LIKELY_SLIP if keyboard.adjacent(letter, other) else 1
            cost = min(rows[-1][j - 1] + substitution, rows[-1][j] + 1, row[-1] + 1)
            if i > 1 and j > 1 and letter == intended[j - 2] and other == typed[i - 2]:
                cost = min(cost, rows[-2][j - 2] + _LIKELY_SLIP)
            row.append(cost)
        rows.append(row)
    return rows[-1][-1]


@dataclass
class SemanticClusters(Part):
    """k-means over the directions of LSA vectors."""

    cluster_of_lemma: np.ndarray

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, clusters: int) -> Self:
        from sklearn.cluster import MiniBatchKMeans
        from sklearn.preprocessing import normalize

        vectors = corpus.derive(LatentSpace, analyser=analyser, split_at="sentence", dimensions=50).matrix
        means = MiniBatchKMeans(min(clusters, len(vectors)), random_state=0, n_init=1)
        return cls(means.fit_predict(normalize(vectors)))


class Suggester:
    def __init__(self, parts: Parts, words: NgramModel, shortlist: int, clusters: int | None) -> None:
        self._lexicon, self._words, self._shortlist = parts.lexicon, words, shortlist
        self._ids = self._lexicon.ids_in(words.index, UNKNOWN)
        self._text = text = parts.lemmas
        forms = self._lexicon.ids_in(parts.vocabulary.index, -1)
        self._lemmas = np.where(forms >= 0, text.usual_lemma[forms], -1)
        seen, tags = np.flatnonzero(forms >= 0), text.usual_tag[forms]
        self._classes = {tag: seen[tags[seen] == number] for number, tag in enumerate(text.tags)}
        self._letters = np.array(self._lexicon.letters, dtype=object)
        self._clusters = None
        if clusters:
            found = parts.derive("clusters", SemanticClusters, analyser=parts.analyser, clusters=clusters)
            self._clusters = found.cluster_of_lemma

    def suggest(self, forms: list[str], analyses: Sequence[Analysis], place: int, kind: str) -> tuple[str, ...]:
        """Only a semantic error has the class of the word that was meant."""
        lexicon = self._lexicon
        typed = lexicon.language.writing.to_letters(forms[place])
        if kind == "semantic":
            pool = self._classes.get(analyses[place].tag, np.empty(0, np.int64))
            pool = self._on_topic(pool, [*analyses[:place], *analyses[place + 1 :]])
        else:
            [pool] = lexicon.neighbours([forms[place]], distance=2)
        roughly = process.extract(typed, self._letters[pool].tolist(), scorer=OSA.distance, limit=2 * self._shortlist)
        keyboard = lexicon.language.keyboard
        distances = {pool[at]: typing_distance(typed, letters, keyboard) for letters, far, at in roughly if far}
        # Words more than a whole edit behind the nearest would win on frequency alone.
        limit = min(distances.values(), default=0) + 1
        near = sorted((word for word in distances if distances[word] < limit), key=distances.__getitem__)
        shortlist = np.array(near[: self._shortlist], dtype=np.int64)
        windows = self._words.windows([forms], np.zeros_like(shortlist), np.full_like(shortlist, place))
        probabilities = self._words.score_windows(windows, self._ids[shortlist])
        return lexicon.spell(shortlist[np.argsort(-probabilities, kind="stable")])

    def _on_topic(self, pool: np.ndarray, others: Sequence[Analysis]) -> np.ndarray:
        """The semantic filter: the words that share a cluster with another content word, if any do."""
        if self._clusters is None:
            return pool
        around = self._text.content_ids(analysis.lemma for analysis in others if analysis.is_content)
        fitting = pool[np.isin(self._clusters[self._lemmas[pool]], self._clusters[around[around >= 0]])]
        return fitting if len(fitting) else pool
