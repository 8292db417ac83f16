"""`confusion-set`: Golding's Bayesian hybrid of context words and collocations."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple, Self

import numpy as np

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analyser
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.model import Finding, Training
from spellbench.settings import Count, CountOrZero, File, Settings, Text, setting
from spellbench.storage.parts import Part
from spellbench.text.files import read_word_sets
from spellbench.text.sentences import Sentence

from .shared.channel.channels import mistyped_words
from .shared.parts import Assembled, Parts

# A collocation is one or two adjacent places, each holding a word or a part of speech.
_COLLOCATIONS = [
    tuple(zip(offsets, is_tag, strict=True))
    for offsets in [(-1,), (1,), (-2, -1), (-1, 1), (1, 2)]
    for is_tag in product((False, True), repeat=len(offsets))
]
_CONTEXT_WORD = len(_COLLOCATIONS)
_BITS = 28  # a feature is its template, then two elements of this many bits
_MOST_EXAMPLES = 20_000  # of one word: a frequent one is well described by a sample
_OUTSIDE, _UNSEEN = 0, 1  # element ids; those of the training text follow


class _Stream(NamedTuple):
    """Element ids of sentences in a row, with `_OUTSIDE` around each."""

    words: np.ndarray
    tags: np.ndarray
    places: np.ndarray  # where each token lies

    @classmethod
    def of(cls, words: np.ndarray, tags: np.ndarray, offsets: np.ndarray, reach: int) -> Self:
        places = np.arange(len(words)) + reach * np.repeat(np.arange(1, len(offsets)), np.diff(offsets))
        padded = np.full((2, len(words) + reach * len(offsets)), _OUTSIDE, np.int32)
        padded[0, places], padded[1, places] = words + 2, tags + 2
        return cls(padded[0], padded[1], places)

    def features(self, tokens: np.ndarray, window: int) -> np.ndarray:
        """A row for each token: its collocations, then its context words. A repeat, or no word, is -1."""
        places, columns = self.places[tokens], []
        for template, elements in enumerate(_COLLOCATIONS):
            ids = [(self.tags if is_tag else self.words)[places + offset] for offset, is_tag in elements]
            ids = [column.astype(np.int64) for column in ids]
            columns.append((template << _BITS | ids[0]) << _BITS | ids[-1])
        near = self.words[places[:, None] + np.array([*range(-window, 0), *range(1, window + 1)])].astype(np.int64)
        near.sort(axis=1)
        is_new = np.diff(near, axis=1, prepend=_OUTSIDE) > 0
        return np.column_stack([*columns, np.where(is_new, _CONTEXT_WORD << 2 * _BITS | near, -1)])


@dataclass
class FeatureCounts(Part):
    """For each of `words`: its sorted features, in how many of its examples each occurs, and their number."""

    features: list[np.ndarray]
    counts: list[np.ndarray]
    examples: list[int]

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, words: list[str], window: int) -> Self:
        text, analysed = corpus.derive(EncodedText), corpus.derive(AnalysedText, analyser=analyser)
        stream = _Stream.of(text.ids, analysed.pos_ids, text.offsets, max(2, window))
        by_form = np.split(np.argsort(text.ids, kind="stable"), np.cumsum(text.counts)[:-1])
        found = cls([], [], [])
        for word in words:
            tokens = by_form[text.index[word]]
            tokens = tokens[:: -(-len(tokens) // _MOST_EXAMPLES)]
            features = stream.features(tokens, window)
            features, counts = np.unique(features[features >= 0], return_counts=True)
            found.features.append(features)
            found.counts.append(counts.astype(np.int32))
            found.examples.append(len(tokens))
        return found


class _Classifier:
    """Of one confusion set."""

    def __init__(self, members: list[int], counts: FeatureCounts, priors: np.ndarray, min_count: int) -> None:
        from scipy.stats import chi2

        features = np.unique(np.concatenate([counts.features[member] for member in members]))
        seen = np.zeros((len(features), len(members)))
        for column, member in enumerate(members):
            seen[np.searchsorted(features, counts.features[member]), column] = counts.counts[member]
        examples = np.array([counts.examples[member] for member in members])
        present = seen.sum(axis=1, keepdims=True)
        enough = (np.minimum(present, examples.sum() - present) >= min_count)[:, 0]
        features, seen, rate = features[enough], seen[enough], present[enough] / examples.sum()
        chi_square = ((seen - rate * examples) ** 2 / (examples * rate * (1 - rate))).sum(axis=1)
        telling = chi_square > chi2.ppf(0.95, len(members) - 1)

        likelihood = ((seen + rate) / (examples + 1))[telling]
        posterior = likelihood * priors
        strength = posterior.max(axis=1) / posterior.sum(axis=1)
        self._evidence = dict(
            zip(features[telling].tolist(), zip(strength.tolist(), np.log(likelihood), strict=True), strict=True)
        )
        self._log_priors = np.log(priors)

    def log_posteriors(self, features: list[int]) -> np.ndarray:
        """Up to a constant. The strongest evidence goes first, and what overlaps it is passed over."""
        total = self._log_priors.copy()
        places: set[int] = set()
        words: set[int] = set()
        known = (feature for feature in features if feature in self._evidence)
        for feature in sorted(known, key=lambda feature: -self._evidence[feature][0]):
            used_places, used_words = _footprint(feature)
            if places.isdisjoint(used_places) and words.isdisjoint(used_words):
                total += self._evidence[feature][1]
                places.update(used_places)
                words.update(used_words)
        return total


def _footprint(feature: int) -> tuple[list[int], list[int]]:
    template, ids = feature >> 2 * _BITS, divmod(feature % (1 << 2 * _BITS), 1 << _BITS)
    if template == _CONTEXT_WORD:
        return [], [ids[1]]
    elements = _COLLOCATIONS[template]
    return [offset for offset, _ in elements], [i for i, (_, is_tag) in zip(ids, elements, strict=False) if not is_tag]


class ConfusionSetSettings(Settings):
    sets: File | None = setting(None, "a set on each line; null derives them")
    encoding: Text | None = setting(None, "of that file")
    frequent_pairs: CountOrZero = setting(500, "how many pairs of frequent words, one edit apart, are derived")
    window: Count = setting(3, "context words on each side")
    min_count: Count = setting(10, "how often a feature must occur, and fail to occur")


class ConfusionSet(Assembled):
    """A finding's score is the log odds of another member of the set against the typed word."""

    settings: ConfusionSetSettings

    def set_up(self) -> None:
        file = self.settings.sets
        self._listed = None if file is None else read_word_sets(file, self.settings.encoding)

    def assemble(self, parts: Parts) -> None:
        self._analyser, self._text, settings = parts.analyser, parts.vocabulary, self.settings
        self._tag_ids = {tag: number for number, tag in enumerate(parts.lemmas.parts_of_speech)}
        sets = parts.value("sets", self._usable_sets)
        words = sorted({word for members in sets for word in members})
        number = {word: at for at, word in enumerate(words)}
        counts = parts.derive("features", FeatureCounts, analyser=self._analyser, words=words, window=settings.window)
        self._sets_of: dict[str, list[tuple[list[str], _Classifier]]] = defaultdict(list)
        for members in sets:
            priors = np.array([self._text.count(word) for word in members])
            classifier = _Classifier([number[word] for word in members], counts, priors, settings.min_count)
            for word in members:
                self._sets_of[word].append((members, classifier))

    def _usable_sets(self, training: Training) -> list[tuple[str, ...]]:
        if self._listed is not None:
            training.uses_word_list("a file of confusion sets")
        wanted = self._derived_sets(training) if self._listed is None else self._listed
        usable = {
            tuple(sorted(set(map(training.language.normalise, words)) & self._text.index.keys())) for words in wanted
        }
        sets = sorted(words for words in usable if len(words) > 1)
        training.notes.append(f"{len(sets)} confusion sets whose words the corpus has")
        return sets

    def _derived_sets(self, training: Training) -> list[Sequence[str]]:
        """The words confused in the tuning pairs, and the most frequent words that are one edit apart."""
        lexicon = training.lexicon
        frequent = np.argsort(-lexicon.frequencies, kind="stable")[:5000].tolist()
        near = lexicon.neighbours([lexicon.forms[word] for word in frequent])
        rank = {word: place for place, word in enumerate(frequent) if len(lexicon.letters[word]) > 1}
        pairs = [
            (lexicon.forms[word], lexicon.forms[other])
            for word, others in zip(frequent, near, strict=True)
            for other in others.tolist()
            if rank.get(other, math.inf) < rank.get(word, 0)
        ]
        confused = (pair for pair in mistyped_words(training.tuning, lexicon) if all(w in lexicon for w in pair))
        return [*pairs[: self.settings.frequent_pairs], *confused]

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        text, unseen = self._text, _UNSEEN - 2
        words = [text.index.get(form, unseen) for sentence in sentences for form in sentence.forms]
        tags = [self._tag_ids.get(a.pos, unseen) for row in self._analyser.analyse(sentences) for a in row]
        offsets = np.cumsum([0, *(len(sentence.forms) for sentence in sentences)])
        stream = _Stream.of(
            np.array(words, dtype=int), np.array(tags, dtype=int), offsets, max(2, self.settings.window)
        )
        places = [
            (row, at) for row, s in enumerate(sentences) for at in s.word_positions if s.forms[at] in self._sets_of
        ]
        rows = stream.features(np.array([offsets[row] + at for row, at in places], dtype=int), self.settings.window)

        findings: list[list[Finding]] = [[] for _ in sentences]
        for (row, at), features in zip(places, rows.tolist(), strict=True):
            typed, odds = sentences[row].forms[at], dict[str, float]()
            for members, classifier in self._sets_of[typed]:
                scores = classifier.log_posteriors(features)
                odds |= dict(zip(members, (scores - scores[members.index(typed)]).tolist(), strict=True))
            if better := sorted((word for word in odds if odds[word] > 0), key=lambda word: -odds[word]):
                suggestions = [text.spellings[text.index[word]] for word in better]
                findings[row].append(Finding.at(sentences[row], at, odds[better[0]], suggestions, "real-word"))
        return findings
