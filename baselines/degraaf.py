"""`bigram-channel`: de Graaf and Poels, "2ID90 Spell Checker Assignment"."""

import math
from collections.abc import Sequence

import numpy as np

from spellbench.data.encoded import EncodedText
from spellbench.model import Finding, Model, Training
from spellbench.text.sentences import Sentence
from spellbench.text.tokens import Kind
from spellbench.validation import check_choice, check_number

from .shared.channel.candidates import Suspects
from .shared.channel.channels import ConfusionChannel, learn_confusions, read_confusions
from .shared.ngram.estimation import KneserNey
from .shared.ngram.model import END, START, UNKNOWN

_TYPO_WEIGHT = 0.8
_NON_WORD_SCORE = 1000.0  # a non-word is no candidate for itself, so any candidate beats it


class BigramChannel(Model):
    """A finding's score is the log of the best candidate's value over the typed word's."""

    family = "n-gram"

    def __init__(
        self,
        table: str | None = None,
        no_error: float = 0.8,
        unigram_weight: float = 0.3,
        typo_score: str = "outside",
        discount: float = 0.75,
        smoothing: float = 0.5,
        max_errors: int | None = 2,
        threshold: float | None = 0.0,
        encoding: str | None = None,
    ) -> None:
        check_number("model.no_error", no_error, 0.001, 0.999)
        check_number("model.unigram_weight", unigram_weight, 0)
        check_number("model.discount", discount, 0.001, 0.999)
        check_number("model.smoothing", smoothing, 0)
        check_number("model.max_errors", max_errors, 1, whole=True, optional=True)
        check_number("model.threshold", threshold, 0, optional=True)
        self._table = None if table is None else read_confusions(table, encoding)
        self._typo_score = check_choice("model.typo_score", typo_score, ["outside", "inside"])
        self._no_error, self._unigram_weight = no_error, unigram_weight
        self._discount, self._smoothing, self._max_errors = discount, smoothing, max_errors
        self.threshold = threshold

    def fit(self, training: Training) -> None:
        self._lexicon = lexicon = training.lexicon
        self._bigrams = training.corpus.derive(KneserNey, order=2, discount=self._discount)
        self._ids = lexicon.ids_in(self._bigrams.index, UNKNOWN)
        text = training.corpus.derive(EncodedText)
        counts = learn_confusions(training.tuning, lexicon) if self._table is None else self._table
        self._channel = ConfusionChannel(counts, lexicon, int(text.counts[text.is_word].sum()), self._smoothing)

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        suspects = self._suspects(sentences)
        findings: list[dict[int, Finding]] = [{} for _ in sentences]
        if len(suspects):
            values, margins = self._compare(suspects)
            beaten = np.flatnonzero(margins > 0).tolist()
            for suspect, words in zip(beaten, suspects.ranked(beaten, values), strict=True):
                row, position = suspects.sentence[suspect], int(suspects.position[suspect])
                suggestions = self._lexicon.spell(words)
                kind = "real-word" if suspects.is_known[suspect] else "non-word"
                findings[row][position] = Finding.at(sentences[row], position, margins[suspect], suggestions, kind)
        return list(map(self._within_limit, findings))

    def _suspects(self, sentences: Sequence[Sentence]) -> Suspects:
        """Errors are never adjacent, so the word before a non-word is right."""

        def precedes_non_word(sentence: Sentence, at: int) -> bool:
            has_next = at + 1 < len(sentence.tokens) and sentence.tokens[at + 1].kind is Kind.WORD
            return has_next and sentence.forms[at + 1] not in self._lexicon

        places = [
            (row, at)
            for row, sentence in enumerate(sentences)
            for at in sentence.word_positions
            if not precedes_non_word(sentence, at)
        ]
        near = self._lexicon.neighbours([sentences[row].forms[at] for row, at in places])
        return Suspects.of_candidates(sentences, self._lexicon, places, near)

    def _compare(self, suspects: Suspects) -> tuple[np.ndarray, np.ndarray]:
        """The log value of each candidate, and by how much each suspect's best one beats the typed word."""
        lexicon, bigrams = self._lexicon, self._bigrams
        typed = np.array([lexicon.index.get(form, 0) for form in suspects.typed])
        prior = self._log_prior(suspects.words, self._channel.log_probs(suspects))
        typed_prior = self._log_prior(typed, np.full(len(suspects), math.log(self._no_error)))
        windows = bigrams.windows(
            [sentence.forms for sentence in suspects.sentences], suspects.sentence, suspects.position
        )
        as_typed = windows[:, 1].copy()
        follows = np.flatnonzero((np.diff(suspects.sentence) == 0) & (np.diff(suspects.position) == 1)) + 1
        # The paper goes left to right, each word seeing the corrected one before it. Scoring all the words
        # at once until no left neighbour changes ends in the same choices.
        while True:
            values = prior + self._log_fit(windows[suspects.suspect_of_candidate], self._ids[suspects.words])
            unchanged = typed_prior + self._log_fit(windows, as_typed)
            best = suspects.best(values)
            margins = np.where(suspects.is_known, best - unchanged, best + _NON_WORD_SCORE)
            chosen = as_typed.copy()
            changed = np.flatnonzero(margins > (self.threshold or 0)).tolist()
            chosen[changed] = self._ids[[word for [word] in suspects.ranked(changed, values, 1)]]
            if np.array_equal(windows[follows, 0], chosen[follows - 1]):
                return values, margins
            windows[follows, 0] = chosen[follows - 1]

    def _log_fit(self, windows: np.ndarray, words: np.ndarray) -> np.ndarray:
        """The bigrams with both neighbours. The paper has no sentence markers: a word at an end has one bigram."""
        left, _, right = windows.T
        steps = self._bigrams.steps(np.column_stack([left, words, right]))[0]
        return math.log(10) * (steps[:, 1] * (left != START) + steps[:, 2] * (right != END))

    def _log_prior(self, words: np.ndarray, log_channel: np.ndarray) -> np.ndarray:
        inside = self._typo_score == "inside"
        surprise = -(log_channel + math.log(_TYPO_WEIGHT) if inside else _TYPO_WEIGHT * log_channel)
        return self._unigram_weight * np.log(self._lexicon.frequencies[words]) - np.log(surprise)

    def _within_limit(self, by_position: dict[int, Finding]) -> list[Finding]:
        if self._max_errors is None:
            return list(by_position.values())
        kept: dict[int, Finding] = {}
        for position, finding in sorted(by_position.items(), key=lambda item: -item[1].score):
            if len(kept) < self._max_errors and kept.keys().isdisjoint((position - 1, position + 1)):
                kept[position] = finding
        return list(kept.values())
