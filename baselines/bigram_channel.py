"""`bigram-channel`: de Graaf and Poels, "2ID90 Spell Checker Assignment"."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from spellbench.data.suspects import Suspects
from spellbench.model import Finding
from spellbench.settings import Count, File, Settings, Text, between, setting
from spellbench.text.sentences import Sentence
from spellbench.text.tokens import Kind

from .shared.channel.channels import ConfusionChannel, kept_confusions, learn_confusions, read_confusions
from .shared.ngram.model import END, START, UNKNOWN
from .shared.parts import Assembled, Parts

_TYPO_WEIGHT = 0.8
_NON_WORD_SCORE = 1000.0  # a non-word is no candidate for itself, so any candidate beats it


_Open = Annotated[float, between(0.001, 0.999)]


class BigramSettings(Settings):
    table: File | None = setting(None, "confusion counts; null learns them from the tuning pairs")
    encoding: Text | None = setting(None, "of that file")
    no_error: _Open = setting(0.8, "the probability that a word is typed as it was meant")
    unigram_weight: Annotated[float, between(0)] = setting(0.3, "the exponent of a word's frequency")
    typo_score: Literal["outside", "inside"] = setting("outside", "where the paper's 0.8 stands in the logarithm")
    discount: _Open = setting(0.75, "of the Kneser-Ney bigrams")
    smoothing: Annotated[float, between(0)] = setting(0.5, "is added to each confusion count")
    max_errors: Count | None = setting(2, "the most findings of a sentence")
    threshold: Annotated[float, between(0)] | None = setting(
        0.0, "the paper takes any better candidate; null lets the runner choose"
    )


class BigramChannel(Assembled):
    """A finding's score is the log of the best candidate's value over the typed word's."""

    settings: BigramSettings
    family = "n-gram"

    def set_up(self) -> None:
        table, self.threshold = self.settings.table, self.settings.threshold
        self._table = None if table is None else read_confusions(table, self.settings.encoding)

    def assemble(self, parts: Parts) -> None:
        self._lexicon = lexicon = parts.lexicon
        self._bigrams, text = parts.ngrams(2, discount=self.settings.discount), parts.vocabulary
        self._ids = lexicon.ids_in(self._bigrams.index, UNKNOWN)
        counts = kept_confusions(
            parts, lambda t: learn_confusions(t.tuning, lexicon) if self._table is None else self._table
        )
        self._channel = ConfusionChannel(counts, lexicon, int(text.counts[text.is_word].sum()), self.settings.smoothing)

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
        typed_prior = self._log_prior(typed, np.full(len(suspects), math.log(self.settings.no_error)))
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
        inside = self.settings.typo_score == "inside"
        surprise = -(log_channel + math.log(_TYPO_WEIGHT) if inside else _TYPO_WEIGHT * log_channel)
        return self.settings.unigram_weight * np.log(self._lexicon.frequencies[words]) - np.log(surprise)

    def _within_limit(self, by_position: dict[int, Finding]) -> list[Finding]:
        if self.settings.max_errors is None:
            return list(by_position.values())
        kept: dict[int, Finding] = {}
        for position, finding in sorted(by_position.items(), key=lambda item: -item[1].score):
            if len(kept) < self.settings.max_errors and kept.keys().isdisjoint((position - 1, position + 1)):
                kept[position] = finding
        return list(kept.values())
