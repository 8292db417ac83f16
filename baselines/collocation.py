"""`collocation`: method 2 of Ben Othmane Zribi and Ben Ahmed, by context probability and collocations."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analyser, Analysis
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.exceptions import InputError
from spellbench.model import Training
from spellbench.settings import between, setting, with_default
from spellbench.storage.parts import Part

from .shared.parts import Parts
from .shared.topics.contexts import Context, Cooccurrences
from .shared.topics.detector import Boundary, ContextDetector, ContextSettings, without_diagonal
from .shared.topics.pair_table import PairTable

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


@dataclass
class Workers(Part):
    weights: np.ndarray
    scales: np.ndarray  # for each, its verdicts on the tuning words in order


class CollocationSettings(ContextSettings):
    split_at: Boundary = with_default(ContextSettings, "split_at", "conjunction")
    smoothing: Annotated[float, between(1e-9)] = setting(100.0, "so many pairs draw a word's counts towards chance")


class Collocation(ContextDetector):
    """Two workers judge each word. Each gains weight for every tuning sentence whose error it ranks first."""

    settings: CollocationSettings

    def assemble(self, parts: Parts) -> None:
        patterns = [tuple(line.split()) for line in parts.language.lines("collocations.txt")]
        if not patterns or min(map(len, patterns)) < 2:
            raise InputError(
                f"needs collocation patterns of two or more parts of speech, which language={parts.language.code} "
                "lacks; put a collocations.txt in a folder and give it as language.data"
            )
        parts.analyser.require_tagger("the collocation method")
        super().assemble(parts)
        size = len(self._text.lemmas)
        self._patterns, self._lengths = set(patterns), sorted(set(map(len, patterns)))
        self._pairs = parts.derive("cooccurrences", Cooccurrences, analyser=self._analyser, split_at=self._split_at)
        self._collocations = table = parts.derive(
            "collocations", Collocations, analyser=self._analyser, patterns=patterns
        )
        self._as_first = np.bincount(table.first, table.counts, minlength=size)
        self._as_second = np.bincount(table.second, table.counts, minlength=size)
        self._total = max(1, int(self._text.content_counts.sum()))
        workers = parts.get("workers", Workers, self._rewarded)
        self.weights, self._scales = workers.weights, workers.scales

    def _rewarded(self, training: Training) -> Workers:
        weights, tuning = np.ones(2), training.tuning
        seen = [np.empty((2, 0))]
        for example, analyses in zip(tuning, self._analyser.analyse([e.sentence for e in tuning]), strict=True):
            contexts = list(self.contexts(analyses))
            if not contexts:
                continue
            verdicts = np.hstack([self._verdicts(context, analyses) for context in contexts])
            seen.append(verdicts)
            wrong = np.array([example.is_wrong(at) for context in contexts for at in context.positions])
            # Where a worker's lowest value is shared, it earns its chance of drawing the error among them.
            weights += [wrong[values == values.min()].mean() for values in verdicts]
        training.notes.append("worker weights: probability {:.0f}, collocation {:.0f}".format(*weights))
        return Workers(weights, np.sort(np.hstack(seen), axis=1))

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
        given_word = (together + self.settings.smoothing * prior) / (frequencies[:, None] + self.settings.smoothing)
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
