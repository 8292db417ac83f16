"""Method 2: the probability of a word given its micro-sentence, and its strongest collocation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analyser, Analysis
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.exceptions import InputError
from spellbench.model import Example, Training
from spellbench.storage.parts import Part
from spellbench.validation import check_number

from ..shared.topics.contexts import Context, Cooccurrences
from ..shared.topics.pair_table import PairTable
from .detector import ContextDetector, without_diagonal

Pattern = Sequence[str]


def kulczynski(together: np.ndarray, as_first: np.ndarray, as_second: np.ndarray) -> np.ndarray:
    """Eq. 3, from the count of the pair and the counts of all pairs that each of its lemmas opens or closes."""
    return together / 2 * (1 / np.maximum(as_first, 1) + 1 / np.maximum(as_second, 1))


@dataclass
class Collocations(PairTable, Part):
    """The first and the last lemma of each match of a part-of-speech pattern."""

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, patterns: list[Pattern]) -> Self:
        text = corpus.derive(AnalysedText, analyser=analyser)
        sentence = corpus.derive(EncodedText).sentence_of_token()
        firsts, seconds = [], []
        for pattern in patterns:
            span = len(pattern) - 1
            starts = np.flatnonzero(sentence[:-span] == sentence[span:])
            for offset, pos in enumerate(pattern):
                starts = starts[np.isin(text.parts_of_speech, pos)[text.pos_ids[starts + offset]]]
            starts = starts[text.is_content[starts] & text.is_content[starts + span]]
            firsts.append(text.lemma_ids[starts])
            seconds.append(text.lemma_ids[starts + span])
        return cls.from_pairs(np.concatenate(firsts), np.concatenate(seconds))


class Collocation(ContextDetector):
    """Two workers judge each word. Each gains weight for every tuning sentence whose error it ranks first."""

    def __init__(self, split_at: str = "conjunction", unseen: str = "skip", smoothing: float = 100.0) -> None:
        super().__init__(split_at, unseen)
        check_number("model.smoothing", smoothing, 1e-9)
        self._smoothing = smoothing

    def fit(self, training: Training) -> None:
        patterns = [tuple(line.split()) for line in training.language.lines("collocations.txt")]
        if not patterns or min(map(len, patterns)) < 2:
            raise InputError(
                f"needs collocation patterns of two or more parts of speech, which language={training.language.code} "
                "lacks; put a collocations.txt in a folder and give it as language.data"
            )
        training.analyser.require_tagger("the collocation method")
        super().fit(training)
        corpus, size = training.corpus, len(self._text.lemmas)
        self._patterns, self._lengths = set(patterns), sorted(set(map(len, patterns)))
        self._pairs = corpus.derive(Cooccurrences, analyser=self._analyser, split_at=self._split_at)
        self._collocations = table = corpus.derive(Collocations, analyser=self._analyser, patterns=patterns)
        self._as_first = np.bincount(table.first, table.counts, minlength=size)
        self._as_second = np.bincount(table.second, table.counts, minlength=size)
        self._total = max(1, int(self._text.content_counts.sum()))
        self._reward_workers(training.tuning)
        training.notes.append("worker weights: probability {:.0f}, collocation {:.0f}".format(*self.weights))

    def _reward_workers(self, tuning: Sequence[Example]) -> None:
        self.weights = np.ones(2)
        seen = [np.empty((2, 0))]
        for example, analyses in zip(tuning, self._analyser.analyse([e.sentence for e in tuning]), strict=True):
            contexts = list(self.contexts(analyses))
            if not contexts:
                continue
            verdicts = np.hstack([self._verdicts(context, analyses) for context in contexts])
            seen.append(verdicts)
            wrong = np.array([example.is_wrong(at) for context in contexts for at in context.positions])
            # Where a worker's lowest value is shared, it earns its chance of drawing the error among them.
            self.weights += [wrong[values == values.min()].mean() for values in verdicts]
        self._scales = np.sort(np.hstack(seen), axis=1)

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        # The two verdicts are on different scales, so each becomes its rank among those of the tuning words.
        ranks = np.array(list(map(np.searchsorted, self._scales, self._verdicts(context, analyses))))
        return -(self.weights @ ranks) / (self.weights.sum() * max(1, self._scales.shape[1]))

    def _verdicts(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        return np.array([self._log_probability(context.lemmas), self._strongest_collocation(context, analyses)])

    def _log_probability(self, lemmas: np.ndarray) -> np.ndarray:
        """log p(w | c1..ck). Thresholds span sentences, so p(c1..ck), which the paper drops, is kept."""
        frequencies = self._text.frequencies(lemmas)
        prior = (frequencies + 0.5) / self._total
        together = self._pairs.look_up(lemmas[:, None], lemmas)
        given_word = (together + self._smoothing * prior) / (frequencies[:, None] + self._smoothing)
        return np.log(prior) + without_diagonal(np.log(given_word / prior)).sum(axis=1)

    def _strongest_collocation(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        tags = tuple(analysis.pos for analysis in analyses)
        place = {position: number for number, position in enumerate(context.positions)}
        matches = [
            (place[start], place[start + length - 1])
            for start in context.positions
            for length in self._lengths
            if start + length - 1 in place and tags[start : start + length] in self._patterns
        ]
        strongest = np.zeros(len(place))
        if matches:
            ends = np.array(matches).T
            first, second = context.lemmas[ends]
            strength = kulczynski(
                self._collocations.look_up(first, second), self._as_first[first], self._as_second[second]
            )
            np.maximum.at(strongest, ends.ravel(), np.tile(strength, 2))
        return strongest
