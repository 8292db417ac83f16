"""Real-word errors of the kinds that people make, in the proportions that a set of natural errors shows."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from random import Random

import numpy as np

from ..analysis.analyser import simple_lemma
from ..data.word_likeness import Likeness
from ..evaluation.schemes import SCHEMES
from ..exceptions import InputError
from ..text.sentences import Sentence
from .kind import ErrorKind
from .learned import natural_pairs

_SHORTEST_WORD = 2
_SHORTEST_FOR_TWO_EDITS = 5  # unless the two words sound alike
_SEARCHED_IN_BULK = 20_000
_NEWTON_STEPS = 100
_RIDGE = 1.0


class Natural(ErrorKind):
    """Learns how often a word is typed for another from what the two are like, and never from the pair itself.

    The rate is log-linear in their letters, sounds, lemmas and frequencies, and fitted as a Poisson regression.
    """

    def __init__(self, path: str | Sequence[str] | None = None, encoding: str | None = None) -> None:
        self._path, self._pairs = path, natural_pairs(path, encoding)

    def prepare(self) -> None:
        resources, language = self.resources, self.resources.language
        self._likeness = Likeness(language)
        self._lemma = cache(lambda form: simple_lemma(form, language))
        self._is_confirmed = cache(lambda form: not resources.analyser.has_dictionary or resources.analyser.knows(form))
        self.confusable = cache(self._near_words)
        resources.lexicon.neighbours(resources.lexicon.forms[:_SEARCHED_IN_BULK], 2)
        self._weights = self._learn_weights()
        self.rates = cache(self._rates_of)

    def _near_words(self, form: str) -> list[str]:
        """Real words one edit away; two away if they sound alike, or if the word is long and opens alike."""
        lexicon = self.resources.lexicon
        letters = lexicon.language.writing.to_letters(form)
        if form not in lexicon or len(letters) < _SHORTEST_WORD:
            return []
        one_edit = set(lexicon.neighbours([form])[0].tolist())
        near = [
            lexicon.forms[word]
            for word in lexicon.neighbours([form], 2)[0].tolist()
            if len(lexicon.letters[word]) >= _SHORTEST_WORD
            and (
                word in one_edit
                or (len(letters) >= _SHORTEST_FOR_TWO_EDITS and lexicon.letters[word][0] == letters[0])
                or self._likeness.sound_alike(form, lexicon.forms[word])
            )
        ]
        return list(filter(self._is_confirmed, self.resources.real_words(form, near)))

    def _features(self, right: str) -> np.ndarray:
        """A row for each word that may be typed for this one."""
        lexicon, wrong_words = self.resources.lexicon, self.confusable(right)
        function_words = self.resources.analyser.function_words

        def log_frequency(form: str) -> float:
            """About 0 for a word of middling frequency."""
            return math.log10(lexicon.frequencies[lexicon.index[form]]) + 5

        of_words = [
            (
                1,
                self._lemma(wrong) == self._lemma(right),
                log_frequency(wrong),
                log_frequency(right),
                wrong in function_words,
                right in function_words,
                math.log(len(right)),
            )
            for wrong in wrong_words
        ]
        return np.column_stack([np.array(of_words, float), self._likeness.table(wrong_words, [right] * len(of_words))])

    def _learn_weights(self) -> np.ndarray:
        normalise, scheme = self.resources.language.normalise, SCHEMES["spellrueval"]
        self.seen = seen = Counter(normalise(word) for pair in self._pairs for word in scheme.words(pair.target))
        self.errors = errors = Counter(
            (normalise(pair.source[edit.start : edit.end]), normalise(edit.replacement))
            for pair in self._pairs
            for edit in scheme.edits(pair.source, pair.target)
        )
        rights = [right for right in seen if self.confusable(right)]
        counts = np.array([errors[wrong, right] for right in rights for wrong in self.confusable(right)])
        if not counts.any():
            raise InputError(f"{self._path}: no real-word error to learn from")
        chances = np.array([seen[right] for right in rights for _ in self.confusable(right)])
        # Rounded, as the last digits vary by processor and a pinned set may not.
        return _poisson_regression(np.vstack(list(map(self._features, rights))), counts, chances).round(2)

    def _rates_of(self, right: str) -> list[float]:
        log_rates = (self._features(right) @ self._weights).tolist() if self.confusable(right) else []
        return [math.exp(round(log_rate, 6)) for log_rate in log_rates]

    def places(self, sentence: Sentence, rng: Random) -> Iterator[int]:
        """A word comes first in proportion to the rate of all its errors."""
        rates = {at: math.fsum(self.rates(sentence.forms[at])) for at in sentence.word_positions}
        return iter(sorted((at for at in rates if rates[at]), key=lambda at: rng.expovariate(rates[at])))

    def wrong_text(self, sentence: Sentence, position: int, rng: Random) -> str | None:
        form = sentence.forms[position]
        if not self.confusable(form):
            return None
        [wrong] = rng.choices(self.confusable(form), self.rates(form))
        return self.resources.lexicon.spelling_of(wrong)


def _poisson_regression(features: np.ndarray, counts: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """Weights under which `chances * exp(features @ weights)` expects the counts. The first feature is constant."""
    from sklearn.linear_model import PoissonRegressor

    ridge = _RIDGE / chances.sum()  # it averages the loss over the chances
    regression = PoissonRegressor(alpha=ridge, solver="newton-cholesky", tol=1e-12, max_iter=_NEWTON_STEPS)
    regression.fit(features[:, 1:], counts / chances, sample_weight=chances)
    return np.append(regression.intercept_, regression.coef_)
